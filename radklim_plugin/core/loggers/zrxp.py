"""ZRXP, the exchange format of the states' networks. Each block becomes a table that states what the block does."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterable, Iterator

from ..base.progress import Monitor
from .cells import Sheet

#: Of two keys for one thing, the later counts.
_KEYS = {"SANR": "station", "SNAME": "station", "CUNIT": "unit", "RINVAL": "missing value", "TZ": "time zone"}
_FIELD = re.compile(rf"({'|'.join(_KEYS)}|CNAME|LAYOUT)(.*)", re.IGNORECASE)


def is_zrxp(lines: list[str]) -> bool:
    return any(line.startswith("#") and re.search(r"[|;]\*[|;]", line) for line in lines[:20])


def _fields(lines: Iterable[str]) -> dict[str, str]:
    parts = (part.strip() for line in lines for part in re.split(r"[|;]\*[|;]", line.lstrip("#")))
    return {found[1].upper(): found[2].strip() for part in parts if (found := _FIELD.fullmatch(part))}


def zrxp_sheets(lines: Iterable[str], monitor: Monitor) -> Iterator[Sheet]:
    fields: dict[str, str] = {}
    line_number = 1
    for is_head, block in itertools.groupby(lines, lambda line: line.startswith("#")):
        if is_head:
            head = list(block)
            line_number += len(head)
            # The zone is stated once for the file, or for each block.
            fields = {"TZ": fields.get("TZ", ""), **_fields(head)}
            continue
        stated = {word: fields[key] for key, word in _KEYS.items() if fields.get(key)}
        titles = re.findall(r"\w+", fields.get("LAYOUT", "").lower()) or ["timestamp", "value", "status"]
        titles = [f"value {fields.get('CNAME', '')}".strip() if title == "value" else title for title in titles]
        above = [*map(list, stated.items()), titles]
        rows = (line.split(None, len(titles) - 1) for line in block)
        sheet = Sheet.of(itertools.chain(above, rows), monitor, line_number - len(above))
        line_number += len(sheet) - len(above)
        if any(sheet.columns[0].taken(slice(len(above), None)).texts):
            yield sheet
