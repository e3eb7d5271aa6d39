"""A label for text that may come from users or files."""

from __future__ import annotations

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QColor, QPalette
from qgis.PyQt.QtWidgets import QLabel, QSizePolicy, QWidget


def text_colour(widget: QWidget) -> QColor:
    """Return the theme's text colour. QGIS's themes colour labels, but leave a plain widget's palette alone."""
    if not (label := widget.findChild(QLabel, "ink")):
        label = QLabel(widget)
        label.setObjectName("ink")
        label.hide()
    label.ensurePolished()
    return label.palette().color(QPalette.ColorRole.WindowText)


def alarm_colour(widget: QWidget) -> QColor:
    """Return a red that can be read in light and in dark themes."""
    dark = text_colour(widget).lightness() > 128
    return QColor("#ff8a80" if dark else "#b3261e")


class PlainLabel(QLabel):
    def __init__(self) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        policy = self.sizePolicy()
        policy.setHorizontalPolicy(QSizePolicy.Policy.Ignored)  # a long path must not widen the window
        self.setSizePolicy(policy)

    def say(self, text: str, problem: bool = False) -> None:
        self.setText(text)
        self.setStyleSheet(f"color: {alarm_colour(self.parentWidget() or self).name()}" if problem else "")
