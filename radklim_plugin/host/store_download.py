"""Filling a store straight from DWD's server. The next months are fetched while one is stored."""

from __future__ import annotations

import os
import shutil
import time
from collections import deque
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import replace
from itertools import groupby

from ..core.base.errors import RadklimError
from ..core.base.i18n import duration, tr
from ..core.base.progress import SILENT, Monitor
from ..core.formats.opendata import Order, Remote
from ..core.model import times
from ..core.model.times import FOREVER, Period
from ..core.questions.opening import open_input
from ..core.reading.published import note_published
from ..core.reading.selection import Selection
from ..core.store.writer import StoreWriter, is_suspect
from .downloads import fetch_all, local_path, order_for

_MONTHS_ON_DISK = 3
_SECONDS_BETWEEN_ESTIMATES = 60


def up_to_now(period: Period) -> Period:
    return period if period.end < FOREVER else Period(period.start, int(time.time()) // 60)


def _month_of(remote: Remote) -> tuple[str, int]:
    return remote.folder, times.next_month(remote.ends.start + 5) if remote.ends else 0


class _Fill:
    def __init__(self, writer: StoreWriter, order: Order, period: Period, monitor: Monitor) -> None:
        self._writer = writer
        self._order = order
        self._period = period
        self._monitor = monitor
        self._stopped = False
        self._total = self._fetched = self._stored = 0.0
        self._began = time.monotonic()
        self._estimated = -float("inf")

    def _span(self, remote: Remote) -> Period:
        """Return where the file's wanted steps end. A supplement may reach as far as its run."""
        ends = remote.ends
        if ends is None:
            named = (other.ends.end for other in self._order.files if other.ends and other.run == remote.run)
            ends = Period(self._period.start, max(named, default=FOREVER))
        return Period(max(ends.start, self._period.start), min(ends.end, self._period.end))

    def _undated_key(self, remote: Remote) -> str:
        """Return the key under which a store of version 2 has noted the file."""
        return f"{remote.name} {remote.size} {'' if self._span(remote) == remote.ends else self._span(remote)}"

    def _remember(self, remotes: list[Remote]) -> None:
        self._writer.remember({f"{self._undated_key(one)} {one.changed}": self._span(one) for one in remotes})

    def lacking(self, remotes: list[Remote]) -> list[Remote]:
        """Return the files that are not stored, or that the server has changed since."""
        undated = [remote for remote in remotes if self._writer.has(self._undated_key(remote))]
        self._writer.forget(map(self._undated_key, undated))
        self._remember(undated)
        return [remote for remote in remotes if not self._writer.has(f"{self._undated_key(remote)} {remote.changed}")]

    def _report(self) -> None:
        self._monitor.progress((self._fetched + self._stored) / (2 * self._total))

    def _store(self, month: Order, monitor: Monitor) -> None:
        monitor.check()
        paths = [local_path(remote, self._writer.spare_folder) for remote in month.files]
        suspects = self._writer.extend(open_input(paths, Selection(self._period), monitor), monitor, may_be_empty=True)
        self._remember([remote for remote, path in zip(month.files, paths) if not is_suspect(path, suspects)])
        for path in paths:
            os.remove(path)
        self._stored += month.size or 1

    def _estimate(self) -> None:
        self._report()
        now = time.monotonic()
        if 0 < self._stored < self._total and now - self._estimated >= _SECONDS_BETWEEN_ESTIMATES:
            self._estimated = now
            minutes = max(round((now - self._began) * (self._total - self._stored) / self._stored / 60), 1)
            text = tr("Stored: {done} of {all} MB. Time left: about {time}.")
            left = duration(minutes if minutes < 120 else 60 * round(minutes / 60))
            self._monitor.info(text.format(done=round(self._stored / 1e6), all=round(self._total / 1e6), time=left))

    def _await(self, storing: deque[Future[None]], most: int) -> None:
        """Return once no more than so many months wait to be stored, or raise what storing one has raised."""
        while storing and (len(storing) > most or storing[0].done()):
            while wait([storing[0]], 0.1).not_done:
                self._monitor.check()
            storing.popleft().result()
            self._estimate()

    def run(self, wanted: list[Remote]) -> None:
        """The network stays in the caller's thread, which has Qt's event loop."""
        months = [Order(list(files)) for _, files in groupby(wanted, _month_of)]
        self._total = sum(month.size or 1 for month in months)
        beside = self._monitor._replace(
            progress=SILENT.progress, cancelled=lambda: self._stopped or self._monitor.cancelled()
        )
        storing: deque[Future[None]] = deque()
        with ThreadPoolExecutor(1, "radklim") as pool:
            try:
                for month in months:
                    self._await(storing, _MONTHS_ON_DISK - 1)
                    self._fetch(month)
                    storing.append(pool.submit(self._store, month, beside))
            except RadklimError:
                self._await(storing, 0)  # what has arrived is kept
                raise
            else:
                self._await(storing, 0)
            finally:
                self._stopped = True

    def _fetch(self, month: Order) -> None:
        before = self._fetched

        def progress(share: float) -> None:
            self._fetched = before + share * (month.size or 1)
            self._report()

        fetch_all(month, self._writer.spare_folder, self._monitor._replace(progress=progress), check=False)
        progress(1)


def fill_store(writer: StoreWriter, base_url: str, selection: Selection, monitor: Monitor) -> None:
    """Store a selection, up to now if it has no end. What is stored is not fetched again."""
    period = up_to_now(selection.period)
    order = order_for(base_url, replace(selection, period=period), monitor)
    runs = writer.runs_among(order.runs, selection.best)
    if left_out := [*dict.fromkeys(remote.folder for remote in order.files if remote.run not in runs)]:
        text = tr("Left out: {names}. With the run “best”, a store holds RADKLIM and the RADOLAN after it.")
        monitor.warn(text.format(names=", ".join(left_out)))
    fill = _Fill(writer, order, period, monitor)
    wanted = fill.lacking([remote for remote in order.files if remote.run in runs])
    monitor.info(tr("To be fetched: {size} MB.", size=-(-Order(wanted).size // 10**6)))
    fill.run(wanted)
    if writer.schema and order.published_until and not left_out:
        note_published(writer.folder, order.published_until)
    shutil.rmtree(writer.spare_folder, ignore_errors=True)
