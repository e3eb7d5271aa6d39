"""The Processing provider `radklim`."""

from __future__ import annotations

from typing import Any

from qgis import core
from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .amount import Aggregate, Compare, Maximum, SeriesTable, Sum, Zonal
from .base import Algorithm, icon, orphan_all
from .data import Convert, Download, Inventory, Masks, Sites
from .decades import AnnualMaxima, Climatology, Events, Statistics, Store
from .design import DesignRain, DesignStorm
from .exporting import Export
from .gauges import BringInGauges
from .rarity import Assess, AssessMap, Report

#: By section, and within one in the order of the menu and the manual.
ALGORITHMS: tuple[type[Algorithm], ...] = (
    *(Zonal, Export, Sum, Aggregate, Maximum, SeriesTable, Compare),
    *(Report, Assess, AssessMap),
    *(DesignRain, DesignStorm),
    *(Store, Events, Statistics, Climatology, AnnualMaxima),
    *(Download, BringInGauges, Inventory, Convert, Masks, Sites),
)
_RASTER_DRIVERS = {"tif": "GTiff", "tiff": "GTiff", "nc": "netCDF"}


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "radklim"

    def name(self) -> str:
        return "RADKLIM"

    def icon(self) -> QIcon:
        return icon()

    def supportedOutputRasterLayerExtensions(self) -> list[str]:
        """Asked by QGIS 3."""
        return list(_RASTER_DRIVERS)

    def supportedOutputRasterLayerFormatAndExtensions(self) -> list[Any]:
        """Asked by QGIS 4, which takes plain pairs up to 4.2 and a class of its own after that."""
        pairs = [(driver, suffix) for suffix, driver in _RASTER_DRIVERS.items()]
        if pair_class := getattr(core, "QgsProcessingFormatExtensionPair", None):
            return [pair_class(*pair) for pair in pairs]
        return pairs

    def unload(self) -> None:
        orphan_all()

    def loadAlgorithms(self) -> None:
        for algorithm in ALGORITHMS:
            self.addAlgorithm(algorithm())
