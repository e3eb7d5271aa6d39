"""Asks for which day, and with which range, the radar sites are wanted."""

from __future__ import annotations

from datetime import date

from qgis.PyQt.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QLabel, QWidget

from ..core.base.errors import RadklimError
from ..core.base.i18n import tr
from ..core.model import times
from .fields import TimeField
from .labels import PlainLabel


class SitesDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Radar sites"))
        self.date, self.reach, self._problem = TimeField(), QComboBox(), PlainLabel()
        self.date.setPlaceholderText(tr("any day"))
        for kilometres in (128, 150, 100, 0):
            self.reach.addItem(f"{kilometres} km" if kilometres else tr("none"), kilometres)
        self._buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        self._buttons.accepted.connect(self.accept)
        self._buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        form.addRow(tr("Operating on"), self.date)
        form.addRow(tr("Range rings"), self.reach)
        form.addRow(QLabel(tr("Without a day, the sites follow the Temporal Controller.")))
        form.addRow(self._problem)
        form.addRow(self._buttons)

    def day(self) -> date | None:
        return times.moment(times.parse_time(self.date.text())).date() if self.date.text().strip() else None

    def range_km(self) -> int:
        return int(self.reach.currentData())

    def accept(self) -> None:
        try:
            self.day()
        except RadklimError as error:
            self._problem.say(str(error), problem=True)
        else:
            super().accept()
