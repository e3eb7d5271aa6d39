"""Small input widgets that our dialog and Processing's dialogs share."""

from __future__ import annotations

import os
import time
from contextlib import suppress
from typing import Any

from qgis.core import QgsApplication, QgsMapLayer, QgsProject
from qgis.PyQt.QtCore import QDate, Qt, pyqtSignal
from qgis.PyQt.QtWidgets import QCalendarWidget, QComboBox, QFileDialog, QLineEdit, QMenu, QWidget, QWidgetAction

from ..core.base.errors import RadklimError
from ..core.base.i18n import language, tr
from ..core.model import times
from ..core.model.frames import SYNTHETIC
from ..core.model.recent import RECENT_PERIODS, recent_period
from ..host import settings
from ..host.time_zones import zone_named
from ..layers.recipes import recipe_of


def choose_files(parent: QWidget) -> list[str]:
    paths, _ = QFileDialog.getOpenFileNames(parent, tr("Composites or archives"), settings.read("folder"))
    if paths:
        settings.write("folder", os.path.dirname(paths[0]))
    return [os.path.normpath(path) for path in paths]


def choose_gauges(parent: QWidget) -> list[str]:
    paths, _ = QFileDialog.getOpenFileNames(parent, tr("Gauges"), settings.read("folder"))
    return [os.path.normpath(path) for path in paths]


def choose_folder(parent: QWidget) -> list[str]:
    if path := QFileDialog.getExistingDirectory(parent, tr("Folder or store"), settings.read("folder")):
        settings.write("folder", os.path.dirname(path))
    return [os.path.normpath(path)] if path else []


def recent_texts(key: str, zone_name: str) -> tuple[str, str]:
    """Return the start and the end of one of the RECENT_PERIODS, as they would be typed."""
    zone = zone_named(zone_name)
    start, end = recent_period(key, int(time.time()) // 60, zone)
    return zone.show(start), zone.show(end)


class TimeField(QLineEdit):
    """Text with a calendar. Qt's own editor would drop times that the machine's zone skips."""

    changed = pyqtSignal()
    #: One of the RECENT_PERIODS has been chosen. They are offered once `offers_periods` is set.
    period_chosen = pyqtSignal(str)
    day_chosen = pyqtSignal()
    offers_periods = False

    def __init__(self) -> None:
        super().__init__()
        self.textChanged.connect(self.changed)
        self.setPlaceholderText(tr("2021-07-14 or 2021-07-14 06:00"))
        self.picker = self.addAction(
            QgsApplication.getThemeIcon("/mIconFieldDate.svg"), QLineEdit.ActionPosition.TrailingPosition
        )
        self.picker.setToolTip(tr("Choose a day"))
        self.picker.triggered.connect(self._show_calendar)

    def value(self) -> str:
        return self.text()

    def set_value(self, value: Any) -> None:
        self.setText(str(value or ""))

    def _show_calendar(self) -> None:
        menu, calendar = QMenu(self), QCalendarWidget()
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        with suppress(RadklimError):
            day = times.moment(times.parse_time(self.text()))
            calendar.setSelectedDate(QDate(day.year, day.month, day.day))
        for key, title in RECENT_PERIODS.items() if self.offers_periods else ():
            menu.addAction(tr(title)).triggered.connect(lambda _=False, key=key: self.period_chosen.emit(key))
        holder = QWidgetAction(menu)
        holder.setDefaultWidget(calendar)
        menu.addAction(holder)
        for signal in (calendar.clicked, calendar.activated):
            signal.connect(self._take_day)
            signal.connect(menu.close)
        menu.popup(self.mapToGlobal(self.rect().bottomLeft()))

    def _take_day(self, day: QDate) -> None:
        hours = self.text().partition(" ")[2]
        self.setText(f"{day.toString('dd.MM.yyyy' if language() == 'de' else 'yyyy-MM-dd')} {hours}".strip())
        self.day_chosen.emit()
        self.editingFinished.emit()


class ChoiceField(QComboBox):
    changed = pyqtSignal()

    def __init__(self, labels: dict[str, str]) -> None:
        super().__init__()
        self.currentIndexChanged.connect(self.changed)
        for option, label in labels.items():
            self.addItem(label, option)

    def value(self) -> str:
        return str(self.currentData())

    def set_value(self, value: Any) -> None:
        value = str(value or "")
        if value and self.findData(value) < 0:  # such as a rare product
            self.addItem(tr("synthetic") if value == SYNTHETIC else value, value)
        self.setCurrentIndex(max(self.findData(value), 0))


def rain_layers() -> list[str]:
    """Return the names of our layers of rain in the project."""
    layers = [node.layer() for node in QgsProject.instance().layerTreeRoot().findLayers()]
    return [layer.name() for layer in layers if (recipe := recipe_of(layer)) and recipe.view == "values"]


class PathsField(QLineEdit):
    """Paths, or the names of loaded layers, separated by semicolons."""

    changed = pyqtSignal()
    #: The user has changed them, and not the program.
    chosen = pyqtSignal()

    def __init__(self, gauges: bool = False) -> None:
        super().__init__()
        self.textEdited.connect(self.chosen)
        self.textChanged.connect(self.changed)
        self.setMaxLength(2**24)
        self._chosen: list[str] = []
        for picture, tip, choose in (
            ("/mActionFileOpen.svg", tr("Add folder…"), choose_folder),
            ("/mIconFile.svg", tr("Add files…"), choose_gauges if gauges else choose_files),
        ):
            action = self.addAction(QgsApplication.getThemeIcon(picture), QLineEdit.ActionPosition.TrailingPosition)
            action.setToolTip(tip)
            action.triggered.connect(lambda _=False, choose=choose: self._take(choose(self)))
        self.layers = self.addAction(
            QgsApplication.getThemeIcon("/mIconRaster.svg"), QLineEdit.ActionPosition.TrailingPosition
        )
        self.layers.setToolTip(tr("Choose a loaded layer"))
        self.layers.setVisible(bool(rain_layers()) and not gauges)
        self.layers.triggered.connect(self._offer_layers)

    def _take(self, paths: list[str]) -> None:
        if paths:
            self.set_paths(paths)
            self.chosen.emit()

    def _offer_layers(self) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for name in rain_layers():
            menu.addAction(name.replace("&", "&&")).triggered.connect(lambda _=False, name=name: self._take([name]))
        menu.popup(self.mapToGlobal(self.rect().bottomLeft()))

    def value(self) -> list[str] | None:
        return self.paths() or None

    def set_value(self, value: Any) -> None:
        entries = [entry for entry in (value if isinstance(value, list) else [value]) if entry]
        self.set_paths([entry.name() if isinstance(entry, QgsMapLayer) else str(entry) for entry in entries])

    def paths(self) -> list[str]:
        if self.text() == "; ".join(self._chosen):  # a name may hold a semicolon
            return self._chosen
        parts = [self.text()] if os.path.exists(self.text()) else self.text().split(";")
        return [part.strip() for part in parts if part.strip()]

    def set_paths(self, paths: list[str]) -> None:
        self._chosen = paths
        self.setText("; ".join(paths))
