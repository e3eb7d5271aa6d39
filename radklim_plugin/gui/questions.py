"""Lists the algorithms in menus, and opens their dialogs."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable
from typing import Any

from qgis.core import QgsApplication
from qgis.gui import QgisInterface
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QCoreApplication, QEventLoop
from qgis.PyQt.QtWidgets import QMenu

from ..algorithms.base import SECTIONS
from ..algorithms.provider import ALGORITHMS
from ..core.base.errors import RadklimError
from ..core.base.i18n import tr
from ..host import offers
from ..host.signals import tell
from .offers import show_offer
from .prefilling import prefilled, remember

#: What people come for, besides their town's years. The rest is one level down.
FIRST = ("report", "zonal", "export")
#: These are reached through dialogs of our own.
_NOT_IN_MENUS = ("download", "gauges", "sites")
#: A value in one of these changes the answer or uses the network, so it is not folded away.
_SEEN_IF_FILLED = ("AREA", "GAUGES", "DOWNLOAD_KOSTRA")

ArgumentSource = Callable[[], dict[str, Any]]


def _keys_of(section: str) -> list[str]:
    return [each.key for each in ALGORITHMS if each.section == section and each.key not in FIRST + _NOT_IN_MENUS]


def _algorithm(key: str) -> Any:
    return QgsApplication.processingRegistry().algorithmById(f"radklim:{key}")


class Questions:
    def __init__(self, iface: QgisInterface) -> None:
        self._iface = iface
        self.dialogs: list[Any] = []
        offers.listeners.append(show_offer)

    def add(self, menu: QMenu, keys: Iterable[str], arguments: ArgumentSource) -> None:
        for key in keys:
            action = menu.addAction(_algorithm(key).displayName() + "…")
            action.triggered.connect(lambda _=False, key=key: self._ask_with(key, arguments))

    def add_submenus(self, menu: QMenu, arguments: ArgumentSource) -> QMenu:
        """Add the town's years and all less usual algorithms. Return the submenu of the latter."""
        self.add(menu.addMenu(tr(SECTIONS["decades"])), _keys_of("decades"), arguments)
        more = menu.addMenu(tr("More tools"))
        for section, title in SECTIONS.items():
            if section != "decades":
                more.addSeparator()
                more.addAction(tr(title)).setEnabled(False)  # Windows does not draw the title of a menu's section
                self.add(more, _keys_of(section), arguments)
        return more

    def fill(self, menu: QMenu, arguments: ArgumentSource) -> None:
        self.add(menu, FIRST, arguments)
        self.add_submenus(menu, arguments)

    def _ask_with(self, key: str, arguments: ArgumentSource) -> None:
        try:
            self.ask(key, arguments())
        except RadklimError as error:
            tell(str(error))

    def ask(self, key: str, arguments: dict[str, Any]) -> Any:
        """Open an algorithm's dialog, and return it."""
        from qgis import processing

        if not hasattr(processing, "createAlgorithmDialog"):
            tell(tr("Switch on the core plugin “Processing” first."))
            return None
        algorithm = _algorithm(key).create()
        given = prefilled(key, arguments, self._iface)
        given = {name: value for name, value in given.items() if algorithm.parameterDefinition(name)}
        algorithm.also_shown = [name for name in _SEEN_IF_FILLED if given.get(name)]
        dialog = processing.createAlgorithmDialog(algorithm, given)
        if key == "store":
            from .store_size import StoreSize

            StoreSize(dialog)
        dialog.algorithmAboutToRun.connect(lambda _: remember(dialog.createProcessingParameters()))
        self.dialogs = [*(other for other in self.dialogs if not sip.isdeleted(other)), dialog]
        dialog.show()
        if (window := dialog.window()) is not self._iface.mainWindow():  # since QGIS 4.2 it may be docked
            main, em = self._iface.mainWindow(), window.fontMetrics().height()
            width, height = min(58 * em, int(0.8 * main.width())), int(0.85 * main.height())
            window.resize(max(window.width(), width), max(window.height(), height))
        return dialog

    def close(self) -> None:
        """Close and delete the dialogs. At QGIS's exit, a field for a point would crash if it outlived the map."""
        offers.listeners.clear()
        deadline = time.monotonic() + 2
        for dialog in self.dialogs:
            while not sip.isdeleted(dialog) and dialog.cancelButton().isEnabled() and time.monotonic() < deadline:
                QCoreApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)  # its run ends
            if not sip.isdeleted(dialog):
                (dialog if dialog.window() is self._iface.mainWindow() else dialog.window()).close()
                if not dialog.cancelButton().isEnabled():
                    sip.delete(dialog)
        self.dialogs.clear()
