"""A bar in QGIS's task manager for work in a thread that is not ours, such as one that draws the map."""

from __future__ import annotations

import time

from qgis.core import QgsApplication, QgsProxyProgressTask
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QCoreApplication, QObject, QTimer, pyqtSignal, pyqtSlot

#: Quicker work shows no bar.
_PATIENCE_SECONDS = 0.5
_POLL_MILLISECONDS = 100


class ForeignProgress(QObject):
    """The working thread uses it in a `with` block. It only sets plain values, which the GUI's thread looks at."""

    _slow = pyqtSignal()

    def __init__(self, title: str) -> None:
        super().__init__()
        self.cancelled = False
        self._title = title
        self._fraction = 0.0
        self._due = time.monotonic() + _PATIENCE_SECONDS
        self._announced = self._ended = False
        self.moveToThread(QCoreApplication.instance().thread())
        self._slow.connect(self._show)

    def __enter__(self) -> ForeignProgress:
        return self

    def __exit__(self, *_: object) -> None:
        self._ended = True

    def report(self, fraction: float) -> None:
        self._fraction = fraction
        if not self._announced and time.monotonic() > self._due:
            self._announced = True
            sip.transferto(self, self)  # until the bar has gone
            self._slow.emit()

    @pyqtSlot()
    def _show(self) -> None:
        self._task = QgsProxyProgressTask(self._title, True)
        QgsApplication.taskManager().addTask(self._task)
        timer = QTimer(self)
        timer.timeout.connect(self._follow)
        timer.start(_POLL_MILLISECONDS)

    @pyqtSlot()
    def _follow(self) -> None:
        gone = sip.isdeleted(self._task)
        self.cancelled = gone or self._task.isCanceled()
        if not gone:
            self._task.setProxyProgress(100 * self._fraction)
        if self._ended:
            if not gone:
                self._task.finalize(True)
            self.findChild(QTimer).stop()
            self.deleteLater()
