"""Parameters that several algorithms have. Their names are public."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Any

from qgis.core import (
    Qgis,
    QgsMapLayer,
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterCrs,
    QgsProcessingParameterEnum,
    QgsProcessingParameterExtent,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFile,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterNumber,
    QgsProcessingParameterPoint,
    QgsProcessingParameterString,
)

from ..core.base.i18n import tr
from ..host import settings
from ..host.settings import BASE_URL, ZONES
from .gauge_options import AS_STATED, GAUGE_TITLES, gauge_options

PIXEL_METRES = 250
_RARER_PRODUCTS = "RY RZ RH RS RV RQ SH SQ W1 W2 W3 W4 EW EY"


class _Paths(QgsProcessingParameterMultipleLayers):
    """To describe a value, QGIS's own class opens each file as a layer, which for an archive freezes the window."""

    def valueAsJsonObject(self, value: Any, context: Any) -> Any:
        return self.valueAsStringList(value, context)[0]

    def valueAsString(self, value: Any, context: Any) -> tuple[str, bool]:
        paths, known = self.valueAsStringList(value, context)
        return ";".join(paths), known

    def valueAsStringList(self, value: Any, context: Any) -> tuple[list[str], bool]:
        entries = value if isinstance(value, (list, tuple)) else [value]
        entries = [entry.source() if isinstance(entry, QgsMapLayer) else entry for entry in entries]
        paths = [os.fspath(path) for path in entries if path and isinstance(path, (str, os.PathLike))]
        return paths, bool(paths)

    def checkValueIsAcceptable(self, value: Any, context: Any = None) -> bool:
        return self.valueAsStringList(value, context)[1] or super().checkValueIsAcceptable(value, context)


class _Place(QgsProcessingParameterPoint):
    """QGIS's own class refuses decimal commas and degree signs. `Arguments` reads them, or says what is wrong."""

    def checkValueIsAcceptable(self, value: Any, context: Any = None) -> bool:
        return isinstance(value, (str, tuple, list)) or super().checkValueIsAcceptable(value, context)


class _Text(QgsProcessingParameterString):
    """Python code may give a number, a date or a list, which `Arguments` turns into text."""

    def checkValueIsAcceptable(self, value: Any, context: Any = None) -> bool:
        return value not in (None, "") or super().checkValueIsAcceptable(value, context)


def _with_widget(parameter: Any, widget: str, **more: object) -> Any:
    parameter.setMetadata({"widget_wrapper": {"widget_type": f"radklim_{widget.lower()}", **more}})
    return parameter


def with_linked_fields(definitions: list[Any]) -> list[Any]:
    """Mark the first parameter with a widget of ours. That widget lets all fields of a dialog follow each other."""
    for definition in definitions:
        wrapper = definition.metadata().get("widget_wrapper", {}) if hasattr(definition, "metadata") else {}
        if "widget_type" in wrapper:
            definition.setMetadata({"widget_wrapper": {**wrapper, "links_the_fields": True}})
            break
    return definitions


def _listed(parameter: Any, labels: dict[str, str]) -> Any:
    """Show a list of these labels in place of the values. They are pairs, since Qt would sort a dictionary."""
    return _with_widget(parameter, "Choice", labels=[list(pair) for pair in labels.items()])


def text(name: str, title: str, default: str | None = None, optional: bool = True) -> Any:
    return _Text(name, title, default, optional=optional)


def time(name: str, title: str, optional: bool = True) -> Any:
    return _with_widget(text(name, title, optional=optional), "Time")


def choice(name: str, title: str, options: dict[str, str] | Sequence[str], default: str = "") -> Any:
    """Return an enum parameter whose values are strings, with labels where `options` maps to them."""
    parameter = QgsProcessingParameterEnum(
        name, title, list(options), False, default or next(iter(options)), False, True
    )
    return _listed(parameter, options) if isinstance(options, dict) else parameter


def number(name: str, title: str, default: float | None, largest: float, whole: bool = False) -> Any:
    kinds = Qgis.ProcessingNumberParameterType
    parameter = QgsProcessingParameterNumber(
        name, title, kinds.Integer if whole else kinds.Double, default, default is None, 0, largest
    )
    parameter.setMetadata({"widget_wrapper": {"decimals": 1}})
    return parameter


def product(to_download: bool = False, optional: bool = True) -> Any:
    """Scripts may name any product, so this and `run` stay text."""
    labels = {"": tr("As in the input")} if optional else {}
    labels.update(RW=tr("RW: hourly"), YW=tr("YW: every 5 minutes"), SF=tr("SF: daily, RADOLAN only"))
    if not to_download:
        labels.update({code: code for code in _RARER_PRODUCTS.split()})
    return _listed(text("PRODUCT", tr("Product"), None if optional else "RW", optional), labels)


def run() -> Any:
    labels = {
        "": tr("Automatic"),
        "best": tr("RADKLIM, and RADOLAN for later dates"),
        "2017.002": tr("Only RADKLIM {run}", run="2017.002"),
        "2016.003": tr("Only RADKLIM {run}", run="2016.003"),
        "operational": tr("Only operational RADOLAN"),
    }
    return _listed(text("RUN", tr("Run")), labels)


def source(optional: bool = False) -> list[Any]:
    title = tr("Input: composites, archives, folders or stores")
    paths = _Paths("INPUT", title, Qgis.ProcessingSourceType.File, optional=optional)
    return [
        _with_widget(paths, "Paths"),
        product(),
        run(),
    ]


def period(optional: bool = True) -> list[Any]:
    zone = choice("TIMEZONE", tr("Time zone"), ZONES)
    zone.setGuiDefaultValueOverride(settings.read("zone"))  # scripts that name none keep UTC
    return [
        time("START", tr("Start"), optional),
        time("END", tr("End"), optional),
        zone,
    ]


def clutter() -> Any:
    return QgsProcessingParameterEnum(
        "CLUTTER", tr("Clutter"), [tr("Keep the value"), tr("Treat as missing")], False, 0
    )


def min_coverage() -> Any:
    return number("MIN_COVERAGE", tr("Least coverage for a result (%)"), 90, 100)


def extent() -> Any:
    return QgsProcessingParameterExtent("EXTENT", tr("Extent"), optional=True)


def question(optional: bool = False) -> list[Any]:
    """Return the parameters of every question, and the outputs that say what its answer covers."""
    return [
        *source(optional),
        *period(),
        clutter(),
        QgsProcessingOutputString("COVERED_START", tr("Start of the span covered (UTC)")),
        QgsProcessingOutputString("COVERED_END", tr("End of the span covered (UTC)")),
        QgsProcessingOutputNumber("STEPS_ABSENT", tr("Absent steps")),
    ]


def places() -> list[Any]:
    kinds = [Qgis.ProcessingSourceType.VectorPoint, Qgis.ProcessingSourceType.VectorPolygon]
    return [
        QgsProcessingParameterFeatureSource("FEATURES", tr("Places (points or polygons)"), kinds, optional=True),
        id_field(),
        _Place("POINT", tr("Or a single place, such as 52.52, 13.40"), optional=True),
    ]


def gauges(title: str, optional: bool = True) -> list[Any]:
    paths = _Paths("GAUGES", title, Qgis.ProcessingSourceType.File, optional=optional)
    titles, options = GAUGE_TITLES, gauge_options()
    zone = _listed(text("GAUGE_TIMEZONE", tr(titles["GAUGE_TIMEZONE"])), options["GAUGE_TIMEZONE"])
    zone.setGuiDefaultValueOverride(AS_STATED)
    return [_with_widget(paths, "Gauges"), zone, *map(gauge_choice, ("GAUGE_STAMP", "GAUGE_GAPS"))]


def gaps(from_gauges: bool = False) -> list[Any]:
    methods = {
        "auto": tr("Mark them, or refuse if the format cannot"),
        "dry": tr("Take as dry"),
        "interpolate": tr("Interpolate across up to 30 minutes"),
    }
    if not from_gauges:
        return [choice("GAPS", tr("Gaps"), methods)]
    paths = _Paths("FILL_GAUGES", tr("Gauges that fill the gaps"), Qgis.ProcessingSourceType.File, optional=True)
    return [choice("GAPS", tr("Gaps"), {**methods, "gauge": tr("Fill from a gauge")}), _with_widget(paths, "Gauges")]


def gauge_choice(name: str) -> Any:
    return choice(name, tr(GAUGE_TITLES[name]), gauge_options()[name])


def place_question() -> list[Any]:
    """Return the parameters of a question about places, which radar or gauges can answer."""
    asked = question(optional=True)
    return [asked[0], *gauges(tr("Or gauges: DWD's files or your own table")), *asked[1:], *places()]


def step() -> Any:
    return text("STEP", tr("Coarser step (such as 30 min or 1 h)"))


def target() -> list[Any]:
    size = number("PIXEL_SIZE", tr("Pixel size in the target CRS (m)"), PIXEL_METRES, 100_000)
    size.setMinimum(1)
    return [QgsProcessingParameterCrs("TARGET_CRS", tr("Target CRS"), optional=True), size]


def polygons(name: str, title: str, optional: bool = True) -> Any:
    return QgsProcessingParameterFeatureSource(
        name, title, [Qgis.ProcessingSourceType.VectorPolygon], optional=optional
    )


def id_field() -> Any:
    return QgsProcessingParameterField("ID_FIELD", tr("Field with their names"), None, "FEATURES", optional=True)


def design() -> list[Any]:
    years = number("DESIGN_RETURN_PERIOD", tr("Design return period (years)"), None, 100)
    years.setMinimum(1)
    title = tr("Or a field with each place's design return period")
    longest = text("DESIGN_DURATION", tr("Longest duration that loads the drains"), "2 h")
    return [
        years,
        longest,
        QgsProcessingParameterField("DESIGN_FIELD", title, None, "FEATURES", optional=True),
    ]


def add_layout(title: str, in_dialog: bool) -> Any:
    parameter = QgsProcessingParameterBoolean("ADD_LAYOUT", title, False)
    parameter.setGuiDefaultValueOverride(in_dialog)
    return parameter


def area_question() -> list[Any]:
    return [*question(), min_coverage(), extent(), polygons("MASK", tr("Cut to these polygons")), *target()]


def series_question() -> list[Any]:
    return [*place_question(), step(), min_coverage()]


def durations(default: str | None = None) -> Any:
    return text("DURATIONS", tr("Durations (such as 15 min, 1 h)"), default, optional=default is None)


def base_url() -> Any:
    address = text("BASE_URL", tr("Address of DWD's server"), BASE_URL)
    address.setGuiDefaultValueOverride(settings.read("base_url"))
    return address


def kostra() -> list[Any]:
    is_folder = Qgis.ProcessingFileParameterBehavior.Folder
    folder = QgsProcessingParameterFile("KOSTRA", tr("Folder with KOSTRA-DWD-2020 tables"), is_folder, optional=True)
    if os.path.isdir(last_chosen := settings.read("kostra")):
        folder.setGuiDefaultValueOverride(last_chosen)
    return [
        folder,
        QgsProcessingParameterBoolean("DOWNLOAD_KOSTRA", tr("Download missing KOSTRA tables from DWD"), False),
        base_url(),
    ]


def table(title: str, kind: Any = Qgis.ProcessingSourceType.Vector) -> Any:
    return QgsProcessingParameterFeatureSink("OUTPUT", title, kind)
