"""Takes the files that are dropped on QGIS's window if they are DWD's, and leaves all others to QGIS."""

from __future__ import annotations

from collections.abc import Callable

from qgis.gui import QgisInterface, QgsCustomDropHandler
from qgis.PyQt.QtCore import QTimer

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

    def _finish(self) -> None:
        paths, self._paths = self._paths, []
        self._load(paths)

    def close(self, iface: QgisInterface) -> None:
        self._timer.stop()
        iface.unregisterCustomDropHandler(self)
