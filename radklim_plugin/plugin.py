"""Registers everything with QGIS and takes it all back on unload."""

from __future__ import annotations

from contextlib import ExitStack
from typing import TYPE_CHECKING, Any

from qgis.core import QgsApplication

from .algorithms.provider import Provider
from .host import tasks, translation
from .layers.project_hooks import ProjectHooks

if TYPE_CHECKING:
    from .gui.desktop import Desktop


class Plugin:
    def __init__(self, iface: Any) -> None:
        self._iface = iface
        self._undo = ExitStack()
        self._provider: Provider | None = None
        self.desktop: Desktop | None = None

    def initProcessing(self) -> None:
        """Register the algorithms and the project hooks. This is all that qgis_process calls."""
        if self._provider is None:
            translation.follow_qgis()
            self._hooks = ProjectHooks()
            self._undo.callback(self._hooks.close)
            self._provider = Provider()
            QgsApplication.processingRegistry().addProvider(self._provider)
            self._undo.callback(QgsApplication.processingRegistry().removeProvider, self._provider.id())

    def initGui(self) -> None:
        from .gui.desktop import Desktop

        self.initProcessing()
        self.desktop = Desktop(self._iface, self._hooks)
        self._undo.callback(self.desktop.close)

    def unload(self) -> None:
        tasks.stop_all()
        self._undo.close()
        self._provider = self.desktop = None
