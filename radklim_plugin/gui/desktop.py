"""The plugin's place in QGIS's window. What it opens is imported on first use, to keep QGIS's start short."""

from __future__ import annotations

import html
import os
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from qgis.core import Qgis, QgsMapLayer, QgsProject
from qgis.gui import QgisInterface
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, QUrl
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtWidgets import QMenu, QPushButton

from ..algorithms.base import icon
from ..core.base.i18n import tr
from ..host import tasks
from ..host.signals import notices
from ..layers.recipes import recipe_of
from .drop_handler import DropHandler
from .questions import Questions, current_layer

if TYPE_CHECKING:
    from .dock import RainDock
    from .loader import Loader
    from .open_dialog import OpenDialog
    from .time_control import TimeControl


class Desktop(QObject):
    def __init__(self, iface: QgisInterface) -> None:
        super().__init__()
        self.iface, self.undo = iface, ExitStack()
        self.undo.callback(sip.delete, self)  # which also ends its connections
        self.questions = Questions(iface)
        self.undo.callback(self.questions.close)
        self._add_menu()
        self.drops = DropHandler(lambda paths: self.loader.open_dropped(paths))
        iface.registerCustomDropHandler(self.drops)
        self.undo.callback(self.drops.close, iface)
        project = QgsProject.instance()
        for signal, slot in (
            (notices.message, self.say),
            (notices.span, self._take_span),
            (notices.spans, self._take_spans),
            (notices.events, self._show_events),
            (notices.report, self._offer_report),
            (iface.layerTreeView().contextMenuAboutToShow, self._extend_context_menu),
            (project.layersAdded, self._notice_layers),
            (project.aboutToBeCleared, tasks.cancel_jobs),
        ):
            self.undo.callback(signal.disconnect, signal.connect(slot))
        self._notice_layers(list(project.mapLayers().values()))

    def close(self) -> None:
        # Drawing may be calling our expression functions.
        self.iface.mapCanvas().stopRendering()
        self.undo.close()

    def _action(self, menu: QMenu, title: str, call: Callable[[], object], picture: str = "") -> Any:
        action = menu.addAction(icon(picture), title) if picture else menu.addAction(title)
        action.triggered.connect(lambda: call())
        return action

    def _add_menu(self) -> None:
        menu = self.menu = QMenu("RADKLIM", self.iface.mainWindow())
        menu.setIcon(icon())
        self.open_action = self._action(menu, tr("Open or download radar rainfall…"), self.open_dialog, "icon")
        self.click_action = self._action(menu, tr("Click for the rain"), lambda: self.dock.start_clicking(), "plot")
        self.click_action.setCheckable(True)
        menu.addSeparator()
        self.questions.fill(menu, self._current_arguments)
        menu.addSeparator()
        self._action(menu, tr("Radar sites…"), self._ask_for_sites)
        centres = menu.addMenu(tr("Longitude and latitude of the cells"))
        centres.aboutToShow.connect(lambda: self.loader.offer_grids(centres))
        self.sample_action = self._action(menu, tr("Open a synthetic sample"), lambda: self.loader.open_sample())
        self.iface.rasterMenu().addMenu(menu)
        self.undo.callback(sip.delete, menu)
        for name, action in (("radklimOpen", self.open_action), ("radklimClick", self.click_action)):
            action.setObjectName(name)
            self.iface.addToolBarIcon(action)
            self.undo.callback(self.iface.removeToolBarIcon, action)

    @cached_property
    def loader(self) -> Loader:
        from .loader import Loader

        return Loader(self.iface, self.time, self._offer_choice)

    @cached_property
    def dialog(self) -> OpenDialog:
        from .open_dialog import OpenDialog

        dialog = OpenDialog(self.iface.mainWindow(), self.loader, self.questions)
        self.undo.callback(dialog.dispose)
        return dialog

    @cached_property
    def dock(self) -> RainDock:
        from .dock import RainDock

        dock = RainDock(self.iface, self.click_action, self.time, self.loader, self.questions)
        self.undo.callback(dock.dispose)
        return dock

    @cached_property
    def time(self) -> TimeControl:
        from .time_control import TimeControl

        control = TimeControl(self.iface)
        self.undo.callback(sip.delete, control)
        return control

    @cached_property
    def _layer_aids(self) -> Any:
        from .layer_aids import LayerAids

        aids = LayerAids(self.iface, self.time, self.loader, self.questions)
        self.undo.callback(aids.dispose)
        return aids

    def open_dialog(self) -> None:
        self.dialog.show()
        self.dialog.raise_()
        self.dialog.activateWindow()

    def _offer_choice(self, paths: Sequence[str]) -> None:
        self.open_dialog()
        self.dialog.show_files(paths)

    def _current_arguments(self) -> dict[str, Any]:
        recipe = recipe_of(current_layer(self.iface))
        return self.questions.arguments_of(recipe) if recipe else {}

    def _ask_for_sites(self) -> None:
        from .sites_dialog import SitesDialog

        dialog = SitesDialog(self.iface.mainWindow())
        if dialog.exec():
            self.loader.add_sites(dialog.day(), dialog.range_km())
        dialog.deleteLater()

    def say(self, text: str, level: Qgis.MessageLevel = Qgis.MessageLevel.Info) -> None:
        seconds = {Qgis.MessageLevel.Critical: 0, Qgis.MessageLevel.Warning: 20}.get(level, 8)
        bar = self.iface.messageBar()
        bar.pushWidget(bar.createMessage("RADKLIM", html.escape(text)), level, seconds)

    def _take_span(self, start: int, end: int, step: int) -> None:
        self.time.set_span(start, end, step)

    def _take_spans(self, spans: list[tuple[int, int]]) -> None:
        self.time.set_spans(spans)

    def _show_events(self, *arguments: Any) -> None:
        self.dock.show_events(*arguments)

    def _offer_report(self, path: str) -> None:
        bar = self.iface.messageBar()
        message = bar.createMessage(
            "RADKLIM", html.escape(tr("The report is written: {file}", file=os.path.basename(path)))
        )
        button = QPushButton(tr("Open PDF"))
        button.clicked.connect(partial(_open_file, path))
        message.layout().addWidget(button)
        bar.pushWidget(message, Qgis.MessageLevel.Success, 0)

    def _notice_layers(self, layers: list[QgsMapLayer]) -> None:
        if any(recipe_of(layer) for layer in layers):
            self._layer_aids.refresh_soon()
            self.time.follow_canvas()

    def _extend_context_menu(self, menu: QMenu) -> None:
        view = self.iface.layerTreeView()
        node = view.currentNode()
        layers = (
            [view.currentLayer()]
            if hasattr(node, "layer")
            else [child.layer() for child in node.findLayers()][-1:]
            if node
            else []
        )
        if layers and layers[0] and (recipe_of(layers[0]) or layers[0].customProperty("radklim/classes")):
            self._layer_aids.extend_menu(menu, layers[0])


def _open_file(path: str, _: bool = False) -> None:
    QDesktopServices.openUrl(QUrl.fromLocalFile(path))
