"""The toolbox's section "How rare was it?": assess, assessmap and report."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar

from qgis.core import (
    QgsProcessingParameterBoolean,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterFolderDestination,
    QgsProcessingParameterMapLayer,
    QgsProcessingParameterRasterDestination,
)

from ..core.base.errors import RadklimError
from ..core.base.i18n import language, later, speaking, tr
from ..core.questions import columns
from . import parameters
from .base import Algorithm

if TYPE_CHECKING:
    from ..core.base.progress import Monitor
    from .arguments import Arguments
    from .outputs import Outputs


_KOSTRA_HELP = later(
    "Return periods are interpolated in KOSTRA-DWD-2020 and held to 1 to 100 years. KOSTRA describes a point: a square "
    "kilometre, and still more a catchment's mean, runs lower for short durations."
)


class Assess(Algorithm):
    key, section, title = "assess", "rarity", later("Return period and heavy-rain index")
    manual = (
        later(
            "For each place and duration: the largest sum with its time, the return period with KOSTRA's uncertainty, "
            "the heavy-rain index (SRI) and DWD's warning level. The governing duration is marked. A polygon also "
            "reports its wettest cell."
        ),
        _KOSTRA_HELP,
    )
    usual = "INPUT START END FEATURES ID_FIELD POINT DESIGN_RETURN_PERIOD"
    example = (
        "--INPUT=synthetic-storm.tar --FEATURES=addresses.geojson --ID_FIELD=name "
        "--KOSTRA=synthetic-design-depths --DESIGN_RETURN_PERIOD=5 --OUTPUT=ratings.csv"
    )
    hints: ClassVar = {
        "OUTPUT_PLACES": later(
            "Each place once, with its own fields and its governing duration. Its exceeded, design_mm and "
            "within_tolerance speak of design_duration."
        ),
    }
    tables: ClassVar = {"OUTPUT": columns.ASSESSMENT, "OUTPUT_PLACES": columns.PLACES}

    def definitions(self) -> list[Any]:
        common = [*parameters.place_question(), *parameters.kostra()]
        each = QgsProcessingParameterFeatureSink("OUTPUT_PLACES", tr("Rated places"), optional=True)
        return [
            *common,
            parameters.durations(),
            *parameters.design(),
            parameters.table(tr("Ratings")),
            each,
        ]

    def work(self, given: Arguments, out: Outputs) -> None:
        from ..core.questions import at_places
        from .tables import as_given

        output = out.table(columns.ASSESSMENT)
        rain, places = given.at_places(each_point=True, need_positions=True)
        mapped = out.table(columns.PLACES, as_given(given), "OUTPUT_PLACES") if given.has("OUTPUT_PLACES") else None
        asked = given.standard(places)
        findings, each = at_places.assess(rain, places, given.kostra(), asked, given.reading)
        out.write_table(output, findings, tr("Ratings"))
        if mapped:
            designed = any(map(asked.design_years, places))
            out.write_table(mapped, each, tr("Rated places"), lambda layer, show: show.assessed(layer, designed))


class AssessMap(Algorithm):
    key, section, title = "assessmap", "rarity", later("Maps of return period and heavy-rain index")
    manual = (
        later(
            "Rates each cell's largest sliding sums. In both rasters band 1 is the governing value, followed by a band "
            "for each duration, the governing duration in minutes and the coverage. A return period of 0 means below "
            "one year, and 100 means a hundred or more."
        ),
        _KOSTRA_HELP,
    )
    usual = "INPUT START END MASK TARGET_CRS"
    example = (
        "--INPUT=synthetic-storm.tar --KOSTRA=synthetic-design-depths --MASK=town.geojson --OUTPUT=years.tif "
        "--OUTPUT_SRI=index.tif"
    )
    hints: ClassVar = {
        "OUTPUT_MAXIMUM": later("As in “Largest sliding sums”."),
    }

    def definitions(self) -> list[Any]:
        return [
            *parameters.area_question(),
            *parameters.kostra(),
            parameters.durations(),
            QgsProcessingParameterRasterDestination("OUTPUT", tr("Return period")),
            QgsProcessingParameterRasterDestination("OUTPUT_SRI", tr("Heavy-rain index"), None, True, True),
            QgsProcessingParameterRasterDestination("OUTPUT_MAXIMUM", tr("Maxima"), None, True, False),
        ]

    def work(self, given: Arguments, out: Outputs) -> None:
        from ..core.questions import maps

        years_path, sri_path, maxima_path = out.raster(), out.raster("OUTPUT_SRI"), out.raster("OUTPUT_MAXIMUM")
        area, chosen = given.area(), given.durations
        found = maps.rarity_maps(given.rain, given.kostra(), chosen, area, given.min_coverage, given.reading)
        out.write_rasters((years_path, found.return_period), (sri_path, found.sri), (maxima_path, found.maxima.depths))
        show, durations = out.covering(found.maxima.timeline), found.maxima.durations
        with_sri = given.context.willLoadLayerOnCompletion(sri_path)
        out.on_loading(sri_path, show.title(tr("Heavy-rain index")), show.sri, 2)
        out.on_loading(
            years_path, show.title(tr("Return period")), lambda layer: show.return_period(layer, not with_sri), 1
        )
        out.on_loading(maxima_path, show.title(tr("Maxima")), lambda layer: show.maxima(layer, durations, shown=False))


class Report(Algorithm):
    key, section, title = "report", "rarity", later("Heavy-rain report")
    manual = (
        later(
            "A PDF for a place, for any number of addresses, for a town, or for a town and its addresses. Page 1 says "
            "how bad it was at worst, where, and what is uncertain; the evidence follows."
        ),
        _KOSTRA_HELP,
    )
    usual = "INPUT START END TITLE FEATURES ID_FIELD POINT DESIGN_RETURN_PERIOD"
    example = (
        "--INPUT=synthetic-storm.tar --FEATURES=addresses.geojson --ID_FIELD=name --AREA=town.geojson "
        "--KOSTRA=synthetic-design-depths --DESIGN_RETURN_PERIOD=5 --OUTPUT=report.pdf"
    )
    hints: ClassVar = {
        "TITLE": later("It stands at the top of the PDF."),
        "AREA": later("The town is judged by its highest-rated cell. Give an outline, places, or both."),
        "GAUGES": later(
            "The one nearest to the worst place is shown. It needs a position, which a place of its name gives too."
        ),
        "DOWNLOAD_GAUGE": later("The nearest within 20 km that has data for the period."),
        "DOWNLOAD_ANTECEDENT": later("The report then says how wet the days before the event were."),
        "BACKGROUND": later("It is drawn below the rain in the map."),
        "AUTHOR": later("The report names this person or office."),
        "ADD_LAYOUT": later("You can then adapt it. Its map's files are saved in a folder beside the PDF."),
        "OUTPUT_FOLDER": later("A folder with a PDF for each place, named by its id. The report may then be left out."),
    }

    def definitions(self) -> list[Any]:
        spoken = parameters.choice("LANGUAGE", tr("Language"), {"de": "Deutsch", "en": "English"})
        spoken.setGuiDefaultValueOverride(language())
        keep = parameters.add_layout(tr("Add the layout to the project"), in_dialog=True)
        return [
            *parameters.question(),
            parameters.text("TITLE", tr("Name of the place")),
            *parameters.places(),
            parameters.polygons("AREA", tr("Outline of the town")),
            *parameters.design(),
            *parameters.gauges(tr("Gauges to set beside the radar")),
            QgsProcessingParameterBoolean("DOWNLOAD_GAUGE", tr("Or download DWD's nearest gauge"), False),
            QgsProcessingParameterBoolean(
                "DOWNLOAD_ANTECEDENT", tr("Download the rain of the days before, as RW"), False
            ),
            *parameters.kostra(),
            parameters.durations(),
            QgsProcessingParameterMapLayer("BACKGROUND", tr("Background map"), optional=True),
            parameters.text("AUTHOR", tr("Author")),
            spoken,
            keep,
            QgsProcessingParameterFileDestination("OUTPUT", tr("Report"), "PDF (*.pdf)", optional=True),
            QgsProcessingParameterFolderDestination(
                "OUTPUT_FOLDER", tr("A certificate for each place"), None, True, False
            ),
        ]

    def work(self, given: Arguments, out: Outputs) -> None:
        from ..core.analysis.gauge_checks import SHIFTS
        from ..core.questions import beyond
        from ..core.questions.report_facts import Subject, report_facts
        from ..host.downloads import downloaded_hours
        from ..host.features import united
        from ..host.gauge_download import nearest_gauges
        from ..report.pages import ReportLayout
        from .certificates import certificate_paths, print_certificates

        path = out.pdf() if given.has("OUTPUT") or not given.has("OUTPUT_FOLDER") else ""
        town = united(given.features("AREA")) if given.has("AREA") else None
        places = given.places(each_point=True) if given.has("FEATURES") or given.has("POINT") or not town else []
        kostra, spoken = given.kostra(), given.choice("LANGUAGE")
        if (background := given.layer("BACKGROUND")) is None and given.has("BACKGROUND"):
            raise RadklimError("QGIS cannot open the layer “{name}”.", name=given.text("BACKGROUND"))
        name = given.text("TITLE") or (places[0].id if given.has("ID_FIELD") and len(places) == 1 else "")
        subject = Subject(name, places, town, given.standard(places), given.text("AUTHOR"))
        certificates = certificate_paths(out, places) if given.has("OUTPUT_FOLDER") else []
        if given.flag("DOWNLOAD_ANTECEDENT"):
            subject.earlier_rain = partial(downloaded_hours, given.base_url, given.monitor.part(0.8, 0.85))
        if given.has("GAUGES"):
            gauges = given.gauges(namesakes=places, slack=max(SHIFTS))
            gauges.require_positions()
            gauges.placed(given.monitor)
            subject.gauges_near = lambda *_: gauges
        elif given.flag("DOWNLOAD_GAUGE"):
            subject.gauges_near = partial(nearest_gauges, given.base_url, given.monitor.part(0.8, 0.85))
        facts = report_facts(given.rain, subject, kostra, given.reading)
        if facts.whole_period:
            given.monitor.warn(beyond.offer(facts.whole_period, given.zone))
        out.covering(facts.timeline)
        project = given.context.project() if given.flag("ADD_LAYOUT") else None

        def lay_out(staged: str, alive: Monitor) -> None:
            with speaking(spoken):
                ReportLayout(facts, background, alive).publish(path, staged, project)

        if path:
            out.print_pages(path, lay_out)
        if certificates:
            print_certificates(out, facts, certificates, spoken)
