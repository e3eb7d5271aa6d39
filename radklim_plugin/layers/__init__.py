"""What needs qgis.core: layers, styles, projects, the network and the report."""
