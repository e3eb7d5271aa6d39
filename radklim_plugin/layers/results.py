"""How the algorithms' results arrive in a project: named, styled, and with their incomplete cells marked."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from qgis.core import Qgis, QgsMapLayer, QgsProject, QgsRasterLayer

from ..core.clock import Zone
from ..core.frames import Header
from ..core.header import explain
from ..core.text import duration, tr
from ..core.timeline import Timeline
from . import settings, styles
from .describing import describe, set_interval
from .geography import native_crs
from .notices import notices
from .places import Locations
from .recipes import Recipe, recipe_of
from .zones import qt_range


def leave_our_group(layer: QgsMapLayer) -> None:
    """Processing puts a result above the active layer, where it would lie among a composite's masks."""
    root = (layer.project() or QgsProject.instance()).layerTreeRoot()
    node = root.findLayer(layer)
    if node and node.parent() is not root and any(recipe_of(other.layer()) for other in node.parent().findLayers()):
        root.insertChildNode(0, node.clone())
        node.parent().removeChildNode(node)


def present_composite(layer: QgsRasterLayer, header: Header) -> None:
    styles.style_values(layer, header.kind.minutes, settings.read("palette"), header.kind.unit)
    describe(
        layer, header.kind, header.start, header.end, [header.kind.title], [f"{a}: {b}" for a, b in explain(header)]
    )
    set_interval(layer, header.start, header.end, active=False)


@dataclass
class Presenter:
    timeline: Timeline
    zone: Zone
    min_coverage: float = 0

    def title(self, what: str) -> str:
        return f"{what}, {self.timeline.kind.title} {self.zone.span(self.timeline.start, self.timeline.end)}"

    def plain(self, layer: QgsMapLayer) -> None:
        timeline = self.timeline
        if isinstance(layer, QgsRasterLayer):
            layer.setCrs(native_crs(timeline.kind.grid))
            set_interval(layer, timeline.start, timeline.end, active=False)
        describe(layer, timeline.kind, timeline.start, timeline.end, [timeline.summary(self.zone)], timeline.warnings)

    def _beside(self, layer: QgsRasterLayer, name: str, above: bool) -> QgsRasterLayer:
        """Another view of the same file."""
        twin = QgsRasterLayer(layer.source(), name, "gdal", QgsRasterLayer.LayerOptions(False))
        self.plain(twin)
        project = layer.project() or QgsProject.instance()
        node = project.layerTreeRoot().findLayer(layer)
        project.addMapLayer(twin, node is None)
        if node:
            added = node.parent().insertLayer(node.parent().children().index(node) + (not above), twin)
            added.setItemVisibilityChecked(above)
            added.setExpanded(above)
        return twin

    def with_coverage(self, layer: QgsRasterLayer) -> None:
        """For a raster whose last band is the coverage."""
        self.plain(layer)
        marks = self._beside(layer, tr("Incomplete cells"), above=True)
        styles.style_coverage(marks, layer.bandCount(), self.min_coverage)

    def sum(self, layer: QgsRasterLayer) -> None:
        styles.style_values(layer, self.timeline.end - self.timeline.start, settings.read("palette"))
        self.with_coverage(layer)

    def maxima(self, layer: QgsRasterLayer, durations: Sequence[int]) -> None:
        styles.style_values(layer, durations[0], settings.read("palette"))
        for band in range(len(durations), 1, -1):
            name = self.title(tr("Maximum in {duration}", duration=duration(durations[band - 1])))
            styles.style_values(
                self._beside(layer, name, False), durations[band - 1], settings.read("palette"), band=band
            )
        self.with_coverage(layer)

    def intervals(self, layer: QgsRasterLayer, spans: Sequence[tuple[int, int]], coverage: bool) -> None:
        """A band for each span, which the Temporal Controller chooses."""
        self.plain(layer)
        usual = sorted(end - start for start, end in spans)[len(spans) // 2]
        if coverage:
            styles.style_coverage(layer, 1, self.min_coverage)
        else:
            styles.style_values(layer, usual, settings.read("palette"))
        properties = layer.temporalProperties()
        properties.setMode(Qgis.RasterTemporalMode.FixedRangePerBand)
        properties.setFixedRangePerBand({band: qt_range(*span) for band, span in enumerate(spans, 1)})
        properties.setIsActive(True)
        notices.spans.emit(list(spans))

    def sri(self, layer: QgsRasterLayer) -> None:
        styles.style_sri(layer)
        self.with_coverage(layer)

    def return_period(self, layer: QgsRasterLayer) -> None:
        styles.style_return_period(layer)
        self.with_coverage(layer)

    def events(self, layer: QgsMapLayer, origin: Recipe, locations: Locations) -> None:
        self.plain(layer)
        notices.events.emit(layer, origin, {name: place.geometry for name, place in locations.by_id.items()})
