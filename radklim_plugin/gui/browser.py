"""Composites, archives and stores in QGIS's Browser."""

from __future__ import annotations

import html
import os
from collections.abc import Callable, Sequence
from typing import Any

from qgis.core import (
    Qgis,
    QgsApplication,
    QgsBrowserModel,
    QgsDataItem,
    QgsDataItemProvider,
    QgsDirectoryItem,
    QgsMimeDataUtils,
    QgsZipItem,
)
from qgis.gui import QgsDataItemGuiProvider, QgsGui
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QModelIndex, QObject, QPersistentModelIndex, QTimer
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QMenu

from ..algorithms.base import icon
from ..core.base.i18n import tr
from ..layers.recipes import TIME_PROVIDER

#: Seconds for which a file without one of DWD's names is looked at.
_GLANCE = 0.05
_WORTH_A_GLANCE = ("", ".bin", ".gz", ".bz2", ".tgz", ".tar", ".zip", ".asc", ".h5", ".hd5", ".hdf5", ".nc", ".dat")


def _holds_rain(path: str) -> bool:
    from ..core.formats.filenames import hint_of, is_litter
    from ..core.questions.inspection import is_ours
    from ..core.store.manifest import is_store

    if os.path.isdir(path) or is_litter(path):
        return is_store(path)
    return bool(hint_of(path)) or (os.path.splitext(path)[1].lower() in _WORTH_A_GLANCE and is_ours(path, _GLANCE))


class RainItem(QgsDataItem):
    def __init__(self, parent: QgsDataItem | None, path: str) -> None:
        super().__init__(Qgis.BrowserItemType.Custom, parent, os.path.basename(path), path, TIME_PROVIDER)
        self.setState(Qgis.BrowserItemState.Populated)
        self.setToolTip(f"<p>{html.escape(path)}</p>")
        sip.transferto(self, self)  # the Browser owns it, but does not keep Python's half alive

    def icon(self) -> QIcon:
        return icon()

    def hasDragEnabled(self) -> bool:
        return True

    def mimeUris(self) -> list[QgsMimeDataUtils.Uri]:
        uri = QgsMimeDataUtils.Uri()
        uri.layerType, uri.providerKey, uri.name, uri.uri = "custom", TIME_PROVIDER, self.name(), self.path()
        return [uri]


class _Items(QgsDataItemProvider):
    def name(self) -> str:
        return "RADKLIM"

    def capabilities(self) -> Any:
        can = Qgis.DataItemProviderCapability
        return Qgis.DataItemProviderCapabilities(can.Files | can.Directories)

    def handlesDirectoryPath(self, path: str) -> bool:
        return os.path.isdir(os.path.join(path, "precipitation")) and _holds_rain(path)

    def createDataItem(self, path: str, parent: QgsDataItem | None) -> QgsDataItem | None:
        return RainItem(parent, path) if path and _holds_rain(path) else None


class _Actions(QgsDataItemGuiProvider):
    def __init__(self, load: Callable[[list[str]], None]) -> None:
        super().__init__()
        self._load = load

    def name(self) -> str:
        return "RADKLIM"

    def handleDoubleClick(self, item: QgsDataItem, context: Any) -> bool:
        if ours := item.providerKey() == TIME_PROVIDER:
            self._load([item.path()])
        return bool(ours)

    def populateContextMenu(
        self, item: QgsDataItem, menu: QMenu, selected: Sequence[QgsDataItem], context: Any
    ) -> None:
        from ..core.questions.inspection import is_ours

        if isinstance(item, QgsDirectoryItem):
            paths = [item.dirPath()] if is_ours(item.dirPath()) else []
        else:
            paths = [one.path() for one in selected if one.providerKey() == TIME_PROVIDER]
        if paths:
            menu.addAction(icon(), tr("Load as radar rainfall")).triggered.connect(lambda: self._load(paths))


class Browser(QObject):
    """Registers our items, and keeps QGIS's own for the same files from standing in their way."""

    def __init__(self, model: QgsBrowserModel, load: Callable[[list[str]], None]) -> None:
        super().__init__()
        self._model, self._items, self._actions = model, _Items(), _Actions(load)
        self._folders: set[QPersistentModelIndex] = set()
        self._timer = QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._tidy)
        QgsApplication.dataItemProviderRegistry().addProvider(self._items)
        QgsGui.dataItemGuiProviderRegistry().addProvider(self._actions)
        model.rowsInserted.connect(self._note)

    def close(self) -> None:
        QgsGui.dataItemGuiProviderRegistry().removeProvider(self._actions)
        QgsApplication.dataItemProviderRegistry().removeProvider(self._items)
        sip.delete(self)

    def _note(self, parent: QModelIndex) -> None:
        self._folders.add(QPersistentModelIndex(parent))
        self._timer.start(0)

    def _tidy(self) -> None:
        """QGIS takes every tar and zip for its own without asking us, and lists HDF5 and ASCII grids as raw rasters."""
        folders, self._folders = self._folders, set()
        for index in folders:
            if not isinstance(folder := self._model.dataItem(QModelIndex(index)), QgsDirectoryItem):
                continue
            # Not by `children()`, whose items Python would delete.
            parent = QModelIndex(index)
            children = [
                self._model.dataItem(self._model.index(row, 0, parent)) for row in range(self._model.rowCount(parent))
            ]
            ours = {child.path() for child in children if child.providerKey() == TIME_PROVIDER}
            for child in children:
                path = os.path.join(folder.dirPath(), child.name()).replace(os.sep, "/")
                if isinstance(child, QgsZipItem) and path not in ours and _holds_rain(path):
                    ours.add(path)
                    folder.addChildItem(item := RainItem(folder, path), True)
                    sip.transferto(item, item)
                if child.providerKey() != TIME_PROVIDER and {path, child.path()} & ours:
                    folder.deleteChildItem(child)
