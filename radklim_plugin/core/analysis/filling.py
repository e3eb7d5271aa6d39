"""What becomes of gaps in a model's input. Nothing is filled unless the user says so, and all of it is recorded."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..base.errors import GapError, RadklimError
from ..base.i18n import duration, number, some, tr
from ..base.progress import Monitor
from ..model.gauges import Gauge
from ..model.places import Place
from ..model.series import Series, SeriesSet
from ..model.timeline import stretches
from ..model.times import Zone
from .doubts import unexplained

#: The longest gap that is interpolated.
INTERPOLATED_MINUTES = 30
#: So much on either side of a part decides whether a gap in it is harmless, and how it is interpolated.
_CONTEXT_MINUTES = 120
_HOUR = 60
_PART = 2**16


class Fill(NamedTuple):
    """Adjoining steps of a place that have been filled from one source."""

    start: int
    end: int
    source: str
    steps: int
    mm: float

    def text(self, zone: Zone) -> str:
        return f"{zone.span(self.start, self.end)}: {self.source}, {number(self.mm, 2)} mm"


class _Gap(NamedTuple):
    #: What fell in the hour before it and in the hour after it.
    mm_around: float
    place: str
    start: int
    end: int


def summary(fills: Sequence[Sequence[Fill]]) -> str:
    """Say how much has been filled at these places."""
    totals = [sum(fill.mm for fill in own) for own in fills]
    return tr(
        "Filled steps: {steps}, with {total} mm in all and at most {most} mm at one place.",
        steps=sum(fill.steps for own in fills for fill in own),
        total=number(sum(totals), 2),
        most=number(max(totals), 2),
    )


def _interpolated(series: Series) -> np.ndarray:
    values = series.values()
    mm = np.full(len(series), np.nan)
    for low, high in stretches(np.isnan(values)):
        if low > 0 and high < len(series) and (high - low) * series.axis.step <= INTERPOLATED_MINUTES:
            mm[low:high] = np.linspace(values[low - 1], values[high], high - low + 2)[1:-1]
    return mm


@dataclass
class Filling:
    """Fills the series of a set, step by step and before any steps are joined."""

    found: SeriesSet
    #: "auto", which fills nothing, "dry", "interpolate" or "gauge".
    method: str
    gauges: dict[Place, Gauge]
    #: The file's readers take whatever is left out for dry.
    gaps_are_dry: bool

    def __post_init__(self) -> None:
        step = self.found.timeline.axis.step
        if self.method == "gauge" and all(step % gauge.step for gauge in self.gauges.values()):
            raise RadklimError(
                "No gauge has steps that add up to those of the rain, {step}. Choose a gauge with finer steps.",
                step=duration(step),
            )

    def _sources(self, place: int, series: Series) -> Iterator[tuple[str, np.ndarray]]:
        """Yield each source's name, and the mm that it has for each step; the best source comes first."""
        if self.method == "dry":
            yield tr("taken as dry"), np.zeros(len(series))
        elif self.method == "interpolate":
            yield tr("interpolated"), _interpolated(series)
        elif self.method == "gauge":
            here = self.found.places[place]
            nearest = sorted(self.gauges, key=lambda site: here.distance_km(site) if site.has_position else np.inf)
            for gauge in map(self.gauges.__getitem__, nearest):
                measured = gauge.during(*series.span(0, len(series)))
                yield tr("gauge {name}", name=gauge.id), measured.totals(series.starts, series.ends)

    def _with_context(self, place: int, first: int, stop: int) -> tuple[Series, slice, list[tuple[str, np.ndarray]]]:
        """Return the filled steps with some around them, the rows that were asked for, and each source's rows."""
        span = next(span for span in self.found.spans if first in span)
        margin = _CONTEXT_MINUTES // self.found.timeline.axis.step + 2
        low = max(first - margin, span.start)
        high = min(stop + margin, span.stop)
        series = replace(self.found.read(place, low, high), min_coverage=self.found.min_coverage)
        missing = np.isnan(series.values())
        used = []
        for name, mm in self._sources(place, series) if missing.any() else ():
            rows = missing & ~np.isnan(mm)
            series.counts[rows] = mm[rows] / series.kind.measure(1)
            series.coverage[rows] = 1
            used.append((name, rows))
            if not (missing := missing & ~rows).any():
                break
        if self.gaps_are_dry:
            series.coverage[missing] = 0
        return series, slice(first - low, stop - low), used

    def _read(self, place: int, first: int, stop: int) -> Series:
        series, rows, _ = self._with_context(place, first, stop)
        return series.part(rows.start, rows.stop)

    def _survey(self, place: int, first: int, stop: int) -> tuple[list[Fill], list[_Gap]]:
        """Return what is filled in these steps, and the gaps that are left and matter."""
        series, rows, used = self._with_context(place, first, stop)

        def within(mask: np.ndarray) -> list[tuple[int, int]]:
            return [(rows.start + low, rows.start + high) for low, high in stretches(mask[rows])]

        fills = [
            Fill(*series.span(low, high), name, high - low, series.total(low, high) or 0)
            for name, filled in used
            for low, high in within(filled)
        ]
        if not self.gaps_are_dry or series.coverage.all():
            return sorted(fills), []
        mattering = unexplained(replace(series, coverage=np.ceil(series.coverage))) > 0
        hour = max(_HOUR // series.axis.step, 1)
        gaps = [
            _Gap(series.total(max(low - hour, 0), high + hour) or 0, series.id, *series.span(low, high))
            for low, high in within(mattering)
        ]
        return sorted(fills), gaps

    def result(self, zone: Zone, monitor: Monitor) -> tuple[SeriesSet, list[list[Fill]]]:
        """Return the filled series, and each place's fills. Raise if a gap that matters would pass for dry."""
        fills: list[list[Fill]] = [[] for _ in self.found.places]
        if self.method == "auto" and not self.gaps_are_dry:
            return self.found, fills
        worst: dict[tuple[int, int], _Gap] = {}
        for place, own in enumerate(fills):
            for span in self.found.spans:
                for first in span[::_PART]:
                    monitor.check(place / len(fills))
                    filled, gaps = self._survey(place, first, min(first + _PART, span.stop))
                    own += filled
                    for gap in gaps:
                        worst[gap.start, gap.end] = max(gap, worst.get((gap.start, gap.end), gap))
        if worst:
            raise _refusal(sorted(worst.values(), reverse=True), self.method, zone)
        # What is left of the gaps is harmless, and must not cost a row of several steps its rain.
        min_coverage = 0 if self.gaps_are_dry else self.found.min_coverage
        return replace(self.found, read=self._read, min_coverage=min_coverage), fills


def _refusal(gaps: Sequence[_Gap], method: str, zone: Zone) -> GapError:
    named = [
        tr(
            "{span} at “{place}”, with {mm} mm in the hour before and after",
            span=zone.span(gap.start, gap.end),
            place=gap.place,
            mm=number(gap.mm_around, 1),
        )
        for gap in gaps[:3]
    ]
    reasons = {
        "auto": tr("Choose under “Gaps” (GAPS): take them as dry, interpolate, or fill them from a gauge."),
        "interpolate": tr(
            "They are longer than 30 minutes or at an end. Take them as dry, or fill them from a gauge (GAPS)."
        ),
        "gauge": tr("No gauge has these steps. Add a gauge that has, or take the gaps as dry (GAPS)."),
    }
    return GapError(
        "SWMM would take gaps for dry in which rain may have fallen: {count}. The wettest: {gaps}. {advice}",
        count=len(gaps),
        gaps=some(named),
        advice=reasons[method],
    )


def filled_grid(depths: Callable[[int], np.ndarray], index: int, count: int, method: str, step: int) -> np.ndarray:
    """Return one of `count` consecutive grids of mm with its gaps filled, cell by cell."""
    own = depths(index)
    if method == "dry" or not np.isnan(own).any():
        return np.nan_to_num(own)
    longest = INTERPOLATED_MINUTES // step

    def nearest(direction: int) -> tuple[np.ndarray, np.ndarray]:
        """Return each cell's nearest value on that side, and how many steps away it is."""
        mm = np.full(own.shape, np.nan)
        distance = np.ones(own.shape)
        for steps in range(longest, 0, -1):
            if 0 <= index + direction * steps < count:
                other = depths(index + direction * steps)
                known = ~np.isnan(other)
                mm[known] = other[known]
                distance[known] = steps
        return mm, distance

    before, since = nearest(-1)
    after, until = nearest(1)
    between = (before * until + after * since) / (since + until)
    return np.where(np.isnan(own) & (since + until - 1 <= longest), between, own)
