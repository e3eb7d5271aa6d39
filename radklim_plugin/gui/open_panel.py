"""The one entry point: local files or DWD's server, and how to show them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis.core import QgsProject
from qgis.gui import QgsGui
from qgis.PyQt import sip
from qgis.PyQt.QtCore import pyqtSignal, pyqtSlot
from qgis.PyQt.QtGui import QDragEnterEvent, QDropEvent, QHideEvent
from qgis.PyQt.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QGroupBox,
    QHBoxLayout,
    QLabel,
    QMenu,
    QPushButton,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from ..core.base.i18n import tr
from ..core.reading.selection import Selection
from ..host import settings
from ..host.manual import show_manual
from ..host.signals import notices
from ..layers import captions, styles
from .download_page import DownloadPage
from .files_page import FilesPage
from .loader import Loader
from .questions import Questions


class OpenPanel(QWidget):
    """The content of our dialog, and of our page in the Data Source Manager."""

    #: The user has loaded something, has turned to an algorithm, or has pressed Close.
    done = pyqtSignal()

    def __init__(self, parent: QWidget | None, loader: Loader, questions: Questions) -> None:
        super().__init__(parent)
        self._loader = loader
        self.setAcceptDrops(True)
        self.files, self.download, self.tabs = FilesPage(), DownloadPage(), QTabWidget()
        self.tabs.addTab(self.files, tr("&Files"))
        self.tabs.addTab(self.download, tr("&Download from DWD"))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close | QDialogButtonBox.StandardButton.Help)
        buttons.helpRequested.connect(show_manual)
        self.load = buttons.addButton(tr("&Load"), QDialogButtonBox.ButtonRole.AcceptRole)
        self.analyse = buttons.addButton(tr("&Analyse"), QDialogButtonBox.ButtonRole.ActionRole)
        self.analyse.setMenu(QMenu(self))
        questions.fill(self.analyse.menu(), self._arguments)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.tabs, 1)
        layout.addWidget(self._options())
        layout.addWidget(buttons)
        for button in self.findChildren(QPushButton):
            button.setAutoDefault(False)
        notices.options.connect(self._show_options)
        buttons.accepted.connect(self._load)
        buttons.rejected.connect(self.done)
        for signal in (self.files.changed, self.download.changed, self.tabs.currentChanged):
            signal.connect(self._update_buttons)
        self._update_buttons()

    def _options(self) -> QGroupBox:
        box, row = QGroupBox(tr("Display")), QHBoxLayout()
        titles = {
            **{view: tr(title) for view, title in styles.MASK_TITLES.items()},
            "sites": tr("Radar sites"),
            "rings": tr("Range rings"),
        }
        self.views = {view: QCheckBox(title) for view, title in titles.items()}
        for tick in self.views.values():
            tick.clicked.connect(self._remember_views)
            row.addWidget(tick)
        row.addStretch()
        grid = QGridLayout(box)
        grid.addLayout(row, 0, 0, 1, 6)
        choices: list[tuple[str, str, dict[Any, str]]] = [
            ("clutter_missing", tr("Clutter"), {False: tr("Keep the value"), True: tr("Treat as missing")}),
            ("palette", tr("Colours"), {name: tr(title) for name, title in styles.PALETTES.items()}),
            ("zone", tr("Time zone"), {zone: zone for zone in settings.ZONES}),
        ]
        self.choices: dict[str, QComboBox] = {}
        for column, (name, title, options) in enumerate(choices):
            label, choice = QLabel(title), QComboBox()
            label.setBuddy(choice)
            for value, text in options.items():
                choice.addItem(text, value)
            choice.activated.connect(lambda _, name=name: self._remember(name))
            grid.addWidget(label, 1, 2 * column)
            grid.addWidget(choice, 1, 2 * column + 1)
            grid.setColumnStretch(2 * column + 1, 1)
            self.choices[name] = choice
        return box

    @pyqtSlot()
    def _show_options(self) -> None:
        """The dialog and the Data Source Manager each have a panel, and both show what is remembered."""
        views = settings.read("views").split(",")
        for view, tick in self.views.items():
            tick.setChecked(view in views)
        for name, choice in self.choices.items():
            choice.setCurrentIndex(max(choice.findData(settings.read(name)), 0))

    def showEvent(self, event: Any) -> None:
        self._show_options()
        super().showEvent(event)

    def _remember_views(self) -> None:
        settings.write("views", ",".join(view for view, tick in self.views.items() if tick.isChecked()))
        notices.options.emit()

    def _remember(self, name: str) -> None:
        settings.write(name, self.choices[name].currentData())
        notices.options.emit()
        if name == "zone":
            captions.set_zone(QgsProject.instance(), settings.read("zone"))
            self.files.show_rows()
            self.download.look_up()

    def _arguments(self) -> dict[str, Any]:
        arguments = {**self.files.arguments(), "CLUTTER": int(settings.read("clutter_missing"))}
        self.done.emit()
        return arguments

    def _update_buttons(self) -> None:
        local = self.tabs.currentWidget() is self.files
        self.load.setText(tr("&Load") if local else tr("Download and &load"))
        self.load.setEnabled(self.tabs.currentWidget().ready)
        self.analyse.setVisible(local)
        self.analyse.setEnabled(self.files.ready)

    def _load(self) -> None:
        if self.tabs.currentWidget() is self.download:
            self.download.fetch(self._load_series)
        elif self.files.through_time:
            self._load_series(self.files.paths, self.files.selection)
        else:
            self._loader.open_each(self.files.paths)
            self.done.emit()

    def _load_series(self, paths: list[str], selection: Selection) -> None:
        self.done.emit()
        self._loader.open_series(paths, selection)

    def show_files(self, paths: Sequence[str]) -> None:
        self.tabs.setCurrentWidget(self.files)
        self.files.add(paths)

    def show_last_day(self) -> None:
        self.tabs.setCurrentWidget(self.download)
        self.download.take_last_day()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.show_files([url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile()])
        event.acceptProposedAction()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self.files.clear()
        super().hideEvent(event)


class OpenDialog(QDialog):
    def __init__(self, parent: QWidget | None, loader: Loader, questions: Questions) -> None:
        super().__init__(parent)
        self.setObjectName("radklimOpenDialog")
        self.setWindowTitle(tr("Radar rainfall (RADKLIM, RADOLAN)"))
        self.panel = OpenPanel(self, loader, questions)
        QVBoxLayout(self).addWidget(self.panel)
        self.panel.load.setDefault(True)
        self.panel.done.connect(self.hide)
        em = self.fontMetrics().height()
        self.resize(54 * em, 33 * em)
        QgsGui.enableAutoGeometryRestore(self)

    def dispose(self) -> None:
        self.panel.files.clear()
        sip.delete(self)
