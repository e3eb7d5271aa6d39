"""A parameter that holds gauges: files, folders, or the layers that `radklim:gauges` writes."""

from __future__ import annotations

import os
from functools import partial
from typing import Any

from qgis.core import (
    QgsMapLayer,
    QgsProcessingUtils,
)

from ..core.base.progress import Monitor
from ..core.loggers.description import Description
from ..core.model.gauges import Gauge
from ..core.model.times import Period, Zone
from ..core.questions.gauges import with_spare
from ..core.reading.gauges import read_gauges
from ..host.gui_thread import in_gui_thread
from ..host.time_zones import zone_named
from ..layers.gauge_layers import GaugePoints, is_gauge_layer
from .gauge_options import AS_STATED
from .parameter_values import ParameterValues


class GaugeInput:
    def __init__(self, given: ParameterValues, name: str, zone: Zone) -> None:
        """`zone` is the question's."""
        self._given = given
        self._zone = zone
        #: What any layers among its entries say.
        self._points: list[GaugePoints] = []
        others = []
        value = given.parameters.get(name)
        for entry in value if isinstance(value, (list, tuple)) else [value]:
            if layer := self._layer_of(entry):
                self._points.append(in_gui_thread(partial(GaugePoints.of, layer), given.monitor))
            else:
                others.append(entry)
        self.paths = [path for points in self._points for path in points.paths]
        self.paths += [path for path in given.paths_in(others) if isinstance(path, str)]

    def _layer_of(self, entry: Any) -> QgsMapLayer | None:
        if isinstance(entry, (str, os.PathLike)) and (text := os.fspath(entry)):
            is_table = os.path.exists(text) and not text.lower().endswith((".gpkg", ".geojson", ".fgb"))
            may_load = os.path.exists(text.partition("|")[0])
            entry = None if is_table else QgsProcessingUtils.mapLayerFromString(text, self._given.context, may_load)
        return entry if is_gauge_layer(entry) else None

    def description(self) -> Description:
        """Return what every algorithm can say about a table of gauge readings."""
        given = self._given
        if name := given.text("GAUGE_TIMEZONE"):
            zone = None if name == AS_STATED else zone_named(name)
        else:
            zone = self._zone if given.has("TIMEZONE") else None
        return Description(zone, given.choice("GAUGE_STAMP") == "end", given.choice("GAUGE_GAPS") == "dry")

    def read(self, period: Period, described: Description, monitor: Monitor) -> list[Gauge]:
        found = read_gauges(self.paths, with_spare(period), described, zone_named("Europe/Berlin"), monitor)
        for points in self._points:
            found = points.applied(found)
        return found
