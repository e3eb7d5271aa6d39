"""The caption by which each rain says its time, unit and source. It is drawn in the map, so exports have it too."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from qgis.core import (
    Qgis,
    QgsExpression,
    QgsExpressionContextUtils,
    QgsFillSymbol,
    QgsMapLayer,
    QgsNullSymbolRenderer,
    QgsPalLayerSettings,
    QgsProject,
    QgsProperty,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QSizeF
from qgis.PyQt.QtGui import QColor

from ..core.base.i18n import tr
from ..host.time_zones import zone_named
from .caption_text import outside_text
from .playback import Span
from .recipes import recipe_of
from .vector_styles import draw_by_rules, hatched, set_labels

ZONE_VARIABLE = "radklim_zone"
_SPANS_VARIABLE = "radklim_spans"
#: Every caption has two lines, which with their frame take so many millimetres.
_ROW = 11.5
# The map's bottom left corner. The variables give no corners of a rotated map: there, a point below the centre.
_CORNER = """radklim_to_wgs84(if(@map_rotation = 0,
make_point(x_min(@map_extent) + 0.005 * @map_extent_width, y_min(@map_extent) + 0.005 * @map_extent_height),
project(@map_extent_center, 0.2 * min(@map_extent_width, @map_extent_height), radians(180 - @map_rotation))),
@map_crs_wkt)"""


def is_caption(layer: QgsMapLayer | None) -> bool:
    return (recipe := recipe_of(layer)) is not None and recipe.view == "caption"


@lru_cache(maxsize=8)
def _spans_in(text: str) -> list[Span]:
    times = [int(word) for word in text.split()]
    return list(zip(times[::2], times[1::2]))


def span_on_show(spans: str, frame: Span | None) -> Span | None:
    """Return the interval that is drawn. Of several in one frame, QGIS draws the last."""
    known = _spans_in(spans)
    if frame is None or len(known) == 1:
        return known[0]
    start, end = frame[0], max(frame[1], frame[0] + 1)
    return next((span for span in reversed(known) if span[0] < end and start < span[1]), None)


def fixed_caption(spans: str, frame: Span | None, source_line: str, zone_name: str) -> str:
    zone, known = zone_named(zone_name), _spans_in(spans)
    if span := span_on_show(spans, frame):
        return f"{zone.span(*span)}\n{source_line}"
    return f"{zone.span(*frame or known[0])}\n{outside_text(known[0][0], known[-1][1], zone)}"


def set_zone(project: QgsProject, zone: str) -> None:
    for layer in filter(is_caption, project.mapLayers().values()):
        QgsExpressionContextUtils.setLayerVariable(layer, ZONE_VARIABLE, zone)
        layer.triggerRepaint()


def time_expression(layer: QgsVectorLayer) -> str:
    """Return an expression that gives the first line of this caption anywhere, given the map's time as variables."""
    quoted = QgsExpression.quotedString
    scope = QgsExpressionContextUtils.layerScope(layer)
    zone, recipe = quoted(scope.variable(ZONE_VARIABLE)), recipe_of(layer)
    if recipe and recipe.span:
        caption = f"radklim_caption({quoted(recipe.key)}, {zone})"
    else:
        caption = f"radklim_fixed_caption({quoted(scope.variable(_SPANS_VARIABLE))}, '', {zone})"
    return f"string_to_array({caption}, '\\n')[0]"


def style_series_caption(layer: QgsVectorLayer, zone: str) -> None:
    absent = hatched("#505050", 45, 135), 'not radklim_has_data("source")', tr("step without data")
    # Beyond it the map is as clear as where it is dry.
    edge = QgsFillSymbol.createSimple({"style": "no", "outline_color": "#505050", "outline_style": "dash"})
    draw_by_rules(layer, [absent, (edge, "ELSE", tr("edge of the data"))])
    _label(layer, f'radklim_caption("source", @{ZONE_VARIABLE})', zone)
    _follow_the_clock(layer)


def style_fixed_caption(layer: QgsVectorLayer, spans: Sequence[Span], source_line: str, zone: str) -> None:
    """Caption a single file or a result. With several spans, the Temporal Controller chooses among them."""
    QgsExpressionContextUtils.setLayerVariable(layer, _SPANS_VARIABLE, " ".join(f"{a} {b}" for a, b in spans))
    if len(spans) > 1:
        absent = hatched("#505050", 45, 135), f"not radklim_has_interval(@{_SPANS_VARIABLE})", tr("step without data")
        unseen = QgsFillSymbol.createSimple({"style": "no", "outline_style": "no"})  # what is not drawn gets no label
        draw_by_rules(layer, [absent, (unseen, "ELSE", "")])
        _follow_the_clock(layer)
    else:
        layer.setRenderer(QgsNullSymbolRenderer())
    line = QgsExpression.quotedString(source_line)
    _label(layer, f"radklim_fixed_caption(@{_SPANS_VARIABLE}, {line}, @{ZONE_VARIABLE})", zone)


def _follow_the_clock(layer: QgsVectorLayer) -> None:
    layer.temporalProperties().setMode(Qgis.VectorTemporalMode.RedrawLayerOnly)
    layer.temporalProperties().setIsActive(True)


def _stack(settings: QgsPalLayerSettings) -> None:
    offset = f"array(2, -2 - {_ROW} * radklim_caption_row(@map_layer_ids, @layer_id))"
    settings.dataDefinedProperties().setProperty(
        QgsPalLayerSettings.Property.OffsetXY, QgsProperty.fromExpression(offset)
    )


def restack(layer: QgsVectorLayer) -> None:
    """Let a caption from a project of recipe 1, which has a fixed row, make room for others."""
    if not layer.labeling():
        return
    settings = layer.labeling().settings()
    if not settings.dataDefinedProperties().isActive(QgsPalLayerSettings.Property.OffsetXY):
        _stack(settings)
        layer.labeling().setSettings(QgsPalLayerSettings(settings))


def _label(layer: QgsVectorLayer, expression: str, zone: str) -> None:
    QgsExpressionContextUtils.setLayerVariable(layer, ZONE_VARIABLE, zone)
    settings = QgsPalLayerSettings()
    settings.fieldName = expression
    settings.isExpression = True
    settings.geometryGenerator = _CORNER
    settings.geometryGeneratorEnabled = True
    settings.geometryGeneratorType = Qgis.GeometryType.Point
    settings.placement = Qgis.LabelPlacement.OverPoint
    settings.dataDefinedProperties().setProperty(QgsPalLayerSettings.Property.OffsetQuad, QgsProperty.fromValue(2))
    _stack(settings)
    settings.priority = 10
    settings.zIndex = 1000
    settings.multilineAlign = Qgis.LabelMultiLineAlignment.Left
    settings.placementSettings().setOverlapHandling(Qgis.LabelOverlapHandling.AllowOverlapAtNoCost)
    settings.obstacleSettings().setIsObstacle(False)
    text = settings.format()
    text.setSize(10)
    text.setColor(QColor("black"))
    text.background().setEnabled(True)
    text.background().setFillColor(QColor(255, 255, 255, 230))
    text.background().setSize(QSizeF(1.5, 1))
    settings.setFormat(text)
    set_labels(layer, settings)
