"""The files that QGIS's layers hold open. On Windows such a file can be neither replaced nor deleted."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager

from qgis.core import QgsMapLayer, QgsProject, QgsProviderRegistry, QgsRasterLayer
from qgis.PyQt.QtCore import QCoreApplication, QEvent

_ONE_CELL = """<VRTDataset rasterXSize="1" rasterYSize="1">
<SRS>EPSG:4326</SRS><GeoTransform>0, 1, 0, 1, 0, -1</GeoTransform><VRTRasterBand dataType="Byte"/>
</VRTDataset>"""


def file_of(layer: QgsMapLayer) -> str:
    """Return the path in a layer's source; nothing if it names none."""
    path = str(QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source()).get("path") or "")
    return path.split('"')[1] if path.count('"') == 2 else path  # as in NETCDF:"a.nc":precipitation


def layers_on(path: str, project: QgsProject) -> list[str]:
    """Return the names of the project's layers that read this file, or another part of the same shapefile."""

    def key(name: str) -> str:
        stem, suffix = os.path.splitext(os.path.normcase(os.path.realpath(name)))
        return stem if suffix.lower() in (".shp", ".dbf", ".shx") else stem + suffix

    return sorted(layer.name() for layer in project.mapLayers().values() if key(file_of(layer)) == key(path))


def close_released_files() -> None:
    """Close the files of vector layers that have been deleted. QGIS would wait for its event loop."""
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@contextmanager
def scratch_project() -> Iterator[QgsProject]:
    """Give a project of which no layer and no open file is left after the block."""
    project = QgsProject()
    try:
        yield project
    finally:
        project.clear()
        close_released_files()


def unstyled_raster(source: str, name: str) -> QgsRasterLayer:
    """Open a raster that is about to get a style. QGIS would first compute histograms, and save them beside it."""
    layer = QgsRasterLayer(_ONE_CELL, name, "gdal", QgsRasterLayer.LayerOptions(False))
    layer.setDataSource(source, name, "gdal", False)  # a layer that has a style keeps it
    return layer
