"""How slow work reports its progress and learns that it should stop."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from .errors import Cancelled


def _ignore(_: object) -> None:
    pass


def _never() -> bool:
    return False


class Monitor(NamedTuple):
    """The callbacks that slow work is given. By default it is silent and never cancelled."""

    #: Takes the share of the work that is done, from 0 to 1.
    progress: Callable[[float], object] = _ignore
    warn: Callable[[str], object] = _ignore
    info: Callable[[str], object] = _ignore
    cancelled: Callable[[], bool] = _never

    def check(self, fraction: float | None = None) -> None:
        """Raise `Cancelled` if the work should stop, else report this progress."""
        if self.cancelled():
            raise Cancelled
        if fraction is not None:
            self.progress(fraction)

    def part(self, begin: float, end: float) -> Monitor:
        """Return a monitor for the stage that fills this part of the progress bar."""
        return self._replace(progress=lambda fraction: self.progress(begin + fraction * (end - begin)))

    def quiet(self) -> Monitor:
        """Return a monitor that keeps progress and cancelling, and drops all messages."""
        return self._replace(warn=_ignore, info=_ignore)


SILENT = Monitor()
