"""Takes the files that are dropped on QGIS's window if they are DWD's, and leaves all others to QGIS."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qgis.gui import QgisInterface, QgsCustomDropHandler
from qgis.PyQt.QtCore import QTimer

from ..layers.recipes import TIME_PROVIDER

#: Formats that hold no composite, and that are not worth a look.
_FOREIGN = (".shp", ".gpkg", ".tif", ".tiff", ".qgs", ".qgz", ".qlr", ".csv", ".geojson", ".py", ".model3")


class DropHandler(QgsCustomDropHandler):
    def __init__(self, load: Callable[[list[str]], None]) -> None:
        super().__init__()
        self._load = load
        self._paths: list[str] = []
        # QGIS hands the files of one drop over one by one.
        self._timer = QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._finish)

    def handleFileDrop(self, path: str) -> bool:
        if path.lower().endswith(_FOREIGN):
            return False
        from ..core.questions.inspection import is_ours

        if not is_ours(path):
            return False
        self._paths.append(path)
        self._timer.start(50)
        return True

    def customUriProviderKey(self) -> str:
        return TIME_PROVIDER

    def handleCustomUriDrop(self, uri: Any) -> None:
        """Take an item that is dragged from the Browser."""
        self._paths.append(uri.uri)
        self._timer.start(50)

    def _finish(self) -> None:
        paths, self._paths = self._paths, []
        self._load(paths)

    def close(self, iface: QgisInterface) -> None:
        self._timer.stop()
        iface.unregisterCustomDropHandler(self)
