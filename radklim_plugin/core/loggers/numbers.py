"""The numbers in a table of readings, and the words and values by which loggers mark a gap."""

from __future__ import annotations

import math
import re

#: Its digits and its exponent are limited, so that no sum or product of such numbers is infinite.
_NUMBER = re.compile(r"([-+]?(?:\d{1,40}(?:[.,]\d*)?|[.,]\d+)(?:e[-+]?\d\d?)?)\s*(?:mm)?", re.IGNORECASE)
_GROUPED = re.compile(r"\d{1,3}(?:(\.)\d{3})+,\d+|\d{1,3}(?:(,)\d{3})+\.\d+")
_GAP_WORD = re.compile(
    r"[-–—?*]*|[-.]+|nan?|n/a|n\.? ?[av]\.?|k\.? ?a\.?|null|none|#nv|#n/a|lücke|fehlt|fehlwert|missing", re.IGNORECASE
)
_GAP_VALUE = re.compile(r"-(9{2,}|7{3,}|8{3,})(\.(9+|8+|7+|0))?|(9{3,}|8{3,})\.(9+|8+|0)|(6999|7999)\.0|-7999\.0")


def is_gap(text: str) -> bool:
    return bool(_GAP_WORD.fullmatch(text))


def number_in(text: str) -> float:
    """Return the number with a decimal point or comma; NaN for any other text."""
    text = text.replace("−", "-")
    if grouped := _GROUPED.fullmatch(text):
        text = text.replace(grouped[1] or grouped[2], "")
    found = _NUMBER.fullmatch(text)
    return float(found[1].replace(",", ".")) if found else math.nan


def is_number(text: str) -> bool:
    return not math.isnan(number_in(text))


def marks_a_gap(value: float) -> bool:
    """Tell whether a number is one such as −999, 888.8 or 9999."""
    return bool(_GAP_VALUE.fullmatch(repr(value)))
