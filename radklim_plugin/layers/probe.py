"""Reads the rain at one place of a layer for a plot, which can watch it fill in."""

from __future__ import annotations

from dataclasses import replace

from ..core.base.progress import Monitor
from ..core.model.places import Place
from ..core.model.series import Series
from ..core.questions.at_places import watch_place
from .playback import rain_of
from .recipes import Recipe


class Probe:
    def __init__(self, recipe: Recipe, place: Place) -> None:
        self.recipe, self.place = recipe, place
        self.data: Series | None = None

    def _take(self, series: Series) -> None:
        self.data = series

    def read(self, monitor: Monitor) -> None:
        """Warnings are dropped: the layer has given them, and the plot shows them as gaps."""
        rain = rain_of(replace(self.recipe, period=self.recipe.interval))
        self.data = watch_place(rain, self.place, self._take, monitor.quiet())
