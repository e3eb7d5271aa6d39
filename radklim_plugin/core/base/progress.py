"""How slow work reports progress and learns that it should stop."""

from __future__ import annotations

from .errors import Cancelled


class Monitor:
    """Silent and never cancelled; Processing and background tasks override it."""

    def progress(self, fraction: float) -> None:
        pass

    def warn(self, text: str) -> None:
        pass

    def info(self, text: str) -> None:
        pass

    def cancelled(self) -> bool:
        return False

    def check(self, fraction: float | None = None) -> None:
        if self.cancelled():
            raise Cancelled
        if fraction is not None:
            self.progress(fraction)

    def part(self, begin: float, end: float) -> Monitor:
        """A monitor for the stage that fills this share of the progress bar."""
        return _Part(self, begin, end)


class _Part(Monitor):
    def __init__(self, whole: Monitor, begin: float, end: float) -> None:
        self._whole, self._begin, self._end = whole, begin, end

    def progress(self, fraction: float) -> None:
        self._whole.progress(self._begin + fraction * (self._end - self._begin))

    def warn(self, text: str) -> None:
        self._whole.warn(text)

    def info(self, text: str) -> None:
        self._whole.info(text)

    def cancelled(self) -> bool:
        return self._whole.cancelled()
