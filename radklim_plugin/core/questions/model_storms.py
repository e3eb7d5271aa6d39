"""Model storms as series: Euler type II or block rain, from KOSTRA's design rain or from a stated depth."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..analysis.design_storms import STEP, euler_2, tabulated_around
from ..base.errors import RadklimError
from ..base.i18n import duration, number, tr
from ..base.progress import Monitor
from ..formats.kostra import Kostra, synthetic_note
from ..model.frames import BY_DWD, BY_USER, GAUGE, SYNTHETIC, Kind
from ..model.grids import grid_of
from ..model.places import Place
from ..model.series import Series, SeriesSet
from ..model.timeline import Axis, Status, Timeline
from .design_rain import SiteTable, design_rain_at

_DECIMALS = 3


class Storm(NamedTuple):
    #: "euler2" or "block".
    shape: str
    minutes: int
    start: int
    #: One of these two is 0.
    years: float
    mm: float
    add_tolerance: bool = False

    def check(self) -> None:
        tabulated_around([self.minutes])
        if self.minutes % STEP:
            raise RadklimError("A model storm has steps of 5 min. Choose a duration that is a multiple of that.")
        if bool(self.years) == bool(self.mm):
            raise RadklimError("Give either a return period or, for a block rain, a depth.")
        if self.mm and (self.shape != "block" or self.add_tolerance):
            raise RadklimError("A depth of your own goes only with a block rain, and without KOSTRA's tolerance.")

    @property
    def title(self) -> str:
        shape = tr("Euler type II") if self.shape == "euler2" else tr("block rain")
        size = f"T = {number(self.years)} a" if self.years else f"{number(self.mm)} mm"
        title = tr("Model storm: {shape}, {duration}, {size}", shape=shape, duration=duration(self.minutes), size=size)
        return f"{title} {tr('plus tolerance')}" if self.add_tolerance else title


def _steps_of(storm: Storm, table: SiteTable) -> np.ndarray:
    depths = table.mm[:, 0]
    count = storm.minutes // STEP
    if (np.diff(depths) < -1e-9).any():
        raise RadklimError("The tables are impossible: a longer duration has less rain than a shorter one.")
    steps = euler_2(depths) if storm.shape == "euler2" else np.full(count, depths[-1] / count)
    factor = 1 + table.tolerance[-1, 0] / 100 if storm.add_tolerance else 1
    return np.maximum(steps, 0) * factor


def model_storms(places: Sequence[Place], kostra: Kostra | None, storm: Storm, monitor: Monitor) -> SeriesSet:
    """Give each place's storm. A block rain of a stated depth needs no KOSTRA."""
    count = storm.minutes // STEP
    title = storm.title
    if kostra is None:
        run = BY_USER
        steps = [np.full(count, storm.mm / count)] * len(places)
    else:
        durations = range(STEP, storm.minutes + 1, STEP) if storm.shape == "euler2" else [storm.minutes]
        found = design_rain_at(places, kostra, durations, monitor, [storm.years])
        places = [site.place for site in found.sites]
        steps = [_steps_of(storm, found.of(site)) for site in found.sites]
        run = SYNTHETIC if synthetic_note(found.tables) else BY_DWD
        if run == BY_DWD:
            title += ", KOSTRA-DWD-2020"
    kind = Kind(GAUGE, run, grid_of(1100, 900), STEP, _DECIMALS, label=title)
    axis = Axis(STEP, storm.start % STEP)
    timeline = Timeline(kind, axis, axis.after(storm.start), np.full(count, Status.OK, np.uint8))

    def read(place: int, first: int, stop: int) -> Series:
        series = Series.blank(places[place].id, kind, axis, first, stop - first)
        series.counts[:] = steps[place][first - timeline.first : stop - timeline.first] * kind.counts_in_a_mm
        series.coverage[:] = 1
        series.unread[:] = False
        return series

    monitor.info(title)
    return SeriesSet(places, timeline, read)
