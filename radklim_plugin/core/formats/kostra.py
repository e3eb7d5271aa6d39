"""KOSTRA-DWD-2020: design depths of rain on a 5 km grid, from DWD's tables."""

from __future__ import annotations

import io
import os
import re
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ..base.errors import RadklimError, from_os
from ..base.i18n import tr
from ..base.progress import Monitor
from ..model.frames import SYNTHETIC
from ..model.places import Place
from . import typed_text
from .archives import ZIP_DAMAGE
from .filenames import is_litter
from .kostra_grid import ROW_FACTOR, SIDE, under_place
from .readers import LARGEST_MEMBER, too_large

#: The last two come from a seek beside the data.
_DAMAGE: tuple[type[Exception], ...] = (*ZIP_DAMAGE, OSError, ValueError, OverflowError)
DURATIONS = (
    *(5, 10, 15, 20, 30, 45),
    *(60, 90, 120, 180, 240, 360, 540, 720, 1080),
    *(1440, 2880, 4320, 5760, 7200, 8640, 10080),
)
YEARS = (1, 2, 3, 5, 10, 20, 30, 50, 100)
_NAME = re.compile(r"(?:^|[^a-z0-9])D(\d{5})(?!\d).*\.(?:csv|txt|zip)$", re.IGNORECASE)
_OTHER_EDITION = re.compile(r"^GIS_|_ASC\b|_T\d+", re.IGNORECASE)
COLUMNS = ["INDEX_RC"] + [f"{quantity}_{years:03d}A" for quantity in ("HN", "UC") for years in YEARS]
_NUMBER = re.compile(r"[-+]?\d{1,6}(?:[.,]\d+)?(?:[eE][-+]?\d\d?)?", re.ASCII)


@dataclass
class Design:
    """For the return periods in YEARS along the last axis; NaN where KOSTRA has no values."""

    depths: np.ndarray
    #: ± percent.
    uncertainty: np.ndarray


@dataclass
class KostraTable:
    #: Ascending INDEX_RC of the cells with values, and a row of depths and uncertainties for each.
    cells: np.ndarray
    values: np.ndarray
    #: A line above its titles says that it is made up.
    synthetic: bool = False

    def at(self, cells: np.ndarray) -> Design:
        rows = np.minimum(np.searchsorted(self.cells, cells), len(self.cells) - 1)
        values = np.where((self.cells[rows] == cells)[..., None], self.values[rows], np.nan)
        return Design(values[..., : len(YEARS)], values[..., len(YEARS) :])

    def mean(self, cells: np.ndarray, shares: np.ndarray) -> tuple[Design, float]:
        """Return the mean design depths of those cells that have values, and their share of the area."""
        design = self.at(cells)
        known = ~np.isnan(design.depths[:, 0])
        if not known.any():
            return Design(np.full(len(YEARS), np.nan), np.full(len(YEARS), np.nan)), 0.0
        weights = shares[known] / shares[known].sum()
        return Design(weights @ design.depths[known], weights @ design.uncertainty[known]), float(shares[known].sum())


def synthetic_note(tables: dict[int, KostraTable]) -> str:
    """Return what every result must say if any of its tables is made up; else nothing."""
    made_up = any(table.synthetic for table in tables.values())
    return tr("The design depths are synthetic, and not KOSTRA's.") if made_up else ""


def designs_at(place: Place, tables: dict[int, KostraTable]) -> dict[int, Design]:
    """Return the place's design depths for each duration for which KOSTRA has values there."""
    under = under_place(place)
    means = {minutes: table.mean(*under) for minutes, table in tables.items()}
    return {minutes: design for minutes, (design, share) in means.items() if share}


def _other_edition() -> RadklimError:
    return RadklimError("This is KOSTRA's ASCII or GIS edition. Use the tables from DWD's folder “tab” beside it.")


def _superseded() -> RadklimError:
    return RadklimError(
        "This is KOSTRA-DWD-2010R, which is superseded and has another grid. Use the tables of KOSTRA-DWD-2020."
    )


def _content(path: str) -> bytes:
    with open(path, "rb") as file:
        data = file.read(LARGEST_MEMBER + 1)
    if data.startswith(b"PK"):
        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                names = [name for name in archive.namelist() if name.lower().endswith(".csv") and not is_litter(name)]
                if not names and "xl/workbook.xml" not in archive.namelist():
                    raise _other_edition()
                if len(names) != 1:
                    raise RadklimError("It must hold exactly one CSV table. Save a workbook as CSV first.")
                with archive.open(names[0]) as member:
                    data = member.read(LARGEST_MEMBER + 1)
        except _DAMAGE:
            raise RadklimError("The compressed data is broken.") from None
    if len(data) > LARGEST_MEMBER:
        raise too_large()
    return data


def _number(text: str, line: int, column: str) -> float:
    text = text.replace("−", "-")
    if not _NUMBER.fullmatch(text):
        raise RadklimError(
            "Line {line}, column {column}: “{text}” is no number. A spreadsheet may have changed it.",
            line=line,
            column=column,
            text=text[:40],
        )
    return float(text.replace(",", "."))


def _parse(text: str) -> KostraTable:
    # Splitting at one character is several times as fast as `splitlines`, and DWD's tables have 90,000 lines.
    lines = text.replace("\0", "").split("\n" if "\n" in text else "\r")
    top = next((index for index, line in enumerate(lines[:20]) if "INDEX_RC" in line.upper()), None)
    if top is None:
        raise RadklimError("This is no KOSTRA table: it has no column INDEX_RC.")
    bare = (line.rstrip("\r") for line in lines[top:])
    rows = typed_text.split(bare, typed_text.delimiter_of([lines[top].rstrip("\r")], lambda head: len(head[0])))
    titles = [title.upper() for title in next(rows)]
    if titles == COLUMNS[: 1 + len(YEARS)]:
        raise _superseded()
    if lacking := [name for name in COLUMNS if name not in titles]:
        raise RadklimError("The table lacks the columns {columns}.", columns=", ".join(lacking))
    places = [titles.index(name) for name in COLUMNS]
    synthetic = SYNTHETIC in "".join(lines[:top])
    with suppress(ValueError):
        return _checked(*_plain_rows(lines[top + 1 :], top + 2, len(titles), places), synthetic)
    numbers = []
    values = []
    for line, row in enumerate(rows, top + 2):
        if not "".join(row).strip(" \x1a"):
            continue
        if len(row) <= max(places) or "".join(row[len(titles) :]).strip():
            raise RadklimError(
                "Line {line} has {found} columns instead of {needed}.", line=line, found=len(row), needed=len(titles)
            )
        if not row[places[1]].startswith("-99"):
            numbers.append(line)
            values.append([_number(row[address], line, name) for address, name in zip(places, COLUMNS)])
    return _checked(np.reshape(values, (-1, len(COLUMNS))), np.array(numbers, int), synthetic)


def _plain_rows(lines: list[str], first: int, width: int, places: list[int]) -> tuple[np.ndarray, np.ndarray]:
    """Return the numbers of a table as DWD ships it, and their lines. Any other raises ValueError.

    Reading cell by cell, which names what is wrong, takes seven seconds for all durations.
    """
    # Five rows in six lie outside Germany, which their first value says.
    numbers = [number for number, line in enumerate(lines) if line and "-99" not in line[6:14]]
    text = "\n".join([lines[number].rstrip("\r") for number in numbers]).replace(",", ".")
    if not text.strip() or text.encode().translate(None, b"0123456789.;- \n"):
        raise ValueError
    values = np.loadtxt(text.split("\n"), delimiter=";", ndmin=2)
    if np.isinf(values).any():
        raise ValueError
    return values.reshape(len(numbers), width)[:, places], first + np.array(numbers)


def _checked(rows: np.ndarray, lines: np.ndarray, synthetic: bool) -> KostraTable:
    known = rows[:, 1:].min(axis=1) > -99
    cells = rows[known, 0]
    values = rows[known, 1:]
    lines = lines[known]
    if not len(cells):
        raise RadklimError("The table has no values.")
    off_the_grid = (cells < 0) | (cells >= ROW_FACTOR * SIDE) | (cells % ROW_FACTOR >= SIDE)
    odd = off_the_grid | (cells % 1 != 0)
    if odd.any():
        raise RadklimError("Line {line}: “{text}” is no KOSTRA cell.", line=lines[odd][0], text=f"{cells[odd][0]:.12g}")
    depths, uncertainty = np.hsplit(values, [len(YEARS)])
    rising = (np.diff(depths) >= 0).all(axis=1) & (depths[:, 0] > 0) & (depths[:, 0] < depths[:, -1])
    if (odd := ~(rising & (depths[:, -1] < 2000) & ((uncertainty >= 0) & (uncertainty < 100)).all(axis=1))).any():
        raise RadklimError(
            "Line {line}: the values are impossible. A spreadsheet may have changed them.", line=lines[odd][0]
        )
    distinct, firsts, own = np.unique(cells, return_index=True, return_inverse=True)
    if (odd := (values != values[firsts[own]]).any(axis=1)).any():
        raise RadklimError("Line {line}: the cell occurs twice with different values.", line=lines[odd][0])
    return KostraTable(distinct.astype(int), values[firsts], synthetic)


def read_table(path: str) -> KostraTable:
    try:
        return _parse(typed_text.decode(_content(path)))
    except OSError as error:
        raise from_os(error, path) from None
    except RadklimError as error:
        raise error.about(path) from None


def _files_in(folder: str) -> Iterator[tuple[str, str]]:
    for parent, folders, names in os.walk(folder):
        if os.path.relpath(parent, folder).count(os.sep) >= 1:
            folders.clear()
        yield from ((parent, name) for name in sorted(names) if os.path.isfile(os.path.join(parent, name)))


def find_tables(folder: str) -> dict[int, list[str]]:
    """Return the files for each duration, by their names, in the folder and two levels below."""
    if not os.path.isdir(folder):
        raise RadklimError("The file or folder does not exist.").about(folder)
    found: dict[int, list[str]] = {}
    for parent, name in _files_in(folder):
        match = _NAME.search(name)
        other = is_litter(name) or "2010" in name or _OTHER_EDITION.search(name)
        if match and int(match[1]) in DURATIONS and not other:
            found.setdefault(int(match[1]), []).append(os.path.join(parent, name))
    return found


class Kostra:
    """The tables of a folder, each read when it is first needed."""

    def __init__(self, folder: str) -> None:
        self._files = find_tables(folder)
        self._tables: dict[int, KostraTable] = {}
        if not self._files:
            names = [name for _, name in _files_in(folder) if "KOSTRA" in name.upper()]
            if names and all("2010" in name for name in names):
                raise _superseded().about(folder)
            if any(_OTHER_EDITION.search(name) for name in names):
                raise _other_edition().about(folder)
            raise RadklimError(
                "It holds no KOSTRA tables, which are named like StatRR_KOSTRA-DWD-2020_D00060.csv."
            ).about(folder)

    def load(self, durations: Iterable[int], monitor: Monitor) -> dict[int, KostraTable]:
        """Return the table of each of these durations that has one."""
        durations = [minutes for minutes in durations if minutes in self._files]
        for minutes in durations:
            if minutes not in self._tables:
                monitor.check()
                first, *others = self._files[minutes]
                table = self._tables[minutes] = read_table(first)
                for other in others:
                    twin = read_table(other)
                    if not (np.array_equal(twin.cells, table.cells) and np.array_equal(twin.values, table.values)):
                        raise RadklimError(
                            "It differs from {other}, a table for the same duration.", other=first
                        ).about(other)
        return {minutes: self._tables[minutes] for minutes in durations}
