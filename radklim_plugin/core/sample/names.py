"""What the sample's files are called. The manual names them."""

STORM, HOUR, YEARS = "synthetic-storm.tar", "synthetic-hour.bin.gz", "synthetic-20-years.zarr"
TOWN, DISTRICTS, ADDRESSES = "town.geojson", "districts.geojson", "addresses.geojson"
GAUGE, GAUGE_SITE, MODEL, DESIGN_DEPTHS = "gauge.csv", "gauge-site.geojson", "sewer.inp", "synthetic-design-depths"
