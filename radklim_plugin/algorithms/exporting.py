"""The algorithm that exports measured series."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, ClassVar

from qgis.core import (
    Qgis,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
)

from ..core.base.errors import RadklimError
from ..core.base.i18n import later, tr
from ..core.exports.formats import FORMATS
from . import parameters
from .base import Algorithm

if TYPE_CHECKING:
    from ..core.model.times import Period
    from .arguments import Arguments
    from .outputs import Outputs


def file_parameters() -> list[Any]:
    """Return the parameters that `SeriesOutput` reads."""
    formats = {"auto": tr("By the file's suffix"), **{entry.key: tr(entry.title) for entry in FORMATS}}
    stamps = {"start": tr("Start of the interval"), "end": tr("End of the interval")}
    filters = [f"{entry.title} (*{' *'.join(entry.suffixes)})" for entry in FORMATS if entry.suffixes]
    return [
        parameters.choice("FORMAT", tr("Format"), formats),
        parameters.choice("STAMP", tr("Time stamp in UVF and ZRXP"), stamps),
        QgsProcessingParameterFile(
            "SWMM_MODEL", tr("SWMM model to connect to the rain"), optional=True, fileFilter="SWMM (*.inp *.INP)"
        ),
        QgsProcessingParameterBoolean("SET_PERIOD", tr("Set the simulation period to the rain"), False),
        QgsProcessingParameterFileDestination("OUTPUT", tr("File"), ";;".join([*filters, f"{tr('All files')} (*.*)"])),
        QgsProcessingParameterFileDestination(
            "OUTPUT_MODEL",
            tr("Connected copy of the model (otherwise beside the file)"),
            "SWMM (*.inp)",
            None,
            True,
            False,
        ),
    ]


def _events(given: Arguments) -> list[Period]:

    from ..core.model.times import UTC, Period
    from .values import as_text, field_index

    if (table := given.value("EVENTS", "Source")) is None:
        raise RadklimError("QGIS cannot open the layer “{name}”.", name=given.text("EVENTS"))
    columns = [field_index(table.fields(), name) for name in ("start", "end")]

    # The columns are in UTC, whether or not their file can say so.
    rows = [[as_text(row[column]) for column in columns] for row in table.getFeatures()]
    if not all(map(all, rows)):
        raise RadklimError("An event has no start or no end.")
    return [Period.parse(start, end, UTC) for start, end in rows]


class Export(Algorithm):
    key, section, title = "export", "amount", later("Rain for my model or Excel")
    manual = (
        later(
            "Writes the series in the chosen time zone. A text file beside it states the zone, the stamping, changed "
            "ids, every gap and every filled step. SWMM cannot mark a gap, so one that matters is refused until you "
            "say what becomes of it."
        ),
    )
    usual = "INPUT START END FEATURES ID_FIELD POINT SWMM_MODEL FORMAT"
    example = (
        "--INPUT=synthetic-storm.tar --FEATURES=districts.geojson --ID_FIELD=name --SWMM_MODEL=sewer.inp "
        "--OUTPUT=rain.dat"
    )
    hints: ClassVar = {
        "EVENTS": later("Given rows of “Find events”, it writes only those events, each at its true time."),
        "DRY_TIME": later("So much of the series is kept around each event."),
        "GAPS": later("What a method cannot fill stays a gap. Every filled step is put on record."),
        "FILL_GAUGES": later("The nearest that has the step is taken. Its steps must add up to the rain's."),
    }

    def definitions(self) -> list[Any]:
        tables = [Qgis.ProcessingSourceType.Vector]
        return [
            *parameters.series_question(),
            QgsProcessingParameterFeatureSource("EVENTS", tr("Only these events"), tables, optional=True),
            parameters.text("DRY_TIME", tr("Time before and after each event"), "4 h"),
            *parameters.gaps(from_gauges=True),
            *file_parameters(),
        ]

    def work(self, given: Arguments, out: Outputs) -> None:
        from ..core.analysis.filling import Filling
        from ..core.questions import echoes
        from ..core.questions.at_places import series_at
        from ..core.questions.event_series import series_of_events
        from ..core.questions.inputs import Rain
        from .series_output import SeriesOutput

        output, method, step = SeriesOutput(given, out), given.choice("GAPS"), given.minutes("STEP")
        rain, places = given.at_places()
        if step:
            output.format.check_step(step)
        if output.model:
            output.model.match(places)  # refuses before the reading if no name fits
        if method == "gauge" and not given.has("FILL_GAUGES"):
            raise RadklimError("Choose the gauges from which the gaps are to be filled (FILL_GAUGES).").mended_by(
                "FILL_GAUGES"
            )
        gauges = given.gauges(namesakes=places, name="FILL_GAUGES") if method == "gauge" else None
        if gauges and len(gauges.records) > 1:
            gauges.placed(given.monitor)
        if given.has("EVENTS"):
            margin = given.minutes("DRY_TIME")
            found = series_of_events(rain, places, _events(given), margin, step, given.min_coverage, given.reading)
        else:
            found = series_at(rain, places, step, given.min_coverage, given.reading)
        is_model_input = bool(output.format.id_length) and isinstance(rain, Rain)
        lone = echoes.lone_echoes(given.rain, found, given.reading.part(1, 1)) if is_model_input else []
        records = gauges.records if gauges else {}
        filling = Filling(echoes.as_gaps(found, lone), method, records, output.format.gaps_are_dry)
        with output.offering_other_methods(method):
            if lone and method == "auto" and output.format.gaps_are_dry:
                raise echoes.refusal(lone, given.zone)
            filled, fills = filling.result(given.zone, given.reading.part(1, 1))
        doubts = [echo.text(given.zone) for echo in lone]
        output.write(filled, fills, given.has("INPUT") and given.rain.joins_runs, doubts)
        out.covering(found.timeline)
