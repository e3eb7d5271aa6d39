"""From the paths that a user gives to one record for each gauge."""

from __future__ import annotations

import gzip
import os
import re
import zipfile
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, field, replace
from itertools import chain, count, islice
from pathlib import Path
from typing import IO

import numpy as np

from ..base.errors import LimitError, NothingFoundError, RadklimError, from_os
from ..base.i18n import some, tr
from ..base.progress import Monitor
from ..formats import dwd_gauges, typed_text
from ..formats.archives import ZIP_DAMAGE
from ..formats.filenames import base_name, is_litter
from ..loggers.cells import HEAD_ROWS, MOST_CELLS, Sheet, too_many_cells
from ..loggers.description import Description
from ..loggers.proposal import NoRainError, count_readings, no_readings
from ..loggers.sheets import alike, records_of
from ..loggers.tables import TableRead, read_table
from ..loggers.workbooks import WORKBOOKS, workbook_sheets
from ..loggers.zrxp import is_zrxp, zrxp_sheets
from ..model.gauges import Gauge, GaugePosition
from ..model.times import UTC, Period, Zone

LARGEST_TEXT = 2**30
_SUFFIXES = (".zip", ".txt", ".gz", ".csv", ".tsv", ".dat", ".zrx", ".zrxp", *WORKBOOKS)
_BROKEN: tuple[type[Exception], ...] = (*ZIP_DAMAGE, gzip.BadGzipFile)


def gauge_files(paths: Sequence[str]) -> Iterator[str]:
    """Yield the chosen files, and those in the chosen folders that may hold readings or positions."""
    for path in paths:
        if not os.path.isdir(path):
            yield path
            continue
        for file in sorted(Path(path).rglob("*")):
            name = file.name.lower()
            describes = "beschreibung" in name or (name.startswith("metadaten") and "geographie" not in name)
            if (
                name.endswith(_SUFFIXES)
                and file.is_file()
                and not (describes or is_litter(name) or name.startswith("~$"))
            ):
                yield str(file)


@contextmanager
def _naming(path: str) -> Iterator[None]:
    """Let whatever goes wrong name the file."""
    try:
        yield
    except _BROKEN:
        raise RadklimError("The compressed data is broken.").about(path) from None
    except OSError as error:
        raise from_os(error, path) from None
    except RadklimError as error:
        raise error.about(path) from None


def _limited(lines: Iterator[str]) -> Iterator[str]:
    size = 0
    while block := list(islice(lines, 200)):
        if (size := size + sum(map(len, block))) > LARGEST_TEXT:
            raise LimitError("It is larger than {limit} MB, the limit for such a file.", limit=LARGEST_TEXT >> 20)
        yield from block


@dataclass
class GaugeFile:
    """What a file holds: DWD's readings and positions, or a user's tables that are still to be described."""

    path: str
    of_dwd: list[Gauge] = field(default_factory=list)
    stands: dict[str, list[GaugePosition]] = field(default_factory=dict)
    sheets: list[Sheet] = field(default_factory=list)


class _Opener:
    def __init__(self, path: str, period: Period, monitor: Monitor) -> None:
        self.file, self._period, self._monitor = GaugeFile(path), period, monitor

    def _take(self, name: str, rows: Iterator[list[str]], only_dwd: bool = False, sheet: str = "") -> None:
        titles = next(rows, [])
        rows = chain([titles], rows)
        if dwd_gauges.is_product(titles):
            self.file.of_dwd += dwd_gauges.read_product(name, rows, self._period, self._monitor)
        elif "Geogr.Breite" in map(str.strip, titles) and "geographie" in base_name(name).lower():
            self.file.stands.update(dwd_gauges.read_stands(name, rows))
        elif not only_dwd:
            self.file.sheets.append(Sheet.of(rows, self._monitor, name=sheet))

    def _take_text(self, name: str, stream: IO[bytes], only_dwd: bool = False) -> None:
        lines = _limited(typed_text.decoded_lines(stream))
        first = list(islice(lines, HEAD_ROWS))
        lines = chain(first, lines)
        if is_zrxp(first):
            self.file.sheets += zrxp_sheets(lines, self._monitor)
            return
        titles = {mark: next(typed_text.split(first[:1], mark), []) for mark in ";,\t"}
        of_dwd = [mark for mark, cells in titles.items() if dwd_gauges.is_product(cells) or "Geogr.Breite" in cells]
        delimiter = of_dwd[0] if of_dwd else typed_text.delimiter_of(first, count_readings)
        self._take(name, typed_text.split(lines, delimiter, strip=False), only_dwd)

    def _take_zip(self, path: str) -> None:
        with zipfile.ZipFile(path) as archive:
            names = [name for name in archive.namelist() if re.search(r"(?i)(produkt|geographie)[^/]*\.txt$", name)]
            if not (names := [name for name in names if not is_litter(name)]):
                raise RadklimError("It holds no file of DWD's gauges. Unpack a table of your own first.")
            for name in names:
                with archive.open(name) as stream:
                    self._take_text(f"{path}/{name}", stream, only_dwd=True)

    def _take_workbook(self, path: str) -> None:
        with closing(workbook_sheets(path)) as found:
            for name, rows in found:
                self._take(path, iter(rows), sheet=name)
                if sum(len(sheet) * len(sheet.columns) for sheet in self.file.sheets) > MOST_CELLS:
                    raise too_many_cells()
        sheets = [sheet for sheet in self.file.sheets if sheet.columns]
        self.file.sheets = [] if self.file.of_dwd else alike(sheets or self.file.sheets)
        if not (self.file.sheets or self.file.of_dwd):
            raise no_readings()
        read = {sheet.name for sheet in self.file.sheets}
        if others := [sheet.name for sheet in sheets if sheet.name not in read]:
            text = tr("{file}: these sheets have other titles than the first with readings, and are not read: {names}.")
            self._monitor.warn(text.format(file=path, names=some(others)))

    def open(self) -> GaugeFile:
        path = self.file.path
        if not os.path.isfile(path):
            raise FileNotFoundError
        if path.lower().endswith(WORKBOOKS):
            self._take_workbook(path)
        elif path.lower().endswith(".zip"):
            self._take_zip(path)
        else:
            with (gzip.open if path.lower().endswith(".gz") else open)(path, "rb") as stream:
                self._take_text(path, stream)  # type: ignore[arg-type]
        return self.file


def open_gauge_file(path: str, period: Period, monitor: Monitor) -> GaugeFile:
    """DWD's readings are cut to the period."""
    with _naming(path):
        return _Opener(path, period, monitor).open()


def _read_tables(
    file: GaugeFile, described: Description, legal: Zone, monitor: Monitor
) -> list[tuple[Sheet, TableRead]]:
    """Read a file's own tables. Of several, those about other quantities are passed over."""
    tables, others = [], []
    for sheet in file.sheets:
        name = f"{file.path} [{sheet.name}]" if sheet.name and len(file.sheets) > 1 else file.path
        try:
            with _naming(name):
                tables.append((sheet, read_table(name, sheet, described, legal, monitor)))
        except NoRainError as error:
            others.append((sheet, error))
    if others and not tables:
        raise others[0][1]
    for sheet, doubt in others:
        text = tr("{file}: the block from line {line} on is passed over. {reason}")
        monitor.warn(text.format(file=doubt.file, line=max(sheet.first_line, 1), reason=doubt.reason))
    return tables


def _across_sheets(path: str, tables: list[tuple[Sheet, TableRead]], monitor: Monitor) -> list[Gauge]:
    """Return a workbook's gauges, each in one piece."""
    by_id = defaultdict(list)
    for sheet, table in tables:
        for gauge in table.gauges:
            by_id[gauge.id].append((sheet, gauge))
    records = [parts for namesakes in by_id.values() for parts in records_of(namesakes)]
    return [replace(_joined(parts, monitor), source=path) for parts in records]


def _named(parts: list[Gauge]) -> list[Gauge]:
    """Call a gauge without a name like its file, in a way that no other gauge is called."""
    taken, named = {part.id.casefold() for part in parts}, []
    for part in parts:
        if not part.id:
            path = Path(part.source)
            names = chain([path.stem, f"{path.stem} ({path.parent.name})"], (f"{path.stem} ({n})" for n in count(2)))
            part = replace(part, id=next(name for name in names if name.casefold() not in taken))
            taken.add(part.id.casefold())
        named.append(part)
    return named


def _joined(parts: list[Gauge], monitor: Monitor) -> Gauge:
    """Return one gauge's files as one record. A value beats a gap, and checked data beats recent data."""
    first = parts[0]
    if len(parts) == 1 and not first.by_dwd:
        return first
    for part in parts:
        if part.step != first.step or ((part.ends - first.ends[0]) % first.step).any():
            raise RadklimError(
                "The gauge “{name}” has other steps here than in {other}. Choose one of them.",
                name=part.id,
                other=first.source,
            ).about(part.source)
    ends, mm = np.concatenate([part.ends for part in parts]), np.concatenate([part.mm for part in parts])
    rank = np.repeat([part.precedence for part in parts], [len(part.ends) for part in parts])
    order = np.lexsort((rank, np.isnan(mm), ends))
    ends, mm, rank = ends[order], mm[order], rank[order]
    kept = np.concatenate([[True], np.diff(ends) != 0])
    leader = np.flatnonzero(kept)[np.cumsum(kept) - 1]
    if len(clash := leader[(rank == rank[leader]) & (np.abs(mm - mm[leader]) > 0)]):
        text = tr("Gauge “{name}”: steps with two different depths count as missing: {count}, the first ending {time}.")
        monitor.warn(text.format(name=first.id, count=len(set(clash.tolist())), time=UTC.show(int(ends[clash[0]]))))
        mm[clash] = np.nan
    stands, dry = [stand for part in parts for stand in part.stands], [days for part in parts for days in part.dry]
    return replace(first, ends=ends[kept], mm=mm[kept], stands=stands, dry=dry)


def gauges_of(
    files: Iterable[GaugeFile],
    described: Description,
    legal: Zone,
    monitor: Monitor,
    on_table: Callable[[TableRead], object] = lambda _: None,
) -> list[Gauge]:
    """Return one record for each gauge. Two files hold two gauges, unless they name the same one."""
    parts: list[Gauge] = []
    stands: dict[str, list[GaugePosition]] = {}
    for file in files:
        parts += file.of_dwd
        tables = _read_tables(file, described, legal, monitor)
        for _, table in tables:
            on_table(table)
        if file.path.lower().endswith(WORKBOOKS):
            parts += _across_sheets(file.path, tables, monitor)
        else:
            parts += [gauge for _, table in tables for gauge in table.gauges]
        stands.update(file.stands)
    by_id = defaultdict(list)
    for part in _named(parts):
        by_id[part.id].append(part)
    for name, own in by_id.items():
        if len(own) > 1 and not own[0].by_dwd:
            text = tr("The gauge “{name}” is joined from these files, which all name it: {files}.")
            monitor.warn(text.format(name=name, files=some([os.path.basename(part.source) for part in own])))
    gauges = [_joined(own, monitor) for own in by_id.values()]
    if not gauges:
        raise NothingFoundError("The gauges have no readings in the period.")
    return [
        replace(gauge, stands=gauge.stands or stands.get(gauge.id, ())) if gauge.by_dwd else gauge for gauge in gauges
    ]


def read_gauges(
    paths: Sequence[str], period: Period, described: Description, legal: Zone, monitor: Monitor
) -> list[Gauge]:
    """Return the gauges in these files and folders. DWD's are cut to the period, and left out if nothing remains."""
    chosen = list(dict.fromkeys(gauge_files(paths)))

    def files() -> Iterator[GaugeFile]:
        for done, path in enumerate(chosen):
            monitor.check(done / len(chosen))
            yield open_gauge_file(path, period, monitor)

    return gauges_of(files(), described, legal, monitor)
