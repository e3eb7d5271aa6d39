"""What needs GDAL: CRS, raster files, HDF5 and the store."""
