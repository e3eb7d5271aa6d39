"""Finds out which edition of an input has which step, and where its newest RADKLIM run ends."""

from __future__ import annotations

import threading
from collections import defaultdict
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np

from ..base.errors import Cancelled
from ..base.progress import Monitor
from ..formats.readers import Address
from ..model.frames import OPERATIONAL, Edition, Frame, Header, Kind, is_reprocessing
from ..model.grids import NO_CELLS
from ..model.timeline import Paged
from ..model.times import FOREVER, Period
from .listing import Input
from .one_pass import default_threads
from .selection import Seam, Selection
from .sources import Request, Source


class Survey(Request):
    """Notes the steps that have data, for each edition, and the last end of each run."""

    window = NO_CELLS

    def __init__(self, selection: Selection) -> None:
        self._selection, self._lock, self._stopped, self._done = selection, threading.Lock(), False, 0
        #: A mark at `end // step` for each step with data, for each remainder that occurs.
        self.steps: dict[Edition, dict[int, Paged]] = defaultdict(lambda: defaultdict(lambda: Paged(np.uint8)))
        self.spans: dict[Edition, Period] = {}
        self.names: dict[Kind, str] = {}
        self.last: dict[tuple[str, str], int] = {}
        self.damaged: set[str] = set()

    def wanted(self, header: Header, name: str, count: int = 1, address: Address | None = None) -> range:
        kind = header.kind
        with self._lock:
            end = header.end + (count - 1) * kind.minutes
            self.last[kind.product, kind.run] = max(self.last.get((kind.product, kind.run), end), end)
        return range(0) if kind.forecast else self._selection.steps(header, count)

    def tick(self, size: int) -> None:
        self._done += size
        if self._stopped:
            raise Cancelled

    def _note(self, frame: Frame) -> None:
        header, count = frame.header, len(frame.words)
        number, phase = divmod(header.end, header.kind.minutes)
        with self._lock:
            self.names.setdefault(header.kind, frame.name)
            span = self.spans.get(header.edition, Period(FOREVER, -FOREVER))
            last = header.start + count * header.kind.minutes
            self.spans[header.edition] = Period(min(span.start, header.start), max(span.end, last))
            if not frame.empty:
                self.steps[header.edition][phase].lift(number, number + count, 1)

    def has_data(self, edition: Edition, end: int, count: int) -> np.ndarray:
        """Tell for so many adjoining steps, the first with this end, whether the edition has data."""
        number, phase = divmod(end, edition.kind.minutes)
        marks = self.steps.get(edition, {}).get(phase)
        return marks.read(number, number + count) > 0 if marks else np.zeros(count, bool)

    def read(self, sources: Sequence[Source], monitor: Monitor) -> Survey:
        threads, total = default_threads(), sum(source.size for source in sources) or 1

        def work(number: int) -> None:
            for source in sources[number::threads]:
                self.tick(0)
                for item in source.read(self):
                    if isinstance(item, Frame):
                        self._note(item)
                    else:
                        self.damaged.add(source.name)

        with ThreadPoolExecutor(threads, "radklim") as pool:
            futures = [pool.submit(work, number) for number in range(threads)]
            try:
                while wait(futures, 0.1).not_done:
                    monitor.check(min(self._done / total, 1.0))
            finally:
                self._stopped = True
            for future in futures:
                future.result()
        return self


def find_seam(whole: Input, monitor: Monitor) -> Seam | None:
    """Return where the newest RADKLIM run ends, in an input that is listed without a period or a run."""
    wanted = whole.selection.product.strip().upper()
    hinted = [(source.hint, source) for source in whole.sources if source.hint and wanted in ("", source.hint.product)]
    named = [(hint.run or OPERATIONAL, hint.ends, source) for hint, source in hinted]
    newest = max((run for run, _, _ in named if is_reprocessing(run)), default="")
    latest = max((ends.start for run, ends, _ in named if run == newest), default=0)
    last = [(ends, source) for run, ends, source in named if run == newest and ends.end > latest]
    unnamed = [source for source in whole.sources if not source.hint]
    survey = Survey(Selection(Period(0, 0))).read([*(source for _, source in last), *unnamed], monitor)
    found = [(run, end) for (product, run), end in survey.last.items() if wanted in ("", product)]
    # What damage has cost is a gap in RADKLIM, and no time for RADOLAN.
    found += [(newest, ends.end) for ends, source in last if source.name in survey.damaged and not source.stored]
    if not (run_and_end := max((entry for entry in found if is_reprocessing(entry[0])), default=None)):
        return None
    found += [(run, ends.end) for run, ends, _ in named]
    return Seam(*run_and_end, any(run == OPERATIONAL and end > run_and_end[1] for run, end in found))
