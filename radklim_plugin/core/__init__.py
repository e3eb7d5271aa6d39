"""Everything that works without QGIS. GDAL is imported only for HDF5 input and for writing raster files."""
