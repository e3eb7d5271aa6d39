"""Ways on that a run offers to the dialog from which it was started. Without a desktop nobody listens."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from ..core.base.progress import Monitor


class Offer(NamedTuple):
    algorithm_id: str
    text: str
    #: For each button's title, the parameters that it changes.
    choices: dict[str, dict[str, Any]]
    #: A parameter to which a further button leads.
    field: str = ""


listeners: list[Callable[[Offer], None]] = []


def make(offer: Offer, monitor: Monitor) -> None:
    from .gui_thread import in_gui_thread  # loads GDAL, which QGIS's start must not wait for

    for listener in listeners:
        in_gui_thread(partial(listener, offer), monitor)
