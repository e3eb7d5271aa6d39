"""Reading single parameters, also in the forms that QGIS alone would misread."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsMapLayer,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingUtils,
    QgsProperty,
    QgsVariantUtils,
)

from ..core.base.errors import RadklimError
from ..core.base.progress import Monitor
from ..core.model.typed import parse_minutes, parse_number
from ..layers import recipes
from ..layers.recipes import Recipe, recipe_of
from .values import as_text

#: Four numbers and any CRS. QGIS would try to open that as a layer, and print an error.
TYPED_EXTENT = re.compile(r"(?:[-+\d.eE\s]+,){3}[-+\d.eE\s]+(?:\[(?P<crs>.*)\]\s*)?")
_YES, _NO = ("true", "1", "yes", "ja"), ("false", "0", "no", "nein")


class ParameterValues:
    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        monitor: Monitor,
    ) -> None:
        self.algorithm = algorithm
        self.context = context
        self.monitor = monitor
        self.parameters = {
            name: os.fspath(value) if isinstance(value, os.PathLike) else value for name, value in parameters.items()
        }

    def value(self, name: str, kind: str) -> Any:
        """Return the value by Processing's `parameterAs<kind>`."""
        return getattr(self.algorithm, f"parameterAs{kind}")(self.parameters, name, self.context)

    def _evaluated(self, value: Any) -> Any:
        return value.value(self.context.expressionContext())[0] if isinstance(value, QgsProperty) else value

    def has(self, name: str) -> bool:
        value = self.parameters.get(name)
        return not (value is None or QgsVariantUtils.isNull(value) or (isinstance(value, (str, list)) and not value))

    def text(self, name: str) -> str:
        """Return the value as text. QGIS alone would make Python's dates, lists and paths empty, and so ignore them."""
        value = self._evaluated(self.parameters.get(name))
        by_qgis = not self.has(name) or isinstance(value, str)
        return as_text(self.value(name, "String") if by_qgis else value)

    def choice(self, name: str) -> str:
        options = self.algorithm.parameterDefinition(name).options()
        chosen = self.text(name) or self.algorithm.parameterDefinition(name).defaultValue()
        if chosen not in options:
            raise RadklimError("{name} must be one of {options}.", name=name, options=", ".join(options))
        return str(chosen)

    def path(self, name: str) -> str:
        return os.path.expanduser(self.text(name).strip('"'))

    def number(self, name: str) -> float:
        """Return a number, or its default. QGIS alone would take the default for anything that it cannot read."""
        definition = self.algorithm.parameterDefinition(name)
        text = self.text(name) or str(definition.defaultValue())
        return parse_number(text, definition.description(), definition.minimum(), definition.maximum())

    def minutes(self, name: str) -> int:
        """Return a length of time, or 0 if there is none."""
        return parse_minutes(self.text(name)) if self.text(name) else 0

    def flag(self, name: str) -> bool:
        """Return a yes or no. QGIS alone would take "no" for yes."""
        text = self.text(name).lower() if self.has(name) else "no"
        if text not in _YES + _NO:
            raise RadklimError("{name} must be one of {options}.", name=name, options="true, false")
        return text in _YES

    def crs(self, name: str) -> QgsCoordinateReferenceSystem:
        if not (crs := self.value(name, "Crs")).isValid():
            raise RadklimError("“{text}” is no CRS that QGIS knows.", text=self.text(name))
        return crs

    def layer(self, name: str) -> QgsMapLayer | None:
        """Return the layer that a parameter names, also where only its selected features are used."""
        value = self.parameters.get(name)
        value = self._evaluated(value.source if isinstance(value, QgsProcessingFeatureSourceDefinition) else value)
        if isinstance(value, (str, os.PathLike)) and value and not TYPED_EXTENT.fullmatch(os.fspath(value)):
            return QgsProcessingUtils.mapLayerFromString(os.fspath(value), self.context)
        return value if isinstance(value, QgsMapLayer) else None

    def layers(self) -> list[QgsMapLayer]:
        """Return all layers that the run reads."""
        kinds = ("source", "layer", "extent")
        names = [item.name() for item in self.algorithm.parameterDefinitions() if item.type() in kinds]
        return [layer for name in names if (layer := self.layer(name)) is not None]

    def _entries(self, name: str) -> list[str | Recipe]:
        """Return each entry of a list of files: a path, or the recipe of one of our layers."""
        value = self.parameters.get(name)
        return self.paths_in(value if isinstance(value, (list, tuple)) else [value])

    def paths_in(self, values: Sequence[Any]) -> list[str | Recipe]:
        if len(values) == 1 and isinstance(values[0], QgsProperty):
            value = self._evaluated(values[0])
            values = value if isinstance(value, (list, tuple)) else [value]
        entries = [entry for entry in values if entry is not None]
        if len(entries) == 1 and isinstance(entries[0], str) and not os.path.exists(entries[0]):
            entries = entries if self._recipe(entries[0]) else entries[0].split(";")  # as the batch dialog joins them
        found: list[str | Recipe] = []
        for entry in entries:
            # Windows's "Copy as path" adds quotes.
            path = entry.source() if isinstance(entry, QgsMapLayer) else str(entry).strip().strip('" ')
            if path and not QgsVariantUtils.isNull(entry):
                found.append(self._recipe(path) or os.path.abspath(os.path.expanduser(path)))
        return found

    def _recipe(self, text: str) -> Recipe | None:
        """Return the recipe of the layer that has this source, id or name."""
        recipe, project = recipes.parse(text), self.context.project()
        if recipe is None and project and not os.path.exists(text):
            recipe = recipe_of(project.mapLayer(text) or next(iter(project.mapLayersByName(text)), None))
        return recipe if recipe and recipe.paths else None
