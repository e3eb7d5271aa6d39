"""Algorithms that answer with rasters of rain: sum, aggregate and maximum."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from qgis.core import QgsProcessingParameterRasterDestination

from ..core.base.i18n import later, tr
from . import parameters
from .base import PERIOD_HELP, Algorithm

if TYPE_CHECKING:
    from .run import Run

_COVERAGE_HELP = later(
    "Coverage is the share of the expected steps in which a cell has a value. Below the least coverage there is no "
    "result; above it, an incomplete result is a lower bound and is never scaled up."
)


def area_question() -> list[Any]:
    return [*parameters.question(), parameters.min_coverage(), parameters.extent()]


class Sum(Algorithm):
    key, section, title = "sum", "amount", later("Sum")
    manual = (
        later("Adds up the rain in each cell. Band 1 is the sum in mm, band 2 the coverage."),
        PERIOD_HELP,
        _COVERAGE_HELP,
    )

    def definitions(self) -> list[Any]:
        return [*area_question(), QgsProcessingParameterRasterDestination("OUTPUT", tr("Sum"))]

    def work(self, run: Run) -> None:
        from ..core.analysis import sums
        from ..core.questions.maps import totals_raster

        path, window_on = run.raster_path("OUTPUT"), run.window_on()
        reducer, timeline = run.reduce(lambda layout: sums.Sum(layout, window_on(layout.kind.grid)))
        run.write_rasters([(path, totals_raster(reducer.totals(timeline), reducer.window, timeline, run.min_coverage))])
        show = run.presenter(timeline)
        run.on_loading(path, show.title(tr("Sum")), show.sum)


class Aggregate(Algorithm):
    key, section, title = "aggregate", "amount", later("Sums by hour, day, month or year")
    manual = (
        later(
            "Gives a band in mm for each interval, which the Temporal Controller plays. Days follow the clock of the "
            "time zone. DWD's rain day begins at 05:50 UTC. An interval that the period cuts short is incomplete."
        ),
        PERIOD_HELP,
        _COVERAGE_HELP,
    )

    def definitions(self) -> list[Any]:
        intervals = {"hour": tr("Hour"), "day": tr("Day"), "month": tr("Month"), "year": tr("Year")}
        return [
            *area_question(),
            parameters.choice("INTERVAL", tr("Interval"), intervals, "day"),
            parameters.text("DAY_START", tr("A day begins at (hh:mm)"), "00:00"),
            QgsProcessingParameterRasterDestination("OUTPUT", tr("Sums")),
            QgsProcessingParameterRasterDestination("OUTPUT_COVERAGE", tr("Coverage"), None, True, True),
        ]

    def work(self, run: Run) -> None:
        from ..core.analysis import sums
        from ..core.model import times
        from ..core.questions.maps import aggregate_raster

        path, coverage_path, window_on = run.raster_path("OUTPUT"), run.raster_path("OUTPUT_COVERAGE"), run.window_on()
        calendar = sums.Calendar(run.choice("INTERVAL"), run.zone, times.parse_time_of_day(run.text("DAY_START")))
        reducer, timeline = run.reduce(lambda layout: sums.Aggregate(layout, calendar, window_on(layout.kind.grid)))
        sums_and_coverage = (path, run.min_coverage), (coverage_path, None)
        run.write_rasters([(name, aggregate_raster(reducer, timeline, least)) for name, least in sums_and_coverage])
        spans = [(timeline.axis.start(slots[0]), timeline.axis.end(slots[-1])) for slots in reducer.intervals(timeline)]
        if empty := reducer.count_too_short(timeline, run.min_coverage):
            text = tr("Intervals that are empty because too few of their steps have data: {count} of {total}.")
            run.monitor.warn(text.format(count=empty, total=len(spans)))
        show = run.presenter(timeline)
        run.on_loading(path, show.title(tr("Sums")), lambda layer: show.intervals(layer, spans, False))
        run.on_loading(coverage_path, tr("Incomplete cells"), lambda layer: show.intervals(layer, spans, True), 1)


class Maximum(Algorithm):
    key, section, title = "maximum", "amount", later("Largest sliding sums")
    manual = (
        later(
            "Finds each cell's largest sum in mm for each duration: a band for each, shortest first, then the "
            "coverage. Windows run by the clock, so a gap is never closed up. The optional second raster holds each "
            "window's end in minutes since 1970, UTC."
        ),
        PERIOD_HELP,
        _COVERAGE_HELP,
    )

    def definitions(self) -> list[Any]:
        return [
            *area_question(),
            parameters.durations("60"),
            QgsProcessingParameterRasterDestination("OUTPUT", tr("Maxima")),
            QgsProcessingParameterRasterDestination("OUTPUT_TIME", tr("Times of the maxima"), None, True, False),
        ]

    def work(self, run: Run) -> None:
        from ..core.analysis import maxima
        from ..core.questions.maps import maximum_raster, peak_time_raster

        path, time_path, window_on = run.raster_path("OUTPUT"), run.raster_path("OUTPUT_TIME"), run.window_on()
        durations = maxima.parse_durations(run.text("DURATIONS"))
        reducer, timeline = run.reduce(lambda layout: maxima.Maximum(layout, durations, window_on(layout.kind.grid)))
        peaks = reducer.peaks(timeline)
        reducer.warn_of_ceilings(peaks, run.monitor)
        rasters = [(path, maximum_raster(reducer, timeline, peaks, run.min_coverage))]
        if time_path:
            rasters.append((time_path, peak_time_raster(reducer, timeline, peaks, run.min_coverage)))
        run.write_rasters(rasters)
        show = run.presenter(timeline)
        run.on_loading(path, show.title(tr("Maxima")), lambda layer: show.maxima(layer, durations), 1)
        run.on_loading(time_path, show.title(tr("Times of the maxima")), show.times)
