"""Names, numbers and times as other programs want them in a text file."""

from __future__ import annotations

import csv
import io
import math
import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from itertools import repeat
from typing import Any

import numpy as np

from ..model.frames import Kind
from ..model.series import Series
from ..model.times import DAY, Zone, moment

_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "Ä": "Ae", "Ö": "Oe", "Ü": "Ue", "ß": "ss"})


def spreadsheet_text(text: str) -> str:
    """Return text that a spreadsheet will not run as a formula."""
    begins_like_a_formula = re.match(r"\s*[=+\-@]|[\t\r]", text)
    is_number = re.fullmatch(r"-?\d+(\.\d+)?", text)
    return "'" + text if begins_like_a_formula and not is_number else text


def ascii_text(text: str) -> str:
    """Return one line of text for a file that holds only ASCII."""
    spelled = unicodedata.normalize("NFC", text).translate(_UMLAUTS).replace("–", "-")
    return " ".join(unicodedata.normalize("NFKD", spelled).encode("ascii", "ignore").decode().split())


def station_ids(names: Sequence[str], length: int) -> list[str]:
    """Return ids in ASCII without blanks, unique in any letter case. A name that is such an id stays as it is."""
    cleaned = []
    for name in names:
        text = unicodedata.normalize("NFKD", unicodedata.normalize("NFC", name).translate(_UMLAUTS))
        cleaned.append(re.sub(r"[^A-Za-z0-9_.-]+", "_", text.encode("ascii", "ignore").decode())[:length] or "_")
    reserved = {name.lower() for name, clean in zip(names, cleaned) if name == clean}
    taken: set[str] = set()
    ids = []
    for name, clean in zip(names, cleaned):
        candidate = clean
        number = 1
        while candidate.lower() in taken or (candidate != name and candidate.lower() in reserved):
            number += 1
            candidate = f"{clean[: length - len(str(number)) - 1]}_{number}"
        taken.add(candidate.lower())
        ids.append(candidate)
    return ids


def decimal(value: float, comma: bool = False) -> str:
    """Return a number with up to five decimals, and nothing for NaN."""
    text = "" if math.isnan(value) else f"{value:.5f}".rstrip("0").rstrip(".")
    return text.replace(".", ",") if comma else text


def each(values: np.ndarray, text_of: Callable[[Any], str]) -> np.ndarray:
    """Return the text of each value, as an array that `+` joins with others. Each distinct value is asked once."""
    distinct, numbers = np.unique(values, return_inverse=True)
    return np.array([text_of(value) for value in distinct.tolist()], object)[numbers]


def clock_texts(walls: np.ndarray, day: str, time: str) -> np.ndarray:
    """Return minutes since 1970 on any clock as text, by strftime's patterns for the day and for the time of day."""
    days, minutes = np.divmod(walls, DAY)
    return each(days, lambda n: moment(n * DAY).strftime(day)) + each(minutes, lambda n: moment(n).strftime(time))


def offset_times(times: np.ndarray, zone: Zone) -> np.ndarray:
    offsets = zone.offsets_at(times)
    suffixes = each(offsets, lambda offset: f"+{offset // 60:02d}:00" if offset else "Z")
    return clock_texts(times + offsets, "%Y-%m-%dT", "%H:%M:00") + suffixes


def runs(kind: Kind, series: Series) -> np.ndarray:
    """Return the run of each row."""
    limits = [time for part in kind.seam.operational for time in (part.start, part.end)] if kind.seam else []
    starts, ends = series.starts, series.ends
    sides = np.searchsorted(limits, starts + kind.minutes) * (len(limits) + 1) + np.searchsorted(limits, ends)

    def run_of(side: int) -> str:
        """Rows whose starts and ends lie on the same sides of all limits have one run."""
        row = np.argmax(sides == side)
        return kind.run_in(int(starts[row]), int(ends[row]))

    return each(sides, run_of)


def quoted(text: str, delimiter: str) -> str:
    """Return a text as one cell of a CSV file. An empty cell follows it, since an empty text alone would be quoted."""
    line = io.StringIO()
    csv.writer(line, delimiter=delimiter).writerow([text, ""])
    return line.getvalue().removesuffix(f"{delimiter}\r\n")


def lines(columns: Sequence[Iterable[str] | str], delimiter: str, ending: str = "\r\n") -> str:
    """Return rows of cells that need no quoting. A column that is one text is the same in each row."""
    rows = zip(*(repeat(column) if isinstance(column, str) else column for column in columns))
    return ending.join(map(delimiter.join, rows)) + ending
