"""The store: an area of the input, kept as a Zarr folder for long series."""
