"""Styles for the radar sites, their ranges and the caption of a layer through time."""

from __future__ import annotations

from qgis.core import (
    Qgis,
    QgsCategorizedSymbolRenderer,
    QgsEditorWidgetSetup,
    QgsFillSymbol,
    QgsMarkerSymbol,
    QgsPalLayerSettings,
    QgsProperty,
    QgsRendererCategory,
    QgsRuleBasedRenderer,
    QgsSingleSymbolRenderer,
    QgsSymbol,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtCore import QSizeF
from qgis.PyQt.QtGui import QColor

from ..core.base.i18n import later, tr
from ..core.model.table import Column
from ..core.questions import columns
from . import kept_styles
from .field_titles import title_fields

ZONE_VARIABLE = "radklim_zone"
_STATES = (("contributed", later("contributed")), ("absent", later("in operation, but absent")))
_SITE_FIELDS = (Column("state", "text", later("Status"), words=_STATES), Column("range_km", "int", later("Range (km)")))
_INK, _ALARM = "#1c2b4a", "#c4161c"
# The map's bottom left corner. The variables give no corners of a rotated map: there, a point below the centre.
_CORNER = """radklim_to_wgs84(if(@map_rotation = 0,
make_point(x_min(@map_extent) + 0.005 * @map_extent_width, y_min(@map_extent) + 0.005 * @map_extent_height),
project(@map_extent_center, 0.2 * min(@map_extent_width, @map_extent_height), radians(180 - @map_rotation))),
@map_crs_wkt)"""


def _symbol(rings: bool, absent: bool = False) -> QgsSymbol:
    colour = _ALARM if absent else _INK
    if rings:
        line = {"outline_color": colour, "outline_width": "0.25" if absent else "0.12"}
        return QgsFillSymbol.createSimple({"style": "no", "outline_style": "dash" if absent else "solid", **line})
    if absent:
        return QgsMarkerSymbol.createSimple(
            {"name": "cross2", "outline_color": colour, "outline_width": "0.7", "size": "3"}
        )
    return QgsMarkerSymbol.createSimple({"name": "triangle", "color": colour, "outline_color": "white", "size": "3"})


def _label(layer: QgsVectorLayer, settings: QgsPalLayerSettings) -> None:
    layer.setLabeling(QgsVectorLayerSimpleLabeling(settings))
    layer.setLabelsEnabled(True)


def style_sites(layer: QgsVectorLayer, state: str = "") -> None:
    """Points or rings. `state` is an expression that gives "contributed" or "absent"."""
    rings = layer.geometryType() == Qgis.GeometryType.Polygon
    categories = [QgsRendererCategory(value, _symbol(rings, value == "absent"), tr(word)) for value, word in _STATES]
    layer.setRenderer(
        QgsCategorizedSymbolRenderer(state, categories) if state else QgsSingleSymbolRenderer(_symbol(rings))
    )
    layer.setDisplayExpression('"name"')
    if not rings:
        settings = QgsPalLayerSettings()
        settings.fieldName, settings.dist = "name", 1.5
        text = settings.format()
        text.setSize(8)
        text.setColor(QColor(_INK))
        text.buffer().setEnabled(True)
        text.buffer().setSize(0.7)
        settings.setFormat(text)
        _label(layer, settings)
    title_fields(layer, (*columns.SITES, *_SITE_FIELDS))
    for name in ("source", "number"):  # they only serve the expressions
        if (index := layer.fields().lookupField(name)) >= 0:
            layer.setEditorWidgetSetup(index, QgsEditorWidgetSetup("Hidden", {}))
            table = layer.attributeTableConfig()
            table.setColumnHidden(index, True)
            layer.setAttributeTableConfig(table)
    kept_styles.apply(layer, ("rings" if rings else "sites") + " by state" * bool(state))


def style_site_table(layer: QgsVectorLayer, through_time: bool = True) -> None:
    """Style operating periods. Through time, the Temporal Controller shows those of its time."""
    style_sites(layer)
    properties = layer.temporalProperties()
    properties.setMode(Qgis.VectorTemporalMode.FeatureDateTimeStartAndEndFromExpressions)
    # In UTC, and the last day counts whole.
    properties.setStartExpression("to_datetime(format_date(\"start\", 'yyyy-MM-dd') || 'T00:00:00Z')")
    properties.setEndExpression(
        "to_datetime(coalesce(format_date(\"end\", 'yyyy-MM-dd'), '2199-12-31') || 'T23:59:59Z')"
    )
    properties.setIsActive(through_time)


def style_masks(layer: QgsVectorLayer) -> None:
    """Hatch the polygons of masks, so that the rain under them stays readable."""
    looks = {
        "missing": ("#707070", "diagonal_x"),
        "clutter": ("black", "b_diagonal"),
        "secondary": ("#8a6a34", "f_diagonal"),
    }
    categories = []
    for flag, word in columns.FLAG.words:
        colour, hatch = looks[flag]
        symbol = QgsFillSymbol.createSimple(
            {"color": colour, "style": hatch, "outline_color": colour, "outline_width": "0.1"}
        )
        categories.append(QgsRendererCategory(flag, symbol, tr(word)))
    layer.setRenderer(QgsCategorizedSymbolRenderer("flag", categories))
    kept_styles.apply(layer, "mask polygons")


def style_caption(layer: QgsVectorLayer, row: int) -> None:
    """Draw the caption in the map itself, so that exports have it too. `row` keeps several captions apart."""
    hatch = QgsFillSymbol.createSimple({"style": "diagonal_x", "color": "#505050", "outline_color": "#505050"})
    root = QgsRuleBasedRenderer.Rule(None)
    root.appendChild(QgsRuleBasedRenderer.Rule(hatch, 0, 0, 'not radklim_has_data("source")', tr("step without data")))
    # Beyond it the map is as clear as where it is dry.
    edge = QgsFillSymbol.createSimple({"style": "no", "outline_color": "#505050", "outline_style": "dash"})
    root.appendChild(QgsRuleBasedRenderer.Rule(edge, label=tr("edge of the data"), elseRule=True))
    layer.setRenderer(QgsRuleBasedRenderer(root))
    settings = QgsPalLayerSettings()
    settings.fieldName, settings.isExpression = f'radklim_caption("source", @{ZONE_VARIABLE})', True
    settings.geometryGenerator, settings.geometryGeneratorEnabled = _CORNER, True
    settings.geometryGeneratorType = Qgis.GeometryType.Point
    settings.placement = Qgis.LabelPlacement.OverPoint
    settings.dataDefinedProperties().setProperty(QgsPalLayerSettings.Property.OffsetQuad, QgsProperty.fromValue(2))
    settings.xOffset, settings.yOffset, settings.priority, settings.zIndex = 2, -2 - 16 * row, 10, 1000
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
    _label(layer, settings)
