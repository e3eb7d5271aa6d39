"""The cells of a table, by column. Each distinct text is held and parsed once, so millions of rows stay cheap."""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..base.errors import LimitError
from ..base.progress import Monitor

MOST_COLUMNS = 5000
MOST_CELLS = 40_000_000
#: The rows in which the titles and the first readings are looked for.
HEAD_ROWS = 400
_CELLS_AT_A_TIME = 50_000


def too_many_cells() -> LimitError:
    return LimitError(
        "It has more than {columns} columns or {cells} million cells, the limit for a table.",
        columns=MOST_COLUMNS,
        cells=MOST_CELLS // 10**6,
    )


class Column(NamedTuple):
    texts: list[str]
    #: For each row, the index of its text.
    codes: np.ndarray

    def text(self, row: int) -> str:
        return self.texts[self.codes[row]]

    def each(self, value_of: Callable[[str], Any], dtype: Any) -> np.ndarray:
        """Return a value for each row."""
        return np.array([value_of(text) for text in self.texts], dtype)[self.codes]

    def taken(self, rows: np.ndarray | slice) -> Column:
        """Return these rows, with only the texts that they use."""
        codes = self.codes[rows]
        used = np.bincount(codes, minlength=len(self.texts)) > 0
        return Column(list(itertools.compress(self.texts, used.tolist())), (np.cumsum(used, dtype=np.int32) - 1)[codes])

    def joined(self, other: Column, join: Callable[[str, str], str]) -> Column:
        pairs, codes = np.unique(self.codes.astype(np.int64) * len(other.texts) + other.codes, return_inverse=True)
        mine, theirs = (part.tolist() for part in np.divmod(pairs, len(other.texts)))
        return Column([join(self.texts[a], other.texts[b]) for a, b in zip(mine, theirs)], codes.astype(np.int32))


class _Encoder:
    def __init__(self, empty_rows: int) -> None:
        self._numbers: dict[str, int] = defaultdict(itertools.count().__next__)
        self._parts = [np.full(empty_rows, self._numbers[""], np.int32)]

    def add(self, cells: Sequence[str]) -> None:
        self._parts.append(np.fromiter(map(self._numbers.__getitem__, cells), np.int32, len(cells)))

    def column(self) -> Column:
        bare: dict[str, int] = defaultdict(itertools.count().__next__)
        renumbered = np.array([bare[text.strip()] for text in self._numbers], np.int32)
        codes = renumbered[np.concatenate(self._parts)]
        self._parts.clear()
        self._numbers.clear()
        return Column(list(bare), codes)


@dataclass
class Sheet:
    columns: list[Column]
    #: The line of the file in which the first row stands.
    first_line: int = 1
    #: Of a workbook's sheet.
    name: str = ""

    @classmethod
    def of(cls, rows: Iterable[Sequence[str]], monitor: Monitor, first_line: int = 1, name: str = "") -> Sheet:
        encoders: list[_Encoder] = []
        rest = iter(rows)
        count = 0
        while block := list(itertools.islice(rest, _CELLS_AT_A_TIME // len(encoders) if encoders else 10)):
            monitor.check()
            width = max(len(encoders), *map(len, block))
            if width > MOST_COLUMNS or max(width, 1) * (count + len(block)) > MOST_CELLS:
                raise too_many_cells()
            encoders += [_Encoder(count) for _ in range(width - len(encoders))]
            by_column = itertools.zip_longest(*block, fillvalue="")
            for encoder, cells in itertools.zip_longest(encoders, by_column, fillvalue=("",) * len(block)):
                encoder.add(cells)  # type: ignore[union-attr]
            count += len(block)
        return cls([encoder.column() for encoder in encoders], first_line, name)

    def __len__(self) -> int:
        return len(self.columns[0].codes) if self.columns else 0

    def row(self, index: int) -> list[str]:
        return [column.text(index) for column in self.columns]

    def head(self, count: int = HEAD_ROWS) -> list[list[str]]:
        return [self.row(index) for index in range(min(count, len(self)))]
