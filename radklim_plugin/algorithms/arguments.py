"""An algorithm's arguments, as the core wants them."""

from __future__ import annotations

import os
from collections.abc import Iterator
from datetime import date
from functools import cached_property
from typing import Any

from qgis.core import (
    Qgis,
    QgsFeatureRequest,
    QgsGeometry,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProperty,
    QgsVariantUtils,
)
from qgis.PyQt.QtCore import QDate, QDateTime, Qt

from ..core.analysis.maxima import parse_durations
from ..core.base.errors import RadklimError
from ..core.base.i18n import some
from ..core.base.progress import Monitor
from ..core.formats.kostra import Kostra, find_tables
from ..core.model import times
from ..core.model.grids import WindowOn, everywhere
from ..core.model.places import Place
from ..core.model.times import Period, Zone
from ..core.questions.inputs import Rain
from ..core.reading.listing import Selection
from ..host import downloads, settings, transforms
from ..host.features import places_of
from ..host.time_zones import zone_named

#: The share of the progress bar that answering takes.
READING = 0.85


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


class Arguments:
    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        monitor: Monitor,
    ) -> None:
        self.algorithm, self.parameters, self.context, self.monitor = algorithm, parameters, context, monitor

    def value(self, name: str, kind: str) -> Any:
        """Return the value by Processing's `parameterAs<kind>`."""
        return getattr(self.algorithm, f"parameterAs{kind}")(self.parameters, name, self.context)

    def has(self, name: str) -> bool:
        value = self.parameters.get(name)
        return not (value is None or QgsVariantUtils.isNull(value) or (isinstance(value, (str, list)) and not value))

    def text(self, name: str) -> str:
        """Return the value as text. QGIS alone would make Python's dates, lists and paths empty, and so ignore them."""
        value = self.parameters.get(name)
        by_qgis = not self.has(name) or isinstance(value, (str, QgsProperty))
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

    @property
    def step(self) -> int:
        """Minutes; 0 keeps the input's own step."""
        return int(self.value("STEP", "Int")) if self.has("STEP") else 0

    def area(self) -> WindowOn:
        if not self.has("EXTENT"):
            return everywhere
        extent, crs = self.value("EXTENT", "Extent"), self.value("EXTENT", "ExtentCrs")
        if extent.isNull():
            raise RadklimError("The extent cannot be read.")
        return transforms.window_finder(extent, crs, self.context.transformContext())

    def places(self) -> list[Place]:
        context = self.context.transformContext()
        if self.has("FEATURES") and self.has("POINT"):
            raise RadklimError("Give either features or a single place, not both.")
        if self.has("POINT"):
            point, crs = self.value("POINT", "Point"), self.value("POINT", "PointCrs")
            angles = transforms.transformed(*transforms.as_meant(point, crs), context)
            return [Place.at(angles.x(), angles.y())]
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

        return places_of(named(), features.sourceCrs(), context, self.monitor)

    def kostra_if_any(self) -> Kostra | None:
        """Return the chosen tables, else those downloaded earlier. Fetch missing ones first if that is asked for."""
        folder = self.text("KOSTRA") or settings.own_folder("kostra")
        if self.value("DOWNLOAD_KOSTRA", "Boolean"):
            downloads.fetch_kostra(self.base_url, folder, self.monitor.part(0, 0.05))
        return Kostra(folder) if self.text("KOSTRA") or (os.path.isdir(folder) and find_tables(folder)) else None

    def kostra(self) -> Kostra:
        if (kostra := self.kostra_if_any()) is None:
            raise RadklimError("Choose a folder with KOSTRA tables, or let them be downloaded.")
        return kostra

    @property
    def reading(self) -> Monitor:
        """The monitor for the question; `Outputs.writing` has the rest of the progress bar."""
        return self.monitor.part(0, READING)

    @property
    def base_url(self) -> str:
        return self.text("BASE_URL") or settings.BASE_URL

    @cached_property
    def rain(self) -> Rain:
        return Rain(self.paths, self.selection, self.clutter_missing, self.zone)
