"""The Processing provider `radklim`."""

from __future__ import annotations

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .amount import Aggregate, Compare, Export, Maximum, SeriesTable, Sum, Zonal
from .base import icon, orphan_all
from .data import Convert, Download, Inventory, Masks, Sites, Store
from .decades import AnnualMaxima, Climatology, Statistics
from .rarity import Assess, AssessMap, Events, Report


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "radklim"

    def name(self) -> str:
        return "RADKLIM"

    def icon(self) -> QIcon:
        return icon()

    def supportedOutputRasterLayerExtensions(self) -> list[str]:
        return ["tif", "tiff", "nc"]

    def unload(self) -> None:
        orphan_all()

    def loadAlgorithms(self) -> None:
        data = Convert, Masks, Sites, Inventory, Download, Store
        amounts = Sum, Zonal, Aggregate, Maximum, SeriesTable, Export, Compare
        for algorithm in (*data, *amounts, Assess, AssessMap, Events, Report, Statistics, Climatology, AnnualMaxima):
            self.addAlgorithm(algorithm())
