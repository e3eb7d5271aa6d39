"""The algorithm that writes the heavy-rain report."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsProcessingParameterBoolean,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterMapLayer,
)

from ..core.base.errors import RadklimError
from ..core.base.i18n import language, later, speaking, tr
from . import parameters
from .base import PERIOD_HELP, Algorithm
from .rarity import KOSTRA_HELP, tables_for

if TYPE_CHECKING:
    from .run import Run


class Report(Algorithm):
    key, section, title = "report", "rarity", later("Heavy-rain report")
    manual = (
        later(
            "Two pages of PDF for one place or catchment: map, hyetograph, the event against KOSTRA, the table, "
            "completeness, method and source. If the layout is added to the project you can adapt it; its map and "
            "outline are then saved beside the PDF."
        ),
        KOSTRA_HELP,
        PERIOD_HELP,
    )

    def definitions(self) -> list[Any]:
        spoken = parameters.choice("LANGUAGE", tr("Language"), {"de": "Deutsch", "en": "English"})
        spoken.setGuiDefaultValueOverride(language())
        keep = QgsProcessingParameterBoolean("ADD_LAYOUT", tr("Add the layout to the project"), False)
        keep.setGuiDefaultValueOverride(True)
        return [
            *parameters.question(),
            parameters.text("TITLE", tr("Name of the place in the report")),
            *parameters.places(),
            *parameters.kostra(),
            parameters.advanced(parameters.durations()),
            parameters.advanced(QgsProcessingParameterMapLayer("BACKGROUND", tr("Background map"), optional=True)),
            spoken,
            keep,
            QgsProcessingParameterFileDestination("OUTPUT", tr("Report"), "PDF (*.pdf)"),
        ]

    def work(self, run: Run) -> None:
        from ..core.questions.report_facts import Case, CaseReducer
        from ..report.pages import ReportLayout

        path = run.results["OUTPUT"] = run.checked(run.value("OUTPUT", "FileOutput"))
        if not path.lower().endswith(".pdf"):
            raise RadklimError("A report is a PDF: the name must end in .pdf.").about(path)
        locations, chosen, kostra, spoken = run.locations(), run.durations, run.kostra(), run.choice("LANGUAGE")
        if len(locations.by_id) > 1:
            raise RadklimError("A report is about one place. Select one feature and tick “Selected features only”.")
        (location,) = locations.by_id.values()
        reducer, timeline = run.reduce(lambda layout: CaseReducer(layout, locations.places(layout), chosen))
        tables = tables_for(run, kostra, reducer.assessment.durations(timeline))
        with speaking(spoken):
            findings = reducer.assessment.findings(0, timeline, tables)
        name = run.text("TITLE") or (location.id if run.given("ID_FIELD") else "")
        case = Case.of(reducer, name, timeline, findings, run.zone, run.clutter_missing)
        project = run.context.project() if run.value("ADD_LAYOUT", "Boolean") else None
        background = run.value("BACKGROUND", "Layer") if run.given("BACKGROUND") else None

        def lay_out() -> None:
            with speaking(spoken):
                ReportLayout(case, location.geometry, background).publish(path, project)

        run.last_step = lay_out
