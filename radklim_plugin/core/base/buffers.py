"""Memory for frames. Fresh pages cost as much as adding a frame up, so a reading thread uses its own again."""

from __future__ import annotations

import threading
import weakref

import numpy as np

_CACHE_LINE = 64
_MOST_KEPT = 6


def aligned(size: int) -> np.ndarray:
    """Return zeroed bytes that start on a cache line, where numpy's vector loops are fastest."""
    block = np.zeros(size + _CACHE_LINE, np.uint8)
    start = -block.ctypes.data % _CACHE_LINE
    return block[start : start + size]


def keep_freed_memory() -> None:
    """Once it has freed a large block, glibc stops handing the inflater's smaller ones back to the system."""
    np.empty(2**24, np.uint8)


class Buffers(threading.local):
    def __init__(self) -> None:
        self._lent: list[tuple[memoryview, weakref.ref[np.ndarray]]] = []

    def take(self, size: int) -> np.ndarray:
        """Lend bytes of any content. They are lent again only when no array looks at them any more."""
        free = (n for n, (memory, user) in enumerate(self._lent) if user() is None and len(memory) == size)
        index = next(free, None)
        memory = aligned(size).data if index is None else self._lent.pop(index)[0]
        # Every view of an array that was made from a memoryview keeps that very array alive.
        array = np.frombuffer(memory, np.uint8)
        self._lent.insert(0, (memory, weakref.ref(array)))
        del self._lent[_MOST_KEPT:]
        return array
