"""Progress and cancel while pages are laid out, which QGIS does only in the GUI's thread."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from qgis.core import QgsApplication
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QCoreApplication, QEventLoop, Qt, QThread
from qgis.PyQt.QtWidgets import QProgressDialog

from ..core.base.errors import Cancelled, RadklimError
from ..core.base.i18n import tr
from ..core.base.progress import Monitor

_QUIET_MILLISECONDS = 1000


def _handle_events(clicks_too: bool) -> None:
    flags = QEventLoop.ProcessEventsFlag
    QCoreApplication.processEvents(flags.AllEvents if clicks_too else flags.ExcludeUserInputEvents)


@contextmanager
def laying_out(path: str, monitor: Monitor) -> Iterator[Monitor]:
    """Give a monitor that keeps the window alive whenever it is checked, and shows a dialog if the work lasts.

    The dialog is modal, so that no click can remove a layer that the pages are using.
    """
    if QgsApplication.platform() != "desktop" or QThread.currentThread() != QCoreApplication.instance().thread():
        yield monitor._replace(progress=lambda _: _handle_events(clicks_too=False))
        return
    dialog = QProgressDialog(tr("The pages are being laid out…"), tr("Cancel"), 0, 100)
    dialog.setWindowTitle("RADKLIM")
    dialog.setWindowModality(Qt.WindowModality.ApplicationModal)
    dialog.setMinimumDuration(_QUIET_MILLISECONDS)
    dialog.setValue(0)

    def cancelled() -> bool:
        _handle_events(clicks_too=dialog.isVisible())
        return dialog.wasCanceled() or monitor.cancelled()

    try:
        yield monitor._replace(progress=lambda fraction: dialog.setValue(int(99 * fraction)), cancelled=cancelled)
    except Cancelled:
        raise RadklimError("Cancelled. The PDF was not written.").about(path) from None
    finally:
        sip.delete(dialog)
