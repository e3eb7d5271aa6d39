"""A raster provider that answers for the time being drawn, so that layouts and animations get their own step."""

from __future__ import annotations

from typing import Any

import numpy as np
from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsDataProvider,
    QgsPointXY,
    QgsRasterBlock,
    QgsRasterBlockFeedback,
    QgsRasterDataProvider,
    QgsRasterIdentifyResult,
    QgsRectangle,
)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QByteArray

from ..core.base.errors import RadklimError
from ..core.base.i18n import tr
from ..core.model import cells
from ..core.model.frames import measured
from ..core.model.raster import NO_DATA
from ..host.tasks import watching
from ..host.time_zones import frame_of, qt_range
from ..host.transforms import native_crs
from . import playback, recipes
from .memory_files import MASK_FLAGS, OFF_THE_GRID
from .recipes import TIME_PROVIDER, Recipe


def _stripes(height: int, width: int) -> np.ndarray:
    """Return a pattern of pixels through which the rain under it stays readable."""
    return (np.arange(height)[:, None] + np.arange(width)) % 8 < 2


class TimeProvider(QgsRasterDataProvider):
    def __init__(self, uri: str, recipe: Recipe, source: playback.Playback) -> None:
        super().__init__(uri, QgsDataProvider.ProviderOptions())
        self._uri, self._recipe, self._source = uri, recipe, source
        self._is_mask = recipe.view in MASK_FLAGS
        self._no_data = OFF_THE_GRID if self._is_mask else NO_DATA
        self.temporalCapabilities().setHasTemporalCapabilities(True)
        self.temporalCapabilities().setAvailableTemporalRange(qt_range(*recipe.span[:2]))
        sip.transferto(self, self)  # QGIS owns and deletes it; without this Python's half dies first

    @classmethod
    def of(cls, uri: str, stand_ins: bool) -> TimeProvider | None:
        try:
            recipe = recipes.parse(uri)
        except RadklimError:
            return None
        if not recipe or not recipe.span or (recipe.missing_paths() and not stand_ins):
            return None
        return cls(uri, recipe, playback.of(recipe))

    def clone(self) -> TimeProvider:
        twin = TimeProvider(self._uri, self._recipe, self._source)
        twin.copyBaseSettings(self)
        return twin

    def block(
        self, band: int, extent: QgsRectangle, width: int, height: int, feedback: QgsRasterBlockFeedback | None = None
    ) -> QgsRasterBlock:
        block = QgsRasterBlock(self.dataType(band), width, height)
        if block.isEmpty():
            return block
        block.setNoDataValue(self._no_data)
        block.setData(QByteArray(self._pixels(extent, width, height, feedback).tobytes()))
        return block

    def _frame(self) -> playback.Span | None:
        asked = self.temporalCapabilities().requestedTemporalRange()
        return frame_of(asked.begin(), asked.end())

    def _pixels(self, extent: QgsRectangle, width: int, height: int, feedback: Any) -> np.ndarray:
        step = self._source.step(self._frame(), watching(feedback))
        whole, view = self.extent(), self._recipe.view
        x = extent.xMinimum() + (np.arange(width) + 0.5) * (extent.width() / width)
        y = extent.yMaximum() - (np.arange(height) + 0.5) * (extent.height() / height)
        if step is None or step.frame is None:
            fill = 1 if view == "missing" else self._no_data
            pixels = np.full((height, width), fill, np.uint8 if self._is_mask else np.float32)
        elif self._is_mask:
            words = step.frame.words_at(self._source.grid, x, y)
            pixels = cells.flagged(words, MASK_FLAGS[view], self._recipe.clutter_missing)
            if view == "missing" and step.frame.incomplete is not None:
                pixels |= step.frame.under(step.frame.incomplete, self._source.grid, x, y, 0) & _stripes(height, width)
        else:
            words = step.frame.words_at(self._source.grid, x, y)
            pixels = measured(words, step.frame.header.kind, self._recipe.clutter_missing)
            pixels[np.isnan(pixels)] = NO_DATA
        pixels[(y < whole.yMinimum()) | (y >= whole.yMaximum())] = self._no_data
        pixels[:, (x < whole.xMinimum()) | (x >= whole.xMaximum())] = self._no_data
        return pixels

    def identify(self, point: QgsPointXY, kind: Qgis.RasterIdentifyFormat, *_: Any) -> QgsRasterIdentifyResult:
        """Return the cell itself at any map scale, without Float32's stray digits."""
        if self._source.is_slow(self._frame()):  # the window would freeze, and the map does not show it yet either
            return QgsRasterIdentifyResult(Qgis.RasterIdentifyFormat.Value, {1: None})
        value = self._pixels(QgsRectangle(point, point), 1, 1, None)[0, 0]
        return QgsRasterIdentifyResult(
            Qgis.RasterIdentifyFormat.Value, {1: None if value == self._no_data else float(str(value))}
        )

    def extent(self) -> QgsRectangle:
        return QgsRectangle(*self._source.grid.bounds(self._source.window))

    def crs(self) -> QgsCoordinateReferenceSystem:
        return native_crs(self._source.grid)

    def xSize(self) -> int:
        return self._source.window.columns

    def ySize(self) -> int:
        return self._source.window.rows

    def bandCount(self) -> int:
        return 1

    def generateBandName(self, band: int) -> str:
        return tr("Mask") if self._is_mask else self._recipe.unit

    def dataType(self, band: int) -> Qgis.DataType:
        return Qgis.DataType.Byte if self._is_mask else Qgis.DataType.Float32

    def sourceDataType(self, band: int) -> Qgis.DataType:
        return self.dataType(band)

    def sourceHasNoDataValue(self, band: int) -> bool:
        return True

    def useSourceNoDataValue(self, band: int) -> bool:
        return True

    def sourceNoDataValue(self, band: int) -> float:
        return self._no_data

    def capabilities(self) -> Any:
        can = Qgis.RasterInterfaceCapability
        return Qgis.RasterInterfaceCapabilities(can.Size | can.Identify | can.IdentifyValue)

    def providerCapabilities(self) -> Any:
        """Without this hint, a map in another CRS gets one pixel for a cell, too few for stripes and outlines."""
        return Qgis.RasterProviderCapabilities(Qgis.RasterProviderCapability.ProviderHintCanPerformProviderResampling)

    def isValid(self) -> bool:
        return True

    def name(self) -> str:
        return TIME_PROVIDER

    def description(self) -> str:
        return "RADKLIM"

    def htmlMetadata(self) -> str:
        return ""

    def lastErrorTitle(self) -> str:
        return ""

    def lastError(self) -> str:
        return ""
