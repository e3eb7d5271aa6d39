"""How the algorithms' results arrive in a project: named, styled, and with their incomplete cells marked."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from qgis.core import Qgis, QgsLayerTreeGroup, QgsMapLayer, QgsProject, QgsRasterLayer, QgsVectorLayer

from ..core.base.i18n import duration, tr
from ..core.formats.header import explain
from ..core.model import provenance
from ..core.model.frames import Header
from ..core.model.places import Place
from ..core.model.timeline import Timeline, timeline_of
from ..core.model.times import Zone
from ..core.questions.climatology import Statistic
from ..host import settings
from ..host.open_files import unstyled_raster
from ..host.signals import notices
from ..host.time_zones import qt_range
from ..host.transforms import native_crs, window_finder
from . import groups, on_show, styles, tree, vector_styles
from .caption_text import unit_text
from .metadata import describe, set_interval
from .recipes import Recipe
from .tree import RESULT

#: A layer's property: the source of each variable of its netCDF file.
VARIABLES = "radklim/variables"


#: The property in which a vector layer through time has its first interval.
FIRST_SPAN = "radklim/first_span"


class Title(NamedTuple):
    what: str
    #: The product and the period.
    subject: str = ""

    def __str__(self) -> str:
        return ", ".join(self.lines)

    @property
    def lines(self) -> list[str]:
        return [part for part in self if part]


def present_composite(layer: QgsRasterLayer, header: Header, zone: Zone, origin: Recipe | None) -> None:
    kind = header.kind
    styles.style_values(layer, kind.minutes, settings.read("palette"), kind.unit)
    details = [f"{name}: {value}" for name, value in explain(header)]
    describe(layer, kind, header.start, header.end, [kind.title], details, zone)
    set_interval(layer, header.start, header.end)
    tree.add(layer, group := group_for(layer))
    Presenter(timeline_of(header), zone, origin=origin).show_as_rain(layer, group, unit_text(kind.unit, kind.minutes))


def _project(layer: QgsMapLayer) -> QgsProject:
    return layer.project() or QgsProject.instance()


def _is_shown(layer: QgsMapLayer) -> bool:
    """Tell whether the layer is in the user's project, and not only being styled for its file."""
    return _project(layer) is QgsProject.instance()


def group_for(layer: QgsMapLayer, name: str = "", shown: bool = True) -> QgsLayerTreeGroup:
    return tree.new_group(_project(layer), name or layer.name(), shown, layer=layer)


@dataclass
class Presenter:
    timeline: Timeline
    zone: Zone
    min_coverage: float = 0
    #: The input, which the tools ask while a result is the rain on show.
    origin: Recipe | None = None
    #: For the two outputs of `intervals`, which arrive in either order.
    _shared: QgsLayerTreeGroup | None = None

    def title(self, what: str) -> Title:
        return Title(what, f"{self.timeline.kind.title} {self.zone.span(self.timeline.start, self.timeline.end)}")

    def label(self, what: str) -> Title:
        """Return a shorter title, for a layer inside a group."""
        return Title(what, f"{self.timeline.kind.product} {self.zone.span(self.timeline.start, self.timeline.end)}")

    def plain(self, layer: QgsMapLayer, remarks: Sequence[str] = ()) -> None:
        timeline = self.timeline
        if isinstance(layer, QgsRasterLayer):
            if not layer.crs().authid() and layer.crs().mapUnits() != Qgis.DistanceUnit.Meters:  # not reprojected
                layer.setCrs(native_crs(timeline.kind.grid))
            set_interval(layer, timeline.start, timeline.end)
        layer.setCustomProperty(RESULT, 1)
        describe(
            layer,
            timeline.kind,
            timeline.start,
            timeline.end,
            [timeline.summary(self.zone), *remarks],
            timeline.warnings,
            self.zone,
        )

    def show_as_rain(
        self, layer: QgsMapLayer, group: QgsLayerTreeGroup, what: str, spans: Sequence[tuple[int, int]] = ()
    ) -> None:
        """Let the layer be a rain on show, with a caption. `what` says what its numbers are."""
        if not _is_shown(layer):
            return
        on_show.mark_as_rain(layer, self.origin)
        kind, grid = self.timeline.kind, self.timeline.kind.grid
        window = window_finder(layer.extent(), layer.crs(), layer.transformContext())(grid)
        recipe = Recipe("caption", grid=(grid.rows, grid.columns, grid.wgs84), window=tuple(window))
        draft = groups.GroupDraft("", recipe, ["caption"], groups.Options(zone=self.zone.name))
        draft.label = self.label("").subject
        draft.spans = spans or [(self.timeline.start, self.timeline.end)]
        draft.source_line = f"{kind.title} · {what} · {provenance.credit(kind)}"
        groups.add_caption(draft, group, _project(layer))

    def _twin(self, layer: QgsRasterLayer, name: str, band: int) -> tuple[QgsRasterLayer, int]:
        """Return another layer for a band of the same file, -1 for its last, and that band's number in it."""
        if sources := layer.customProperty(VARIABLES):
            source, band = sources[band - 1 if band > 0 else band], 1
        else:
            source, band = layer.source(), band if band > 0 else layer.bandCount()
        twin = unstyled_raster(source, name)
        self.plain(twin)
        tree.name_distinctly(twin, str(self.label(name)), _project(layer))
        return _project(layer).addMapLayer(twin, False), band

    def _with_coverage(self, layer: QgsRasterLayer, what: str, shown: bool = True, name: str = "") -> QgsLayerTreeGroup:
        """For a raster whose last band is the coverage."""
        self.plain(layer)
        group = group_for(layer, name, shown)
        tree.add(layer, group)
        marks, band = self._twin(layer, tr("Incomplete cells"), -1)
        styles.style_coverage(marks, band, self.min_coverage)
        tree.add(marks, group, 0, expanded=self.timeline.absent > 0)
        self.show_as_rain(layer, group, what)
        return group

    def sum(self, layer: QgsRasterLayer, shown: bool = True) -> None:
        styles.style_values(layer, self.timeline.end - self.timeline.start, settings.read("palette"))
        self._with_coverage(layer, tr("Sum in mm"), shown)

    def climatology(self, layer: QgsRasterLayer, statistic: Statistic) -> None:
        styles.style_statistic(layer, statistic.values, statistic.unit, statistic.legend, statistic.bounds)
        self.plain(layer, [*statistic.remarks, *statistic.warnings])
        tree.add(layer, group := group_for(layer))
        if statistic.incomplete:
            marks, band = self._twin(layer, tr("Incomplete cells"), 2)
            styles.style_coverage(marks, band, self.min_coverage * statistic.needs_coverage, statistic.incomplete)
            # Over years hardly a cell is complete, and a veil over all would only pale the map.
            tree.add(marks, group, 0, expanded=False).setItemVisibilityChecked(False)
        self.show_as_rain(layer, group, f"{statistic.title}: {statistic.legend}")

    def zones(self, layer: QgsVectorLayer, named: bool, spans: Sequence[tuple[int, int]], by_normal: bool) -> None:
        """With several spans, the Temporal Controller chooses the rows."""
        if not layer.isSpatial():
            return
        what = tr("Percent of the normal") if by_normal else tr("Mean (mm)")
        vector_styles.style_zones(layer, named, by_normal)
        layer.setCustomProperty(tree.LEGEND_HEAD, what)
        if plays := len(spans) > 1:
            properties = layer.temporalProperties()
            properties.setMode(Qgis.VectorTemporalMode.FeatureDateTimeStartAndEndFromExpressions)
            # Bare fields would be compared as text by a GeoPackage, which shows two intervals at once.
            properties.setStartExpression('to_datetime("start") + make_interval()')
            properties.setEndExpression('to_datetime("end") + make_interval()')
            properties.setIsActive(True)
            layer.setCustomProperty(FIRST_SPAN, list(map(int, spans[0])))
        tree.add(layer, group := group_for(layer))
        self.show_as_rain(layer, group, what, spans if plays else ())
        if plays and _is_shown(layer):
            notices.spans.emit(list(spans))

    def maxima(self, layer: QgsRasterLayer, durations: Sequence[int], shown: bool = True) -> None:
        styles.style_values(layer, durations[0], settings.read("palette"))
        group = self._with_coverage(layer, tr("Largest sums in mm"), shown, str(self.title(tr("Maxima"))))
        name = self.label(tr("Maximum in {duration}", duration=duration(durations[0])))
        tree.name_distinctly(layer, str(name), _project(layer))
        for band, minutes in enumerate(durations[1:], 2):
            twin, number = self._twin(layer, tr("Maximum in {duration}", duration=duration(minutes)), band)
            styles.style_values(twin, minutes, settings.read("palette"), band=number)
            if _is_shown(twin):
                on_show.mark_as_rain(twin, self.origin)
            tree.add(twin, group, expanded=False).setItemVisibilityChecked(False)

    def times(self, layer: QgsRasterLayer) -> None:
        self.plain(layer)
        styles.style_times(layer, self.timeline.start, self.timeline.end, self.zone)
        tree.add(layer, group := group_for(layer, shown=False))
        self.show_as_rain(layer, group, tr("End of the maximum"))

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
        properties.setIsActive(len(spans) > 1)
        if not _is_shown(layer):
            return
        if self._shared is None:
            self._shared = group_for(layer, str(self.title(tr("Sums"))))
        below_caption = min(len(self._shared.children()), 1)
        tree.add(layer, self._shared, below_caption if coverage else -1)
        if not coverage:
            self.show_as_rain(layer, self._shared, tr("Sum in mm"), spans)
        if len(spans) > 1:
            notices.spans.emit(list(spans))

    def sri(self, layer: QgsRasterLayer) -> None:
        styles.style_sri(layer)
        self._with_coverage(layer, tr("Heavy-rain index"))

    def return_period(self, layer: QgsRasterLayer, shown: bool) -> None:
        styles.style_return_period(layer)
        self._with_coverage(layer, tr("Return period (years)"), shown)

    def assessed(self, layer: QgsVectorLayer, designed: bool) -> None:
        if layer.isSpatial():
            indices = [(styles.sri_colour(sri), styles.sri_title(sri)) for sri in range(13)]
            vector_styles.style_assessed(layer, indices, designed)

    def events(self, layer: QgsMapLayer, places: Sequence[Place]) -> None:
        if self.origin and _is_shown(layer):
            notices.events.emit(layer, self.origin, {place.id: place for place in places})
