"""Adding up frames in few passes. Gaps seldom move, so a frame is only checked against those seen before."""

from __future__ import annotations

import numpy as np

from ..base.buffers import aligned
from ..model import cells

#: Cells worked on at a time, so that they stay in the processor's cache, and frames added while they are there.
_BAND, _BATCH = 2**17, 4
_UINT16_MAX = 2**16 - 1
_MISSING_BIT, _CLUTTER_BIT = cells.MISSING << 12, cells.CLUTTER << 12
#: The count, the missing bit and the negative sign.
_TELLING_BITS = 0x6FFF


def _zeros(size: int) -> np.ndarray:
    return aligned(2 * size).view(np.uint16)


class _Band:
    def __init__(self, total: np.ndarray, present: np.ndarray, work: np.ndarray, clutter_missing: bool) -> None:
        self._total = total
        self._present = present
        self._work = work
        self._clutter_missing = clutter_missing
        self._gap_bits = _MISSING_BIT | _CLUTTER_BIT if clutter_missing else _MISSING_BIT
        #: 16-bit tallies of counts, at most `_bound`, and of gaps, emptied into the totals before they can overflow.
        self._partial, self._lost = _zeros(len(total)), _zeros(len(total))
        #: The bits that make a cell an expected gap, 1 in those cells, and the bits that matter in each cell.
        self._gaps, self._is_gap, self._keep = _zeros(len(total)), _zeros(len(total)), _zeros(len(total))
        self._keep |= _TELLING_BITS | self._gap_bits
        self._steps = self._steps_with_these_gaps = self._bound = 0

    def _count_gaps(self) -> None:
        if self._steps_with_these_gaps == 1:
            self._lost += self._is_gap
        elif self._steps_with_these_gaps:
            self._lost += np.multiply(self._is_gap, np.uint16(self._steps_with_these_gaps), out=self._work)
        self._steps_with_these_gaps = 0

    def _expect(self, words: np.ndarray) -> None:
        """From now on, the gaps of these words."""
        self._count_gaps()
        np.bitwise_and(words, self._gap_bits, out=self._gaps)
        np.sign(self._gaps, out=self._is_gap)
        np.multiply(self._is_gap, np.uint16(_TELLING_BITS & ~self._gap_bits), out=self._keep)
        self._keep ^= _TELLING_BITS | self._gap_bits

    def _sift(self, words: np.ndarray) -> int:
        """Leaves the count in an ordinary cell, zero in an expected gap and much in any other. Gives the largest."""
        work = self._work
        np.bitwise_xor(words, self._gaps, work)
        np.bitwise_and(work, self._keep, work)
        return int(np.maximum.reduce(work))

    def add(self, words: np.ndarray) -> None:
        largest = self._sift(words)
        if largest >= _MISSING_BIT:
            self._expect(words)
            largest = self._sift(words)
        if largest >= cells.CLUTTER_MARKER:  # a cloudburst, a clutter marker or a negative sign
            odd = np.flatnonzero(self._work >= cells.CLUTTER_MARKER)
            exact, valid = cells.split(words[odd], self._clutter_missing)
            self._total[odd] += exact
            self._present[odd] -= ~valid
            self._work[odd], largest = 0, cells.CLUTTER_MARKER
        if largest:
            np.add(self._partial, self._work, self._partial)
        self._steps += 1
        self._steps_with_these_gaps += 1
        self._bound += largest
        if self._steps == _UINT16_MAX:
            self.finish()
        elif self._bound + cells.CLUTTER_MARKER > _UINT16_MAX:
            self._empty_counts()

    def _empty_counts(self) -> None:
        self._total += self._partial
        self._partial[:] = self._bound = 0

    def finish(self) -> None:
        self._empty_counts()
        self._count_gaps()
        self._present += self._steps
        self._present -= self._lost
        self._lost[:] = self._steps = 0


class Accumulator:
    """For one thread: each cell's total count and its number of steps with a value."""

    def __init__(self, shape: tuple[int, int], clutter_missing: bool) -> None:
        self._clutter_missing = clutter_missing
        self._total = np.zeros(shape, np.int64)
        self._present = np.zeros(shape, np.int32)
        total, present = self._total.reshape(-1), self._present.reshape(-1)
        work = _zeros(min(_BAND, len(total)))
        parts = [slice(first, first + _BAND) for first in range(0, len(total), _BAND)]
        self._bands = [
            (part, _Band(total[part], present[part], work[: len(total[part])], clutter_missing)) for part in parts
        ]
        self._waiting: list[np.ndarray] = []

    def add(self, words: np.ndarray) -> None:
        if len(words) > 1 or words.dtype.itemsize > 2:
            busy = np.flatnonzero(words.reshape(len(words), -1).max(axis=1))
            self._present += len(words) - len(busy)
            steps = max(_BAND * 2 // self._total.size, 1)
            for first in range(0, len(busy), steps):
                counts, valid = cells.split(words[busy[first : first + steps]], self._clutter_missing)
                self._total += counts.sum(axis=0, dtype=np.int64)
                self._present += len(valid) if valid.all() else valid.sum(axis=0, dtype=np.int32)
            return
        self._waiting.append(words.reshape(-1))
        if len(self._waiting) == _BATCH:
            self._add_waiting()

    def _add_waiting(self) -> None:
        for part, band in self._bands:
            for frame in self._waiting:
                band.add(frame[part])
        self._waiting.clear()

    def result(self) -> tuple[np.ndarray, np.ndarray]:
        self._add_waiting()
        for _, band in self._bands:
            band.finish()
        return self._total, self._present
