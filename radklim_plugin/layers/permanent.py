"""Moving a layer's data from memory to a file, for tools that run outside QGIS."""

from __future__ import annotations

from osgeo import gdal
from qgis.core import QgsDataProvider, QgsMapLayer

from ..core.base.files import write_file
from ..core.base.gdal_scope import gdal_errors, read_memory_file
from .recipes import Recipe


def make_permanent(layer: QgsMapLayer, recipe: Recipe, path: str) -> None:
    """The file in memory already is a compressed GeoTIFF or GeoJSON. Style, filter and metadata stay."""
    with gdal_errors(path):
        if not gdal.VSIStatL(recipe.source):
            raise RuntimeError(layer.name())
        write_file(path, read_memory_file(recipe.source))
    crs, subset = layer.crs(), "".join(layer.source().partition("|")[1:])
    layer.setDataSource(path + subset, layer.name(), layer.providerType(), QgsDataProvider.ProviderOptions())
    layer.setCrs(crs)
