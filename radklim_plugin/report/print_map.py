"""A finished A4 map of one of our layers, as a print layout that the user can go on editing."""

from __future__ import annotations

from contextlib import suppress

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsLayoutItemMap,
    QgsMapLayer,
    QgsPrintLayout,
    QgsRasterLayer,
    QgsRectangle,
    QgsReferencedRectangle,
)

from ..host import settings
from ..host.time_zones import qt_range, zone_named
from ..layers import tree
from ..layers.metadata import SUBJECT, band_spans
from ..layers.recipes import recipe_of
from .furniture import paper_crs, place_legend, place_scale_bar
from .sheet import add_sheet, keep_layout

_MARGIN, _LONG, _SHORT = 12.0, 297.0, 210.0
#: The legend's width on a landscape page, and its height on a portrait one.
_BESIDE, _BELOW = 58.0, 42.0


def _extent(layer: QgsMapLayer, crs: QgsCoordinateReferenceSystem, view: QgsReferencedRectangle | None) -> QgsRectangle:
    """Return the layer's extent, or the part of it that is in view."""
    project = layer.project()
    extent = QgsCoordinateTransform(layer.crs(), crs, project).transformBoundingBox(layer.extent())
    extent.grow(max(0.03 * extent.width(), 500))
    with suppress(QgsCsException):
        seen = view and QgsCoordinateTransform(view.crs(), crs, project).transformBoundingBox(view).intersect(extent)
        if seen and not seen.isEmpty():
            return seen
    return extent


def _interval(layer: QgsMapLayer, now: int | None) -> tuple[int, int] | None:
    """Return the interval that a layer through time shows now; None for any other layer."""
    if (recipe := recipe_of(layer)) and recipe.span:
        start = recipe.span[2] if now is None else now - (now - recipe.span[2]) % recipe.step
        return start, start + recipe.step
    if isinstance(layer, QgsRasterLayer) and layer.temporalProperties().isActive():
        spans = band_spans(layer)
        return next((span for span in spans if now is not None and span[0] <= now < span[1]), next(iter(spans), None))
    return None


def _titles(layer: QgsMapLayer, interval: tuple[int, int] | None) -> tuple[str, str]:
    """Return what the map shows, and its product and period."""
    what, (product, period) = layer.name().partition(", ")[0], layer.customProperty(SUBJECT) or ("", "")
    if interval:
        period = zone_named(settings.read("zone")).span(*interval)
    return what, ", ".join(filter(None, [product, period]))


def add_print_map(
    layer: QgsMapLayer, view: QgsReferencedRectangle | None = None, now: int | None = None
) -> QgsPrintLayout:
    """Add a layout with this layer and all others that are ticked. `view` and `now` are those of the map canvas."""
    project = layer.project()
    root, crs, interval = project.layerTreeRoot(), paper_crs(project), _interval(layer, now)
    if (node := root.findLayer(layer)) and not node.isVisible() and tree.is_ours(node.parent()):
        tree.show_alone(node.parent())
    layers = [other for other in root.layerOrder() if other is layer or root.findLayer(other).isVisible()]
    extent, layout = _extent(layer, crs, view), QgsPrintLayout(project)
    landscape = extent.width() > extent.height()
    sheet, (what, subject) = add_sheet(layout, landscape), _titles(layer, interval)
    width, bottom = (_LONG if landscape else _SHORT) - 2 * _MARGIN, (_SHORT if landscape else _LONG) - _MARGIN - 5
    top = sheet.label(subject, _MARGIN, sheet.label(what, _MARGIN, _MARGIN - 2, width, 16, True), width, 11) + 2
    size = (width - _BESIDE, bottom - top) if landscape else (width, bottom - top - _BELOW - 10)
    item = sheet.place(QgsLayoutItemMap(layout), (_MARGIN, top, *size))
    item.setId("map")
    item.setCrs(crs)
    item.setLayers(layers)
    item.setKeepLayerSet(True)
    item.zoomToExtent(extent)
    item.setFrameEnabled(True)
    if interval:
        item.setIsTemporal(True)
        item.setTemporalRange(qt_range(*interval))
    x, y = (_MARGIN + size[0] + 2, top) if landscape else (_MARGIN, top + size[1] + 10)
    place_scale_bar(sheet, item, x, bottom - 8 if landscape else y - 9)
    keyed = [other for other in layers if (recipe := recipe_of(other)) is None or recipe.view != "caption"]
    keyed.sort(key=lambda other: other is not layer)
    place_legend(sheet, item, keyed, (x, y, _BESIDE, size[1] - 10) if landscape else (x, y, width, _BELOW))
    credits = [", ".join([*other.metadata().rights(), *other.metadata().licenses()]) for other in (layer, *layers)]
    credits += [other.serverProperties().attribution() for other in layers if not other.metadata().rights()]
    sheet.label(" · ".join(dict.fromkeys(filter(None, credits)))[:400], _MARGIN, bottom + 2, width, 8)
    keep_layout(layout, f"{what}, {subject}")
    return layout
