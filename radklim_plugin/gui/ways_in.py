"""Our page in the Data Source Manager, and our entries in the locator."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from qgis.core import QgsLocatorFilter, QgsLocatorResult
from qgis.gui import QgsAbstractDataSourceWidget, QgsGui, QgsSourceSelectProvider
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QVBoxLayout, QWidget

from ..algorithms.base import icon
from ..core.base.i18n import tr
from ..layers.recipes import TIME_PROVIDER

#: A title, further words by which it is found, and what choosing it does.
Entry = tuple[str, str, Callable[[], object]]


class SourcePage(QgsSourceSelectProvider):
    def __init__(self, make_panel: Callable[[QWidget], Any]) -> None:
        super().__init__()
        self._make_panel = make_panel
        self._pages: list[QgsAbstractDataSourceWidget] = []

    def providerKey(self) -> str:
        return TIME_PROVIDER

    def text(self) -> str:
        return tr("Radar rainfall")

    def toolTip(self) -> str:
        return tr("Radar rainfall (RADKLIM, RADOLAN)")

    def icon(self) -> QIcon:
        return icon()

    def ordering(self) -> int:
        return int(QgsSourceSelectProvider.Ordering.OrderLocalProvider) + 25  # after Raster

    def createDataSourceWidget(self, parent: Any = None, flags: Any = Qt.WindowType.Widget, mode: Any = None) -> Any:
        page = QgsAbstractDataSourceWidget(parent, flags, mode)
        panel = self._make_panel(page)
        panel.setObjectName("radklimSourcePage")
        panel.done.connect(page.rejected)  # which closes the manager
        QVBoxLayout(page).addWidget(panel)
        self._pages.append(page)
        return page

    def close(self) -> None:
        pages = self._pages
        QgsGui.sourceSelectProviderRegistry().removeProvider(self)
        for page in pages:
            if not sip.isdeleted(page) and (panel := page.findChild(QWidget, "radklimSourcePage")):
                panel.files.clear()
                sip.delete(panel)


class Locator(QgsLocatorFilter):
    def __init__(self, entries: Sequence[Entry]) -> None:
        super().__init__()
        self._entries = entries

    def clone(self) -> Locator:
        return Locator(self._entries)

    def name(self) -> str:
        return "radklim"

    def displayName(self) -> str:
        return "RADKLIM"

    def prefix(self) -> str:
        return "dwd"

    def priority(self) -> Any:
        return QgsLocatorFilter.Priority.High

    def flags(self) -> Any:
        return QgsLocatorFilter.Flags(QgsLocatorFilter.Flag.FlagFast)

    def fetchResults(self, text: str, context: Any, feedback: Any) -> None:
        words = text.lower().split()
        for index, (title, keywords, _) in enumerate(self._entries):
            if (context.usingPrefix or len(text) > 2) and all(word in f"{title} {keywords}".lower() for word in words):
                result = QgsLocatorResult(self, title, index)
                result.icon, result.score = icon(), 1 - index / len(self._entries)
                self.resultFetched.emit(result)

    def triggerResult(self, result: QgsLocatorResult) -> None:
        next(call for title, _, call in self._entries if title == result.displayString)()
