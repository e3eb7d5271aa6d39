"""The hyetograph as a widget: values on hover, zoom by wheel or drag, and a click for the time."""

from __future__ import annotations

import math

from qgis.PyQt.QtCore import QPoint, QRect, QRectF, Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor, QImage, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QWheelEvent
from qgis.PyQt.QtWidgets import QRubberBand, QToolTip, QWidget

from ..core.base.i18n import number, tr
from ..report.charts import HyetographChart
from .labels import text_colour

_FEWEST_STEPS = 6


class Plot(QWidget):
    #: The index of a step.
    picked = pyqtSignal(int)
    zoomed = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self.chart: HyetographChart | None = None
        self._pressed: int | None = None
        self._band = QRubberBand(QRubberBand.Shape.Rectangle, self)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumSize(16 * self.fontMetrics().height(), 8 * self.fontMetrics().height())
        self.setAccessibleName(tr("Hyetograph"))

    def zoom(self, low: float, high: float) -> None:
        if chart := self.chart:
            count = len(chart.data)
            width = min(max(round(high - low), _FEWEST_STEPS), count)
            chart.low = min(max(round((low + high - width) / 2), 0), count - width)
            chart.high = chart.low + width
            self.update()
            self.zoomed.emit()

    def show_all(self) -> None:
        self.zoom(0, len(self.chart.data) if self.chart else 0)

    def paintEvent(self, event: QPaintEvent) -> None:
        painter, ink = QPainter(self), text_colour(self)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if self.chart:
            self.chart.paint(painter, QRectF(self.rect()), ink)
        painter.end()

    def image(self, caption: str) -> QImage:
        image = QImage(1800, 760, QImage.Format.Format_RGB32)
        image.fill(QColor("white"))
        painter, font = QPainter(image), self.font()
        font.setPixelSize(24)
        painter.setFont(font)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.drawText(QRect(20, 15, 1760, 110), int(Qt.TextFlag.TextWordWrap), caption)
        if chart := self.chart:
            HyetographChart(chart.data, chart.zone, chart.low, chart.high).paint(
                painter, QRectF(20, 120, 1760, 625), QColor("black")
            )
        painter.end()
        return image

    def describe(self, x: float) -> str:
        chart = self.chart
        if not chart or not (bars := chart.bars) or (index := chart.bar_at(x)) is None:
            return ""
        kind, value = chart.data.kind, float(bars.values[index])
        marks = (
            (tr("not yet read"), bars.unread),
            (tr("missing") if math.isnan(value) else tr("incomplete"), bars.missing),
            (tr("Clutter"), bars.clutter),
        )
        parts = [] if math.isnan(value) else [f"{number(value, max(kind.decimals, 1))} {kind.unit}"]
        span = chart.zone.span(*chart.data.span(*bars.edges[index : index + 2].tolist()))
        return f"{span}\n{', '.join(parts + [text for text, flags in marks if flags[index]])}"

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._pressed = event.pos().x()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        x = event.pos().x()
        if self._pressed is not None and abs(x - self._pressed) > 4:
            self._band.setGeometry(QRect(QPoint(self._pressed, 0), QPoint(x, self.height())).normalized())
            self._band.show()
        else:
            QToolTip.showText(self.mapToGlobal(event.pos()), self.describe(x), self)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        pressed, self._pressed, x, chart = self._pressed, None, event.pos().x(), self.chart
        self._band.hide()
        if pressed is None or not chart or not chart.bars:
            return
        if abs(x - pressed) > 4:
            self.zoom(*sorted(chart.step_at(end) for end in (pressed, x)))
        elif (index := chart.bar_at(x)) is not None:
            low, high = chart.bars.edges[index : index + 2].tolist()
            self.picked.emit(chart.data.peak(low, high) or low)

    def _scale(self, factor: float, centre: float) -> None:
        if chart := self.chart:
            self.zoom(centre - (centre - chart.low) * factor, centre + (chart.high - centre) * factor)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.chart:
            self._scale(0.7 ** (event.angleDelta().y() / 120), self.chart.step_at(event.position().x()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        chart, key = self.chart, event.key()
        if chart and key in (Qt.Key.Key_Plus, Qt.Key.Key_Minus):
            self._scale(0.5 if key == Qt.Key.Key_Plus else 2, (chart.low + chart.high) / 2)
        elif chart and key in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            shift = max((chart.high - chart.low) // 4, 1) * (1 if key == Qt.Key.Key_Right else -1)
            self.zoom(chart.low + shift, chart.high + shift)
        else:
            super().keyPressEvent(event)
