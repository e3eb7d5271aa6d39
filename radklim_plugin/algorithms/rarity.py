"""Algorithms that say how rare rain was: assess, assessmap, events and annualmaxima."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from qgis.core import QgsProcessingParameterRasterDestination

from ..core.base.errors import RadklimError
from ..core.base.i18n import later, percent, some, tr
from . import parameters
from .amount import area_question
from .base import PERIOD_HELP, Algorithm
from .catchments import PLACES_HELP

if TYPE_CHECKING:
    from ..core.analysis.assessment import Finding
    from ..core.formats.kostra import Kostra, Table
    from .run import Run

KOSTRA_HELP = later(
    "Return periods are interpolated in KOSTRA-DWD-2020 and held to 1 to 100 years. KOSTRA describes a point: a square "
    "kilometre, and still more a catchment's mean, runs lower for short durations. Without a folder, the tables that "
    "were downloaded earlier are used."
)


def tables_for(run: Run, kostra: Kostra | None, durations: list[int]) -> dict[int, Table]:
    from ..core.analysis.assessment import name_missing_tables

    tables = kostra.load(durations, run.monitor) if kostra else {}
    if kostra:
        name_missing_tables(durations, tables, run.monitor)
        run.monitor.info(tr("KOSTRA describes a point. Cells and catchments run lower for short durations."))
    return tables


def _assessed(name: str, found: Finding) -> tuple[Any, ...]:
    verdict, cell = found.verdict, found.cell_verdict
    rated = (verdict.years, verdict.bound, verdict.low, verdict.high, verdict.sri) if verdict else (None,) * 5
    return (
        *(name, found.minutes, found.start, found.end, found.mm, *rated),
        *(found.warning_level, found.governing, found.coverage, found.window_coverage, found.lower_bound),
        *(found.cell_mm, *((cell.years, cell.bound, cell.sri) if cell else (None,) * 3), " ".join(found.notes)),
    )


class Assess(Algorithm):
    key, section, title = "assess", "rarity", later("Return period and heavy-rain index")
    manual = (
        later(
            "For each place and duration: the largest sum with its time, the return period with KOSTRA's uncertainty, "
            "the heavy-rain index (SRI) and DWD's warning level. The governing duration is marked. A polygon also "
            "reports its wettest cell. Without durations, all of KOSTRA's that fit are used."
        ),
        KOSTRA_HELP,
        PLACES_HELP,
        PERIOD_HELP,
    )

    def definitions(self) -> list[Any]:
        common = [*parameters.question(), *parameters.places(), *parameters.kostra()]
        return [*common, parameters.durations(), parameters.table(tr("Assessment"))]

    def work(self, run: Run) -> None:
        from ..core.analysis.assessment import Assessment
        from .tables import Table

        table = Table(
            run,
            "id:text duration:int start:time end:time mm:real return_period:real bound:text return_period_low:real "
            "return_period_high:real sri:int warning_level:int governing:flag coverage:real window_coverage:real "
            "lower_bound:flag cell_mm:real cell_return_period:real cell_bound:text cell_sri:int note:text",
        )
        locations, chosen, kostra = run.locations(), run.durations, run.kostra()
        reducer, timeline = run.reduce(lambda layout: Assessment(layout, locations.places(layout), chosen))
        tables = tables_for(run, kostra, reducer.durations(timeline))

        def rows() -> Iterator[tuple[Any, ...]]:
            for feature, place in enumerate(reducer.places):
                run.monitor.check()
                findings = reducer.findings(feature, timeline, tables)
                if findings[0].mm is None:
                    run.monitor.warn(f"{place.footprint.id}: {tr('No radar data.')}")
                elif tables and not any(found.design for found in findings):
                    run.monitor.warn(tr("KOSTRA has no values for the place “{name}”.", name=place.footprint.id))
                yield from (_assessed(place.footprint.id, found) for found in findings)

        show = run.presenter(timeline)
        run.on_loading(table.write(rows()), show.title(tr("Assessment")), show.plain)


class AssessMap(Algorithm):
    key, section, title = "assessmap", "rarity", later("Maps of return period and heavy-rain index")
    manual = (
        later(
            "Rates each cell's largest sliding sums. In both rasters band 1 is the governing value, followed by a band "
            "for each duration, the governing duration in minutes and the coverage. A return period of 0 means below "
            "one year, and 100 means a hundred or more."
        ),
        KOSTRA_HELP,
        PERIOD_HELP,
    )

    def definitions(self) -> list[Any]:
        return [
            *area_question(),
            *parameters.kostra(),
            parameters.durations(),
            QgsProcessingParameterRasterDestination("OUTPUT", tr("Return period")),
            QgsProcessingParameterRasterDestination("OUTPUT_SRI", tr("Heavy-rain index"), None, True, True),
            QgsProcessingParameterRasterDestination("OUTPUT_MAXIMUM", tr("Maxima"), None, True, False),
        ]

    def work(self, run: Run) -> None:
        from ..core.analysis.assessment import fitting, usable_durations, warn_of_coarse_steps
        from ..core.analysis.maxima import Maximum
        from ..core.questions.maps import maximum_raster, rarity_rasters
        from ..core.reading.one_pass import Layout

        years_path, sri_path, maxima_path = (
            run.raster_path(name) for name in ("OUTPUT", "OUTPUT_SRI", "OUTPUT_MAXIMUM")
        )
        window_on, chosen, kostra = run.window_on(), run.durations, run.kostra()
        tables: dict[int, Table] = {}

        def make(layout: Layout) -> Maximum:
            tables.update(tables_for(run, kostra, usable_durations(layout, chosen)))
            if not tables:
                raise RadklimError("None of the durations has a KOSTRA table.")
            return Maximum(layout, list(tables), window_on(layout.kind.grid))

        reducer, timeline = run.reduce(make)
        durations = fitting(sorted(tables), timeline, bool(chosen))
        peaks = reducer.peaks(timeline, skip_long=True)
        reducer.warn_of_ceilings(peaks, run.monitor)
        warn_of_coarse_steps(durations, timeline, run.monitor)
        years, sri = rarity_rasters(reducer, timeline, tables, run.min_coverage, run.monitor)
        maxima = [(maxima_path, maximum_raster(reducer, timeline, peaks, run.min_coverage))] if maxima_path else []
        run.write_rasters([(years_path, years), (sri_path, sri), *maxima])
        show = run.presenter(timeline)
        with_sri = run.context.willLoadLayerOnCompletion(sri_path)
        run.on_loading(sri_path, show.title(tr("Heavy-rain index")), show.sri, 2)
        run.on_loading(
            years_path, show.title(tr("Return period")), lambda layer: show.return_period(layer, not with_sri), 1
        )
        run.on_loading(maxima_path, show.title(tr("Maxima")), lambda layer: show.maxima(layer, durations, shown=False))


class Events(Algorithm):
    key, section, title = "events", "rarity", later("Find events")
    manual = (
        later(
            "Lists independent rain events, ranked, with duration, total, peak and coverage. Only time that is known "
            "to be dry separates two events; a gap does not. An event must reach every threshold above zero. KOSTRA is "
            "needed only for return periods. On a store, decades take seconds."
        ),
        KOSTRA_HELP,
        PLACES_HELP,
        PERIOD_HELP,
    )

    def definitions(self) -> list[Any]:
        rankings = {"depth": tr("Total"), "rarity": tr("Rarity"), "peak": tr("Wettest step")}
        return [
            *parameters.question(),
            *parameters.places(),
            parameters.number("DRY_TIME", tr("Dry time between events (minutes)"), 240, 10**5, whole=True),
            parameters.number("MIN_DEPTH", tr("Least total (mm)"), 10, 10**4),
            parameters.number("MIN_WARNING_LEVEL", tr("Least warning level (2 to 4; 0 for any)"), 0, 4, whole=True),
            parameters.number("MIN_RETURN_PERIOD", tr("Least return period (years; 0 for any)"), 0, 100),
            parameters.choice("RANK_BY", tr("Rank by"), rankings),
            *parameters.kostra(),
            parameters.table(tr("Events")),
        ]

    def work(self, run: Run) -> None:
        from ..core.analysis import assessment, events
        from ..core.analysis.place_means import Series
        from ..core.reading.one_pass import Layout
        from ..layers.recipes import Recipe
        from .tables import Table

        table = Table(
            run,
            "id:text rank:int start:time end:time duration:int mm:real peak_mm:real peak_start:time coverage:real "
            "lower_bound:flag at_ceiling:flag warning_level:int governing_duration:int governing_mm:real "
            "return_period:real bound:text sri:int",
            points=True,
        )
        search = events.Search(
            max(run.value("DRY_TIME", "Int"), 1),
            run.value("MIN_DEPTH", "Double"),
            run.value("MIN_WARNING_LEVEL", "Int"),
            run.value("MIN_RETURN_PERIOD", "Double"),
            run.choice("RANK_BY"),
        )
        locations, kostra = run.locations(), run.kostra(required=search.min_years > 0 or search.ranking == "rarity")
        durations: list[int] = []

        def make(layout: Layout) -> Series:
            durations[:] = assessment.usable_durations(layout, [])
            return Series(layout, locations.footprints(layout))

        reducer, timeline = run.reduce(make)
        tables = tables_for(run, kostra, durations)

        def rows() -> Iterator[tuple[Any, ...]]:
            for feature, footprint in enumerate(reducer.footprints):
                run.monitor.check()
                designs = locations.place(footprint).designs(tables)
                if tables and not designs:
                    run.monitor.warn(tr("KOSTRA has no values for the place “{name}”.", name=footprint.id))
                found = events.find_events(assessment.Record.of(reducer, feature, timeline), search, designs)
                point = locations.by_id[footprint.id].geometry.pointOnSurface().asPoint()
                for rank, event in enumerate(found, 1):
                    rated = event.minutes, event.governing_mm, event.years, event.bound, event.sri
                    yield (
                        *(footprint.id, rank, event.start, event.end, event.end - event.start, event.mm, event.peak_mm),
                        *(event.peak_start, event.coverage, event.lower_bound, event.ceiling, event.warning_level),
                        *(rated if designs else (None,) * 5),
                        *(point.x(), point.y()),
                    )

        origin = Recipe("values", tuple(run.paths), timeline.kind.product, timeline.kind.run, run.clutter_missing)
        show = run.presenter(timeline)
        run.on_loading(
            table.write(rows()), show.title(tr("Events")), lambda layer: show.events(layer, origin, locations)
        )


class AnnualMaxima(Algorithm):
    key, section, title = "annualmaxima", "rarity", later("Annual maxima")
    manual = (
        later(
            "For each place, calendar year and duration: the largest sliding sum with its time, and the year's "
            "coverage. A window belongs to the year in which it ends. Without durations, all of KOSTRA's that fit are "
            "used."
        ),
        PLACES_HELP,
        PERIOD_HELP,
    )

    def definitions(self) -> list[Any]:
        return [
            *parameters.question(),
            *parameters.places(),
            parameters.durations(),
            parameters.table(tr("Annual maxima")),
        ]

    def work(self, run: Run) -> None:
        from ..core.analysis import assessment, events
        from ..core.analysis.place_means import Series
        from ..core.reading.one_pass import Layout
        from .tables import Table

        table = Table(
            run,
            "id:text year:int duration:int start:time end:time mm:real coverage:real window_coverage:real "
            "lower_bound:flag at_ceiling:flag",
        )
        locations, chosen = run.locations(), run.durations
        usable: list[int] = []

        def make(layout: Layout) -> Series:
            usable[:] = assessment.usable_durations(layout, chosen)
            return Series(layout, locations.footprints(layout))

        reducer, timeline = run.reduce(make)
        durations = assessment.fitting(usable, timeline, bool(chosen))

        def rows() -> Iterator[tuple[Any, ...]]:
            short_years = set()
            for feature, footprint in enumerate(reducer.footprints):
                for row in events.annual_maxima(assessment.Record.of(reducer, feature, timeline), durations, run.zone):
                    run.monitor.check()
                    if row.coverage < assessment.REPRESENTATIVE:
                        short_years.add(str(row.year))
                    marks = row.coverage, row.window_coverage, row.lower_bound, row.ceiling
                    yield footprint.id, row.year, row.minutes, row.start, row.end, row.mm, *marks
            if short_years:
                text = tr("These years have less than {share} of their data, so their maxima may be far off: {years}.")
                run.monitor.warn(text.format(share=percent(assessment.REPRESENTATIVE), years=some(sorted(short_years))))

        show = run.presenter(timeline)
        run.on_loading(table.write(rows()), show.title(tr("Annual maxima")), show.plain)
