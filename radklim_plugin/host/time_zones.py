"""Time zones and Qt's dates. The machine's own zone is never consulted."""

from __future__ import annotations

from functools import cache

from qgis.core import QgsDateTimeRange
from qgis.PyQt.QtCore import QDateTime, Qt, QTimeZone

from ..core.base.errors import RadklimError
from ..core.model import times
from ..core.model.times import Zone
from .settings import ZONES


def qt_time(time: int) -> QDateTime:
    return QDateTime.fromSecsSinceEpoch(int(time) * 60, Qt.TimeSpec.UTC)


def from_qt(value: QDateTime) -> int:
    """QGIS's temporal framework means UTC also where a value says local time."""
    if value.timeSpec() == Qt.TimeSpec.LocalTime:
        value = QDateTime(value.date(), value.time(), Qt.TimeSpec.UTC)
    return value.toSecsSinceEpoch() // 60


def qt_range(start: int, end: int) -> QgsDateTimeRange:
    return QgsDateTimeRange(qt_time(start), qt_time(end), True, False)


@cache
def zone_named(name: str) -> Zone:
    if name not in ZONES:
        raise RadklimError("The time zone must be one of {zones}.", zones=", ".join(ZONES))
    if name != "Europe/Berlin":
        return times.MEZ if name == "MEZ" else times.UTC
    zone = QTimeZone(name.encode())  # zoneinfo may find no zones on Windows
    changes = zone.transitions(qt_time(times.minutes(1980, 1, 1)), qt_time(times.minutes(2100, 1, 1)))
    if not changes:
        raise RadklimError("This system does not know the time zone {zone}.", zone=name)
    offsets = (60, *(change.offsetFromUtc // 60 for change in changes))
    return Zone(name, offsets, tuple(change.atUtc.toSecsSinceEpoch() // 60 for change in changes))
