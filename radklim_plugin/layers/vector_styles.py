"""Styles for radar sites and their ranges, and for tables of places."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence

from qgis.core import (
    Qgis,
    QgsCategorizedSymbolRenderer,
    QgsEditorWidgetSetup,
    QgsExpression,
    QgsFillSymbol,
    QgsGradientColorRamp,
    QgsGradientStop,
    QgsLinePatternFillSymbolLayer,
    QgsMarkerSymbol,
    QgsPalLayerSettings,
    QgsRendererCategory,
    QgsRuleBasedRenderer,
    QgsSimpleLineSymbolLayer,
    QgsSingleSymbolRenderer,
    QgsSymbol,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtGui import QColor

from ..core.analysis.doubts import MOSTLY_CLUTTER
from ..core.base.i18n import language, later, number, tr
from ..core.model.radar_sites import WALLDORF_SINCE
from ..core.model.table import Column
from ..core.questions import columns
from . import kept_styles
from .field_titles import title_fields
from .tree import RESULT

_STATES = (("contributed", later("contributed")), ("absent", later("in operation, but absent")))
_SITE_FIELDS = (Column("state", "text", later("Status"), words=_STATES), Column("range_km", "int", later("Range (km)")))
_INK, _ALARM, _TABLE_INK = "#1c2b4a", "#c4161c", "#7a4b00"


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


def _of_the_table(rings: bool) -> QgsSymbol:
    """Return a look for the sites of DWD's table that no composite's radars have."""
    line = {"outline_color": _TABLE_INK, "outline_width": "0.4"}
    if rings:
        return QgsFillSymbol.createSimple({**line, "outline_width": "0.2", "style": "no", "outline_style": "dot"})
    return QgsMarkerSymbol.createSimple({**line, "name": "circle", "color": "white", "size": "2.6"})


def add_rule(renderer: QgsRuleBasedRenderer, symbol: QgsSymbol | None, condition: str, title: str) -> None:
    """Append a rule. Without a symbol it is only a line of the legend.

    QGIS gets a clone, since Python is not told when it deletes a rule that was made here, and later writes to it.
    """
    renderer.rootRule().appendChild(QgsRuleBasedRenderer.Rule(symbol, 0, 0, condition, title).clone())


def draw_by_rules(layer: QgsVectorLayer, rules: Iterable[tuple[QgsSymbol | None, str, str]]) -> None:
    renderer = QgsRuleBasedRenderer(QgsRuleBasedRenderer.Rule(None).clone())
    for rule in rules:
        add_rule(renderer, *rule)
    layer.setRenderer(renderer)


def set_labels(layer: QgsVectorLayer, settings: QgsPalLayerSettings) -> None:
    layer.setLabeling(QgsVectorLayerSimpleLabeling(settings))
    layer.setLabelsEnabled(True)


def style_sites(layer: QgsVectorLayer, state: str = "") -> None:
    """Points or rings. `state` is an expression that gives "contributed" or "absent"."""
    rings = layer.geometryType() == Qgis.GeometryType.Polygon
    categories = [QgsRendererCategory(value, _symbol(rings, value == "absent"), tr(word)) for value, word in _STATES]
    if not layer.isSpatial():  # as in a CSV file
        return
    layer.setRenderer(
        QgsCategorizedSymbolRenderer(state, categories) if state else QgsSingleSymbolRenderer(_of_the_table(rings))
    )
    layer.setDisplayExpression('"name"')
    if not rings:
        settings = QgsPalLayerSettings()
        settings.fieldName, settings.dist = "name", 1.5
        text = settings.format()
        text.setSize(8)
        text.setColor(QColor(_INK if state else _TABLE_INK))
        text.buffer().setEnabled(True)
        text.buffer().setSize(0.7)
        settings.setFormat(text)
        set_labels(layer, settings)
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
    first_day = f"if(\"code\" = 'fri', '{WALLDORF_SINCE}', format_date(\"start\", 'yyyy-MM-dd'))"
    properties.setStartExpression(f"to_datetime({first_day} || 'T00:00:00Z')")
    properties.setEndExpression(
        "to_datetime(coalesce(format_date(\"end\", 'yyyy-MM-dd'), '2199-12-31') || 'T23:59:59Z')"
    )
    properties.setIsActive(through_time)


def _halo(settings: QgsPalLayerSettings, points: float) -> None:
    text = settings.format()
    text.setSize(points)
    text.setColor(QColor("black"))
    text.buffer().setEnabled(True)
    text.buffer().setSize(0.8)
    settings.setFormat(text)


def filled(colour: QColor | str) -> QgsFillSymbol:
    symbol = QgsFillSymbol.createSimple({"outline_color": "#303030", "outline_width": "0.2"})
    symbol.setColor(QColor(colour))
    symbol.setOpacity(0.8)
    return symbol


def hatched(colour: str, *angles: int) -> QgsFillSymbol:
    """Return lines on a white edge, which show on any colour. Qt's own patterns would vanish in a PDF."""
    layers = []
    for ink, width in ("#b0ffffff", 0.5), (colour, 0.2):
        for angle in angles:
            lines = QgsLinePatternFillSymbolLayer()
            lines.setLineAngle(angle)
            lines.setDistance(2)
            lines.setColor(QColor(ink))
            lines.setLineWidth(width)
            layers.append(lines)
    return QgsFillSymbol([*layers, QgsSimpleLineSymbolLayer(QColor(colour), 0.1)])


def _class_limits(low: float, high: float) -> list[float]:
    """Return round limits of about six classes from below the least value to above the largest."""
    rough = max(high - low, 0.05 * high, 0.1) / 6
    power = 10 ** math.floor(math.log10(rough))
    width = next(factor * power for factor in (1, 2, 5, 10) if factor * power >= rough)
    first = math.floor(low / width + 1e-9)
    last = math.floor(high / width + 1e-9)
    return [round(count * width, 6) for count in range(first, last + 2)]


def _depth_rules(means: Sequence[float]) -> list[tuple[QgsSymbol | None, str, str]]:
    """Return classes that fit these means. Each is darker than the one before, so a print in grey keeps their order."""
    if not means:
        return []
    limits = _class_limits(min(means), max(means))
    ramp = QgsGradientColorRamp(QColor("#f4fad2"), QColor("#1d3f94"), False, [QgsGradientStop(0.5, QColor("#41b6c4"))])
    rules: list[tuple[QgsSymbol | None, str, str]] = []
    for index, (low, high) in enumerate(zip(limits, limits[1:])):
        colour = ramp.color((index + 0.5) / (len(limits) - 1))
        rules.append(
            (filled(colour), f'"mean_mm" >= {low} AND "mean_mm" < {high}', f"{number(low)} – {number(high)} mm")
        )
    return rules


def _percent_rules() -> list[tuple[QgsSymbol | None, str, str]]:
    """Return classes from brown to green, with the normal in their middle."""
    limits = (50, 75, 90, 110, 125, 150)
    colours = ("#a6611a", "#d8b365", "#f6e8c3", "#f5f5f5", "#c7eae5", "#5ab4ac", "#01857a")
    labels = [f"< {limits[0]}", *(f"{low} – {high}" for low, high in zip(limits, limits[1:])), f"≥ {limits[-1]}"]
    rules: list[tuple[QgsSymbol | None, str, str]] = [
        (filled(colour), f'"percent" >= {low} AND "percent" < {high}', f"{label} %")
        for colour, low, high, label in zip(colours, (0, *limits), (*limits, 10**9), labels)
    ]
    return [*rules, (filled("#9a9a9a"), '"percent" IS NULL AND "mean_mm" IS NOT NULL', tr("no normal"))]


def style_zones(layer: QgsVectorLayer, named: bool, by_normal: bool = False) -> None:
    """Colour and label polygons by their mean. Those with gaps are hatched, and those without a result crossed."""
    values = layer.uniqueValues(layer.fields().lookupField("mean_mm"))
    rules = _percent_rules() if by_normal else _depth_rules([mean for mean in values if isinstance(mean, float)])
    rules.append((hatched("#303030", 45), '"mean_mm" IS NOT NULL AND "coverage" < 1', tr("with gaps in the data")))
    rules.append((hatched("#303030", 45, 135), '"mean_mm" IS NULL', tr("too little data: no result")))
    draw_by_rules(layer, rules)
    settings, quoted = QgsPalLayerSettings(), QgsExpression.quotedString
    gaps = quoted(" " + tr("(gaps)"))
    depth = f"""format_number("mean_mm", 1, '{language()}') || ' mm' || if("coverage" < 1, {gaps}, '')"""
    if by_normal:
        depth += """ || coalesce(' (' || round("percent") || ' %)', '')"""
    doubt = f'"isolated" OR coalesce("clutter_share", 0) > {MOSTLY_CLUTTER}'
    depth += f" || if({doubt}, {quoted(' ' + tr('(may be clutter)'))}, '')"
    settings.fieldName = "\"id\" || '\\n' || " * named + f"coalesce({depth}, {quoted(tr('no result'))})"
    settings.isExpression = True
    settings.multilineAlign = Qgis.LabelMultiLineAlignment.Center
    settings.placement = Qgis.LabelPlacement.Horizontal
    _halo(settings, 8)
    set_labels(layer, settings)
    layer.setDisplayExpression('"id"')


def _answer_symbols(layer: QgsVectorLayer) -> list[tuple[str, QgsSymbol, str]]:
    """Return for each value of `exceeded` a symbol that also prints in grey, and its title."""
    answers = (
        ("yes", "triangle", "#7a0019", tr("design storm exceeded")),
        ("no", "circle", "white", tr("not exceeded")),
        ("unknown", "square", "#9a9a9a", tr("cannot be judged")),
    )
    return [(value, _marker(layer, shape, colour), title) for value, shape, colour, title in answers]


def _marker(layer: QgsVectorLayer, shape: str, colour: QColor | str) -> QgsSymbol:
    if layer.geometryType() == Qgis.GeometryType.Polygon:
        return filled(colour)
    dark = QColor(colour).lightness() < 70
    look = {
        "name": shape,
        "size": "3.4" if shape == "triangle" else "2.4",
        "outline_color": "white" if dark else "black",
    }
    symbol = QgsMarkerSymbol.createSimple(look)
    symbol.setColor(QColor(colour))
    return symbol


def _label_by(layer: QgsVectorLayer, expression: str, points: float) -> None:
    settings = QgsPalLayerSettings()
    settings.fieldName = expression
    settings.isExpression = True
    settings.dist = 1.2
    _halo(settings, points)
    set_labels(layer, settings)


def style_numbered(layer: QgsVectorLayer, designed: bool) -> None:
    """Style the places on a report's map."""
    if designed:
        categories = [QgsRendererCategory(*answer) for answer in _answer_symbols(layer)]
        categories.append(QgsRendererCategory("", _marker(layer, "diamond", "white"), tr("without a design storm")))
        layer.setRenderer(QgsCategorizedSymbolRenderer("exceeded", categories))
    else:
        layer.renderer().setSymbol(_marker(layer, "circle", "white"))
    _label_by(layer, '"number"', 7)


def style_assessed(layer: QgsVectorLayer, indices: Sequence[tuple[QColor, str]], designed: bool) -> None:
    """Colour places by whether their design storm was exceeded, or else by the colour and title of their index."""
    if designed:
        rules = [(symbol, f"\"exceeded\" = '{value}'", title) for value, symbol, title in _answer_symbols(layer)]
        rules.append((_marker(layer, "diamond", "white"), '"exceeded" IS NULL', tr("without a design storm")))
    else:
        rules = [
            (_marker(layer, "circle", colour), f'"sri" = {sri}' if sri else "\"verdict\" = 'below'", title)
            for sri, (colour, title) in enumerate(indices)
        ]
        rules.append((_marker(layer, "square", "#9a9a9a"), "\"verdict\" = 'unknown'", tr("cannot be judged")))
    draw_by_rules(layer, rules)
    doubt = f"if(\"clutter_share\" > {MOSTLY_CLUTTER}, {QgsExpression.quotedString(' ' + tr('(may be clutter)'))}, '')"
    doubt = f'if("isolated", {QgsExpression.quotedString(" (" + tr("lone echo") + ")")}, {doubt})'
    _label_by(layer, f"if(\"sri\" > 0, 'SRI ' || if(\"verdict\" = 'at least', '≥ ', '') || \"sri\" || {doubt}, '')", 7)
    layer.setDisplayExpression('"id"')


def style_ratios(layer: QgsVectorLayer, remark: str) -> None:
    """Colour gauges by the ratio of the radar's rain to theirs. A remark stands at the end of the legend."""
    if not layer.isSpatial():
        return
    limits = 0, 0.5, 0.8, 1.25, 2, 1e99
    colours = "#8c510a", "#dfc27d", "white", "#80cdc1", "#01665e"
    titles = (
        tr("radar below half the gauge"),
        tr("radar 50 to 80 %"),
        tr("radar 80 to 125 %"),
        tr("radar 125 to 200 %"),
        tr("radar twice the gauge or more"),
    )
    rules = [
        (_marker(layer, "circle", colour), f'"ratio" >= {low} AND "ratio" < {high}', title)
        for low, high, colour, title in zip(limits, limits[1:], colours, titles)
    ]
    rules.append((_marker(layer, "diamond", "#9a9a9a"), '"gauge_mm" = 0', tr("gauge dry")))
    rules.append((_marker(layer, "square", "#9a9a9a"), '"steps" = 0', tr("no shared interval")))
    if remark:
        rules.append((None, "FALSE", remark))
    draw_by_rules(layer, rules)
    depths = " || ' / ' || ".join(f"format_number(\"{name}\", 1, '{language()}')" for name in ("radar_mm", "gauge_mm"))
    _label_by(layer, f"{depths} || ' mm'", 7)
    layer.setDisplayExpression('"id"')


def style_masks(layer: QgsVectorLayer) -> None:
    """Hatch the polygons of masks, so that the rain under them stays readable."""
    looks = {
        "missing": hatched("#707070", 45, 135),
        "clutter": hatched("black", 45),
        "secondary": hatched("#8a6a34", 135),
    }
    if not layer.isSpatial():
        return
    categories = [QgsRendererCategory(flag, looks[flag], tr(word)) for flag, word in columns.FLAG.words]
    layer.setRenderer(QgsCategorizedSymbolRenderer("flag", categories))
    kept_styles.apply(layer, "mask polygons")


def style_gauges(layer: QgsVectorLayer) -> None:
    layer.setCustomProperty(RESULT, 1)
    layer.renderer().setSymbol(_marker(layer, "diamond", "#1b7f3b"))
    settings = QgsPalLayerSettings()
    settings.fieldName = "id"
    settings.dist = 1.5
    _halo(settings, 8)
    set_labels(layer, settings)
    layer.setDisplayExpression('"id"')
