"""From the paths that a user gives to one record for each gauge."""

from __future__ import annotations

import csv
import gzip
import os
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import IO

import numpy as np

from ..base.errors import RadklimError, from_os
from ..base.i18n import duration, tr
from ..base.progress import Monitor
from ..formats import dwd_gauges, gauge_tables, typed_tables, typed_text
from ..formats.filenames import is_litter
from ..formats.gauge_tables import TableOptions
from ..model.gauges import Gauge, GaugePosition
from ..model.times import UTC, Period

LARGEST_TABLE, LARGEST_PRODUCT = 64 * 2**20, 2**30
_SUFFIXES = (".zip", ".txt", ".gz", ".csv", ".tsv", *typed_tables.WORKBOOKS)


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


def _too_large(limit: int) -> RadklimError:
    return RadklimError("It is larger than {limit} MB, the limit for such a file.", limit=limit >> 20)


class _Reader:
    def __init__(self, period: Period, reading: TableOptions, monitor: Monitor) -> None:
        self._period, self._reading, self._monitor = period, reading, monitor
        self.parts: list[Gauge] = []
        self.stands: dict[str, list[GaugePosition]] = {}

    def _lines(self, stream: IO[bytes]) -> Iterator[str]:
        size = 0
        while line := stream.readline(2**16):
            if (size := size + len(line)) > LARGEST_PRODUCT:
                raise _too_large(LARGEST_PRODUCT)
            yield typed_text.glance(line)

    def _of_dwd(self, name: str, stream: IO[bytes]) -> bool:
        """Read a file of DWD's, and tell whether it was one."""
        first = typed_text.glance(stream.readline(2000))
        stream.seek(0)
        if dwd_gauges.is_product(first):
            self.parts += dwd_gauges.read_product(name, self._lines(stream), self._period, self._monitor)
        elif "geogr.breite" in first.lower() and "geographie" in name.lower():
            self.stands.update(dwd_gauges.read_stands(name, self._lines(stream)))
        else:
            return False
        return True

    def _table(self, path: str, rows: list[list[str]]) -> None:
        for gauge in gauge_tables.read_table(path, rows, self._reading, self._monitor):
            text = tr("Gauge “{name}”: steps of {step}, read in {zone}.")
            self._monitor.info(text.format(name=gauge.id, step=duration(gauge.step), zone=self._reading.zone.name))
            self.parts.append(gauge)

    def read(self, path: str) -> None:
        if not os.path.isfile(path):
            raise FileNotFoundError
        if path.lower().endswith(typed_tables.WORKBOOKS):
            if os.path.getsize(path) > LARGEST_TABLE:
                raise _too_large(LARGEST_TABLE)
            self._table(path, typed_tables.workbook_rows(path))
        elif path.lower().endswith(".zip"):
            with zipfile.ZipFile(path) as archive:
                names = [name for name in archive.namelist() if name.lower().endswith(".txt") and not is_litter(name)]
                if not sum(self._of_dwd(f"{path}/{name}", archive.open(name)) for name in names):
                    raise RadklimError("It holds no file of DWD's gauges. Unpack a table of your own first.")
        else:
            with (gzip.open if path.lower().endswith(".gz") else open)(path, "rb") as stream:
                if not self._of_dwd(path, stream):  # type: ignore[arg-type]
                    if len(data := stream.read(LARGEST_TABLE + 1)) > LARGEST_TABLE:
                        raise _too_large(LARGEST_TABLE)
                    self._table(path, typed_tables.text_rows(data, gauge_tables.count_readings))


def _joined(parts: list[Gauge], monitor: Monitor) -> Gauge:
    """Return one gauge's files as one record. A value beats a gap, and checked data beats recent data."""
    first = parts[0]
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
    return replace(first, ends=ends[kept], mm=mm[kept])


def read_gauges(paths: Sequence[str], period: Period, reading: TableOptions, monitor: Monitor) -> list[Gauge]:
    """Return the gauges in these files and folders. DWD's are cut to the period, and left out if nothing remains."""
    reader, files = _Reader(period, reading, monitor), list(dict.fromkeys(gauge_files(paths)))
    for count, path in enumerate(files):
        monitor.check(count / len(files))
        try:
            reader.read(path)
        except (
            zipfile.BadZipFile,
            gzip.BadGzipFile,
            zlib.error,
            EOFError,
            csv.Error,
            NotImplementedError,
            RuntimeError,
        ):
            raise RadklimError("The compressed data is broken.").about(path) from None
        except OSError as error:
            raise from_os(error, path) from None
        except RadklimError as error:
            raise error if error.file else error.about(path) from None
    by_id = defaultdict(list)
    for part in reader.parts:
        by_id[part.id].append(part)
    gauges = [_joined(parts, monitor) for parts in by_id.values()]
    if not gauges:
        raise RadklimError("The gauges have no readings in the period.")
    return [replace(gauge, stands=reader.stands.get(gauge.id, ()) if gauge.by_dwd else ()) for gauge in gauges]
