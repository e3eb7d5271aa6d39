"""Raster styles, all made of QGIS's own renderers so that users can change them."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from qgis.core import (
    Qgis,
    QgsColorRampShader,
    QgsGradientColorRamp,
    QgsGradientStop,
    QgsLineSymbol,
    QgsPalettedRasterRenderer,
    QgsRasterContourRenderer,
    QgsRasterLayer,
    QgsRasterShader,
    QgsSimpleLineSymbolLayer,
    QgsSingleBandPseudoColorRenderer,
    QgsStyle,
    QgsSymbolLayerUtils,
)
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QColor

from ..core.analysis.rating import category
from ..core.base.i18n import later, number, percent, tr
from ..core.model.times import DAY, Zone
from ..core.questions import columns
from . import kept_styles
from .caption_text import unit_text
from .memory_files import INCOMPLETE
from .on_show import CLASSES
from .tree import LEGEND_HEAD

PALETTES = {"dwd": later("DWD's colours"), "safe": later("Safe for colour-blind readers")}
_DWD = "#fcffc1 #fbff5c #dffc26 #a0d626 #45c379 #00d6d8 #11a1d6 #0702fc #9232b7 #da28c6 #e70d0c #880e0d #4f0e0d"
#: Longest interval in minutes -> lower bounds in mm.
_CLASSES = {
    15: (0.01, 0.02, 0.05, 0.1, 0.25, 0.5, 1, 1.5, 2.5, 4, 6, 10),
    180: (0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 25, 40, 60, 80, 100),
    14 * DAY: (0.1, 1, 2, 5, 10, 15, 20, 30, 50, 80, 100, 150, 250),
    120 * DAY: (0.1, 10, 20, 30, 40, 60, 80, 100, 150, 200, 300, 400, 600),
    366 * DAY: (0.1, 100, 200, 400, 500, 600, 700, 800, 1000, 1200, 1500, 2000, 2500),
}
_ROUND_MINUTES = (5, 10, 15, 30, 60, 120, 180, 360, 720, DAY, 2 * DAY, 7 * DAY, 31 * DAY)
_DBZ = (1, 5.5, 10, 14.5, 19, 23.5, 28, 32.5, 37, 41.5, 46, 50.5, 55)
#: Each is darker than the one before, so that their order shows in grey too.
_SRI = "#fff59d #fedc74 #fdc150 #fba33c #f58232 #e85d30 #d13840 #ad2260 #861a7c #5c1888 #33156b #120a32"
#: A grey, black and a brown, which neither palette for rain has.
_MASKS = {"missing": "#a0858585", "clutter": "#000000", "secondary": "#8a5a1e"}
#: So that a background map shows through.
OPACITY = 0.8
MASK_TITLES = dict(columns.FLAG.words)
#: Darker than the veil over incomplete cells, also where a legend or a printer ignores transparency.
NO_RESULT = "#b4707070"
_VEIL = "#66bdbdbd"
_PALETTE = "radklim/palette"
_CLEAR = "#00ffffff"
#: Not clear, which on a map of rarity means that a cell is not rated.
_UNREMARKABLE = "#b0f0f7fc"


def _colours(palette: str, count: int) -> list[QColor]:
    if palette == "dwd" or not (ramp := QgsStyle.defaultStyle().colorRamp("Viridis")):
        return [QColor(name) for name in _DWD.split()]
    return [ramp.color(1 - index / (count - 1)) for index in range(count)]


def _classify(layer: QgsRasterLayer, band: int, classes: Sequence[tuple[float, QColor | str, str]]) -> None:
    """Each class is its upper limit, its colour and its label."""
    ramp = QgsColorRampShader(min(classes[0][0], 0), max(top for top, _, _ in classes if top < math.inf))
    ramp.setColorRampType(Qgis.ShaderInterpolationMethod.Discrete)
    ramp.setColorRampItemList([QgsColorRampShader.ColorRampItem(top, QColor(c), label) for top, c, label in classes])
    shader = QgsRasterShader()
    shader.setRasterShaderFunction(ramp)
    renderer = QgsSingleBandPseudoColorRenderer(layer.dataProvider(), band, shader)
    renderer.setClassificationMin(ramp.minimumValue())
    renderer.setClassificationMax(ramp.maximumValue())
    layer.setRenderer(renderer)
    layer.triggerRepaint()


def _from_bounds(bounds: Sequence[float], colours: Sequence[QColor], unit: str) -> list[tuple[float, QColor, str]]:
    # QGIS's classes hold their upper limit, DWD's their lower one.
    classes = [
        (high * (1 - 1e-6), colour, f"{number(low)} – {number(high)} {unit}")
        for low, high, colour in zip(bounds, bounds[1:], colours)
    ]
    return [*classes, (float("inf"), colours[len(bounds) - 1], f"≥ {number(bounds[-1])} {unit}")]


def depth_classes(minutes: int, palette: str) -> tuple[list[tuple[float, QColor | str, str]], str]:
    """Return the classes of rain that suit an interval, and the kind under which users keep a style for them."""
    years = max(round(minutes / (365 * DAY)), 1)
    longest = next((limit for limit in _CLASSES if minutes <= limit), 0)
    bounds = _CLASSES[longest] if longest else [bound * years for bound in _CLASSES[366 * DAY]]
    (top, colour, _), *classes = _from_bounds(bounds, _colours(palette, len(bounds)), "mm")
    return [
        (0, _CLEAR, tr("dry (0 mm)")),
        (top, colour, f"< {number(bounds[1])} mm"),
        *classes,
    ], f"rain {longest or years}"


def style_values(
    layer: QgsRasterLayer, minutes: int, palette: str = "dwd", unit: str = "mm", band: int = 1, kept: bool = True
) -> None:
    """Colour depths in classes that suit the interval. Only a cell that is exactly dry is clear."""
    classes, kind = depth_classes(minutes, palette)
    if unit == "dBZ":
        too_weak = (_DBZ[0] - 1e-3, _CLEAR, f"< {_DBZ[0]} dBZ")
        classes = [too_weak, *_from_bounds(_DBZ, _colours(palette, len(_DBZ)), unit)]
        kind = unit
    _classify(layer, band, classes)
    layer.setCustomProperty(CLASSES, f"{minutes} {unit}")
    layer.setCustomProperty(LEGEND_HEAD, unit_text(unit, minutes))
    layer.setCustomProperty(_PALETTE, palette)
    layer.setOpacity(OPACITY)
    if kept:
        kept_styles.apply(layer, kind)


def recolour(layer: QgsRasterLayer, palette: str) -> None:
    minutes, unit = layer.customProperty(CLASSES).split()
    style_values(layer, int(minutes), palette, unit, (layer.renderer().usesBands() or [1])[0], kept=False)


def suit_length(layer: QgsRasterLayer, minutes: int, head: str) -> None:
    """Give a layer through time the classes for frames of this length. A style that it had for them comes back."""
    before = int(layer.customProperty(CLASSES).split()[0])
    palette = layer.customProperty(_PALETTE, "dwd")
    old_kind, new_kind = (depth_classes(length, palette)[1] for length in (before, minutes))
    if new_kind != old_kind:
        layer.setCustomProperty(f"radklim/{old_kind}", kept_styles.text_of(layer))
        opacity = layer.opacity()
        style_values(layer, minutes, palette)
        layer.setOpacity(opacity)
        if earlier := layer.customProperty(f"radklim/{new_kind}"):
            kept_styles.restore(layer, earlier)
    layer.setCustomProperty(CLASSES, f"{minutes} mm")
    layer.setCustomProperty(LEGEND_HEAD, head)


def style_mask(layer: QgsRasterLayer, view: str, with_incomplete: bool = False) -> None:
    """Fill missing cells. Only outline the others, which carry rain that must keep its colour."""
    title, colour = tr(MASK_TITLES[view]), QColor(_MASKS[view])
    if view == "missing":
        classes = [QgsPalettedRasterRenderer.Class(1, colour, title)]
        if with_incomplete:
            classes.append(QgsPalettedRasterRenderer.Class(INCOMPLETE, QColor(_VEIL), tr("incomplete: a lower bound")))
        layer.setRenderer(QgsPalettedRasterRenderer(layer.dataProvider(), 1, classes))
        layer.setCustomProperty(LEGEND_HEAD, "")
        kept_styles.apply(layer, "missing in a sum" if with_incomplete else view)
        return
    outline = QgsRasterContourRenderer(layer.dataProvider())
    outline.setInputBand(1)
    outline.setContourInterval(0.51)  # one line, halfway between 0 and 1
    outline.setDownscale(1)
    # A pixel on either side of the edge. A thinner line would blur, and with an offset QGIS leaves out one side.
    line = QgsSimpleLineSymbolLayer(colour, 2)
    line.setOutputUnit(Qgis.RenderUnit.Pixels)
    line.setPenJoinStyle(Qt.PenJoinStyle.MiterJoin)
    outline.setContourSymbol(QgsLineSymbol([line]))
    layer.setRenderer(outline)
    layer.setCustomProperty(LEGEND_HEAD, title)
    kept_styles.apply(layer, f"{view} outline")


def style_statistic(layer: QgsRasterLayer, values: np.ndarray, unit: str, head: str, shares: Sequence[float]) -> None:
    """Colour a climatology in round classes that span its values, or a share in those that begin at `shares`."""
    known = values[np.isfinite(values)]
    low, high = np.quantile(known, [0.01, 0.99]).tolist() if known.size else (0, 1)
    breaks = QgsSymbolLayerUtils.prettyBreaks(low, max(high, low + 1), 8)[:-1] or [math.floor(high) + 1]
    if shares:
        bounds = list(shares)
        labels = [f"< {percent(bounds[0])}", *(f"≥ {percent(bound)}" for bound in bounds)]
    elif unit == "mm":
        bounds = [bound for bound in breaks if bound > 0] or [1]
        labels = [f"< {number(bounds[0])} mm", *(label for _, _, label in _from_bounds(bounds, [QColor()] * 99, unit))]
    else:
        bounds = sorted({max(math.floor(low), 1), *(math.ceil(bound) for bound in breaks if bound > 1)})
        spans = zip([0, *bounds], bounds)
        labels = [*(f"{a} – {b - 1}" if b > a + 1 else str(a) for a, b in spans), f"≥ {bounds[-1]}"]
    ramp = QgsGradientColorRamp(QColor("#ffffd9"), QColor("#67000d" if shares else "#081d58"))
    ramp.setStops([QgsGradientStop(0.5, QColor("#fd8d3c" if shares else "#41b6c4"))])
    tops = [*(bound * (1 - 1e-6) for bound in bounds), math.inf]
    _classify(layer, 1, [(top, ramp.color(n / len(bounds)), label) for n, (top, label) in enumerate(zip(tops, labels))])
    _finish(layer, head, "")


def style_times(layer: QgsRasterLayer, start: int, end: int, zone: Zone) -> None:
    """Colour the ends of windows, which are minutes since 1970, in up to twelve classes of a round length."""
    length = next((length for length in _ROUND_MINUTES if 12 * length >= end - start), (end - start) // 12 + 1)
    tops = range(start + length, end + length, length)
    colours = _colours("safe", 13)
    classes = [(top, colour, zone.span(top - length, min(top, end))) for top, colour in zip(tops, colours)]
    _classify(layer, 1, classes)
    _finish(layer, tr("End of the maximum"), "")


def coverage_limits(min_coverage: float) -> tuple[float, float]:
    """Return the coverage up to which a cell has no result, and that up to which it is incomplete."""
    return min(max(min_coverage / 100 - 1e-7, 0), 1 - 2e-7), 1 - 1e-7


def style_coverage(layer: QgsRasterLayer, band: int, min_coverage: float, incomplete: str = "") -> None:
    least, whole = coverage_limits(min_coverage)
    classes = [
        (least, NO_RESULT, tr("too little data: no result")),
        (whole, _VEIL, incomplete or tr("incomplete: a lower bound")),
        (float("inf"), _CLEAR, tr("complete")),
    ]
    _classify(layer, band, classes)
    layer.setCustomProperty(LEGEND_HEAD, tr("Coverage"))


def add_to_legend(layer: QgsRasterLayer, lines: Sequence[tuple[str, str]]) -> None:
    """Append classes that no value reaches, each a colour and a text. A style file has no other way into a legend."""
    if isinstance(renderer := layer.renderer(), QgsSingleBandPseudoColorRenderer):
        ramp = renderer.shader().rasterShaderFunction()
        if ramp.colorRampType() == Qgis.ShaderInterpolationMethod.Discrete:
            more = [
                QgsColorRampShader.ColorRampItem(math.inf, QColor(colour or _CLEAR), text) for colour, text in lines
            ]
            ramp.setColorRampItemList([*ramp.colorRampItemList(), *more])


def sri_colour(sri: int) -> QColor:
    return QColor(_SRI.split()[sri - 1] if sri else _UNREMARKABLE)


def sri_title(sri: int) -> str:
    """Index 0 is not called "no heavy rain", which a cell with gaps could not claim."""
    return f"{sri}: {category(sri) if sri else tr('below the one-year rain')}"


def style_sri(layer: QgsRasterLayer, kept: bool = True) -> None:
    """`kept` lets a style that the user has kept take the place of ours."""
    _classify(layer, 1, [(sri + 0.5, sri_colour(sri), sri_title(sri)) for sri in range(13)])
    _finish(layer, tr("Heavy-rain index"), "sri" * kept)


def style_return_period(layer: QgsRasterLayer) -> None:
    bounds = (1, 3, 10, 20, 30, 50, 100)
    classes = _from_bounds(bounds, [sri_colour(sri) for sri in (1, 2, 3, 4, 5, 6, 8)], tr("years"))
    _classify(layer, 1, [(0.5, _UNREMARKABLE, tr("below one year")), *classes])
    _finish(layer, tr("Return period"), "return period")


def _finish(layer: QgsRasterLayer, head: str, kind: str) -> None:
    layer.setCustomProperty(LEGEND_HEAD, head)
    layer.setOpacity(OPACITY)
    if kind:
        kept_styles.apply(layer, kind)
