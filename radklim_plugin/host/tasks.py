"""The one way to work off the GUI thread, and to stop all such work."""

from __future__ import annotations

import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from qgis.core import Qgis, QgsApplication, QgsMessageLog, QgsProcessingFeedback, QgsTask
from qgis.PyQt.QtCore import QCoreApplication, QEventLoop, QThread, QTimer

from ..core.base.errors import Cancelled, RadklimError
from ..core.base.i18n import tr
from ..core.base.progress import Monitor
from .signals import inert, tell

_active: set[Job | FeedbackMonitor] = set()


class FeedbackMonitor(Monitor):
    def __init__(self, feedback: QgsProcessingFeedback) -> None:
        self._feedback = feedback

    def progress(self, fraction: float) -> None:
        self._feedback.setProgress(100 * fraction)

    def warn(self, text: str) -> None:
        self._feedback.pushWarning(text)

    def info(self, text: str) -> None:
        self._feedback.pushInfo(text)

    def cancelled(self) -> bool:
        return self._feedback.isCanceled()

    def abandon(self) -> None:
        self._feedback.cancel()


@contextmanager
def running(feedback: QgsProcessingFeedback) -> Iterator[Monitor]:
    """For work that Processing has put into a thread."""
    monitor = FeedbackMonitor(feedback)
    _active.add(monitor)
    try:
        yield monitor
    finally:
        _active.discard(monitor)


class _TaskMonitor(Monitor):
    def __init__(self, task: QgsTask) -> None:
        self._task = task

    def progress(self, fraction: float) -> None:
        self._task.setProgress(100 * fraction)

    def warn(self, text: str) -> None:
        tell(text)

    def cancelled(self) -> bool:
        return self._task.isCanceled()


class Job(QgsTask):
    """Runs `work` in a thread. The GUI thread gets its result in `done`, or a message in `failed` ("" on cancel)."""

    def __init__(
        self,
        title: str,
        work: Callable[[Monitor], Any],
        done: Callable[[Any], object],
        failed: Callable[[str], None] | None = None,
        discard: Callable[[Any], object] | None = None,
    ) -> None:
        """`discard` gets a result that came too late, if that needs closing."""
        flags = QgsTask.Flag.CanCancel | QgsTask.Flag.CancelWithoutPrompt | QgsTask.Flag.Silent
        super().__init__(title, flags)
        self._calls: tuple[Any, ...] = work, done, failed, discard
        self._result: Any = None
        self._message = ""
        self._abandoned = False
        _active.add(self)
        # While QGIS clears away a finished task it can take one that was just added off the queue with it.
        QTimer.singleShot(0, self._enqueue)

    def _enqueue(self) -> None:
        if self.isCanceled():
            self.finished(False)
        else:
            QgsApplication.taskManager().addTask(self)

    def run(self) -> bool:
        try:
            self._result = self._calls[0](_TaskMonitor(self))
            return True
        except Cancelled:
            pass
        except RadklimError as error:
            self._message = str(error)
        except Exception as error:  # a bug of ours must not take QGIS down
            QgsMessageLog.logMessage(inert(traceback.format_exc()), "RADKLIM", Qgis.MessageLevel.Critical)
            self._message = tr("Unexpected error: {error}. The log has the details.", error=repr(error))
        return False

    def finished(self, succeeded: bool) -> None:
        _active.discard(self)
        (_, done, failed, discard), result = self._calls, self._result
        self._calls, self._result = (), None
        if discard and result is not None and (self._abandoned or self.isCanceled()):
            discard(result)
        if self._abandoned:
            return
        try:
            if succeeded and not self.isCanceled():
                done(result)
                return
        except RadklimError as error:
            self._message = str(error)
        if failed:
            failed(self._message)
        elif self._message:
            tell(self._message, Qgis.MessageLevel.Critical)

    def abandon(self) -> None:
        """Cancel, and call back no more."""
        self._abandoned = True
        if self in _active:
            self.cancel()


def cancel_jobs() -> None:
    for job in list(_active):
        if isinstance(job, Job):
            job.cancel()


def stop_all() -> None:
    """Returns once none of our work runs any more."""
    while _active:
        for work in list(_active):
            work.abandon()
        QCoreApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        QThread.msleep(5)
