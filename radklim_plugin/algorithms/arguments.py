"""An algorithm's arguments, as the core wants them."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from typing import Any

from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsFeatureRequest,
    QgsMapLayer,
    QgsPointXY,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingUtils,
    QgsProperty,
    QgsVariantUtils,
)

from ..core.analysis.verdicts import DESIGN_MINUTES, Standard
from ..core.base.errors import RadklimError
from ..core.base.i18n import tr
from ..core.base.progress import Monitor
from ..core.formats.kostra import Kostra
from ..core.loggers.description import Description
from ..core.model import times
from ..core.model.gauges import Gauge
from ..core.model.grids import WindowOn, everywhere
from ..core.model.places import Place, around
from ..core.model.times import Period, Zone
from ..core.model.typed import parse_durations, parse_minutes, parse_number
from ..core.questions.gauges import Gauges, with_spare
from ..core.questions.inputs import Rain
from ..core.reading.gauges import gauge_files, read_gauges
from ..core.reading.selection import Selection
from ..host import downloads, offers, settings, transforms
from ..host.features import Named, apart, places_of
from ..host.gui_thread import in_gui_thread
from ..host.kostra_folder import kostra_folder
from ..host.time_zones import zone_named
from ..layers import recipes
from ..layers.gauge_layers import GaugePoints, is_gauge_layer
from ..layers.recipes import Recipe, recipe_of
from .gauge_options import AS_STATED
from .values import as_text, field_index

#: The share of the progress bar that answering takes.
READING = 0.85
#: Four numbers and any CRS. QGIS would try to open that as a layer, and print an error.
_EXTENT = re.compile(r"(?:[-+\d.eE\s]+,){3}[-+\d.eE\s]+(?:\[(?P<crs>.*)\]\s*)?")
_YES, _NO = ("true", "1", "yes", "ja"), ("false", "0", "no", "nein")


class Arguments:
    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        monitor: Monitor,
    ) -> None:
        self.algorithm, self.context, self.monitor = algorithm, context, monitor
        self.parameters = {
            name: os.fspath(value) if isinstance(value, os.PathLike) else value for name, value in parameters.items()
        }

    def value(self, name: str, kind: str) -> Any:
        """Return the value by Processing's `parameterAs<kind>`."""
        return getattr(self.algorithm, f"parameterAs{kind}")(self.parameters, name, self.context)

    def has(self, name: str) -> bool:
        value = self.parameters.get(name)
        return not (value is None or QgsVariantUtils.isNull(value) or (isinstance(value, (str, list)) and not value))

    def text(self, name: str) -> str:
        """Return the value as text. QGIS alone would make Python's dates, lists and paths empty, and so ignore them."""
        value = self.parameters.get(name)
        if isinstance(value, QgsProperty):
            value = value.value(self.context.expressionContext())[0]
        by_qgis = not self.has(name) or isinstance(value, str)
        return as_text(self.value(name, "String") if by_qgis else value)

    def choice(self, name: str) -> str:
        options = self.algorithm.parameterDefinition(name).options()
        chosen = self.text(name) or self.algorithm.parameterDefinition(name).defaultValue()
        if chosen not in options:
            raise RadklimError("{name} must be one of {options}.", name=name, options=", ".join(options))
        return str(chosen)

    @cached_property
    def _inputs(self) -> list[str | Recipe]:
        return self._entries("INPUT")

    @cached_property
    def _gauge_input(self) -> tuple[list[str], list[GaugePoints]]:
        """The files of GAUGES, and what any layers of gauges among its entries say."""
        value = self.parameters.get("GAUGES")
        entries = value if isinstance(value, (list, tuple)) else [value]
        layers = [layer for entry in entries if (layer := self._gauge_layer(entry))]
        points = [in_gui_thread(partial(GaugePoints.of, layer), self.monitor) for layer in layers]
        others = self._paths_in([entry for entry in entries if not self._gauge_layer(entry)])
        return [path for own in points for path in own.paths] + [
            path for path in others if isinstance(path, str)
        ], points

    def _gauge_layer(self, entry: Any) -> QgsMapLayer | None:
        if isinstance(entry, (str, os.PathLike)) and (text := os.fspath(entry)):
            is_table = os.path.exists(text) and not text.lower().endswith((".gpkg", ".geojson", ".fgb"))
            may_load = os.path.exists(text.partition("|")[0])
            entry = None if is_table else QgsProcessingUtils.mapLayerFromString(text, self.context, may_load)
        return entry if is_gauge_layer(entry) else None

    @property
    def _gauge_paths(self) -> list[str]:
        return self._gauge_input[0]

    def _entries(self, name: str) -> list[str | Recipe]:
        """Return each entry of a list of files: a path, or the recipe of one of our layers."""
        value = self.parameters.get(name)
        return self._paths_in(value if isinstance(value, (list, tuple)) else [value])

    def _paths_in(self, values: Sequence[Any]) -> list[str | Recipe]:
        if len(values) == 1 and isinstance(values[0], QgsProperty):
            value = values[0].value(self.context.expressionContext())[0]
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

    @cached_property
    def _recipes(self) -> list[Recipe]:
        return [entry for entry in self._inputs if isinstance(entry, Recipe)]

    @cached_property
    def paths(self) -> list[str]:
        return [path for entry in self._inputs for path in (entry.paths if isinstance(entry, Recipe) else [entry])]

    @cached_property
    def zone(self) -> Zone:
        return zone_named(self.choice("TIMEZONE")) if self.algorithm.parameterDefinition("TIMEZONE") else times.UTC

    @cached_property
    def selection(self) -> Selection:
        """What is typed counts. Layers as input bring their own product, run and period for what is left empty."""
        period = Period.parse(self.text("START"), self.text("END"), self.zone)
        product, run = self.text("PRODUCT"), self.text("RUN")
        if (shown := self._recipes) and len(shown) == len(self._inputs):
            spans = [recipe.period or recipe.interval for recipe in shown]
            start, end = min(span[0] for span in spans), max(span[1] for span in spans)
            period = Period(period.start if self.text("START") else start, period.end if self.text("END") else end)
            if len({(recipe.product, recipe.run) for recipe in shown}) == 1:
                product, run = product or shown[0].product, run or shown[0].run
        return Selection(period, product, run)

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

    @property
    def clutter_missing(self) -> bool:
        if not self.has("CLUTTER"):
            return any(recipe.clutter_missing for recipe in self._recipes)
        text = self.text("CLUTTER").lower()
        if text not in ("0", "1", "false", "true"):
            raise RadklimError("{name} must be one of {options}.", name="CLUTTER", options="0, 1")
        return text in _YES

    @property
    def min_coverage(self) -> float:
        return self.number("MIN_COVERAGE") if self.algorithm.parameterDefinition("MIN_COVERAGE") else 0.0

    def crs(self, name: str) -> QgsCoordinateReferenceSystem:
        if not (crs := self.value(name, "Crs")).isValid():
            raise RadklimError("“{text}” is no CRS that QGIS knows.", text=self.text(name))
        return crs

    def layer(self, name: str) -> QgsMapLayer | None:
        """Return the layer that a parameter names, also where only its selected features are used."""
        value = self.parameters.get(name)
        value = value.source if isinstance(value, QgsProcessingFeatureSourceDefinition) else value
        if isinstance(value, QgsProperty):
            value = value.value(self.context.expressionContext())[0]
        if isinstance(value, (str, os.PathLike)) and value and not _EXTENT.fullmatch(os.fspath(value)):
            return QgsProcessingUtils.mapLayerFromString(os.fspath(value), self.context)
        return value if isinstance(value, QgsMapLayer) else None

    def layers(self) -> list[QgsMapLayer]:
        """Return all layers that the run reads."""
        kinds = ("source", "layer", "extent")
        names = [item.name() for item in self.algorithm.parameterDefinitions() if item.type() in kinds]
        return [layer for name in names if (layer := self.layer(name)) is not None]

    def other_files(self) -> list[str]:
        """Return the files that the run reads besides its input and its layers."""
        files = [*gauge_files(self._gauge_paths), *([self.path("SWMM_MODEL")] if self.has("SWMM_MODEL") else [])]
        files += gauge_files(self.filling_gauges._gauge_paths) if self.has("FILL_GAUGES") else []
        if self.algorithm.parameterDefinition("KOSTRA"):
            files += [path for paths in kostra_folder(self.path("KOSTRA")).files().values() for path in paths]
        return files

    def _point(self) -> QgsPointXY:
        """Return POINT in WGS 84."""
        value = self.parameters["POINT"]
        if isinstance(value, QgsProperty):
            value = value.value(self.context.expressionContext())[0]
        if isinstance(value, (str, tuple, list)) and not str(value).lstrip().upper().startswith("POINT"):
            project = self.context.project()
            text = value if isinstance(value, str) else ";".join(map(str, value))
            usual = project.crs() if project else QgsCoordinateReferenceSystem()
            return transforms.typed_point(text, usual, self.context.transformContext())
        point, crs = self.value("POINT", "Point"), self.value("POINT", "PointCrs")
        return transforms.transformed(*transforms.as_meant(point, crs), self.context.transformContext())

    @property
    def durations(self) -> list[int]:
        return parse_durations(self.text("DURATIONS")) if self.text("DURATIONS") else []

    @cached_property
    def mask(self) -> list[Place]:
        return self.features("MASK") if self.has("MASK") else []

    def area(self) -> WindowOn:
        """Return the cells that EXTENT and MASK leave."""
        return around(self.mask, self._extent()) if self.mask else self._extent()

    def _extent(self) -> WindowOn:
        if not self.has("EXTENT"):
            return everywhere
        extent = self.value("EXTENT", "Extent")
        typed = _EXTENT.fullmatch(self.text("EXTENT"))
        if typed and not typed["crs"]:
            project = self.context.project()
            crs = project.crs() if project else QgsCoordinateReferenceSystem()
        else:
            crs = self.value("EXTENT", "ExtentCrs")
        if extent.isNull():
            raise RadklimError("The extent cannot be read.")
        return transforms.window_finder(extent, crs, self.context.transformContext())

    def places(self, each_point: bool = False) -> list[Place]:
        """With `each_point`, a feature of several points gives a place for each, and not their mean."""
        if self.has("FEATURES") and self.has("POINT"):
            raise RadklimError("Give either a layer of places or a single place, not both.")
        if self.has("POINT"):
            angles = self._point()
            return [Place.at(angles.x(), angles.y())]
        return self.features("FEATURES", self.text("ID_FIELD"), each_point)

    def features(self, name: str, field: str = "", each_point: bool = False) -> list[Place]:
        """Return the places of a feature source, with their ids from this field."""
        features, context = self.value(name, "Source"), self.context.transformContext()
        if features is None and self.has(name):
            raise RadklimError("QGIS cannot open the layer “{name}”.", name=self.text(name))
        if features is None:
            raise RadklimError("Choose a layer of places, or a single place.")
        index = field_index(features.fields(), field) if field else -1

        def named() -> Iterator[Named]:
            unchecked = Qgis.ProcessingFeatureSourceFlag.SkipGeometryValidityChecks
            for feature in features.getFeatures(QgsFeatureRequest(), unchecked):
                yield Named(
                    as_text(feature[index]) if field else str(feature.id()), feature.geometry(), feature.id(), feature
                )

        return places_of(apart(named()) if each_point else named(), features.sourceCrs(), context, self.monitor)

    def standard(self, places: Sequence[Place]) -> Standard:
        """Return the design storm and the chosen durations, as yet without KOSTRA's tables."""
        longest = self.minutes("DESIGN_DURATION") or DESIGN_MINUTES
        return Standard(self.durations, {}, bool(self.durations), self._design_years(places), longest)

    def _design_years(self, places: Sequence[Place]) -> Callable[[Place], float | None]:
        """Return what gives a place's design return period: its own field, or else DESIGN_RETURN_PERIOD."""
        common, own = self.number("DESIGN_RETURN_PERIOD") if self.text("DESIGN_RETURN_PERIOD") else None, {}
        if field := self.text("DESIGN_FIELD"):
            for place in places:
                if place.origin and (text := as_text(place.origin[field_index(place.origin.fields(), field)])):
                    own[place] = parse_number(text.removesuffix("a"), f"{place.id}, {field}", 1, 100)
        return lambda place: own.get(place, common)

    def kostra_if_any(self) -> Kostra | None:
        """Return the chosen tables, else those downloaded earlier. Fetch missing ones first if that is asked for."""
        folder = kostra_folder(self.path("KOSTRA"))
        if self.flag("DOWNLOAD_KOSTRA"):
            downloads.fetch_kostra(self.base_url, folder.path, self.monitor.part(0, 0.05))
        return Kostra(folder.path) if folder.chosen or folder.files() else None

    def kostra(self) -> Kostra:
        if (kostra := self.kostra_if_any()) is None:
            self.offer(tr("KOSTRA's tables are needed."), {tr("Download KOSTRA"): {"DOWNLOAD_KOSTRA": True}})
            raise RadklimError(
                "Let the KOSTRA tables be downloaded, or choose their folder among the advanced parameters."
            )
        return kostra

    def offer(self, text: str, choices: dict[str, dict[str, Any]]) -> None:
        """Give the run's dialog buttons, each of which changes some parameters and runs it again."""
        offers.make(offers.Offer(self.algorithm.id(), text, choices), self.monitor)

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

    def description(self) -> Description:
        """Return what every algorithm can say about a table of gauge readings."""
        name = self.text("GAUGE_TIMEZONE")
        if name:
            zone = None if name == AS_STATED else zone_named(name)
        else:
            zone = self.zone if self.has("TIMEZONE") else None
        return Description(zone, self.choice("GAUGE_STAMP") == "end", self.choice("GAUGE_GAPS") == "dry")

    def gauge_records(self, described: Description, monitor: Monitor) -> list[Gauge]:
        legal = zone_named("Europe/Berlin")
        found = read_gauges(self._gauge_paths, with_spare(self.selection.period), described, legal, monitor)
        for points in self._gauge_input[1]:
            found = points.applied(found)
        return found

    @cached_property
    def filling_gauges(self) -> Arguments:
        """The same arguments, with FILL_GAUGES as their gauges."""
        parameters = {**self.parameters, "GAUGES": self.parameters.get("FILL_GAUGES")}
        return Arguments(self.algorithm, parameters, self.context, self.monitor)

    def positions(self) -> list[Place]:
        return self.places() if self.has("FEATURES") or self.has("POINT") else []

    def gauges(self, namesakes: Sequence[Place] | None = None, slack: int = 0) -> Gauges:
        """Read GAUGES. Positions that their files lack come from `namesakes`, or else from FEATURES or POINT."""
        found = self.gauge_records(self.description(), self.monitor.part(0, 0.05))
        positions = self.positions() if namesakes is None else namesakes
        return Gauges.of(found, self.selection.period, self.zone, positions, self.monitor, namesakes is not None, slack)

    def at_places(self, each_point: bool = False, need_positions: bool = False) -> tuple[Rain | Gauges, list[Place]]:
        """Return the rain of a question that the radar or gauges can answer, and its places."""
        if not self._gauge_paths:
            return self.rain, self.places(each_point)
        if self.paths:
            raise RadklimError("Give either radar data or gauges, and clear the other field.")
        gauges = self.gauges()
        return gauges, gauges.placed(self.monitor) if need_positions else gauges.places
