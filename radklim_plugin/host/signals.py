"""What any thread wants the user to see. The GUI listens, if there is one."""

from __future__ import annotations

from qgis.core import Qgis, QgsMessageLog
from qgis.PyQt.QtCore import QObject, pyqtSignal


class _Notices(QObject):
    #: Plain text and a Qgis.MessageLevel.
    message = pyqtSignal(str, object)
    #: A layer has arrived whose start, end and step, in minutes, the Temporal Controller should take.
    span = pyqtSignal(object, object, object)
    #: The same for a layer whose steps, as starts and ends, may differ in length.
    spans = pyqtSignal(object)
    #: A table of events, the `Recipe` of their input, and each `Place` by its id.
    events = pyqtSignal(object, object, object)
    #: A message with a button: its text, its level, the button's title, and what the button does.
    offer = pyqtSignal(str, object, str, object)
    #: The folder of a store that has been made or extended.
    stored = pyqtSignal(str)
    #: The remembered options for showing rain have changed.
    options = pyqtSignal()


notices = _Notices()


def tell(text: str, level: Qgis.MessageLevel = Qgis.MessageLevel.Warning) -> None:
    QgsMessageLog.logMessage(inert(text), "RADKLIM", level, False)
    notices.message.emit(text, level)


def inert(text: str) -> str:
    """Return text that is safe where QGIS shows it as HTML at one time and as plain text at another."""
    return text.replace("<", "‹").replace(">", "›")
