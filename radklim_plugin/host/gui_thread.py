"""Having the GUI's thread do a part of a run, since QGIS lays out pages and styles layers only there."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Any, TypeVar

from qgis.PyQt.QtCore import QCoreApplication, QObject, Qt, QThread, pyqtSignal, pyqtSlot

from ..core.base.errors import Cancelled
from ..core.base.gdal_scope import silent_console
from ..core.base.progress import Monitor

T = TypeVar("T")
_POLL_SECONDS = 0.05


class _Errand(QObject):
    sent = pyqtSignal()

    def __init__(self, call: Callable[[], Any]) -> None:
        super().__init__()
        self._call = call
        self.outcome: Future[Any] = Future()
        self.moveToThread(QCoreApplication.instance().thread())
        self.sent.connect(self._run, Qt.ConnectionType.QueuedConnection)

    @pyqtSlot()
    def _run(self) -> None:
        if not self.outcome.set_running_or_notify_cancel():
            return
        try:
            with silent_console():
                self.outcome.set_result(self._call())
        except BaseException as error:  # the waiting thread raises it
            self.outcome.set_exception(error)


def is_gui_thread() -> bool:
    return bool(QThread.currentThread() == QCoreApplication.instance().thread())


def in_gui_thread(call: Callable[[], T], monitor: Monitor) -> T:
    """Wait for the call, and return its result or raise its error. A cancel ends the wait only before it has begun."""
    monitor.check()
    if is_gui_thread():
        return call()
    errand = _Errand(call)
    errand.sent.emit()
    while not wait([errand.outcome], _POLL_SECONDS).done:
        if monitor.cancelled() and errand.outcome.cancel():
            raise Cancelled
    return errand.outcome.result()
