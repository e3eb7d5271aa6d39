"""The toolbox's section "How much rain?": sum, aggregate, maximum, series and compare."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, ClassVar

from qgis.core import (
    Qgis,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterRasterDestination,
)

from ..core.base.errors import RadklimError
from ..core.base.i18n import later, tr
from ..core.questions import columns
from . import parameters
from .base import Algorithm

if TYPE_CHECKING:
    from ..core.analysis.sums import Calendar
    from .arguments import Arguments
    from .outputs import Outputs


def _intervals() -> dict[str, str]:
    return {
        "hour": tr("Hour"),
        "day": tr("Day"),
        "month": tr("Month"),
        "year": tr("Year"),
        "hydrological_year": tr("Hydrological year, November to October"),
    }


def _calendar(given: Arguments) -> Calendar:
    from ..core.analysis.sums import Calendar
    from ..core.model.times import parse_time_of_day

    return Calendar(given.choice("INTERVAL"), given.zone, parse_time_of_day(given.text("DAY_START")))


class Sum(Algorithm):
    key, section, title = "sum", "amount", later("Sum")
    manual = (later("Adds up the rain in each cell. Band 1 is the sum in mm, band 2 the coverage."),)
    usual = "INPUT START END MASK TARGET_CRS"
    example = (
        '--INPUT=synthetic-storm.tar --START="15.06.2017 15:30" --MASK=town.geojson --TARGET_CRS=EPSG:25832 '
        "--OUTPUT=sum.tif"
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


class Zonal(Algorithm):
    key, section, title = "zonal", "amount", later("Rain in my district")
    manual = (
        later(
            "Gives each polygon, with its own fields, the mean, least and most rain of the period, the volume and the "
            "coverage. Mean and volume are those of its area with a result, and are never scaled up."
        ),
    )
    usual = "INPUT START END FEATURES ID_FIELD INTERVAL REFERENCE"
    example = (
        "--INPUT=synthetic-20-years.zarr --START=2020-01-01 --FEATURES=districts.geojson --ID_FIELD=name "
        "--INTERVAL=month --REFERENCE=2001-2019 --OUTPUT=months.gpkg"
    )
    hints: ClassVar = {
        "FEATURES": later("They come back with their own fields, in a row for each interval."),
        "INTERVAL": later(
            "With an interval, the layer plays in the Temporal Controller. An interval that the period cuts is "
            "incomplete."
        ),
        "REFERENCE": later(
            "Adds the columns from normal_mm on: the mean of the same part of those years, and the percentage of "
            "it. The input must hold those years."
        ),
        "ADD_LAYOUT": later("An A4 layout with legend, scale bar and source line."),
        "OUTPUT_RASTER": later("The sum of the whole period, cut to the polygons."),
    }
    tables: ClassVar = {"OUTPUT": (*columns.ZONAL, *columns.NORMAL)}

    def definitions(self) -> list[Any]:
        return [
            *parameters.question(),
            parameters.polygons("FEATURES", tr("Districts or catchments"), optional=False),
            parameters.id_field(),
            parameters.choice("INTERVAL", tr("Interval"), {"period": tr("The whole period"), **_intervals()}),
            parameters.text("DAY_START", tr("A day begins at (hh:mm)"), "00:00"),
            parameters.text("REFERENCE", tr("Compare with the normal of these years (such as 2001-2020)")),
            parameters.min_coverage(),
            *parameters.target(),
            parameters.add_layout(tr("Add a print map to the project"), in_dialog=False),
            parameters.table(tr("Rain by district"), Qgis.ProcessingSourceType.VectorPolygon),
            QgsProcessingParameterRasterDestination("OUTPUT_RASTER", tr("Sum"), None, True, True),
        ]

    def work(self, given: Arguments, out: Outputs) -> None:
        from ..core.questions import zonal
        from ..core.questions.normals import parse_years
        from ..report.print_map import add_print_map
        from .tables import as_given

        calendar = None if given.choice("INTERVAL") == "period" else _calendar(given)
        years = parse_years(given.text("REFERENCE")) if given.text("REFERENCE") else None
        geometry = as_given(given)._replace(repeated=calendar is not None)
        output = out.table(zonal.table_columns(years is not None), geometry)
        path = out.raster("OUTPUT_RASTER")
        printed = given.flag("ADD_LAYOUT")
        named = given.has("ID_FIELD")
        project = given.context.project()
        found = zonal.zonal(given.rain, given.places(), given.min_coverage, given.reading, calendar, years)

        def present(layer: Any, show: Any) -> None:
            show.zones(layer, named, found.spans, years is not None)
            if printed and layer.project() is project:
                add_print_map(layer, without=path)

        out.write_table(output, found.table, tr("Rain by district"), present, load=printed)
        out.write_rasters((path, found.sums.raster))
        show = out.covering(found.sums.timeline)
        out.on_loading(path, show.title(tr("Sum")), lambda layer: show.sum(layer, shown=False))


class Aggregate(Algorithm):
    key, section, title = "aggregate", "amount", later("Sums by hour, day, month or year")
    manual = (
        later(
            "Gives a band in mm for each interval, which the Temporal Controller plays. Days follow the clock of the "
            "time zone. An interval that the period cuts short is incomplete."
        ),
    )
    usual = "INPUT START END INTERVAL MASK TARGET_CRS"
    example = "--INPUT=synthetic-storm.tar --INTERVAL=hour --MASK=town.geojson --OUTPUT=hours.tif"
    hints: ClassVar = {
        "INTERVAL": later("A 2D model takes each step, in a metric target CRS and a file that ends in .nc."),
        "GAPS": later("Only for each step of the input. The file records what was filled."),
        "OUTPUT_COVERAGE": later("A band for each interval, from 0 to 1."),
    }

    def definitions(self) -> list[Any]:
        intervals = {**_intervals(), "step": tr("Each step of the input, for 2D models")}
        return [
            *parameters.area_question(),
            parameters.choice("INTERVAL", tr("Interval"), intervals, "day"),
            parameters.text("DAY_START", tr("A day begins at (hh:mm)"), "00:00"),
            *parameters.gaps(),
            QgsProcessingParameterRasterDestination("OUTPUT", tr("Sums")),
            QgsProcessingParameterRasterDestination("OUTPUT_COVERAGE", tr("Coverage"), None, True, True),
        ]

    def work(self, given: Arguments, out: Outputs) -> None:
        from ..core.questions import maps
        from ..core.questions.filled_steps import with_gaps_filled

        path, coverage_path = out.raster(), out.raster("OUTPUT_COVERAGE")
        calendar = _calendar(given)
        if (gaps := given.choice("GAPS")) != "auto" and calendar.interval != "step":
            raise RadklimError("Gaps are filled only with the interval “Each step of the input, for 2D models”.")
        found = maps.totals_by_interval(given.rain, calendar, given.area(), given.min_coverage, given.reading)
        if gaps != "auto":
            found = with_gaps_filled(found, gaps, given.zone, given.reading.part(1, 1))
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
            "coverage. Windows run by the clock, so a gap is never closed up."
        ),
    )
    usual = "INPUT START END DURATIONS MASK TARGET_CRS"
    example = "--INPUT=synthetic-storm.tar --DURATIONS=15,60 --MASK=town.geojson --OUTPUT=maxima.tif"
    hints: ClassVar = {
        "DURATIONS": later("Minutes or with a unit: multiples of the input's step, up to 7 days."),
        "OUTPUT_TIME": later("Each window's end in minutes since 1970, UTC; of equal windows the earliest."),
    }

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
        later("Gives a row for each place and step: start and end in UTC, mm (empty where missing) and coverage."),
    )
    usual = "INPUT START END FEATURES ID_FIELD POINT"
    example = "--INPUT=synthetic-storm.tar --FEATURES=districts.geojson --ID_FIELD=name --STEP=15 --OUTPUT=series.csv"
    tables: ClassVar = {"OUTPUT": columns.SERIES}

    def definitions(self) -> list[Any]:
        return [*parameters.series_question(), parameters.table(tr("Series"))]

    def work(self, given: Arguments, out: Outputs) -> None:
        from ..core.questions import at_places

        output = out.table(columns.SERIES)
        found = at_places.series_at(*given.at_places(), given.minutes("STEP"), given.min_coverage, given.reading)
        out.write_table(output, at_places.series_table(found, out.writing), tr("Series"))


class Compare(Algorithm):
    key, section, title = "compare", "amount", later("Compare radar and gauges")
    manual = (
        later(
            "Sets each gauge beside the radar cell in which it stood, over the intervals that both have whole. The "
            "radar is not adjusted. DWD's own gauges went into RW and YW, so only others are an independent check."
        ),
    )
    usual = "INPUT START END GAUGES GAUGE_TIMEZONE FEATURES ID_FIELD POINT"
    example = (
        "--INPUT=synthetic-storm.tar --GAUGES=gauge.csv --FEATURES=gauge-site.geojson --ID_FIELD=name "
        "--OUTPUT=compared.gpkg"
    )
    hints: ClassVar = {
        "FEATURES": later("Points with the gauges' names, for gauges whose files state no position."),
        "OUTPUT": later("A point for each gauge, over the intervals of the coarser of the two."),
        "OUTPUT_MAXIMA": later("Each one's own largest sums, and those of the pairs."),
    }
    tables: ClassVar = {
        "OUTPUT": columns.COMPARISON,
        "OUTPUT_SERIES": columns.PAIRS,
        "OUTPUT_MAXIMA": columns.BOTH_MAXIMA,
    }

    def definitions(self) -> list[Any]:
        return [
            *parameters.question(),
            *parameters.gauges(tr("Gauges: DWD's files or your own table"), optional=False),
            *parameters.places(),
            parameters.durations(),
            parameters.table(tr("Radar and gauges"), Qgis.ProcessingSourceType.VectorPoint),
            QgsProcessingParameterFeatureSink("OUTPUT_SERIES", tr("Pairs"), optional=True, createByDefault=False),
            QgsProcessingParameterFeatureSink("OUTPUT_MAXIMA", tr("Maxima"), optional=True, createByDefault=False),
        ]

    def work(self, given: Arguments, out: Outputs) -> None:
        from ..core.analysis.gauge_checks import SHIFTS
        from ..core.questions import compare
        from ..layers.vector_styles import style_ratios
        from .tables import POINTS

        output = out.table(columns.COMPARISON, POINTS)
        more = "OUTPUT_SERIES", "OUTPUT_MAXIMA"
        others = [out.table(self.tables[name], name=name) if given.has(name) else None for name in more]
        gauges = given.gauges(slack=max(SHIFTS))
        totals, *tables = compare.compare(given.rain, gauges, given.durations, given.reading)
        remark = compare.not_independent() * any(gauge.by_dwd for gauge in gauges.records.values())
        out.write_table(output, totals, tr("Radar and gauges"), lambda layer, _: style_ratios(layer, remark))
        for other, table, title in zip(others, tables, (tr("Pairs"), tr("Maxima"))):
            if other:
                out.write_table(other, table, title)
