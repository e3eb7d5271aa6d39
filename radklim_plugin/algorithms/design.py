"""The toolbox's section "Design rain", which needs no radar data."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterRasterDestination,
)

from ..core.base.errors import RadklimError
from ..core.base.i18n import language, later, tr
from ..core.questions import columns
from ..layers.tree import RESULT
from . import parameters
from .base import Algorithm
from .exporting import file_parameters

if TYPE_CHECKING:
    from ..core.exports.swmm_model import Model
    from ..core.model.raster import Raster
    from .arguments import Arguments
    from .outputs import Outputs

_SITES_HELP = later(
    "A point gets the values of its KOSTRA cell, and a polygon their mean by area. Values between KOSTRA's durations "
    "and return periods are interpolated in the logarithm; none is extrapolated."
)
#: Of a model storm that has neither a start nor a model.
_DEFAULT_START = "2000-01-01 00:00"


def _present_depths(raster: Raster, layer: Any) -> None:
    from ..layers import styles

    first, metadata = raster.bands[0], layer.metadata()
    styles.style_statistic(layer, first.read(), "mm", first.name, ())
    metadata.setTitle(layer.name())
    metadata.setRights([raster.tags["source"]])
    layer.setMetadata(metadata)
    layer.setCustomProperty(RESULT, True)


class DesignRain(Algorithm):
    key, section, title = "designrain", "design", later("Design rain from KOSTRA")
    manual = (
        later(
            "Gives KOSTRA-DWD-2020's depth, yield and tolerance for each place, duration and return period, as a "
            "table, as a sheet for each place, and as a raster of KOSTRA's own cells."
        ),
    )
    usual = "FEATURES ID_FIELD POINT TITLE DURATIONS RETURN_PERIODS"
    example = "--POINT=50.335,8.743 --KOSTRA=synthetic-design-depths --OUTPUT=design.csv --OUTPUT_SHEET=sheet.pdf"
    hints: ClassVar = {
        "FEATURES": _SITES_HELP,
        "TITLE": later("It stands at the top of the PDF."),
        "DURATIONS": later("From 5 min to 7 d. Without any, all of KOSTRA's are used."),
        "RETURN_PERIODS": later("From 1 to 100 years. Without any, all of KOSTRA's are used."),
        "OUTPUT_SHEET": later("A PDF with a page for each of up to 200 places."),
        "OUTPUT_RASTER": later("A GeoTIFF with a band for each duration and return period."),
    }
    tables: ClassVar = {"OUTPUT": columns.DESIGN_RAIN}

    def definitions(self) -> list[Any]:
        spoken = parameters.choice("LANGUAGE", tr("Language"), {"de": "Deutsch", "en": "English"})
        spoken.setGuiDefaultValueOverride(language())
        return [
            *parameters.places(),
            parameters.text("TITLE", tr("Name of the place")),
            parameters.durations(),
            parameters.text("RETURN_PERIODS", tr("Return periods (years, such as 2, 5, 100)")),
            spoken,
            *parameters.kostra(),
            parameters.table(tr("Design rain")),
            QgsProcessingParameterFileDestination("OUTPUT_SHEET", tr("Sheet"), "PDF (*.pdf)", None, True, True),
            QgsProcessingParameterRasterDestination("OUTPUT_RASTER", tr("KOSTRA cells"), None, True, False),
        ]

    def work(self, given: Arguments, out: Outputs) -> None:
        from ..core.formats.kostra import YEARS, synthetic_note
        from ..core.model.typed import parse_return_periods
        from ..core.questions.design_rain import design_rain_at
        from ..layers.results import Title
        from ..report import design_sheet

        output, path = out.table(columns.DESIGN_RAIN), out.raster("OUTPUT_RASTER")
        sheet = out.pdf("OUTPUT_SHEET") if given.has("OUTPUT_SHEET") else ""
        years = parse_return_periods(given.text("RETURN_PERIODS"), tr("Return period")) or YEARS
        places, durations = given.places(each_point=True), given.durations
        limits = design_sheet.MOST_SITES, design_sheet.MOST_DURATIONS, design_sheet.MOST_YEARS
        if sheet and any(len(asked) > most for asked, most in zip((places, durations, years), limits)):
            raise RadklimError(
                "The sheets hold at most 200 places, 22 durations and 9 return periods. Choose fewer, or no sheet."
            )
        if path and not path.lower().endswith((".tif", ".tiff")):
            raise RadklimError("KOSTRA's cells are written as GeoTIFF: the name must end in .tif.").about(path)
        found = design_rain_at(places, given.kostra(), durations, given.reading, years)
        source = tr("synthetic design depths") if synthetic_note(found.tables) else "KOSTRA-DWD-2020"
        out.write_table(output, found.table(out.writing), str(Title(tr("Design rain"), source)))
        if path:
            raster = found.raster(QgsCoordinateReferenceSystem("EPSG:3035").toWkt())
            out.write_rasters((path, raster))
            out.on_loading(path, Title(tr("Design rain"), source), partial(_present_depths, raster))
        if sheet:
            title, named = given.text("TITLE"), given.has("FEATURES") and (given.has("ID_FIELD") or len(places) > 1)
            names = [", ".join(filter(None, [title, site.place.id * named])) for site in found.sites]
            out.print_pages(sheet, partial(design_sheet.publish, found, names, given.choice("LANGUAGE"), sheet))


def _start(given: Arguments, model: Model | None) -> int:
    from ..core.exports.swmm_period import simulated
    from ..core.model.times import Period

    period = simulated(model.text) if model else None
    default = f"{period[0]:%Y-%m-%d %H:%M}" if period else _DEFAULT_START
    return Period.parse(given.text("START") or default, "", given.zone).start


class DesignStorm(Algorithm):
    key, section, title = "designstorm", "design", later("Model storm from KOSTRA")
    manual = (
        later(
            "Writes Euler's type II or a block rain for each place, in steps of five minutes, as a file for a model "
            "or a spreadsheet. A text file beside it states what the storm is."
        ),
    )
    usual = "FEATURES ID_FIELD POINT SHAPE DURATION RETURN_PERIOD SWMM_MODEL FORMAT"
    example = (
        "--FEATURES=districts.geojson --ID_FIELD=name --KOSTRA=synthetic-design-depths --RETURN_PERIOD=5 "
        "--SWMM_MODEL=sewer.inp --OUTPUT=euler.dat"
    )
    hints: ClassVar = {
        "FEATURES": _SITES_HELP,
        "SHAPE": later("Euler's type II has its peak after three tenths of the duration. A block rain is even."),
        "DURATION": later("A multiple of 5 min."),
        "RETURN_PERIOD": later("From 1 to 100 years."),
        "DEPTH": later("It takes the place of the return period, and needs no KOSTRA tables."),
        "ADD_TOLERANCE": later("Scales the whole storm by the tolerance of its duration."),
        "START": later("Without it, the storm begins with the model's simulation, or else on 1 January 2000."),
    }

    def definitions(self) -> list[Any]:
        start, _, zone = parameters.period()
        return [
            *parameters.places(),
            parameters.choice("SHAPE", tr("Shape"), {"euler2": tr("Euler type II"), "block": tr("Block rain")}),
            parameters.text("DURATION", tr("Duration"), "1 h"),
            parameters.number("RETURN_PERIOD", tr("Return period (years)"), None, 100),
            parameters.number("DEPTH", tr("Or the depth of a block rain (mm)"), None, 2000),
            QgsProcessingParameterBoolean("ADD_TOLERANCE", tr("Add KOSTRA's tolerance"), False),
            start,
            zone,
            *parameters.kostra(),
            *file_parameters(),
        ]

    def work(self, given: Arguments, out: Outputs) -> None:
        from ..core.questions.model_storms import Storm, model_storms
        from .series_output import SeriesOutput

        output = SeriesOutput(given, out)
        years, mm = (given.number(name) if given.text(name) else 0 for name in ("RETURN_PERIOD", "DEPTH"))
        minutes, start = given.minutes("DURATION") or 60, _start(given, output.model)
        storm = Storm(given.choice("SHAPE"), minutes, start, years, mm, given.flag("ADD_TOLERANCE"))
        storm.check()
        output.write(model_storms(given.places(), None if mm else given.kostra(), storm, given.reading))
