"""An algorithm's arguments, as the core wants them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any

from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsFeatureRequest,
    QgsPointXY,
)

from ..core.analysis.verdicts import DESIGN_MINUTES, Standard
from ..core.base.errors import RadklimError
from ..core.base.i18n import tr
from ..core.base.progress import Monitor
from ..core.formats.kostra import Kostra
from ..core.model import times
from ..core.model.grids import WindowOn, everywhere
from ..core.model.places import Place, around
from ..core.model.times import Period, Zone
from ..core.model.typed import parse_durations, parse_number
from ..core.questions.gauges import Gauges
from ..core.questions.inputs import Rain
from ..core.reading.gauges import gauge_files
from ..core.reading.selection import Selection
from ..host import downloads, offers, settings, transforms
from ..host.features import Named, apart, places_of
from ..host.kostra_folder import kostra_folder
from ..host.time_zones import zone_named
from ..layers.recipes import Recipe
from .gauge_input import GaugeInput
from .parameter_values import TYPED_EXTENT, ParameterValues
from .values import as_text, field_index

#: The share of the progress bar that answering takes.
READING = 0.85


class Arguments(ParameterValues):
    @cached_property
    def _inputs(self) -> list[str | Recipe]:
        return self._entries("INPUT")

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

    @property
    def clutter_missing(self) -> bool:
        if not self.has("CLUTTER"):
            return any(recipe.clutter_missing for recipe in self._recipes)
        text = self.text("CLUTTER").lower()
        if text not in ("0", "1", "false", "true"):
            raise RadklimError("{name} must be one of {options}.", name="CLUTTER", options="0, 1")
        return text in ("1", "true")

    @property
    def min_coverage(self) -> float:
        return self.number("MIN_COVERAGE") if self.algorithm.parameterDefinition("MIN_COVERAGE") else 0.0

    def other_files(self) -> list[str]:
        """Return the files that the run reads besides its input and its layers."""
        files = [*gauge_files(self.gauge_input().paths), *gauge_files(self.gauge_input("FILL_GAUGES").paths)]
        if self.has("SWMM_MODEL"):
            files.append(self.path("SWMM_MODEL"))
        if self.algorithm.parameterDefinition("KOSTRA"):
            files += [path for paths in kostra_folder(self.path("KOSTRA")).files().values() for path in paths]
        return files

    def _point(self) -> QgsPointXY:
        """Return POINT in WGS 84."""
        value = self._evaluated(self.parameters["POINT"])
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
        typed = TYPED_EXTENT.fullmatch(self.text("EXTENT"))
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
        common = self.number("DESIGN_RETURN_PERIOD") if self.text("DESIGN_RETURN_PERIOD") else None
        own = {}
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

    def gauge_input(self, name: str = "GAUGES") -> GaugeInput:
        return GaugeInput(self, name, self.zone)

    def positions(self) -> list[Place]:
        return self.places() if self.has("FEATURES") or self.has("POINT") else []

    def gauges(self, namesakes: Sequence[Place] | None = None, slack: int = 0, name: str = "GAUGES") -> Gauges:
        """Read gauges. Positions that their files lack come from `namesakes`, or else from FEATURES or POINT."""
        source, period = self.gauge_input(name), self.selection.period
        found = source.read(period, source.description(), self.monitor.part(0, 0.05))
        positions = self.positions() if namesakes is None else namesakes
        return Gauges.of(found, period, self.zone, positions, self.monitor, namesakes is not None, slack)

    def at_places(self, each_point: bool = False, need_positions: bool = False) -> tuple[Rain | Gauges, list[Place]]:
        """Return the rain of a question that the radar or gauges can answer, and its places."""
        if not self.gauge_input().paths:
            return self.rain, self.places(each_point)
        if self.paths:
            raise RadklimError("Give either radar data or gauges, and clear the other field.")
        gauges = self.gauges()
        return gauges, gauges.placed(self.monitor) if need_positions else gauges.places
