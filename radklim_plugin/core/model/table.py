"""A result that is a table. Each column is declared once: its name, its type, its title and where its value is."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import TYPE_CHECKING, Any, NamedTuple, TextIO

if TYPE_CHECKING:  # QGIS reads the columns at its start, which must not wait for numpy
    from .timeline import Timeline


class Column(NamedTuple):
    #: The same in every language.
    name: str
    #: One of text, int, real, flag, date and time. A time is minutes since 1970, UTC.
    type: str
    #: For people, with the unit; translated when it is shown.
    title: str = ""
    #: The row's attribute that holds the value, if that is not `name`. Dots lead into parts, which may be None.
    source: str = ""
    #: Stored values with the words by which people read them.
    words: tuple[tuple[str, str], ...] = ()

    def taken_from(self, source: str) -> Column:
        return self._replace(source=source)

    def getter(self) -> Callable[[Any], Any]:
        """Return a function that takes this column's value out of a row."""
        first, _, rest = (self.source or self.name).partition(".")
        if not rest:
            return attrgetter(first)
        inner = self.taken_from(rest).getter()
        return lambda row: None if (part := getattr(row, first)) is None else inner(part)


@dataclass
class Table:
    columns: Sequence[Column]
    #: Made while they are read, and only once. In a table of points each row has a `place`.
    rows: Iterable[Any]
    timeline: Timeline | None = None
    #: The number of rows, where it is known in advance.
    count: int = 0
    #: For a table that can have millions of rows: writes all of it as CSV, with the column `run` if told so.
    write_csv: Callable[[TextIO, bool], None] | None = None
