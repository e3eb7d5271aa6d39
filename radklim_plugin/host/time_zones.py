"""Time zones and Qt's dates. The machine's own zone is never consulted."""

from __future__ import annotations

from qgis.core import QgsDateTimeRange
from qgis.PyQt.QtCore import QDateTime, Qt, QTimeZone

from ..core.model.times import Zone
from ..core.model.zones import zone_from


def qt_time(time: int) -> QDateTime:
    return QDateTime.fromSecsSinceEpoch(int(time) * 60, Qt.TimeSpec.UTC)


def from_qt(value: QDateTime) -> int:
    """Return minutes since 1970. QGIS's temporal framework means UTC also where a value says local time."""
    if value.timeSpec() == Qt.TimeSpec.LocalTime:
        value = QDateTime(value.date(), value.time(), Qt.TimeSpec.UTC)
    return value.toSecsSinceEpoch() // 60


def qt_range(start: int, end: int) -> QgsDateTimeRange:
    return QgsDateTimeRange(qt_time(start), qt_time(end), True, False)


def frame_of(start: object, end: object) -> tuple[int, int] | None:
    """Return the minutes of a frame of the Temporal Controller; None if it is switched off."""
    if not (isinstance(start, QDateTime) and start.isValid()):
        return None
    return from_qt(start), from_qt(end if isinstance(end, QDateTime) and end.isValid() else start)


def _changes_by_qt(name: str, start: int, end: int) -> list[tuple[int, int]]:
    changes = QTimeZone(name.encode()).transitions(qt_time(start), qt_time(end))
    return [(from_qt(change.atUtc), change.offsetFromUtc // 60) for change in changes]


def zone_named(name: str) -> Zone:
    """Return a zone by Qt's data, since Python on Windows has none of its own."""
    return zone_from(name, _changes_by_qt)
