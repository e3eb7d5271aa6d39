"""The plugin's place in QGIS's window. What it opens is imported on first use, to keep QGIS's start short."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from functools import cached_property
from typing import TYPE_CHECKING, Any

from qgis.core import Qgis, QgsLayerTreeGroup, QgsMapLayer, QgsProject
from qgis.gui import QgisInterface, QgsGui
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, QTimer
from qgis.PyQt.QtWidgets import QMenu, QWidget

from ..algorithms.base import KEYWORDS, icon
from ..core.base.errors import RadklimError
from ..core.base.i18n import tr
from ..host import tasks
from ..host.signals import notices
from ..layers import on_show
from ..layers.project_hooks import ProjectHooks
from ..layers.recipes import recipe_of
from ..layers.tree import RESULT, keep_out_of_our_groups
from . import parameter_widgets
from .advice import Advice
from .browser import Browser
from .drop_handler import DropHandler
from .prefilling import arguments_of
from .questions import FIRST, Questions
from .ways_in import Locator, SourcePage

if TYPE_CHECKING:
    from .design_click import DesignDialog
    from .dock import RainDock
    from .following import Following
    from .gauge_dialog import GaugeDialog
    from .loader import Loader
    from .open_panel import OpenDialog
    from .time_control import TimeControl


_OUR_MARKS = ("radklim/classes", "radklim/style", "radklim/legend", RESULT)


def _show_manual() -> None:
    from ..host.manual import show_manual

    show_manual()


class Desktop(QObject):
    def __init__(self, iface: QgisInterface, hooks: ProjectHooks) -> None:
        super().__init__()
        self.iface, self.undo, self._hooks = iface, ExitStack(), hooks
        hooks.interactive = True
        self.undo.callback(sip.delete, self)  # which also ends its connections
        self.questions = Questions(iface)
        self.undo.callback(self.questions.close)
        self._advice = Advice(self, iface, lambda path: self.loader.open_dropped([path]), self._make_permanent)
        self._add_menu()
        self._add_ways_in()
        self._looking = QTimer(self)
        self._looking.setSingleShot(True)
        self._looking.timeout.connect(self._name_moved_data)
        project = QgsProject.instance()
        for signal, slot in (
            (notices.message, self._advice.say),
            (notices.span, self._take_span),
            (notices.spans, self._take_spans),
            (notices.events, self._show_events),
            (notices.offer, self._advice.offer_in_view),
            (notices.stored, self._advice.offer_store),
            (QgsGui.historyProviderRegistry().entryAdded, self._advice.notice_outside_tool),
            (iface.layerTreeView().contextMenuAboutToShow, self._extend_context_menu),
            (project.layersAdded, self._notice_layers),
            (project.layerTreeRegistryBridge().addedLayersToLayerTree, self._notice_users_layers),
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
        self._action(menu, tr("Download last night's storm…"), self._offer_last_night)
        self.questions.add(menu, FIRST, self._current_arguments)
        self.design_action = self._action(menu, tr("Click for the design rain"), lambda: self.design.start_clicking())
        self.design_action.setCheckable(True)
        self._action(menu, tr("Bring in gauges") + "…", self._bring_in_gauges)
        more = self.questions.add_submenus(menu, self._current_arguments)
        menu.addSeparator()
        self._action(more, tr("Radar sites…"), self._ask_for_sites)
        centres = more.addMenu(tr("Longitude and latitude of the cells"))
        centres.aboutToShow.connect(lambda: self.loader.offer_grids(centres))
        self.sample_action = self._action(menu, tr("Open a synthetic sample"), lambda: self.loader.open_sample())
        self._action(menu, tr("Help"), _show_manual)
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
        from .open_panel import OpenDialog

        dialog = OpenDialog(self.iface.mainWindow(), self.loader, self.questions)
        self.undo.callback(dialog.dispose)
        return dialog

    @cached_property
    def dock(self) -> RainDock:
        from .dock import RainDock

        dock = RainDock(self.iface, self.click_action, self.time, self.loader, self.questions)
        self.following.changed.connect(dock.follow_the_rain_on_show)
        dock.gauges_wanted.connect(self._bring_in_gauges)
        self.undo.callback(dock.dispose)
        return dock

    @cached_property
    def design(self) -> DesignDialog:
        from .design_click import DesignDialog

        dialog = DesignDialog(self.iface, self.design_action, self.questions, self._current_arguments)
        self.undo.callback(dialog.dispose)
        return dialog

    @cached_property
    def gauge_dialog(self) -> GaugeDialog:
        from .gauge_dialog import GaugeDialog

        dialog = GaugeDialog(self.iface)
        dialog.download_wanted.connect(
            lambda: self.questions.ask("gauges", {**self._current_arguments(), "DOWNLOAD": True})
        )
        dialog.brought.connect(self._draw_gauges)
        self.undo.callback(dialog.dispose)
        return dialog

    def _draw_gauges(self, layer: QgsMapLayer) -> None:
        if "dock" in vars(self):
            self.dock.show_gauges(layer)

    def _bring_in_gauges(self) -> None:
        self.gauge_dialog.show()
        self.gauge_dialog.raise_()

    @cached_property
    def time(self) -> TimeControl:
        from .time_control import TimeControl

        control = TimeControl(self.iface)
        self.undo.callback(sip.delete, control)
        return control

    @cached_property
    def following(self) -> Following:
        from .following import Following

        following = Following(self.time)
        self.undo.callback(sip.delete, following)
        return following

    @cached_property
    def _layer_menu(self) -> Any:
        from .layer_menu import LayerMenu

        return LayerMenu(self.iface, self.time, self.following, self.loader, self.questions, self._hooks)

    @cached_property
    def _signs(self) -> Any:
        from .layer_signs import LayerSigns

        signs = LayerSigns(
            self.iface.layerTreeView(), self.time, lambda layer: self._make_permanent(layer.id()), self.following.show
        )
        self.undo.callback(signs.dispose)
        return signs

    def _panel(self, parent: QWidget) -> QWidget:
        from .open_panel import OpenPanel

        return OpenPanel(parent, self.loader, self.questions)

    def _add_ways_in(self) -> None:
        def load(paths: list[str]) -> None:
            self.loader.open_dropped(paths)

        self.drops, page = DropHandler(load), SourcePage(self._panel)
        self.iface.registerCustomDropHandler(self.drops)
        self.undo.callback(self.drops.close, self.iface)
        self.undo.callback(Browser(self.iface.browserModel(), load).close)
        QgsGui.sourceSelectProviderRegistry().addProvider(page)
        self.undo.callback(page.close)
        menus = [self.menu, *(action.menu() for action in self.menu.actions() if action.menu())]
        actions = [each for menu in menus for each in menu.actions() if each.isEnabled()]
        actions = [action for action in actions if not action.isSeparator() and not action.menu()]
        locator = Locator([(action.text(), " ".join(KEYWORDS), action.trigger) for action in actions])
        self.iface.registerLocatorFilter(locator)
        self.undo.callback(self.iface.deregisterLocatorFilter, locator)
        parameter_widgets.register(self.undo)

    def open_dialog(self) -> None:
        self.dialog.show()
        self.dialog.raise_()
        self.dialog.activateWindow()

    def _offer_last_night(self) -> None:
        self.open_dialog()
        self.dialog.panel.show_last_day()

    def _offer_choice(self, paths: Sequence[str]) -> None:
        self.open_dialog()
        self.dialog.panel.show_files(paths)

    def _current_arguments(self) -> dict[str, Any]:
        recipe = on_show.input_of(on_show.rain_on_show(QgsProject.instance()))
        return arguments_of(recipe) if recipe else {}

    def _ask_for_sites(self) -> None:
        from .sites_dialog import SitesDialog

        dialog = SitesDialog(self.iface.mainWindow())
        if dialog.exec():
            self.loader.add_sites(dialog.day(), dialog.range_km())
        dialog.deleteLater()

    def _take_span(self, start: int, end: int, step: int) -> None:
        self.time.set_span(start, end, step)

    def _take_spans(self, spans: list[tuple[int, int]]) -> None:
        self.time.set_spans(spans)

    def _show_events(self, *arguments: Any) -> None:
        self.dock.show_events(*arguments)

    def _notice_layers(self, layers: list[QgsMapLayer]) -> None:
        if any(recipe_of(layer) or on_show.is_rain(layer) for layer in layers):
            self._signs.refresh_soon()
            self.time.follow_canvas()
            self._looking.start(0)
        for layer in layers:
            self._advice.notice_raw(layer)

    def _notice_users_layers(self, layers: list[QgsMapLayer]) -> None:
        for layer in layers:
            if not recipe_of(layer) and keep_out_of_our_groups(layer):
                self.iface.setActiveLayer(layer)

    def _name_moved_data(self) -> None:
        from .moved_data import name_moved_data

        name_moved_data(self.iface.mainWindow(), self._hooks)

    def _make_permanent(self, layer_id: str, then: Callable[[QgsMapLayer], None] | None = None) -> None:
        try:
            if layer := QgsProject.instance().mapLayer(layer_id):
                self._layer_menu.make_permanent(layer, then=then)
        except RadklimError as error:
            self._advice.say(str(error), Qgis.MessageLevel.Critical)

    def _extend_context_menu(self, menu: QMenu) -> None:
        node = self.iface.layerTreeView().currentNode()
        group = node if isinstance(node, QgsLayerTreeGroup) else None
        layers = (
            [child.layer() for child in group.findLayers()] if group is not None else [node.layer()] if node else []
        )
        ours = [layer for layer in layers if layer and (recipe_of(layer) or any(map(layer.customProperty, _OUR_MARKS)))]
        if ours and (group is None or any(key.startswith("radklim") for key in group.customProperties())):
            main = next((layer for layer in ours if on_show.is_rain(layer)), ours[-1])
            self._layer_menu.extend(menu, main, group)
