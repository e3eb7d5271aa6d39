"""The toolbox's section "How much rain?": sum, aggregate, maximum, series and export."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any

from qgis.core import QgsProcessingParameterFileDestination, QgsProcessingParameterRasterDestination

from ..core.base.i18n import later, tr
from ..core.exports.formats import FORMATS, format_of
from . import parameters
from .base import PERIOD_HELP, PLACES_HELP, Algorithm

if TYPE_CHECKING:
    from .arguments import Arguments
    from .outputs import Outputs

_COVERAGE_HELP = later(
    "Coverage is the share of the expected steps in which a cell has a value. Below the least coverage there is no "
    "result; above it, an incomplete result is a lower bound and is never scaled up."
)


class Sum(Algorithm):
    key, section, title = "sum", "amount", later("Sum")
    manual = (
        later("Adds up the rain in each cell. Band 1 is the sum in mm, band 2 the coverage."),
        PERIOD_HELP,
        _COVERAGE_HELP,
    )

    def definitions(self) -> list[Any]:
        return [*parameters.area_question(), QgsProcessingParameterRasterDestination("OUTPUT", tr("Sum"))]

    def work(self, given: Arguments, out: Outputs) -> None:
        from ..core.questions import maps

        path = out.raster()
        found = maps.total(given.rain, given.area(), given.min_coverage, given.reading)
        out.write_rasters((path, found.raster))
        show = out.covering(found.timeline)
        out.on_loading(path, show.title(tr("Sum")), show.sum)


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
            *parameters.area_question(),
            parameters.choice("INTERVAL", tr("Interval"), intervals, "day"),
            parameters.text("DAY_START", tr("A day begins at (hh:mm)"), "00:00"),
            QgsProcessingParameterRasterDestination("OUTPUT", tr("Sums")),
            QgsProcessingParameterRasterDestination("OUTPUT_COVERAGE", tr("Coverage"), None, True, True),
        ]

    def work(self, given: Arguments, out: Outputs) -> None:
        from ..core.analysis.sums import Calendar
        from ..core.model.times import parse_time_of_day
        from ..core.questions import maps

        path, coverage_path = out.raster(), out.raster("OUTPUT_COVERAGE")
        calendar = Calendar(given.choice("INTERVAL"), given.zone, parse_time_of_day(given.text("DAY_START")))
        found = maps.totals_by_interval(given.rain, calendar, given.area(), given.min_coverage, given.reading)
        out.write_rasters((path, found.sums), (coverage_path, found.coverage))
        show, spans = out.covering(found.timeline), found.spans
        out.on_loading(path, show.title(tr("Sums")), lambda layer: show.intervals(layer, spans, False))
        out.on_loading(
            coverage_path, show.label(tr("Incomplete cells")), lambda layer: show.intervals(layer, spans, True), 1
        )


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
            *parameters.area_question(),
            parameters.durations("60"),
            QgsProcessingParameterRasterDestination("OUTPUT", tr("Maxima")),
            QgsProcessingParameterRasterDestination("OUTPUT_TIME", tr("Times of the maxima"), None, True, False),
        ]

    def work(self, given: Arguments, out: Outputs) -> None:
        from ..core.questions import maps

        path, time_path, durations = out.raster(), out.raster("OUTPUT_TIME"), given.durations or [60]
        found = maps.maxima(given.rain, durations, given.area(), given.min_coverage, given.reading)
        out.write_rasters((path, found.depths), (time_path, found.times))
        show = out.covering(found.timeline)
        out.on_loading(path, show.title(tr("Maxima")), lambda layer: show.maxima(layer, durations), 1)
        out.on_loading(time_path, show.title(tr("Times of the maxima")), show.times)


class SeriesTable(Algorithm):
    key, section, title = "series", "amount", later("Series for points and catchments")
    manual = (
        later("Gives a row for each feature and step: start and end in UTC, mm (empty where missing) and coverage."),
        PLACES_HELP,
        PERIOD_HELP,
    )

    def definitions(self) -> list[Any]:
        return [*parameters.series_question(), parameters.table(tr("Series"))]

    def work(self, given: Arguments, out: Outputs) -> None:
        from ..core.questions import at_places, columns

        output = out.table(columns.SERIES)
        found = at_places.series_at(
            given.rain, given.places(), given.minutes("STEP"), given.min_coverage, given.reading
        )
        out.write_table(output, at_places.series_table(found, out.writing), tr("Series"))


class Export(Algorithm):
    key, section, title = "export", "amount", later("Export series for Excel, SWMM, UVF or ZRXP")
    manual = (
        later(
            "Writes the series in the chosen time zone. A text file beside it states the zone, the stamping, changed "
            "ids and every gap. SWMM has no code for a gap and takes it for dry: read that file."
        ),
        PLACES_HELP,
        PERIOD_HELP,
    )

    def definitions(self) -> list[Any]:
        formats = {"auto": tr("By the file's suffix"), **{entry.key: tr(entry.title) for entry in FORMATS}}
        stamps = {"start": tr("Start of the interval"), "end": tr("End of the interval")}
        filters = [f"{entry.title} (*{entry.suffixes[0]})" for entry in FORMATS if entry.suffixes]
        files = ";;".join([*filters, f"{tr('All files')} (*.*)"])
        return [
            *parameters.series_question(),
            parameters.choice("FORMAT", tr("Format"), formats),
            parameters.advanced(parameters.choice("STAMP", tr("Time stamp in UVF and ZRXP"), stamps)),
            QgsProcessingParameterFileDestination("OUTPUT", tr("File"), files),
        ]

    def work(self, given: Arguments, out: Outputs) -> None:
        from ..core.exports import series_export
        from ..core.questions import at_places

        path = out.file()
        chosen, stamp_end = format_of(path, given.choice("FORMAT")), given.choice("STAMP") == "end"
        found = at_places.series_at(
            given.rain, given.places(), given.minutes("STEP"), given.min_coverage, given.reading
        )
        written = series_export.Export(found, path, chosen, given.zone, out.writing, stamp_end).write(out.staging)
        out.covering(found.timeline)
        out.results["OUTPUT"] = written[0]
        given.monitor.info(tr("Files written to {folder}: {count}.", folder=os.path.dirname(path), count=len(written)))
