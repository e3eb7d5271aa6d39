"""The one way to work off the GUI thread, and to stop all such work."""

from __future__ import annotations

import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from qgis.core import Qgis, QgsApplication, QgsFeedback, QgsMessageLog, QgsProcessingFeedback, QgsTask
from qgis.PyQt.QtCore import QCoreApplication, QEventLoop, QThread, QTimer

from ..core.base.errors import Cancelled, RadklimError
from ..core.base.i18n import tr
from ..core.base.progress import SILENT, Monitor
from .signals import inert, tell

_jobs: set[Job] = set()
_feedbacks: list[QgsProcessingFeedback] = []


def watching(feedback: QgsFeedback | None) -> Monitor:
    """Return a monitor that is cancelled when this feedback is, such as that of a map being drawn."""
    return Monitor(cancelled=feedback.isCanceled) if feedback else SILENT


@contextmanager
def running(feedback: QgsProcessingFeedback) -> Iterator[Monitor]:
    """Give an algorithm its monitor, and let `stop_all` wait for the algorithm."""
    _feedbacks.append(feedback)
    try:
        yield Monitor(
            lambda fraction: feedback.setProgress(100 * fraction),
            feedback.pushWarning,
            feedback.pushInfo,
            feedback.isCanceled,
        )
    finally:
        _feedbacks.remove(feedback)


class _Calls(NamedTuple):
    work: Callable[[Monitor], Any]
    done: Callable[[Any], object]
    failed: Callable[[str], None] | None
    discard: Callable[[Any], object] | None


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
        self._calls = _Calls(work, done, failed, discard)
        self._result: Any = None
        self._message = ""
        self._abandoned = False
        _jobs.add(self)
        # While QGIS clears away a finished task it can take one that was just added off the queue with it.
        QTimer.singleShot(0, self._enqueue)

    def _enqueue(self) -> None:
        if self.isCanceled():
            self.finished(False)
        else:
            QgsApplication.taskManager().addTask(self)

    def run(self) -> bool:
        try:
            monitor = Monitor(lambda fraction: self.setProgress(100 * fraction), tell, cancelled=self.isCanceled)
            self._result = self._calls.work(monitor)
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
        _jobs.discard(self)
        _, done, failed, discard = self._calls
        result = self._result
        del self._calls  # they may hold widgets and data, which must not live as long as QGIS keeps the task
        self._result = None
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
        if self in _jobs:
            self.cancel()


def cancel_jobs() -> None:
    for job in list(_jobs):
        job.cancel()


def stop_all() -> None:
    """Cancel all jobs and algorithms, and return once none of them runs any more."""
    while _jobs or _feedbacks:
        for job in list(_jobs):
            job.abandon()
        for feedback in list(_feedbacks):
            feedback.cancel()
        QCoreApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        QThread.msleep(5)
