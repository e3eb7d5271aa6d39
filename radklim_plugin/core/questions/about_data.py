"""The questions about the data itself."""

from __future__ import annotations

from datetime import date

from ..analysis.inventory import Inventory
from ..base.progress import Monitor
from ..model import radar_sites
from ..model.table import Table
from . import columns
from .inputs import Rain


def inventory(rain: Rain, monitor: Monitor) -> Table:
    """Read all of the input, and say what became of each step.

    Args:
        rain: The input and its period.
        monitor: Takes progress and messages, and can cancel.

    Returns:
        A row for every expected step, with its status and its file.
    """
    reducer, timeline = rain.reduce(Inventory, monitor)
    return Table(columns.INVENTORY, reducer.rows(timeline), timeline, timeline.count)


def site_table(day: date | None) -> Table:
    """List DWD's radar sites.

    Args:
        day: Only those that operated on this day; None for all.

    Returns:
        A row for each operating period.
    """
    return Table(columns.SITES, radar_sites.operating(day) if day else radar_sites.SITES)
