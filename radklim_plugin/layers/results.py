"""How the algorithms' results arrive in a project: named, styled, and with their incomplete cells marked."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from qgis.core import Qgis, QgsLayerTreeGroup, QgsMapLayer, QgsProject, QgsRasterLayer

from ..core.base.i18n import duration, tr
from ..core.formats.header import explain
from ..core.model.frames import Header
from ..core.model.places import Place
from ..core.model.timeline import Timeline
from ..core.model.times import Zone
from ..host import settings
from ..host.signals import notices
from ..host.time_zones import qt_range
from ..host.transforms import native_crs
from . import result_groups, styles
from .metadata import describe, set_interval
from .recipes import Recipe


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
    #: For the two outputs of `intervals`, which arrive in either order.
    _shared: QgsLayerTreeGroup | None = None

    def title(self, what: str) -> str:
        return f"{what}, {self.timeline.kind.title} {self.zone.span(self.timeline.start, self.timeline.end)}"

    def plain(self, layer: QgsMapLayer) -> None:
        timeline = self.timeline
        if isinstance(layer, QgsRasterLayer):
            layer.setCrs(native_crs(timeline.kind.grid))
            set_interval(layer, timeline.start, timeline.end, active=False)
        describe(layer, timeline.kind, timeline.start, timeline.end, [timeline.summary(self.zone)], timeline.warnings)

    def _twin(self, layer: QgsRasterLayer, name: str) -> QgsRasterLayer:
        """Another view of the same file."""
        twin = QgsRasterLayer(layer.source(), name, "gdal", QgsRasterLayer.LayerOptions(False))
        self.plain(twin)
        return (layer.project() or QgsProject.instance()).addMapLayer(twin, False)

    def _with_coverage(self, layer: QgsRasterLayer, shown: bool = True) -> QgsLayerTreeGroup:
        """For a raster whose last band is the coverage."""
        self.plain(layer)
        group = result_groups.new_group(layer, layer.name(), shown)
        result_groups.move(layer, group, 0)
        marks = self._twin(layer, tr("Incomplete cells"))
        styles.style_coverage(marks, layer.bandCount(), self.min_coverage)
        result_groups.move(marks, group, 0)
        return group

    def sum(self, layer: QgsRasterLayer) -> None:
        styles.style_values(layer, self.timeline.end - self.timeline.start, settings.read("palette"))
        self._with_coverage(layer)

    def maxima(self, layer: QgsRasterLayer, durations: Sequence[int], shown: bool = True) -> None:
        styles.style_values(layer, durations[0], settings.read("palette"))
        group = self._with_coverage(layer, shown)
        group.setName(self.title(tr("Maxima")))
        layer.setName(tr("Maximum in {duration}", duration=duration(durations[0])))
        for band, minutes in enumerate(durations[1:], 2):
            twin = self._twin(layer, tr("Maximum in {duration}", duration=duration(minutes)))
            styles.style_values(twin, minutes, settings.read("palette"), band=band)
            node = group.addLayer(twin)
            node.setItemVisibilityChecked(False)
            node.setExpanded(False)

    def times(self, layer: QgsRasterLayer) -> None:
        self.plain(layer)
        result_groups.move(layer, result_groups.new_group(layer, layer.name(), shown=False), 0)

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
        if self._shared is None:
            self._shared = result_groups.new_group(layer, self.title(tr("Sums")), shown=True)
        result_groups.move(layer, self._shared, 0 if coverage else -1)
        notices.spans.emit(list(spans))

    def sri(self, layer: QgsRasterLayer) -> None:
        styles.style_sri(layer)
        self._with_coverage(layer)

    def return_period(self, layer: QgsRasterLayer, shown: bool) -> None:
        styles.style_return_period(layer)
        self._with_coverage(layer, shown)

    def events(self, layer: QgsMapLayer, origin: Recipe, places: Sequence[Place]) -> None:
        notices.events.emit(layer, origin, {place.id: place for place in places})
