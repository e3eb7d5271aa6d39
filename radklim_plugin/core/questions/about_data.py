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
    """Read all of the input, and return the status and the file of every expected step."""
    reducer, timeline = rain.reduce(Inventory, monitor)
    return Table(columns.INVENTORY, reducer.rows(timeline), timeline, timeline.count)


def site_table(day: date | None) -> Table:
    """Return the radar sites that operated on a day, or all operating periods."""
    return Table(columns.SITES, radar_sites.operating(day) if day else radar_sites.SITES)
