"""The one composite of an input, for loading and converting. Here any damage is an error."""

from __future__ import annotations

from dataclasses import replace

from ..base.errors import RadklimError, no_step
from ..base.progress import SILENT, Monitor
from ..formats.readers import Address
from ..model.frames import Damage, Frame, Header
from .judge import choose
from .listing import Input
from .selection import Selection
from .sources import Request


class _Selected(Request):
    def __init__(self, selection: Selection, monitor: Monitor) -> None:
        self._selection, self._monitor = selection, monitor

    def wanted(self, header: Header, name: str, count: int = 1, address: Address | None = None) -> range:
        return self._selection.steps(header, count)

    def tick(self, size: int) -> None:
        self._monitor.check()


def only_frame(found: Input, name: str, monitor: Monitor = SILENT) -> Frame:
    """Return the one selected step of the input. `name` is the file that errors speak of."""
    frame, request = None, _Selected(found.selection, monitor)
    for item in (item for source in found.sources for item in source.read(request)):
        if isinstance(item, Damage):
            if found.selection.concerns(item):
                raise item.error
            continue
        if frame and replace(item.header.kind, forecast=not item.header.kind.forecast) == frame.header.kind:
            frame = frame if item.header.kind.forecast else item  # the observation among its forecasts
            continue
        frame = frame or item
        if len(item.words) > 1 or (item.header.kind.series, item.header.end) != (
            frame.header.kind.series,
            frame.header.end,
        ):
            raise RadklimError("It holds more than one composite. Give the start and the end of one step.").about(name)
        frame, conflict = choose([frame] if item is frame else [frame, item])
        if conflict:
            raise RadklimError("It differs from {name}, which holds the same step.", name=frame.name).about(item.name)
    if frame is None and found.selection != Selection():
        raise no_step().about(name)
    if frame is None:
        raise RadklimError("It holds no radar composites.").about(name)
    return frame
