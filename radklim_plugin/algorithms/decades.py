"""The toolbox's section "My town's years": store, events, statistics, climatology and annualmaxima."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar

from qgis.core import (
    QgsProcessingParameterBoolean,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterFolderDestination,
    QgsProcessingParameterRasterDestination,
)

from ..core.base.errors import RadklimError
from ..core.base.i18n import later, tr
from ..core.model.typed import LONGEST_RETURN_PERIOD, parse_durations, parse_months, parse_return_periods
from ..core.model.warning_levels import WARNING_DEPTHS
from ..core.questions import columns
from ..core.questions.statistic_list import STATISTICS
from ..host.signals import notices
from . import parameters
from .base import Algorithm

if TYPE_CHECKING:
    from .arguments import Arguments
    from .outputs import Outputs


def _pool_radius() -> Any:
    return parameters.number("POOL_RADIUS", tr("Pool over the cells within (km)"), 9, 25)


class Store(Algorithm):
    key, section, title = "store", "decades", later("Keep an area as a store")
    manual = (
        later(
            "Cuts an area out of the input into a compact store for long series. Every tool takes the store as input "
            "and gives the same results, far faster. It is a Zarr folder that xarray opens too."
        ),
        later("An existing store is extended, and an interrupted run goes on where it stopped."),
        later(
            "With the run “best” it holds RADKLIM and the RADOLAN after it. Run the same again to bring it up to "
            "date: a new year of RADKLIM then takes the place of RADOLAN."
        ),
    )
    usual = "INPUT DOWNLOAD PRODUCT START END EXTENT"
    example = (
        '--DOWNLOAD=true --PRODUCT=RW --RUN=best --START=2001-01-01 --EXTENT="8.6,8.9,50.2,50.4 [EPSG:4326]" '
        "--OUTPUT=town.zarr"
    )
    hints: ClassVar = {
        "DOWNLOAD": later(
            "Fetches all of Germany a month at a time, and keeps only your area. It needs a product and a start; "
            "without an end it reaches up to now."
        ),
        "PRODUCT": later("YW shows cloudbursts, and is far larger than RW."),
        "EXTENT": later(
            "Leave 10 km around a town, over which its statistics are pooled. To extend a store, leave it empty."
        ),
    }

    def definitions(self) -> list[Any]:
        return [
            parameters.source(optional=True)[0],
            QgsProcessingParameterBoolean("DOWNLOAD", tr("Fill it straight from DWD's server"), False),
            parameters.product(to_download=True),
            parameters.run(),
            *parameters.period(),
            parameters.extent(),
            parameters.base_url(),
            QgsProcessingParameterFolderDestination(
                "OUTPUT", tr("Store (a new or empty folder, or a store to extend)")
            ),
        ]

    def work(self, given: Arguments, out: Outputs) -> None:
        from ..core.store.writer import writing_store
        from ..host.store_download import fill_store

        folder, downloading, monitor = out.folder(), given.flag("DOWNLOAD"), given.monitor
        if downloading and given.paths:
            raise RadklimError("Give either an input or the download, not both.")
        with writing_store(folder, given.area(), monitor) as writer:
            if downloading:
                fill_store(writer, given.base_url, given.selection, monitor)
            else:
                writer.extend(given.rain.open(monitor), monitor)
            monitor.info(writer.summary(given.zone))
            monitor.info(tr("Drop its folder on QGIS, or give it as input: {folder}", folder=folder))
        out.announcements.append(lambda: notices.stored.emit(folder))


class Events(Algorithm):
    key, section, title = "events", "decades", later("Find events")
    manual = (
        later(
            "Lists independent rain events, ranked, with length, sum, peak and coverage. "
            "An event must reach every threshold above zero. KOSTRA is "
            "needed only for return periods. On a store, decades take seconds."
        ),
    )
    usual = "INPUT START END FEATURES ID_FIELD POINT MIN_DEPTH"
    example = (
        "--INPUT=synthetic-20-years.zarr --POINT=50.335,8.743 --KOSTRA=synthetic-design-depths --MIN_DEPTH=30 "
        "--OUTPUT=events.gpkg"
    )
    hints: ClassVar = {
        "MIN_DEPTH": later("A polygon is judged by its worst cell, in this and in the other thresholds."),
        "DRY_TIME": later("Only time that is known to be dry separates two events; a gap does not."),
        "MIN_WARNING_LEVEL": later("Which of DWD's thresholds was reached, not whether a warning was issued."),
        "MIN_RETURN_PERIOD": later("It needs KOSTRA's tables."),
        "RANK_BY": later("Each place has its own ranks."),
    }
    tables: ClassVar = {"OUTPUT": columns.EVENTS}

    def definitions(self) -> list[Any]:
        rankings = {
            "auto": tr("Rarity, or without KOSTRA the wettest hour"),
            "depth": tr("Sum"),
            "rarity": tr("Rarity"),
            "peak": tr("Wettest step"),
        }
        return [
            *parameters.place_question(),
            parameters.text("DRY_TIME", tr("Dry time between events (such as 30 min or 4 h)"), "4 h", optional=False),
            parameters.number("MIN_DEPTH", tr("Least sum (mm)"), 10, 10**4),
            parameters.number("MIN_WARNING_LEVEL", tr("Least warning level (2 to 4; 0 for any)"), 0, 4, whole=True),
            parameters.number("MIN_RETURN_PERIOD", tr("Least return period (years; 0 for any)"), 0, 100),
            parameters.choice("RANK_BY", tr("Rank by"), rankings),
            *parameters.kostra(),
            parameters.table(tr("Events")),
        ]

    def work(self, given: Arguments, out: Outputs) -> None:
        from ..core.analysis.events import Search
        from ..core.questions import at_places
        from .tables import POINTS

        output = out.table(columns.EVENTS, POINTS)
        search = Search(
            max(given.minutes("DRY_TIME"), 1),
            given.number("MIN_DEPTH"),
            int(given.number("MIN_WARNING_LEVEL")),
            given.number("MIN_RETURN_PERIOD"),
            given.choice("RANK_BY"),
        )
        rated = search.min_years > 0 or search.ranking == "rarity"
        kostra = given.kostra() if rated else given.kostra_if_any()
        rain, places = given.at_places(each_point=True, need_positions=rated)
        table = at_places.events(rain, places, search, kostra, given.reading)

        out.write_table(output, table, tr("Events"), lambda layer, show: show.events(layer, places))


class Statistics(Algorithm):
    key, section, title = "statistics", "decades", later("Heavy-rain statistics")
    manual = (
        later(
            "Estimates the depth for each duration and return period from a place's own annual maxima, after DWA-A 531 "
            "(2025), with a range of 95 % and KOSTRA's depth beside it. It is no substitute for KOSTRA."
        ),
        later(
            "It needs ten years, each with 172 days of data from March to October or 128 from April to September. "
            "Other years are left out and named. Outlying maxima are named and kept. On a store it takes seconds."
        ),
    )
    usual = "INPUT FEATURES ID_FIELD POINT"
    example = "--INPUT=synthetic-20-years.zarr --POINT=50.335,8.743 --RETURN_PERIODS=2,5,20 --OUTPUT=statistics.csv"
    hints: ClassVar = {
        "RETURN_PERIODS": later("Up to 12, from 1 to 1,000 years. Without any, KOSTRA's are used."),
        "OUTPUT_CHART": later("A PDF with a page for each place."),
    }
    tables: ClassVar = {"OUTPUT": columns.STATISTICS}

    def definitions(self) -> list[Any]:
        return [
            *parameters.place_question(),
            parameters.durations(),
            parameters.text("RETURN_PERIODS", tr("Return periods (years, such as 2, 5, 100)")),
            _pool_radius(),
            *parameters.kostra(),
            parameters.table(tr("Heavy-rain statistics")),
            QgsProcessingParameterFileDestination("OUTPUT_CHART", tr("Chart"), "PDF (*.pdf)", None, True, True),
        ]

    def work(self, given: Arguments, out: Outputs) -> None:
        from ..core.questions.statistics import statistics
        from ..report import statistics_pages

        output, chart = out.table(columns.STATISTICS), out.pdf("OUTPUT_CHART") if given.has("OUTPUT_CHART") else ""
        years, chosen = parse_return_periods(given.text("RETURN_PERIODS"), tr("Return period")), given.durations
        found = statistics(
            *given.at_places(each_point=True),
            chosen,
            years,
            given.kostra_if_any(),
            given.reading,
            given.number("POOL_RADIUS"),
        )
        out.write_table(output, found.table, tr("Own heavy-rain statistics"))
        if chart:
            out.print_pages(chart, partial(statistics_pages.publish, found, chart))


class Climatology(Algorithm):
    key, section, title = "climatology", "decades", later("Climatology map")
    manual = (
        later(
            "Maps one statistic of each cell over years. Band 1 is the statistic, band 2 the coverage. A depth for "
            "a return period also has the ends of its range of 95 %."
        ),
    )
    usual = "INPUT STATISTIC MONTHS DURATION WARNING_LEVEL RETURN_PERIOD MASK"
    example = "--INPUT=synthetic-20-years.zarr --STATISTIC=exceedances --MONTHS=5-9 --THRESHOLD=15 --OUTPUT=showers.tif"
    hints: ClassVar = {
        "STATISTIC": later(
            "The mean sum is that of the years which reach the least coverage. The two shares show a radar's "
            "spokes and blind spots."
        ),
        "MONTHS": later(
            "Without any, the whole year counts. Months that run through New Year, such as 11-4, make one season."
        ),
        "DURATION": later("A multiple of the input's step."),
        "WARNING_LEVEL": later("DWD's depth for this level and the duration. Windows that overlap count once."),
        "THRESHOLD": later("It takes the place of the warning level."),
        "RETURN_PERIOD": later("The depth is fitted as in “Heavy-rain statistics”, and is no substitute for KOSTRA."),
    }

    def definitions(self) -> list[Any]:
        levels = {
            str(n): tr("Warning level {level} ({mm} mm for 1 h)", level=n, mm=mm)
            for n, mm in enumerate(WARNING_DEPTHS[60], 2)
        }
        years = parameters.number("RETURN_PERIOD", tr("Return period (years)"), 10, LONGEST_RETURN_PERIOD)
        years.setMinimum(1)
        threshold = parameters.number("THRESHOLD", tr("Or a threshold of your own (mm)"), None, 10**4)
        threshold.setMinimum(0.01)
        paths, *others = parameters.area_question()
        return [
            paths,
            parameters.choice("STATISTIC", tr("Statistic"), {key: tr(title) for key, title in STATISTICS.items()}),
            parameters.text("MONTHS", tr("Months (such as 5-9)")),
            parameters.text("DURATION", tr("Duration, for a threshold or a return period"), "1 h"),
            parameters.choice("WARNING_LEVEL", tr("Threshold"), levels),
            threshold,
            years,
            _pool_radius(),
            *others,
            QgsProcessingParameterRasterDestination("OUTPUT", tr("Climatology map")),
        ]

    def work(self, given: Arguments, out: Outputs) -> None:
        from ..core.analysis.climate import Season
        from ..core.questions.climatology import Question, climatology

        path, key = out.raster(), given.choice("STATISTIC")
        if len(durations := parse_durations(given.text("DURATION") or "60")) > 1:
            raise RadklimError("A map shows one duration. Write such as 90 min.")
        question = Question(
            given.rain,
            Season(parse_months(given.text("MONTHS")), given.zone),
            given.area(),
            given.min_coverage,
            durations[0],
            given.number("THRESHOLD") if given.text("THRESHOLD") else None,
            int(given.choice("WARNING_LEVEL")),
            given.number("RETURN_PERIOD"),
            given.reading,
            given.number("POOL_RADIUS"),
        )
        found = climatology(key, question)
        out.write_rasters((path, found.raster))
        show = out.covering(found.timeline)
        present = partial(show.climatology, statistic=found.statistic)
        out.on_loading(path, show.title(found.statistic.title), present, statistic=found.statistic)


class AnnualMaxima(Algorithm):
    key, section, title = "annualmaxima", "decades", later("Annual maxima")
    manual = (
        later(
            "For each place, calendar year and duration: the largest sliding sum with its time, and the year's "
            "coverage. A window belongs to the year in which it ends."
        ),
    )
    usual = "INPUT FEATURES ID_FIELD POINT DURATIONS"
    example = "--INPUT=synthetic-20-years.zarr --POINT=50.335,8.743 --DURATIONS=60,1440 --OUTPUT=maxima.csv"
    tables: ClassVar = {"OUTPUT": columns.ANNUAL_MAXIMA}

    def definitions(self) -> list[Any]:
        return [
            *parameters.place_question(),
            parameters.durations(),
            parameters.table(tr("Annual maxima")),
        ]

    def work(self, given: Arguments, out: Outputs) -> None:
        from ..core.questions import at_places

        output = out.table(columns.ANNUAL_MAXIMA)
        table = at_places.annual_maxima(*given.at_places(each_point=True), given.durations, given.reading)
        out.write_table(output, table, tr("Annual maxima"))
