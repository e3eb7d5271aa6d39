"""Messages above the map, and buttons in them that take the user's next step."""

from __future__ import annotations

import html
import os
from collections.abc import Callable
from functools import partial
from typing import Any

from qgis.core import Qgis, QgsMapLayer, QgsProject
from qgis.gui import QgisInterface, QgsGui
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QDateTime, QObject, QTimer, pyqtSlot
from qgis.PyQt.QtWidgets import QApplication, QPushButton

from ..core.base.i18n import tr
from ..host.open_files import file_of
from ..layers.recipes import recipe_of

_OPENED_RAW = (".hdf5", ".hd5", ".h5", "-hd5", ".asc", ".nc")
#: Processing's providers that start other programs.
_OUTSIDE = ("gdal", "grass", "grass7", "saga", "sagang", "otb")


def _algorithm_dialogs() -> list[Any]:
    """Return Processing's open dialogs. Since QGIS 4.2 they may be docked, and then are no windows."""
    return [widget for widget in QApplication.allWidgets() if widget.isVisible() and hasattr(widget, "runButton")]


def _use_instead(dialog: Any, old_id: str, old_source: str, layer: QgsMapLayer) -> None:
    """Give a dialog this layer wherever it has the one that was in memory."""
    if dialog is not None and not sip.isdeleted(dialog) and hasattr(dialog, "setParameters"):
        values = dialog.createProcessingParameters().items()
        dialog.setParameters({name: layer.id() for name, value in values if value in (old_id, old_source)})


class Advice(QObject):
    def __init__(
        self, parent: QObject, iface: QgisInterface, load: Callable[[str], None], make_permanent: Callable[..., None]
    ) -> None:
        """`make_permanent` takes a layer's id, and what to call with the layer that takes its place."""
        super().__init__(parent)
        self._bar = iface.messageBar()
        self._load = load
        self._make_permanent = make_permanent

    def say(self, text: str, level: Qgis.MessageLevel = Qgis.MessageLevel.Info) -> None:
        seconds = {Qgis.MessageLevel.Critical: 0, Qgis.MessageLevel.Warning: 20}.get(level, 8)
        self._bar.pushWidget(self._bar.createMessage("RADKLIM", html.escape(text)), level, seconds)

    def _offer(
        self, bars: list[Any], text: str, level: Qgis.MessageLevel, title: str, call: Callable[[], object]
    ) -> None:
        """Put the offer into each bar. Once it is taken, it leaves them all."""
        messages = [bar.createMessage("RADKLIM", html.escape(text)) for bar in bars]
        for bar, message in zip(bars, messages):
            button = QPushButton(title)
            message.layout().addWidget(button)
            for each in messages:
                button.clicked.connect(each.dismiss)
            button.clicked.connect(lambda: QTimer.singleShot(0, call))
            bar.pushWidget(message, level, 0)

    def offer_in_view(self, text: str, level: Qgis.MessageLevel, title: str, call: Callable[[], object]) -> None:
        """Offer it above the map, and in the dialog of the run that has just ended, which covers that bar."""
        running = [dialog for dialog in _algorithm_dialogs() if dialog.cancelButton().isEnabled()]
        bars = [dialog.messageBar() for dialog in running if dialog.algorithm().id().startswith("radklim:")]
        self._offer([self._bar, *bars], text, level, title, call)

    def offer_store(self, folder: str) -> None:
        text = tr("The store {name} is up to date. Load it to ask about it.", name=os.path.basename(folder))
        self.offer_in_view(text, Qgis.MessageLevel.Success, tr("Load as radar rainfall"), partial(self._load, folder))

    def notice_raw(self, layer: QgsMapLayer) -> None:
        """QGIS's "Add Raster Layer" asks only GDAL, which knows neither the unit nor the place of DWD's grids."""
        path = file_of(layer)
        if layer.providerType() != "gdal" or not path.lower().endswith(_OPENED_RAW):
            return
        from ..core.questions.inspection import is_ours

        if is_ours(path):
            text = tr("{name} is loaded raw: its numbers are no millimetres.", name=os.path.basename(path))
            load = partial(self._load, path)
            self._offer([self._bar], text, Qgis.MessageLevel.Warning, tr("Load as radar rainfall"), load)

    @pyqtSlot()  # PyQt cannot convert the signal's arguments
    def notice_outside_tool(self) -> None:
        """Programs that Processing starts cannot see our layers in memory, and fail without saying why."""
        entries = QgsGui.historyProviderRegistry().queryEntries(QDateTime.currentDateTime().addSecs(-5))
        run = entries[-1].entry if entries else {}
        if str(run.get("algorithm_id", "")).partition(":")[0] not in _OUTSIDE:
            return
        used = str(run.get("parameters", "")) + str(run.get("python_command", ""))
        for layer in filter(recipe_of, QgsProject.instance().mapLayers().values()):
            if layer.source().partition("|")[0] in used or layer.id() in used:
                text = tr("This tool needs a file, and the layer is only in memory. Make it permanent, then run again.")
                dialog = next(reversed(_algorithm_dialogs()), None)
                use_it = partial(_use_instead, dialog, layer.id(), layer.source())
                mend = partial(self._make_permanent, layer.id(), use_it)
                bar = dialog.messageBar() if dialog else self._bar
                self._offer([bar], text, Qgis.MessageLevel.Critical, tr("Make permanent…"), mend)
                return
