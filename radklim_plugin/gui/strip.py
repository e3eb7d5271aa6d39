"""A strip that shows where an input has steps, gaps and parts that are not yet read."""

from __future__ import annotations

import numpy as np
from qgis.PyQt.QtCore import QRectF, Qt
from qgis.PyQt.QtGui import QBrush, QColor, QPainter, QPaintEvent
from qgis.PyQt.QtWidgets import QWidget

from ..core.base.i18n import tr
from ..core.model.timeline import Status, stretches
from ..core.reading.index_parts import UNREAD
from ..report.charts import RAIN
from .labels import text_colour


class Strip(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._status = np.zeros(0, np.uint8)
        self.setFixedHeight(int(2.4 * self.fontMetrics().height()))

    def set_status(self, status: np.ndarray) -> None:
        self._status = status
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        status, em = self._status, self.fontMetrics().height()
        if not len(status):
            return
        there = (status == Status.OK) | (status == Status.EMPTY)
        # Gaps come last and take at least a pixel, so that a single one among years still shows.
        kinds = (
            (there, QBrush(RAIN), tr("there")),
            (status == UNREAD, QBrush(QColor("#909090"), Qt.BrushStyle.BDiagPattern), tr("not yet read")),
            (~there & (status != UNREAD), QBrush(QColor("#f08c00")), tr("absent or damaged")),
        )
        painter, left = QPainter(self), 0.0
        starts = np.arange(min(self.width(), len(status))) * len(status) // min(self.width(), len(status))
        scale = self.width() / len(starts)
        painter.setPen(text_colour(self))
        for steps, brush, label in kinds:
            for low, high in stretches(np.logical_or.reduceat(steps, starts)):
                painter.fillRect(QRectF(low * scale, 0, (high - low) * scale, em), brush)
            painter.fillRect(QRectF(left, 1.5 * em, 0.7 * em, 0.7 * em), brush)
            painter.drawText(int(left + em), int(1.35 * em) + self.fontMetrics().ascent(), label)
            left += 2 * em + self.fontMetrics().horizontalAdvance(label)
        painter.end()
