"""Writing the sample's files."""

from __future__ import annotations

import os
from collections.abc import Callable
from functools import cache

from ..base.files import write_file
from ..base.progress import Monitor
from ..reading.listing import Input
from ..reading.selection import Selection
from ..store.manifest import is_store
from ..store.writer import writing_store
from . import names, storm, town
from .years import years


def write_sample(folder: str, monitor: Monitor) -> None:
    """Make those of the files that the folder lacks. One that the user has changed stays."""
    words = cache(storm.storm_words)
    makers: dict[str, Callable[[], bytes]] = {
        names.STORM: lambda: storm.archive(words()),
        names.HOUR: lambda: storm.hour(words()),
        names.GAUGE: lambda: town.gauge(words()),
        names.GAUGE_SITE: town.gauge_site,
        names.TOWN: town.outline,
        names.DISTRICTS: town.districts,
        names.ADDRESSES: town.addresses,
        names.MODEL: town.swmm_model,
    }
    for index, (name, make) in enumerate(makers.items()):
        monitor.check(0.5 * index / len(makers))
        if not os.path.exists(path := os.path.join(folder, name)):
            write_file(path, make())
    for name, data in town.design_tables():
        if not os.path.exists(path := os.path.join(folder, names.DESIGN_DEPTHS, name)):
            write_file(path, data)
    if not is_store(path := os.path.join(folder, names.YEARS)):
        with writing_store(path, lambda _: town.AREA, monitor.quiet()) as writer:
            writer.extend(Input(Selection(), [years()]), monitor.part(0.5, 1).quiet())
