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
from ..model.frames import OPERATIONAL, Damage, Edition, Frame, Header, Kind, Seam, is_reprocessing
from ..model.grids import NO_CELLS
from ..model.timeline import Paged
from ..model.times import DAY, FOREVER, Period
from .listing import Input
from .one_pass import default_threads
from .selection import Selection
from .sources import Request, Source


class Survey(Request):
    """Notes the steps that have data, for each edition, and the last end of each run."""

    window = NO_CELLS

    def __init__(self, selection: Selection) -> None:
        self._selection = selection
        self._lock = threading.Lock()
        self._stopped = False
        self._done = 0
        #: A mark at `end // step` for each step with data, for each remainder that occurs.
        self.steps: dict[Edition, dict[int, Paged]] = defaultdict(lambda: defaultdict(lambda: Paged(np.uint8)))
        self.spans: dict[Edition, Period] = {}
        self.names: dict[Kind, str] = {}
        #: For each product and run, where the steps end that have been met, also outside the selection.
        self.met: dict[tuple[str, str], list[Period]] = defaultdict(list)
        #: By each source's id, the editions of which it holds a selected step.
        self.held: dict[int, set[Edition]] = defaultdict(set)
        self.damaged: set[str] = set()

    def wanted(self, header: Header, name: str, count: int = 1, address: Address | None = None) -> range:
        kind = header.kind
        ends = Period(header.end - 1, header.end + (count - 1) * kind.minutes)
        with self._lock:
            met = self.met[kind.product, kind.run]
            if met and met[-1].start <= ends.start < met[-1].end + DAY:
                ends = Period(met[-1].start, max(met.pop().end, ends.end))
            met.append(ends)
        return range(0) if kind.forecast else self._selection.steps(header, count)

    def tick(self, size: int) -> None:
        self._done += size
        if self._stopped:
            raise Cancelled

    def note_steps(self, source: Source, header: Header, count: int, name: str, empty: bool = False) -> None:
        number, phase = divmod(header.end, header.kind.minutes)
        edition = header.edition
        with self._lock:
            self.names.setdefault(header.kind, name)
            self.held[id(source)].add(edition)
            span = self.spans.get(edition, Period(FOREVER, -FOREVER))
            last = header.start + count * header.kind.minutes
            self.spans[edition] = Period(min(span.start, header.start), max(span.end, last))
            if not empty:
                self.steps[edition][phase].lift(number, number + count, 1)

    def note(self, source: Source, item: Frame | Damage) -> None:
        """A conflict counts as data, since no lesser edition may take its place."""
        if isinstance(item, Frame):
            self.note_steps(source, item.header, len(item.words), item.name, item.empty)
        elif item.conflict:
            self.note_steps(source, item.conflict, item.count, item.name)
        else:
            self.damaged.add(source.name)

    def has_data(self, edition: Edition, end: int, count: int) -> np.ndarray:
        """Tell for so many adjoining steps, the first with this end, whether the edition has data."""
        number, phase = divmod(end, edition.kind.minutes)
        marks = self.steps.get(edition, {}).get(phase)
        return marks.read(number, number + count) > 0 if marks else np.zeros(count, bool)

    def read(self, sources: Sequence[Source], monitor: Monitor) -> Survey:
        threads = default_threads()
        total = sum(source.size for source in sources) or 1

        def work(number: int) -> None:
            for source in sources[number::threads]:
                self.tick(0)
                for item in source.read(self):
                    self.note(source, item)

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


def _holes(held: list[Period]) -> list[Period]:
    """Return the times before these periods, after them, and between them where that is a day or more."""
    holes, reached = [], -FOREVER
    for period in sorted(held, key=lambda period: period.start):
        if period.start - reached >= DAY:
            holes.append(Period(reached, period.start))
        reached = max(reached, period.end)
    return [*holes, Period(reached, FOREVER)]


def find_seam(whole: Input, monitor: Monitor) -> Seam | None:
    """Return where the newest RADKLIM run counts, in an input that is listed without a period or a run."""
    wanted = whole.selection.product.strip().upper()
    hinted = [(source.hint, source) for source in whole.sources if source.hint and wanted in ("", source.hint.product)]
    named = [(hint.run or OPERATIONAL, hint.ends, source) for hint, source in hinted]
    newest = max((run for run, _, _ in named if is_reprocessing(run)), default="")
    own = [(ends, source) for run, ends, source in named if run == newest]
    latest = max((ends.start for ends, _ in own), default=0)
    first_operational = min((ends.start for run, ends, _ in named if run == OPERATIONAL), default=FOREVER)
    # An archive's name is trusted but for the last. A page of a store has its holes, which cost little to see.
    opened = [(ends, s) for ends, s in own if ends.end > latest or (s.stored and ends.end > first_operational)]
    unnamed = [source for source in whole.sources if not source.hint]
    survey = Survey(Selection(Period(0, 0))).read([*(source for _, source in opened), *unnamed], monitor)
    held: dict[str, list[Period]] = defaultdict(list)
    for (product, run), met in survey.met.items():
        held[run] += met if wanted in ("", product) else []
    # What damage has cost is a gap in RADKLIM, and no time for RADOLAN.
    sound = {id(source) for _, source in opened if source.stored or source.name not in survey.damaged}
    for run, ends, source in named:
        if id(source) not in sound:
            held[run].append(ends)
    if not (run := max((run for run, periods in held.items() if periods and is_reprocessing(run)), default="")):
        return None
    holes = _holes(held[run])
    return Seam(run, holes[-1].start, tuple(hole for hole in holes if any(map(hole.meets, held[OPERATIONAL]))))
