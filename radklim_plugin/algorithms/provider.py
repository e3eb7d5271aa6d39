"""The Processing provider `radklim`."""

from __future__ import annotations

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .acquiring import Download, Store
from .amount import Aggregate, Maximum, Sum
from .base import icon
from .catchments import Export, Series
from .data import Convert, Inventory, Sites
from .rarity import AnnualMaxima, Assess, AssessMap, Events
from .report import Report


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "radklim"

    def name(self) -> str:
        return "RADKLIM"

    def icon(self) -> QIcon:
        return icon()

    def supportedOutputRasterLayerExtensions(self) -> list[str]:
        return ["tif", "tiff"]

    def loadAlgorithms(self) -> None:
        data = Convert, Sites, Inventory, Download, Store
        amounts = Sum, Aggregate, Maximum, Series, Export
        for algorithm in (*data, *amounts, Assess, AssessMap, Events, AnnualMaxima, Report):
            self.addAlgorithm(algorithm())
