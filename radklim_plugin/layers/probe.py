"""Reads the rain at one place for a plot, which can watch it fill in."""

from __future__ import annotations

from contextlib import closing
from dataclasses import replace

from qgis.core import Qgis, QgsCoordinateTransformContext, QgsGeometry

from ..core.analysis.place_means import CellWatch, Series
from ..core.base.progress import Monitor
from ..core.model.series import Hyetograph
from ..core.reading.one_pass import Layout, reduce
from ..host import transforms
from ..host.features import Locations, point_name
from .playback import input_of
from .recipes import Recipe


class _Quiet(Monitor):
    """Progress without the warnings, which the layer has already given and the plot shows as gaps."""

    def __init__(self, monitor: Monitor) -> None:
        self._monitor = monitor

    def progress(self, fraction: float) -> None:
        self._monitor.progress(fraction)

    def cancelled(self) -> bool:
        return self._monitor.cancelled()


class Probe:
    def __init__(self, recipe: Recipe, geometry: QgsGeometry, name: str = "") -> None:
        """`geometry` is in WGS 84."""
        self.recipe, self.geometry = recipe, geometry
        self.name = name or point_name(geometry.asPoint())
        self.data: Hyetograph | None = None

    def read(self, monitor: Monitor) -> None:
        recipe, quiet = self.recipe, _Quiet(monitor)
        found = input_of(replace(recipe, period=recipe.span[:2] or recipe.period), quiet)
        if self.geometry.wkbType() == Qgis.WkbType.Point:
            watch, timeline = reduce(found, self._watch_cell, recipe.clutter_missing, quiet)
            self.data = watch.hyetograph(timeline)
            return
        located = Locations([(self.name, self.geometry)], transforms.wgs84(), QgsCoordinateTransformContext(), quiet)
        series, timeline = reduce(
            found, lambda layout: Series(layout, located.footprints(layout)), recipe.clutter_missing, quiet
        )
        with closing(series):
            self.data = series.hyetograph(0, timeline)

    def _watch_cell(self, layout: Layout) -> CellWatch:
        watch = CellWatch(layout, *transforms.cell_at(layout.kind.grid, self.geometry.asPoint()))
        self.data = watch.so_far
        return watch
