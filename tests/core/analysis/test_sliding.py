"""Sliding sums against plain cumulative sums, over bands, blocks, gaps and any order of arrival."""

import threading

import numpy as np
import pytest

from radklim_plugin.core.analysis import sliding
from radklim_plugin.core.analysis.climate import ALL_MONTHS, Exceedances, Season
from radklim_plugin.core.base import spill
from radklim_plugin.core.model.frames import Kind
from radklim_plugin.core.model.grids import Window, grid_of
from radklim_plugin.core.model.timeline import Axis, Status
from radklim_plugin.core.model.times import FOREVER, UTC, Period
from radklim_plugin.core.reading.one_pass import Scope

WINDOW, FIRST = Window(0, 0, 3, 100), 5_000_003
SCOPE = Scope(Kind("YW", "2017.002", grid_of(1100, 900), 5, 2), Axis(5, 0), WINDOW, Period(), False, lambda: None)


@pytest.fixture(params=range(12))
def case(request, monkeypatch):
    """Counts as steps x cells, with long dry spells, ties and totals beyond 16 bits; and the dice."""
    dice = np.random.default_rng(request.param)
    monkeypatch.setattr(sliding, "_BAND", (64, 512)[request.param % 2])
    monkeypatch.setattr(sliding, "_LONGEST_BLOCK", int(dice.choice([7, 48, 100])))
    monkeypatch.setattr(spill, "SHELF_MEMORY", (0, 2**27, 2**27)[request.param % 3])
    wet = np.repeat(dice.random((14, 300)) < dice.choice([0.05, 0.9]), 50, axis=0) & (dice.random((700, 1)) < 0.7)
    wet[200:420] = False
    return (wet * dice.choice([0, 1, 2, 2400 if request.param % 4 else 2], wet.shape)).astype(np.uint16), dice


def feed(add, settle, counts, dice):
    edges = [0, *sorted(dice.choice(np.arange(1, 700), 40, replace=False).tolist()), 700]
    waiting = list(zip(edges, edges[1:]))
    while waiting:
        low, high = waiting.pop(dice.integers(min(len(waiting), 4)))
        add(FIRST + low, counts[low:high])
        settle(FIRST + (waiting[0][0] if waiting else 700))
    settle(FOREVER)


def sums_of(counts, steps):
    running = np.vstack([np.zeros((steps, counts.shape[1]), int), np.cumsum(counts, axis=0, dtype=np.int64)])
    return running[steps:] - running[:-steps]


def test_largest_sums_and_their_first_times(case):
    counts, dice = case
    lengths = [1, 3, 47, 48, 49, 96, 288, 650]
    largest = sliding.Largest(SCOPE, 300, lengths, timed=True)
    feed(largest.add, largest.settle, counts, dice)
    for steps, found, slots in zip(lengths, largest.counts, largest.slots):
        sums = sums_of(counts, steps)
        assert np.array_equal(found, sums.max(axis=0))
        assert np.array_equal(slots[found > 0], FIRST + sums.argmax(axis=0)[found > 0])


@pytest.mark.parametrize("steps", [1, 12, 130])
def test_exceedances_skip_windows_that_overlap_a_counted_one(case, steps):
    counts, dice = case
    reducer, least = Exceedances(SCOPE, Season(ALL_MONTHS, UTC), None, steps, 2 + steps // 6), 2 + steps // 6
    reducer.note(range(FIRST, FIRST + 700), Status.OK, "")
    feed(lambda slot, words: reducer.add(slot, words.reshape(-1, 3, 100)), reducer.settle, counts, dice)
    expected, free = np.zeros(300, int), np.full(300, steps - 1)
    for end, sums in enumerate(sums_of(counts, steps)):
        hit = (sums >= least) & (end >= free)
        expected += hit
        free[hit] = end + steps
    assert expected.sum() > 0 and np.array_equal(reducer.counted, expected)


def test_flagged_neighbours_of_wet_cells_add_nothing_and_ceilings_keep_their_cells(monkeypatch):
    monkeypatch.setattr(sliding, "_BAND", 64)
    dice = np.random.default_rng(1)
    # Dry, rain, missing, dry and wet secondary, rain with clutter, the clutter marker, the ceiling.
    words = np.array([0, 7, 0x29C4, 0x1000, 0x1003, 0x8005, 0x89BA, 0x0FFF], np.uint16)
    depths = np.array([0, 7, 0, 0, 3, 5, 0, 4095])
    drawn = dice.choice(8, (700, 300), p=[0.93, *[0.01] * 7])
    largest = sliding.Largest(SCOPE, 300, [1, 60], timed=True)
    feed(largest.add, largest.settle, words[drawn], dice)
    assert np.array_equal(largest.counts, [sums_of(depths[drawn], steps).max(axis=0) for steps in (1, 60)])
    found = sorted([slot - FIRST, cell] for slot, where in largest.ceilings.items() for cell in where.tolist())
    assert found == np.argwhere(drawn == 7).tolist()


@pytest.mark.parametrize("cancelled", [False, True])
def test_one_thread_works_through_all_blocks_and_ends_with_the_pass(monkeypatch, cancelled):
    """Each further one would keep its own freed memory."""
    monkeypatch.setattr(sliding, "_LONGEST_BLOCK", 10)
    workers, first = [], FIRST // 10 * 10
    blocks = sliding.Sliding(SCOPE, 300, [3], lambda windows: workers.append(threading.current_thread()))
    blocks.add(first, np.ones((30, 300), np.uint16))
    for stop in (10, 20, 30):
        reader = threading.Thread(target=blocks.settle, args=(first + stop,))
        reader.start()
        reader.join()
    blocks.close() if cancelled else blocks.settle(FOREVER)
    assert len(workers) == 3 and len(set(workers)) == 1 and not workers[0].is_alive()
