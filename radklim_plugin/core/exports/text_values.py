"""Names, numbers and times as other programs want them in a text file."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Sequence

from ..model.times import Zone

_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "Ä": "Ae", "Ö": "Oe", "Ü": "Ue", "ß": "ss"})


def spreadsheet_text(text: str) -> str:
    """Return text that a spreadsheet will not run as a formula."""
    return "'" + text if re.match(r"\s*[=+\-@]|[\t\r]", text) and not re.fullmatch(r"-?\d+(\.\d+)?", text) else text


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
        candidate, number = clean, 1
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


def offset_time(time: int, zone: Zone) -> str:
    offset = zone.offset(time)
    return f"{zone.wall(time):%Y-%m-%dT%H:%M}:00" + (f"+{offset // 60:02d}:00" if offset else "Z")
