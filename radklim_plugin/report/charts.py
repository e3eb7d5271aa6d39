"""The hyetograph and the depth-duration chart, painted with Qt alone, for the dock and for the report."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from qgis.PyQt.QtCore import QPointF, QRectF, Qt
from qgis.PyQt.QtGui import QBrush, QColor, QFontMetricsF, QPainter, QPen, QPolygonF

from ..core.analysis.bars import Bars, bars_of
from ..core.analysis.rating import design_depth
from ..core.analysis.sums import Calendar
from ..core.analysis.verdicts import Finding
from ..core.base.i18n import duration, language, number, tr
from ..core.formats.kostra import YEARS
from ..core.model import times
from ..core.model.gauges import Gauge
from ..core.model.series import Series
from ..core.model.timeline import stretches
from ..core.model.times import Zone
from ..core.questions.statistics import Depth

RAIN, TOTAL, CLUTTER, GAP = QColor("#2b83c9"), QColor("#e8590c"), QColor("#b5179e"), QColor(128, 128, 128, 110)
GAUGE = QColor("#1b7f3b")
_TOLERANCE = QColor("#d3d9e0")
_TICK_MINUTES = (5, 10, 15, 30, 60, 120, 180, 360, 720)
_LEFT, _RIGHT, _CENTRE = Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight, Qt.AlignmentFlag.AlignHCenter


def _round_step(largest: float, count: int) -> float:
    """Return the smallest round step of which `count` reach `largest`."""
    rough = max(largest, 0.04) / count
    power = 10.0 ** math.floor(math.log10(rough))
    return next(factor * power for factor in (1, 2, 2.5, 5, 10) if factor * power >= rough * (1 - 1e-9))


def _time_ticks(start: int, end: int, most: int, zone: Zone) -> list[tuple[int, str]]:
    """Round times on the zone's clock."""
    german = language() == "de"
    day = "%d.%m." if german else "%m-%d"

    def on_the_clock(time: int) -> int:
        return time + zone.offset(time)

    def label(time: int) -> str:
        is_midnight = on_the_clock(time) % times.DAY == 0
        return zone.wall(time).strftime(day if is_midnight else "%H:%M")

    for minutes in _TICK_MINUTES:
        if end - start <= most * minutes:
            candidates = range(math.ceil(start / 5) * 5, end + 1, 5)
            return [(time, label(time)) for time in candidates if on_the_clock(time) % minutes == 0]
    days = (end - start) / times.DAY
    if days < 15 * most:
        unit, pattern = "day", day
    elif days < 200 * most:
        unit = "month"
        pattern = "%m/%Y" if german else "%Y-%m"
    else:
        unit, pattern = "year", "%Y"
    ticks = [low for low, _ in Calendar(unit, zone).between(start + 1, end + 1) if start <= low <= end]
    stride = max(math.ceil(len(ticks) / most), 1)
    return [(time, zone.wall(time).strftime(pattern)) for time in ticks[::stride]]


class _Canvas:
    """A plot area inside margins that follow the font."""

    def __init__(self, painter: QPainter, rect: QRectF, ink: QColor, right_margin: float) -> None:
        self.painter, self.ink = painter, ink
        self.metrics = QFontMetricsF(painter.font())
        self.em = em = self.metrics.height()
        self.area = rect.adjusted(3 * em, 1.9 * em, -right_margin * em, -1.5 * em)
        self.rows = min(max(int(self.area.height() / (2 * em)), 1), 5)
        self.faint = QColor(ink.red(), ink.green(), ink.blue(), 40)

    def text(self, x: float, y: float, text: str, align: Qt.AlignmentFlag, colour: QColor | None = None) -> None:
        """Draw text that is centred vertically on y."""
        width = self.metrics.horizontalAdvance(text)
        self.painter.setPen(colour or self.ink)
        shift = 0 if align == _LEFT else width if align == _RIGHT else width / 2
        self.painter.drawText(QPointF(x - shift, y + self.metrics.ascent() - self.em / 2), text)

    def line(self, points: Sequence[tuple[float, float]], colour: QColor, width: float = 1) -> None:
        self.painter.setPen(QPen(colour, width))
        self.painter.drawPolyline(QPolygonF([QPointF(x, y) for x, y in points]))

    def scale(self, largest: float, title: str, colour: QColor | None = None, right: bool = False) -> float:
        """Draws a vertical axis and gives the pixels for one unit."""
        area, step = self.area, _round_step(largest, self.rows)
        for row in range(self.rows + 1):
            y = area.bottom() - area.height() * row / self.rows
            if not right:
                self.line([(area.left(), y), (area.right(), y)], self.faint if row else self.ink)
            x = area.right() + self.em / 3 if right else area.left() - self.em / 3
            self.text(x, y, number(round(row * step, 6)), _LEFT if right else _RIGHT, colour)
        x = area.right() + 2.8 * self.em if right else area.left() - 2.8 * self.em
        self.text(x, area.top() - 1.2 * self.em, title, _RIGHT if right else _LEFT, colour)
        return float(area.height() / (self.rows * step))

    def durations(self, durations: Sequence[int], unit: float) -> Callable[[int, float], tuple[float, float]]:
        """Draw a logarithmic axis of rising durations, and return what gives the point of a duration and a depth."""
        area = self.area
        low = math.log(durations[0]) - 0.15
        high = math.log(durations[-1]) + 0.15

        def place(minutes: int, mm: float) -> tuple[float, float]:
            return area.left() + area.width() * (math.log(minutes) - low) / (high - low), area.bottom() - mm * unit

        free = -math.inf
        for minutes in durations:
            x, label = place(minutes, 0)[0], duration(minutes)
            self.line([(x, area.bottom()), (x, area.bottom() + self.em / 4)], self.ink)
            if x - (half := self.metrics.horizontalAdvance(label) / 2) > free:
                self.text(x, area.bottom() + 0.85 * self.em, label, _CENTRE)
                free = x + half + self.em / 2
        return place


@dataclass
class HyetographChart:
    """Shows the steps from `low` to `high`. Once painted, it knows where its bars are."""

    data: Series
    zone: Zone
    low: int
    high: int
    #: Steps to stand out, such as the one on the map.
    marked: tuple[int, int] | None = None
    #: Its total is drawn over the rain, and its depth for each bar that it fills exactly.
    gauge: Gauge | None = None
    bars: Bars | None = None
    area: QRectF | None = None

    def _x(self, step: float) -> float:
        area = self.area or QRectF()
        return float(area.left() + area.width() * (step - self.low) / (self.high - self.low))

    def step_at(self, x: float) -> float:
        area = self.area or QRectF(0, 0, 1, 1)
        return float(self.low + (x - area.left()) / max(area.width(), 1) * (self.high - self.low))

    def bar_at(self, x: float) -> int | None:
        if self.bars is None or not self.low <= (step := self.step_at(x)) < self.high:
            return None
        return int(np.searchsorted(self.bars.edges, step, "right")) - 1

    def paint(self, painter: QPainter, rect: QRectF, ink: QColor) -> None:
        canvas, kind = _Canvas(painter, rect, ink, 3), self.data.kind
        area = self.area = canvas.area
        bars = self.bars = bars_of(self.data, self.low, self.high, max(int(area.width() / 2), 1))
        values = np.nan_to_num(bars.values)
        xs = [self._x(edge) for edge in bars.edges.tolist()]
        if self.marked and self.marked[0] < self.high and self.marked[1] > self.low:
            left = self._x(max(self.marked[0], self.low))
            right = self._x(min(self.marked[1], self.high))
            painter.fillRect(QRectF(left, area.top(), max(right - left, 2), area.height()), QColor(255, 200, 0, 80))
        title = "dBZ" if kind.reflectivity else tr("mm in {step}", step=duration(bars.minutes))
        start, end = self.data.span(self.low, self.high)
        own = self.gauge.during(start, end) if self.gauge and not kind.reflectivity else None
        edges = self.data.axis.start(self.data.first + bars.edges.astype(np.int64))
        marks = own.totals(edges[:-1], edges[1:]) if own else np.zeros(0)
        unit = canvas.scale(float(max(values.max(), np.nan_to_num(marks).max(initial=0))), title, RAIN)
        self._paint_bars(canvas, bars, xs, np.maximum(values, 0) * unit)
        for index in np.flatnonzero(marks > 0).tolist():
            canvas.line([(x, area.bottom() - unit * marks[index]) for x in xs[index : index + 2]], GAUGE, canvas.em / 6)
        if not kind.reflectivity:
            totals = np.concatenate([[0], np.cumsum(values)])
            measured = own.total(0, len(own)) or 0 if own else 0
            unit = canvas.scale(float(max(totals.max(), measured)), tr("Sum, mm"), TOTAL, right=True)
            if own:
                self._paint_gauge_total(canvas, own, unit)
            for low, high in stretches(~np.isnan(bars.values)):
                canvas.line(
                    list(zip(xs[low : high + 1], area.bottom() - unit * totals[low : high + 1])), TOTAL, canvas.em / 8
                )
        for time, label in _time_ticks(start, end, max(int(area.width() / (4.2 * canvas.em)), 2), self.zone):
            x = area.left() + area.width() * (time - start) / (end - start)
            canvas.line([(x, area.bottom()), (x, area.bottom() + canvas.em / 4)], ink)
            canvas.text(x, area.bottom() + 0.85 * canvas.em, label, _CENTRE)
        if kind.seam and start < kind.seam.end < end:
            x = area.left() + area.width() * (kind.seam.end - start) / (end - start)
            canvas.line([(x, area.top()), (x, area.bottom())], ink)
            canvas.text(x - canvas.em / 3, area.top() + canvas.em, "RADKLIM", _RIGHT)
            canvas.text(x + canvas.em / 3, area.top() + canvas.em, "RADOLAN", _LEFT)
        self._paint_key(canvas, bars)

    def _paint_gauge_total(self, canvas: _Canvas, own: Series, unit: float) -> None:
        (start, end), area = self.data.span(self.low, self.high), canvas.area
        xs = area.left() + area.width() * np.clip((np.append(own.starts, own.ends[-1]) - start) / (end - start), 0, 1)
        ys = area.bottom() - unit * own.depth(own.running)
        stride = max(len(own) // 2000, 1)
        for low, high in stretches(own.coverage > 0)[:2000]:
            canvas.line([(float(xs[n]), float(ys[n])) for n in (*range(low, high, stride), high)], GAUGE, canvas.em / 8)

    def _paint_bars(self, canvas: _Canvas, bars: Bars, xs: list[float], heights: np.ndarray) -> None:
        area, fill = canvas.area, canvas.painter.fillRect
        for index, (left, right) in enumerate(zip(xs, xs[1:])):
            column = QRectF(left, area.top(), right - left, area.height())
            if bars.unread[index]:
                fill(column, QBrush(GAP, Qt.BrushStyle.BDiagPattern))
            if bars.missing[index]:  # paler where only a part of the bar is missing
                fill(column, QColor(128, 128, 128, int(40 + 70 * bars.missing[index])))
            if heights[index] > 0:
                gap = 0.5 if right - left > 5 else 0
                height = max(float(heights[index]), 1)
                fill(QRectF(left + gap, area.bottom() - height, right - left - 2 * gap, height), RAIN)
            if bars.clutter[index]:
                fill(QRectF(left, area.top(), right - left, canvas.em / 3), CLUTTER)

    def _paint_key(self, canvas: _Canvas, bars: Bars) -> None:
        keys = [
            (bars.missing.any(), QBrush(GAP), tr("Missing")),
            (bars.clutter.any(), QBrush(CLUTTER), tr("Clutter")),
            (bars.unread.any(), QBrush(GAP, Qt.BrushStyle.BDiagPattern), tr("not yet read")),
            (self.gauge is not None, QBrush(GAUGE), f"{tr('Gauge')} {self.gauge.id[:30] if self.gauge else ''}"),
        ]
        em = canvas.em
        x = canvas.area.left() + 5 * canvas.em
        y = canvas.area.top() - 1.2 * canvas.em
        for _, brush, label in (key for key in keys if key[0]):
            canvas.painter.fillRect(QRectF(x, y - 0.35 * em, 0.7 * em, 0.7 * em), brush)
            canvas.text(x + em, y, label, _LEFT)
            x += 1.8 * em + canvas.metrics.horizontalAdvance(label)


def paint_depth_duration(painter: QPainter, rect: QRectF, findings: Sequence[Finding], design_years: float) -> None:
    """Draw the largest sums over KOSTRA's curves, with the tolerance around the curve of the design return period."""
    canvas = _Canvas(painter, rect, QColor("black"), 3.6)
    area = canvas.area
    rated = [(found.minutes, found.design.depths) for found in findings if found.design]
    measured = [(found, found.mm) for found in findings if found.mm is not None]
    tolerance = [(found.minutes, *design_depth(design_years, found.design)) for found in findings if found.design]
    tops = [*(depths[-1] for _, depths in rated), *(mm for _, mm in measured), *(mm + up for _, mm, up in tolerance)]
    unit = canvas.scale(max([1, *tops]), "mm")
    place = canvas.durations([found.minutes for found in findings], unit)
    for minutes, mm, spread in tolerance:
        x, top = place(minutes, mm + spread)
        painter.fillRect(QRectF(x - 0.45 * canvas.em, top, 0.9 * canvas.em, 2 * spread * unit), _TOLERANCE)
    if tolerance:
        x, y = area.left() + canvas.em, area.top() - 1.2 * canvas.em
        painter.fillRect(QRectF(x, y - 0.35 * canvas.em, 0.7 * canvas.em, 0.7 * canvas.em), _TOLERANCE)
        canvas.text(x + canvas.em, y, tr("KOSTRA's tolerance for T = {years} a", years=number(design_years)), _LEFT)
    free = math.inf
    for years, name in zip((1, 5, 20, 100), ("#74a9cf", "#3690c0", "#0570b0", "#023858")) if rated else ():
        points = [place(minutes, depths[YEARS.index(years)]) for minutes, depths in rated]
        for index in range(len(rated) - 1):  # not across durations without a table, where a line would be a guess
            if not any(rated[index][0] < found.minutes < rated[index + 1][0] for found in findings):
                canvas.line(points[index : index + 2], QColor(name), canvas.em / 10)
        for x, y in points:
            canvas.line([(x - canvas.em / 5, y), (x + canvas.em / 5, y)], QColor(name), canvas.em / 6)
        free = min(points[-1][1], free - 0.85 * canvas.em)
        canvas.text(points[-1][0] + canvas.em / 2, free, f"T = {years} a", _LEFT, QColor(name))
    canvas.line([place(found.minutes, mm) for found, mm in measured], TOTAL, canvas.em / 7)
    for found, mm in measured:
        painter.setBrush(QColor("white") if found.lower_bound else TOTAL)
        radius = canvas.em * (0.36 if found.governing else 0.22)
        painter.drawEllipse(QPointF(*place(found.minutes, mm)), radius, radius)
    key = tr("● this event   ○ lower bound")
    canvas.text(area.right() + 3.4 * canvas.em, area.top() - 1.2 * canvas.em, key, _RIGHT, TOTAL)


def paint_design_curves(
    painter: QPainter, rect: QRectF, durations: Sequence[int], years: Sequence[float], values: np.ndarray, unit: str
) -> None:
    """Draw a curve over the duration for each return period. Each has its name at its highest end."""
    ink = painter.pen().color()
    canvas = _Canvas(painter, rect, ink, 4.6)
    place = canvas.durations(durations, canvas.scale(float(values.max()), unit))
    free = math.inf
    end = -1 if values[-1, -1] >= values[0, -1] else 0
    for period, curve in zip(years, values.T.tolist()):
        canvas.line(points := list(map(place, durations, curve)), ink, canvas.em / 12)
        for point in points:
            painter.drawEllipse(QPointF(*point), canvas.em / 14, canvas.em / 14)
        free = min(points[end][1], free - 0.8 * canvas.em)
        canvas.text(canvas.area.right() + canvas.em / 4, free, f"T = {number(period)} a", _LEFT)


def paint_statistics(painter: QPainter, rect: QRectF, depths: Sequence[Depth], design: str) -> None:
    """Draw up to three return periods over the duration, each with its range and with KOSTRA's depths."""
    canvas = _Canvas(painter, rect, QColor("black"), 4.6)
    periods = sorted({each.return_period for each in depths})
    shown = sorted({periods[0], periods[len(periods) // 2], periods[-1]})
    curves = [[depth for depth in depths if depth.return_period == years] for years in shown]
    unit = canvas.scale(max(max(depth.mm_high, depth.mm, depth.kostra_mm or 0) for depth in curves[-1]), "mm")
    place = canvas.durations([depth.minutes for depth in curves[0]], unit)
    em = canvas.em
    free = math.inf
    for curve, colour in zip(curves, map(QColor, ("#0570b0", "#1b7f3b", "#c2410c"))):
        edges = [[place(depth.minutes, mm) for mm in (depth.mm_low, depth.mm_high)] for depth in curve]
        outline = [*(low for low, _ in edges), *(high for _, high in reversed(edges))]
        pale = QColor(colour.red(), colour.green(), colour.blue(), 45)
        painter.setPen(QPen(pale, em if len(curve) == 1 else 0))
        painter.setBrush(pale)
        painter.drawPolygon(QPolygonF([QPointF(*point) for point in outline]))
        canvas.line(points := [place(depth.minutes, depth.mm) for depth in curve], colour, em / 7)
        for depth, point in zip(curve, points):
            painter.setBrush(colour)
            painter.drawEllipse(QPointF(*point), em / 9, em / 9)
            if depth.kostra_mm is not None:
                painter.setBrush(QColor("white"))
                painter.drawEllipse(QPointF(*place(depth.minutes, depth.kostra_mm)), em / 4, em / 4)
        free = min(points[-1][1], free - 0.85 * em)
        label = f"T = {number(curve[0].return_period)} a{'*' * curve[0].extrapolated}"
        canvas.text(points[-1][0] + em / 2, free, label, _LEFT, colour)
    key = [tr("● own estimate, with its range of 95 %")]
    if any(depth.kostra_mm for depth in depths):
        key.append(f"○ {design}")
    canvas.text(canvas.area.left() + em, canvas.area.top() - 1.2 * em, "    ".join(key), _LEFT)
