"""Maps of what each cell has had over years. A statistic is an entry in METHODS, and one in `statistic_list`."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ..analysis.climate import ALL_MONTHS, ClutterCount, Exceedances, Monthly, Season, YearlyMaxima
from ..analysis.extremes import FARTHEST, FEWEST_YEARS, fitted_durations
from ..analysis.maxima import too_long
from ..analysis.pooling import RADIUS, whole_pool
from ..analysis.sums import Totals
from ..base.errors import RadklimError
from ..base.i18n import duration, number, some, tr
from ..base.progress import Monitor
from ..model.frames import Kind
from ..model.grids import Window, WindowOn
from ..model.places import Place
from ..model.raster import Band, Raster, result_tags
from ..model.timeline import Status, Timeline
from ..model.times import DAY
from ..model.typed import months_text
from ..model.warning_levels import WARNING_DEPTHS
from ..reading.one_pass import Scope
from .inputs import Rain
from .pooled_years import Outlier, PooledYears, pooling_text
from .statistics import check_length, check_shown, extrapolation_text, own_estimate, too_few_years

_SHARES = (0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 0.99)


@dataclass
class Statistic:
    """What a statistic's function returns."""

    #: South row first; NaN without a result.
    values: np.ndarray
    unit: str
    #: What the map shows, and what its legend counts in.
    title: str
    legend: str
    #: The classes' lower bounds, where they do not follow the values.
    bounds: Sequence[float] = ()
    #: What an incomplete cell means for the result; nothing if it is not to be marked.
    incomplete: str = ""
    #: A coverage below the least leaves a cell without a result.
    needs_coverage: bool = False
    remarks: Sequence[str] = ()
    warnings: Sequence[str] = ()
    #: The ends of its range of 95 %, by the names of their bands.
    range: dict[str, np.ndarray] = field(default_factory=dict)


@dataclass
class Question:
    rain: Rain
    season: Season
    area: WindowOn
    min_coverage: float
    minutes: int
    #: In mm; without one, DWD's depth for the warning level counts.
    threshold: float | None
    warning_level: int
    years: float
    monitor: Monitor
    #: In km. Return levels are pooled over the cells within it.
    radius: float = RADIUS


class Method(NamedTuple):
    """How one statistic is made."""

    #: Makes the reducer for the one pass over the input.
    reducer: Callable[[Question, Scope, Window | None], Monthly]
    #: Makes the statistic from that reducer, once the pass has ended.
    statistic: Callable[[Question, Any, Timeline], Statistic]
    #: It needs ten years, so a shorter period is refused before anything is read.
    fits_years: bool = False


@dataclass
class Climatology:
    timeline: Timeline
    statistic: Statistic
    #: The statistic, then the share of the season's steps in the period in which a cell has a value, then any range.
    raster: Raster


def _asked(question: Question, reducer: Monthly, timeline: Timeline) -> Window:
    """Return the cells of the result, without any margin that has been read for pooling."""
    return reducer.window.overlap(question.area(timeline.kind.grid) or reducer.window)


def _all_steps(reducer: Monthly, timeline: Timeline) -> Totals:
    totals = reducer.total_of(
        [slots for months in reducer.season.years(timeline).values() for slots in months.values()]
    )
    totals.expected = len(reducer.season.statuses(timeline))
    return totals


def _years_text(counted: dict[int, np.ndarray]) -> list[str]:
    """Say which years count, given for each the cells in which it does."""
    some_year = np.any(list(counted.values()), axis=0)
    used = [str(year) for year, where in counted.items() if where.any()]
    nowhere = [str(year) for year, where in counted.items() if not where.any()]
    partly = [str(year) for year, where in counted.items() if where.any() and not where[some_year].all()]
    texts = [tr("Years that count: {count}.", count=len(used))]
    if nowhere:
        texts.append(tr("Years left out for too little data: {years}.", years=some(nowhere, 100)))
    if partly:
        texts.append(tr("Years left out in some cells: {years}.", years=some(partly, 100)))
    return texts


def _monthly(question: Question, scope: Scope, window: Window | None) -> Monthly:
    return Monthly(scope, question.season, window)


def _mean_annual(question: Question, reducer: Monthly, timeline: Timeline) -> Statistic:
    total, counted = np.zeros(reducer.window.shape, np.int64), {}
    for year, months in question.season.years(timeline).items():
        question.monitor.check()
        totals = reducer.total_of(list(months.values()))
        counted[year] = totals.enough(question.min_coverage)
        total += totals.counts * counted[year]
    years = np.sum(list(counted.values()), axis=0)
    if not years.any():
        question.monitor.warn(tr("No year reaches the least coverage, so the result is empty."))
    return Statistic(
        np.where(years > 0, timeline.kind.measure(total) / np.maximum(years, 1), np.nan),
        "mm",
        tr("Mean annual sum") if question.season.months == ALL_MONTHS else tr("Mean seasonal sum"),
        tr("mm a year") if question.season.months == ALL_MONTHS else tr("mm a season"),
        incomplete=tr("incomplete: years are left out, or lack some rain"),
        remarks=_years_text(counted),
    )


def _least_counts(question: Question, kind: Kind) -> tuple[int, str]:
    """Return the least sum that counts, in the input's counts and as text."""
    mm, above = question.threshold, False
    if mm is None:
        if question.minutes not in WARNING_DEPTHS:
            raise RadklimError(
                "DWD's warning levels exist for {durations}. Choose one of these durations, or give a threshold.",
                durations=some([*map(duration, WARNING_DEPTHS)]),
            )
        mm = WARNING_DEPTHS[question.minutes][question.warning_level - 2]
        above = question.warning_level > 2
    counts = mm / kind.measure(1)
    least = math.floor(counts + 1e-6) + 1 if above else max(math.ceil(counts - 1e-6), 1)
    return least, f"{'>' if above else '≥'} {number(mm)} mm"


def _exceedance_count(question: Question, scope: Scope, window: Window | None) -> Exceedances:
    steps = scope.axis.multiple(question.minutes)
    least, _ = _least_counts(question, scope.kind)
    return Exceedances(scope, question.season, window, steps, least)


def _exceedances(question: Question, reducer: Exceedances, timeline: Timeline) -> Statistic:
    if question.minutes > timeline.end - timeline.start:
        raise too_long(question.minutes)
    totals = _all_steps(reducer, timeline)
    if not (enough := totals.enough(question.min_coverage)).any():
        question.monitor.warn(tr("No cell reaches the least coverage, so the result is empty."))
    threshold = _least_counts(question, timeline.kind)[1]
    return Statistic(
        np.where(enough, reducer.counted.reshape(enough.shape), np.nan),
        "1",
        tr("Times with {threshold} in {duration}", threshold=threshold, duration=duration(question.minutes)),
        tr("At least so many times") if (totals.present[enough] < totals.expected).any() else tr("So many times"),
        incomplete=tr("incomplete: a lower bound"),
        needs_coverage=True,
    )


def _outliers_text(found: list[Outlier], count: int, kind: Kind, window: Window) -> list[str]:
    """Name the farthest outliers, of `count` in all."""
    if not count:
        return []
    examples = []
    for _, mm, minutes, year, cell in found:
        row, column = divmod(cell, window.columns)
        longitude, latitude = kind.grid.centres(Window(window.row + row, window.column + column, 1, 1))
        place = Place.at(longitude.item(), latitude.item()).id
        examples.append(f"{place} ({year}: {number(mm, 1)} mm / {duration(minutes)})")
    text = tr(
        "Cells with an outlying annual maximum, which may be an artefact and is kept: {count}. The farthest: {places}. "
        "“Heavy-rain statistics” for such a place gives its time and its clutter flag."
    )
    return [text.format(count=count, places="; ".join(examples))]


def _yearly_maxima(question: Question, scope: Scope, window: Window | None) -> YearlyMaxima:
    check_shown([question.minutes], scope.kind)
    with_pools = scope.clip(window).grown(int(question.radius))
    return YearlyMaxima(scope, question.season, with_pools, fitted_durations(scope.axis.step))


def _return_level(question: Question, reducer: YearlyMaxima, timeline: Timeline) -> Statistic:
    kind, window = timeline.kind, reducer.window
    found = PooledYears(reducer, timeline, question.min_coverage, question.monitor.part(0.9, 1))
    asked = _asked(question, reducer, timeline)
    counted = {year: asked.cut(where, window) for year, where in found.counted.items()}
    lengths = asked.cut(found.lengths.reshape(window.shape), window)
    if lengths.max() < FEWEST_YEARS:
        raise too_few_years(int(lengths.max()), [year for year, where in counted.items() if not where.any()])
    depths = np.full((3, *window.shape), np.nan)
    partly = np.zeros(window.shape, bool)
    for row, (columns, pools) in enumerate(found.rows(question.radius)):
        if len(columns):
            depths[:, row, columns] = pools.depths(question.minutes, question.years)
            partly[row, columns] = pools.cells < whole_pool(question.radius)
    values, low, high = (asked.cut(band, window) for band in depths)
    shortest = int(lengths[lengths >= FEWEST_YEARS].min())
    is_extrapolated = question.years > FARTHEST * shortest
    warnings = [extrapolation_text(shortest)] if is_extrapolated else []
    warnings += _outliers_text(found.farthest, found.outlying, kind, window)
    if count := int(asked.cut(partly, window).sum()):
        warnings.append(tr("Cells for which the input lacks a part of the pool: {count}.", count=count))
    title = tr("{years}-year rain in {duration}", years=number(question.years), duration=duration(question.minutes))
    caveat = tr("own estimate; extrapolated") if is_extrapolated else tr("own estimate")
    remarks = [own_estimate(kind)]
    if question.radius >= 1:
        remarks.append(pooling_text(question.radius))
    remarks += _years_text(counted)
    return Statistic(
        values,
        "mm",
        f"{title} ({caveat})",
        tr("mm in {step}", step=duration(question.minutes)),
        incomplete=tr("incomplete: years are left out, or lack some rain"),
        remarks=remarks,
        warnings=warnings,
        range={"return_level_low": low, "return_level_high": high},
    )


def _steps_there(question: Question, timeline: Timeline) -> int:
    return int(np.isin(question.season.statuses(timeline), (Status.OK, Status.EMPTY)).sum())


def _clutter_count(question: Question, scope: Scope, window: Window | None) -> ClutterCount:
    return ClutterCount(scope, question.season, window)


def _clutter_share(question: Question, reducer: ClutterCount, timeline: Timeline) -> Statistic:
    shares = reducer.flagged.reshape(reducer.window.shape) / _steps_there(question, timeline)
    return Statistic(shares, "1", tr("Share of steps with clutter"), tr("Share of the steps in the input"), _SHARES)


def _missing_share(question: Question, reducer: Monthly, timeline: Timeline) -> Statistic:
    shares = 1 - _all_steps(reducer, timeline).present / _steps_there(question, timeline)
    return Statistic(shares, "1", tr("Share of steps without a value"), tr("Share of the steps in the input"), _SHARES)


METHODS = {
    "mean_annual": Method(_monthly, _mean_annual),
    "exceedances": Method(_exceedance_count, _exceedances),
    "return_level": Method(_yearly_maxima, _return_level, fits_years=True),
    "clutter_share": Method(_clutter_count, _clutter_share),
    "missing_share": Method(_monthly, _missing_share),
}


def climatology(key: str, question: Question) -> Climatology:
    """Map one statistic of each cell over years. docs/statistics.md has the methods.

    Args:
        key: One of METHODS.
        question: The rain, the season, the area, and the settings that some statistics need.

    Returns:
        The statistic with its words, and a raster of it and of the coverage.
    """
    method = METHODS[key]
    if method.fits_years:
        check_length(question.rain.selection.period, question.rain.zone)

    def make(scope: Scope) -> Monthly:
        return method.reducer(question, scope, question.area(scope.kind.grid))

    reducer, timeline = question.rain.reduce(make, question.monitor.part(0, 0.9))
    with closing(reducer):
        if not (question.season.statuses(timeline) == Status.OK).any():
            raise RadklimError("The input has no data in the chosen months.")
        statistic = method.statistic(question, reducer, timeline)
        window = _asked(question, reducer, timeline)
        coverage = window.cut(_all_steps(reducer, timeline).coverage(), reducer.window)
    for text in statistic.remarks:
        question.monitor.info(text)
    for text in statistic.warnings:
        question.monitor.warn(text)
    texts = [*statistic.remarks, *statistic.warnings]
    # Another time zone moves a few hours into the next or last year, which do not make it one of the map's.
    spare = min(DAY, (timeline.end - timeline.start) // 2)
    first, last = (question.season.year_of(int(time)) for time in (timeline.start + spare, timeline.end - spare))
    statistic.legend += f", {first}" + f"–{last}" * (last > first)
    months = months_text(question.season.months)
    if question.season.months != ALL_MONTHS:
        statistic.title += f" ({tr('months {months}', months=months)})"
    tags = {"statistic": key, "months": months, "title": statistic.title, "comment": " ".join(texts)}
    bands = [
        Band.of(key, statistic.unit, statistic.values[::-1], long_name=statistic.title),
        Band.of("coverage", "1", coverage[::-1]),
        *(Band.of(name, statistic.unit, values[::-1]) for name, values in statistic.range.items()),
    ]
    return Climatology(
        timeline, statistic, Raster(timeline.kind.grid, window, bands, {**result_tags(timeline), **tags})
    )
