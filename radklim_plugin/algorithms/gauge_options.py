"""The words by which a table of gauge readings is described, in Processing's dialogs and in our own."""

from __future__ import annotations

from ..core.base.i18n import later, tr

#: A GAUGE_TIMEZONE that lets no TIMEZONE stand in for it. A dialog always names one, which is about the period.
AS_STATED = "stated"
GAUGE_TITLES = {
    "COLUMNS": later("Columns with rain"),
    "ID_COLUMN": later("Column with the gauges' names"),
    "VALUES": later("The values are"),
    "UNIT_MM": later("Millimetres in one unit or tip"),
    "STEP": later("Step of the result"),
    "GAUGE_TIMEZONE": later("Time zone of the gauge table"),
    "DATE_ORDER": later("Order of the date"),
    "GAUGE_STAMP": later("A gauge's time stamp is the"),
    "GAUGE_GAPS": later("Steps without a row"),
}


def gauge_options() -> dict[str, dict[str, str]]:
    """Return for each choice its values with their labels, the default first."""
    as_stated = tr("As the table states")
    return {
        "VALUES": {
            "auto": as_stated,
            "depth": tr("The depth in each step"),
            "rate": tr("A rate for an hour"),
            "total": tr("A running total"),
            "tips": tr("A row for each tip of the bucket"),
        },
        "GAUGE_TIMEZONE": {
            AS_STATED: as_stated,
            "MEZ": tr("MEZ: winter time all year"),
            "Europe/Berlin": tr("Europe/Berlin: with summer time"),
            "UTC": "UTC",
        },
        "DATE_ORDER": {
            "auto": as_stated,
            "dmy": tr("Day, month, year"),
            "mdy": tr("Month, day, year"),
            "ymd": tr("Year, month, day"),
        },
        "GAUGE_STAMP": {"end": tr("End of the interval"), "start": tr("Start of the interval")},
        "GAUGE_GAPS": {"missing": tr("are missing"), "dry": tr("are dry: only rain is listed")},
    }
