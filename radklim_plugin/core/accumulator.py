"""Adding up frames in few passes. Gaps seldom move, so a frame is only checked against those seen before."""

from __future__ import annotations

import numpy as np

from . import cells

#: Cells worked on at a time, so that they stay in the processor's cache, and frames added while they are there.
_BAND, _BATCH = 2**17, 4
_INT16_MAX = 2**15 - 1
_MISSING_BIT = cells.MISSING << 12


class _Band:
    def __init__(self, total: np.ndarray, present: np.ndarray, clutter_missing: bool) -> None:
        self._total, self._present, self._clutter_missing = total, present, clutter_missing
        #: A 16-bit sum, at most `_bound`, emptied into the total before it can overflow.
        self._partial = np.zeros(total.shape, np.int16)
        #: The missing bit where a gap is expected, and the bits that matter in each cell.
        self._gaps, self._keep = np.zeros(total.shape, np.uint16), np.zeros(total.shape, np.uint16)
        self._steps = self._bound = 0
        self._expect(self._gaps)

    def _expect(self, words: np.ndarray) -> None:
        """From now on, the gaps of these words."""
        self._count_steps()
        np.bitwise_and(words, _MISSING_BIT, out=self._gaps)
        self._keep[:] = 0xEFFF if self._clutter_missing else 0x6FFF
        self._keep[self._gaps != 0] = _MISSING_BIT

    def add(self, words: np.ndarray, work: np.ndarray) -> None:
        # What is left is the count in an ordinary cell, zero in an expected gap, and large in any other.
        np.bitwise_xor(words, self._gaps, out=work)
        work &= self._keep
        counts, largest = work.view(np.int16), int(work.max())
        if largest >= cells.CLUTTER_MARKER:  # a gap has moved, or a cloudburst, a clutter marker or a negative sign
            odd = np.flatnonzero(work >= cells.CLUTTER_MARKER)
            if len(odd) > work.size // 50 and np.count_nonzero(work & _MISSING_BIT) > work.size // 100:
                self._expect(words)
                self.add(words, work)
                return
            exact, valid = cells.split(words.flat[odd], self._clutter_missing)
            self._present.reshape(-1)[odd] += valid.astype(np.int32) - (self._gaps.take(odd) == 0)
            counts.reshape(-1)[odd], largest = exact, cells.CEILING
        if self._bound + largest > _INT16_MAX:
            self._empty_partial()
        self._partial += counts
        self._steps += 1
        self._bound += largest

    def _count_steps(self) -> None:
        if self._steps:
            np.add(self._present, self._steps, out=self._present, where=self._gaps == 0)
        self._steps = 0

    def _empty_partial(self) -> None:
        self._total += self._partial
        self._partial[:] = self._bound = 0

    def finish(self) -> None:
        self._count_steps()
        self._empty_partial()


class Accumulator:
    """For one thread: each cell's total count and its number of steps with a value."""

    def __init__(self, shape: tuple[int, int], clutter_missing: bool) -> None:
        self._clutter_missing = clutter_missing
        self._total, self._present = np.zeros(shape, np.int64), np.zeros(shape, np.int32)
        height = max(_BAND // shape[1], 1)
        self._work = np.empty((min(height, shape[0]), shape[1]), np.uint16)
        rows = [slice(row, min(row + height, shape[0])) for row in range(0, shape[0], height)]
        self._bands = [(part, _Band(self._total[part], self._present[part], clutter_missing)) for part in rows]
        self._waiting: list[np.ndarray] = []

    def add(self, words: np.ndarray) -> None:
        if len(words) > 1 or words.dtype.itemsize > 2:
            counts, valid = cells.split(words, self._clutter_missing)
            self._total += counts.sum(axis=0, dtype=np.int64)
            self._present += valid.sum(axis=0, dtype=np.int32)
            return
        self._waiting.append(words[0])
        if len(self._waiting) == _BATCH:
            self._add_waiting()

    def _add_waiting(self) -> None:
        for rows, band in self._bands:
            work = self._work[: rows.stop - rows.start]
            for frame in self._waiting:
                band.add(frame[rows], work)
        self._waiting.clear()

    def result(self) -> tuple[np.ndarray, np.ndarray]:
        self._add_waiting()
        for _, band in self._bands:
            band.finish()
        return self._total, self._present
