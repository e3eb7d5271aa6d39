"""Cell words: a count in the low bits under four flag bits.

DWD's words have 16 bits. Counts that need more than 12 bits use 32-bit words with the same flags on top.
"""

from __future__ import annotations

import numpy as np

SECONDARY = 1
MISSING = 2
NEGATIVE = 4
CLUTTER = 8
CF_FLAGS = {"flag_masks": [1, 2, 4, 8], "flag_meanings": "secondary missing negative clutter"}
CF_RAIN = {"standard_name": "lwe_thickness_of_precipitation_amount", "units": "mm", "cell_methods": "time: sum"}
#: The largest count of a 16-bit word: "at least this much, or an artefact".
CEILING = 4095
#: With the clutter flag, this count is a marker and no measurement.
CLUTTER_MARKER = 2490
MISSING_WORD = 0x29C4
_WIDE_CEILING = 2**28 - 1


def count_bits(words: np.ndarray) -> int:
    return words.dtype.itemsize * 8 - 4


def raw_counts(words: np.ndarray) -> np.ndarray:
    return words & ((1 << count_bits(words)) - 1)


def flags_of(words: np.ndarray) -> np.ndarray:
    flags = (words >> count_bits(words)).astype(np.uint8)
    if words.dtype.itemsize == 2:
        telling = words & 0x8FFF
        if telling.max(initial=0) >= 0x8000 | CLUTTER_MARKER:
            flags[telling == 0x8000 | CLUTTER_MARKER] |= MISSING
    return flags


def flagged(words: np.ndarray, flag: int, clutter_missing: bool = False) -> np.ndarray:
    """Return 1 where a cell has this flag, else 0."""
    wanted = MISSING | CLUTTER if flag == MISSING and clutter_missing else flag
    return ((flags_of(words) & wanted) != 0).view(np.uint8)


def split(words: np.ndarray, clutter_missing: bool = False) -> tuple[np.ndarray, np.ndarray]:
    """Return the signed counts, zero where a cell has no value, and which cells have one."""
    flags = flags_of(words)
    valid = (flags & (MISSING | CLUTTER if clutter_missing else MISSING)) == 0
    counts = raw_counts(words).view(f"i{words.dtype.itemsize}")
    counts *= valid
    negative = flags & NEGATIVE
    if negative.any():
        np.negative(counts, out=counts, where=negative != 0)
    return counts, valid


def ordinary_counts(words: np.ndarray, clutter_missing: bool) -> np.ndarray | None:
    """Return the counts quickly if every cell has a small, positive value; else None, which calls for `split`."""
    kept = words if clutter_missing else words & ((CLUTTER << count_bits(words)) - 1)
    return kept.view(f"i{words.itemsize}") if kept.max(initial=0) < CLUTTER_MARKER else None


def join(counts: np.ndarray, flags: np.ndarray, wide: bool = False) -> np.ndarray:
    """Return words made of counts and flags, 16 bits wide if they fit and `wide` is not asked for."""
    size = np.abs(counts)
    if size.max(initial=0) > _WIDE_CEILING:
        raise ValueError("count too large")
    dtype = np.uint32 if wide or size.max(initial=0) > CEILING else np.uint16
    words = size.astype(dtype)
    if counts.min(initial=0) < 0:
        flags = flags | (counts < 0) * np.uint8(NEGATIVE)
    words |= np.left_shift(flags.astype(dtype), count_bits(words))
    return words


def widen(words: np.ndarray) -> np.ndarray:
    return join(raw_counts(words), flags_of(words), wide=True)


def fitted(words: np.ndarray, wide: bool) -> np.ndarray:
    """Return words of this width. A count that is too large for 16 bits is marked as being at the ceiling."""
    if (words.dtype.itemsize > 2) == wide:
        return words
    return widen(words) if wide else join(np.minimum(raw_counts(words), CEILING), flags_of(words))


def all_missing(words: np.ndarray) -> bool:
    # The central cell, or else a thin sample, settles nearly every frame without touching all of it.
    if not words.item(*(size // 2 for size in words.shape)) >> count_bits(words):
        return False
    flat = words.reshape(-1)
    return bool((flags_of(flat[::4999]) & MISSING).all() and (flags_of(flat) & MISSING).all())


def at_ceiling(words: np.ndarray, counts: np.ndarray, ceilings: tuple[int, ...] = ()) -> np.ndarray:
    """Return which of `counts`, taken from `words`, are at the format's ceiling. `ceilings` are their `Kind`'s."""
    return counts == CEILING if words.dtype.itemsize == 2 else np.isin(counts, ceilings)


def maybe_wet(words: np.ndarray) -> np.ndarray:
    """Return quickly all wet cells and a few others: clutter markers, which `split` finds, and dry secondary cells."""
    return (words * words.dtype.type(4)).view(f"i{words.itemsize}") > 0  # the missing bit becomes the sign
