"""The toolbox's section "Over the years": statistics, climatology and annualmaxima."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any

from qgis.core import QgsProcessingParameterFileDestination, QgsProcessingParameterRasterDestination

from ..core.base.errors import RadklimError
from ..core.base.i18n import later, tr
from ..core.model.typed import LONGEST_RETURN_PERIOD, parse_durations, parse_months, parse_return_periods
from ..core.model.warning_levels import WARNING_DEPTHS
from ..core.questions.statistic_list import STATISTICS
from . import parameters
from .base import GAUGES_HELP, PERIOD_HELP, PLACES_HELP, Algorithm

if TYPE_CHECKING:
    from .arguments import Arguments
    from .outputs import Outputs


def _pool_radius() -> Any:
    return parameters.advanced(parameters.number("POOL_RADIUS", tr("Pool over the cells within (km)"), 9, 25))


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
        PLACES_HELP,
        GAUGES_HELP,
        PERIOD_HELP,
    )

    def definitions(self) -> list[Any]:
        return [
            *parameters.place_question(),
            parameters.advanced(parameters.durations()),
            parameters.advanced(parameters.text("RETURN_PERIODS", tr("Return periods in years (such as 2, 5, 100)"))),
            _pool_radius(),
            *parameters.kostra(),
            parameters.table(tr("Heavy-rain statistics")),
            QgsProcessingParameterFileDestination("OUTPUT_CHART", tr("Chart"), "PDF (*.pdf)", None, True, True),
        ]

    def work(self, given: Arguments, out: Outputs) -> None:
        from ..core.questions import columns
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
            "a return period also has the ends of its range of 95 %. Months that run through New Year, "
            "such as 11-4, make one season."
        ),
        later(
            "The mean sum is that of the years which reach the least coverage. A threshold is counted once for windows "
            "that overlap. The depth for a return period is fitted as in “Heavy-rain statistics”, and is no substitute "
            "for KOSTRA. The two shares show a radar's spokes and blind spots."
        ),
        PERIOD_HELP,
    )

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
            "coverage. A window belongs to the year in which it ends. Without durations, all of KOSTRA's that fit are "
            "used."
        ),
        PLACES_HELP,
        GAUGES_HELP,
        PERIOD_HELP,
    )

    def definitions(self) -> list[Any]:
        return [
            *parameters.place_question(),
            parameters.durations(),
            parameters.table(tr("Annual maxima")),
        ]

    def work(self, given: Arguments, out: Outputs) -> None:
        from ..core.questions import at_places, columns

        output = out.table(columns.ANNUAL_MAXIMA)
        table = at_places.annual_maxima(*given.at_places(each_point=True), given.durations, given.reading)
        out.write_table(output, table, tr("Annual maxima"))
