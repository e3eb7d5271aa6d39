"""One run of an algorithm: its arguments as the core wants them, and its results."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing
from datetime import date
from functools import cached_property
from typing import Any, TypeVar

from qgis.core import (
    Qgis,
    QgsFeatureRequest,
    QgsGeometry,
    QgsMapLayer,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingLayerPostProcessorInterface,
    QgsProperty,
    QgsVariantUtils,
)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QDate, QDateTime, Qt

from ..core.analysis.maxima import parse_durations
from ..core.analysis.sums import Sum
from ..core.base.errors import RadklimError
from ..core.base.files import check_writable
from ..core.base.i18n import some, tr
from ..core.base.progress import Monitor
from ..core.exports import geotiff
from ..core.formats.kostra import Kostra, find_tables
from ..core.model import times
from ..core.model.grids import Grid, Window
from ..core.model.timeline import Status, Timeline
from ..core.model.times import Period, Zone
from ..core.questions.inputs import open_input
from ..core.reading.listing import Input, Selection
from ..core.reading.one_pass import Layout, Reducer, reduce
from ..host import downloads, settings, transforms
from ..host.features import Locations, point_name
from ..host.time_zones import zone_named
from ..layers.result_groups import leave_our_group
from ..layers.results import Presenter

R = TypeVar("R", bound=Reducer)
#: The share of the progress bar that reading takes.
READING = 0.9


class _PostProcessor(QgsProcessingLayerPostProcessorInterface):
    def __init__(self, present: Callable[[QgsMapLayer], None]) -> None:
        super().__init__()
        self._present = present

    def postProcessLayer(self, layer: QgsMapLayer, context: QgsProcessingContext, feedback: Any) -> None:
        leave_our_group(layer)
        self._present(layer)


def _as_text(value: Any) -> str:
    if isinstance(value, (QDate, QDateTime)):
        return str(value.toString(Qt.DateFormat.ISODate))
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, (list, tuple)):
        return ",".join(map(_as_text, value))
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if QgsVariantUtils.isNull(value) else str(value).strip()


class Run:
    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        monitor: Monitor,
    ) -> None:
        self.algorithm, self.parameters, self.context, self.monitor = algorithm, parameters, context, monitor
        self.results: dict[str, Any] = {}
        self.resources = ExitStack()
        self._outputs: set[str] = set()
        #: What must wait for the GUI thread.
        self.last_step: Callable[[], None] | None = None

    def value(self, name: str, kind: str) -> Any:
        """Through Processing's `parameterAs<kind>`."""
        return getattr(self.algorithm, f"parameterAs{kind}")(self.parameters, name, self.context)

    def given(self, name: str) -> bool:
        value = self.parameters.get(name)
        return not (value is None or QgsVariantUtils.isNull(value) or (isinstance(value, (str, list)) and not value))

    def text(self, name: str) -> str:
        """QGIS would make an empty text of Python's dates, lists and paths, which means "all" or "the default"."""
        value = self.parameters.get(name)
        by_qgis = not self.given(name) or isinstance(value, (str, QgsProperty))
        return _as_text(self.value(name, "String") if by_qgis else value)

    def choice(self, name: str) -> str:
        options = self.algorithm.parameterDefinition(name).options()
        chosen = self.text(name) or self.algorithm.parameterDefinition(name).defaultValue()
        if chosen not in options:
            raise RadklimError("{name} must be one of {options}.", name=name, options=", ".join(options))
        return str(chosen)

    @cached_property
    def paths(self) -> list[str]:
        value = self.parameters.get("INPUT")
        if isinstance(value, QgsProperty):
            value = self.value("INPUT", "FileList")
        paths = [str(path).strip() for path in (value if isinstance(value, (list, tuple)) else [value]) if path]
        if len(paths) == 1 and not os.path.exists(paths[0]):
            paths = paths[0].split(";")  # as the batch dialog joins them
        # Windows's "Copy as path" adds quotes.
        return [os.path.abspath(os.path.expanduser(path.strip('" '))) for path in paths if path.strip('" ')]

    @cached_property
    def zone(self) -> Zone:
        return zone_named(self.choice("TIMEZONE")) if self.algorithm.parameterDefinition("TIMEZONE") else times.UTC

    @cached_property
    def selection(self) -> Selection:
        return Selection(
            Period.parse(self.text("START"), self.text("END"), self.zone), self.text("PRODUCT"), self.text("RUN")
        )

    @property
    def clutter_missing(self) -> bool:
        return bool(self.algorithm.parameterDefinition("CLUTTER") and self.value("CLUTTER", "Enum") == 1)

    @property
    def min_coverage(self) -> float:
        return (
            float(self.value("MIN_COVERAGE", "Double")) if self.algorithm.parameterDefinition("MIN_COVERAGE") else 0.0
        )

    @property
    def durations(self) -> list[int]:
        return parse_durations(self.text("DURATIONS")) if self.text("DURATIONS") else []

    def window_on(self) -> Callable[[Grid], Window | None]:
        if not self.given("EXTENT"):
            return lambda grid: None
        extent, crs = self.value("EXTENT", "Extent"), self.value("EXTENT", "ExtentCrs")
        if extent.isNull():
            raise RadklimError("The extent cannot be read.")
        return transforms.window_finder(extent, crs, self.context.transformContext())

    def locations(self) -> Locations:
        context = self.context.transformContext()
        if self.given("FEATURES") and self.given("POINT"):
            raise RadklimError("Give either features or a single place, not both.")
        if self.given("POINT"):
            point, crs = self.value("POINT", "Point"), self.value("POINT", "PointCrs")
            angles = transforms.transformed(*transforms.as_meant(point, crs), context)
            return Locations(
                [(point_name(angles), QgsGeometry.fromPointXY(angles))], transforms.wgs84(), context, self.monitor
            )
        features, field = self.value("FEATURES", "Source"), self.text("ID_FIELD")
        if features is None:
            raise RadklimError("Choose points or catchments, or a single place.")
        index = features.fields().lookupField(field) if field else -1
        if field and index < 0:
            raise RadklimError(
                "The features have no field “{field}”. They have: {names}.",
                field=field,
                names=some(features.fields().names()),
            )

        def named() -> Iterator[tuple[str, QgsGeometry]]:
            unchecked = Qgis.ProcessingFeatureSourceFlag.SkipGeometryValidityChecks
            for feature in features.getFeatures(QgsFeatureRequest(), unchecked):
                yield (_as_text(feature[index]) if field else "") or str(feature.id()), feature.geometry()

        return Locations(named(), features.sourceCrs(), context, self.monitor)

    def kostra(self, required: bool = True) -> Kostra | None:
        folder = self.text("KOSTRA") or settings.own_folder("kostra")
        if self.value("DOWNLOAD_KOSTRA", "Boolean"):
            downloads.fetch_kostra(self.base_url, folder, self.monitor.part(0, 0.05))
        if not self.text("KOSTRA") and not (os.path.isdir(folder) and find_tables(folder)):
            if required:
                raise RadklimError("Choose a folder with KOSTRA tables, or let them be downloaded.")
            return None
        return Kostra(folder)

    @property
    def base_url(self) -> str:
        return self.text("BASE_URL") or settings.BASE_URL

    def input(self) -> Input:
        if not self.paths:
            raise RadklimError("Choose at least one file or folder as input.")
        return open_input(self.paths, self.selection, self.monitor)

    def reduce(self, make: Callable[[Layout], R], share: float = READING) -> tuple[R, Timeline]:
        reducer, timeline = reduce(self.input(), make, self.clutter_missing, self.monitor.part(0, share))
        self.resources.enter_context(closing(reducer))
        (self.monitor.warn if timeline.absent else self.monitor.info)(timeline.summary(self.zone))
        share = 100 * timeline.counted(Status.OK) / timeline.count
        if isinstance(reducer, Sum) and share < self.min_coverage - 1e-7:
            text = tr(
                "Only {share} % of the steps have data, so no cell reaches the least coverage: the result is empty."
            )
            self.monitor.warn(text.format(share=int(share)))
        if self.algorithm.outputDefinition("STEPS_ABSENT"):
            self.results.update(
                COVERED_START=times.iso(timeline.start),
                COVERED_END=times.iso(timeline.end),
                STEPS_ABSENT=timeline.absent,
            )
        return reducer, timeline

    def presenter(self, timeline: Timeline) -> Presenter:
        return Presenter(timeline, self.zone, self.min_coverage)

    def checked(self, path: str) -> str:
        """Refuses an output that cannot be written or that is one of the inputs."""
        inputs: Sequence[str] = self.paths
        if self.given("FEATURES") and (layer := self.value("FEATURES", "VectorLayer")):
            inputs = [*inputs, layer.source().partition("|")[0]]
        if os.path.exists(path) and any(os.path.exists(name) and os.path.samefile(name, path) for name in inputs):
            raise RadklimError("It is an input and would be overwritten. Choose another name.").about(path)
        if os.path.normcase(os.path.abspath(path)) in self._outputs:
            raise RadklimError("Two outputs have this name. Choose another for one of them.").about(path)
        self._outputs.add(os.path.normcase(os.path.abspath(path)))
        check_writable(path)
        return path

    def raster_path(self, name: str) -> str:
        """Empty for an optional output that is not wanted."""
        if path := self.value(name, "OutputLayer"):
            geotiff.check_name(path)
            self.results[name] = self.checked(path)
        return str(path)

    def write_rasters(self, rasters: Sequence[tuple[str, geotiff.Raster]]) -> None:
        geotiff.write_geotiffs([(path, raster) for path, raster in rasters if path], self.monitor.part(READING, 1))

    def on_loading(self, destination: str, title: str, present: Callable[[QgsMapLayer], None], order: int = 0) -> None:
        if destination and self.context.willLoadLayerOnCompletion(destination):
            details = self.context.layerToLoadOnCompletionDetails(destination)
            details.name, details.forceName, details.layerSortKey = title, True, order
            details.setPostProcessor(processor := _PostProcessor(present))
            sip.transferto(processor, processor)  # the context owns it, but does not keep Python's half alive
