import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from radklim_plugin.core.analysis.accumulator import Accumulator
from radklim_plugin.core.analysis.assessment import Assessment
from radklim_plugin.core.analysis.maxima import Maximum
from radklim_plugin.core.analysis.place_means import PlaceMeans
from radklim_plugin.core.analysis.sums import Aggregate, Calendar, Sum
from radklim_plugin.core.base import spill
from radklim_plugin.core.base.buffers import Buffers
from radklim_plugin.core.base.errors import RadklimError
from radklim_plugin.core.model import times
from radklim_plugin.core.model.grids import Window
from radklim_plugin.core.model.typed import parse_durations
from radklim_plugin.core.model.zones import zone_from
from support import (
    MISSING,
    T0,
    Cells,
    at,
    folder_of,
    gz,
    minute,
    one,
    patch_steps,
    real,
    run,
    series_of,
    steps,
    tar,
    wradlib_read,
    write,
)

PATCH = Window(500, 400, 3, 4)


def random_words(random, count, negative=False):
    shape = (count, *PATCH.shape)
    words = random.choice([0, 0, 0, 1, 5, 5, 700, 2490, 2500, 4095], shape).astype(np.uint16)
    for bit, share in ((0x1000, 0.1), (0x2000, 0.15), (0x4000, 0.1 * negative), (0x8000, 0.2)):
        words[random.random(shape) < share] |= bit
    return words


def brute_force(words, clutter_missing, absent=()):
    counts = np.full(words.shape, np.nan)
    for index, word in np.ndenumerate(words):
        count, clutter = int(word) % 4096, word >= 0x8000
        if not (index[0] in absent or word & 0x2000 or (clutter and (clutter_missing or count == 2490))):
            counts[index] = -count if word & 0x4000 else count
    return counts


@pytest.mark.parametrize(("folder", "complete"), [("radklim_yw", 609_368), ("radolan_rw", 649_190)])
def test_sum_and_maximum_agree_with_wradlib(folder, complete):
    cube = np.array([wradlib_read(path)[0][::-1] for path in real(f"{folder}/*")], np.float32)
    reducer, timeline = run(real(f"{folder}/*"), lambda scope: Maximum(scope, [3 * scope.axis.step]))
    totals, (peak,) = reducer.totals(timeline), reducer.peaks(timeline)
    np.testing.assert_array_equal(totals.present, np.isfinite(cube).sum(axis=0))
    cube = np.nan_to_num(cube)
    np.testing.assert_allclose(timeline.kind.measure(totals.counts), cube.sum(axis=0), atol=1e-4)
    np.testing.assert_allclose(
        timeline.kind.measure(peak.counts), (cube[2:] + cube[1:-1] + cube[:-2]).max(axis=0), atol=1e-4
    )
    assert totals.enough(100).sum() == complete


def test_the_published_series_of_the_wettest_cell():
    series = series_of(real("radklim_yw/*"), Cells(1099 - 927, 473))
    assert series.values().tolist() == [2.97, 2.02, 2.39, 6.69, 3.45, 3.98, 1.07, 0.68, 0.73, 0.49, 0.96, 0.35]
    coarse = series.joined(5)
    np.testing.assert_allclose(coarse.values(), [17.52, 6.95, 1.31])
    np.testing.assert_allclose(coarse.coverage, [1, 1, 0.4])


@given(st.integers(0, 999), st.integers(1, 80), st.booleans())
def test_accumulator_is_exact(seed, count, clutter_missing):
    words = random_words(np.random.default_rng(seed), count, negative=True)
    words[:, 0, 0] = 4095
    accumulator = Accumulator(PATCH.shape, clutter_missing)
    for step in words:
        accumulator.add(step[None])
    expected = brute_force(words, clutter_missing)
    np.testing.assert_array_equal(accumulator.result()[0], np.nansum(expected, axis=0))
    np.testing.assert_array_equal(accumulator.result()[1], np.isfinite(expected).sum(axis=0))


def test_accumulator_survives_years_of_gaps():
    accumulator = Accumulator((1, 2), False)
    for _ in range(70_000):
        accumulator.add(np.array([[[MISSING, 0]]], np.uint16))
    assert [part.tolist() for part in accumulator.result()] == [[[0, 0]], [[0, 70_000]]]


@pytest.mark.parametrize("seed", range(8))
def test_maxima_and_series_against_brute_force(tmp_path, monkeypatch, seed):
    random, count, clutter_missing = np.random.default_rng(seed), 24, bool(seed % 2)
    if seed % 4 == 0:
        monkeypatch.setattr(spill, "SHELF_MEMORY", 0)
    words, absent = random_words(random, count), set(random.integers(0, count, 5).tolist())
    members = patch_steps(words, start=at(-60), absent=absent)
    if seed < 4:
        members = [members[index] for index in random.permutation(len(members))]
    # The first two names are right for steps in order, and mislead for shuffled ones.
    for name, part in (
        ("YW2017.002_20210713.tar.gz", members[:8]),
        ("YW2017.002_20210714.tar.gz", members[12:]),
        ("x", members[8:12]),
    ):
        write(tmp_path / name, gz(tar(part)))
    options = {
        "start": "2021-07-13 23:00",
        "end": "2021-07-14 01:00",
        "clutter_missing": clutter_missing,
        "threads": 1 + seed % 3,
    }
    expected = brute_force(words, clutter_missing, absent)

    reducer, timeline = run(tmp_path, lambda scope: Maximum(scope, [5, 20, 120], PATCH), **options)
    for peak in reducer.peaks(timeline):
        size = peak.minutes // 5
        sums = np.array([np.nansum(expected[low : low + size], axis=0) for low in range(count - size + 1)])
        np.testing.assert_array_equal(peak.counts, sums.max(axis=0))
        np.testing.assert_array_equal(timeline.axis.end(peak.slots), minute(T0) - 60 + 5 * (sums.argmax(axis=0) + size))
        for cell, low in np.ndenumerate(sums.argmax(axis=0)):
            assert reducer.at_ceiling(peak)[cell] == (4095 in expected[(slice(low, low + size), *cell)])

    rows, columns = np.indices(PATCH.shape).reshape(2, -1)
    shares = random.dirichlet(np.ones(13))
    places = [Cells(0, 0), Cells(np.append(rows + 500, -3), np.append(columns + 400, 7), shares)]
    reducer, timeline = run(tmp_path, lambda scope: PlaceMeans(scope, places), **options)
    values, flat = reducer.result(timeline).whole(1), expected.reshape(count, -1)
    covered = np.isfinite(flat) @ shares[:12]
    np.testing.assert_allclose(values.coverage, covered, atol=1e-9)
    np.testing.assert_allclose(
        values.values(), np.nan_to_num(flat) @ shares[:12] / np.where(covered, covered, np.nan) / 100, atol=1e-7
    )
    assert np.isnan(reducer.result(timeline).whole(0).values()).all()


@pytest.mark.parametrize(("durations", "most_mb"), [([5, 100], 35), (range(5, 105, 5), 10)])
def test_the_memory_of_maxima_does_not_grow_with_the_threads(tmp_path, durations, most_mb):
    folder, held = folder_of(tmp_path, steps([1, 2, None, 3] * 8)), {}
    for threads in (1, 8):
        tracemalloc.start()
        reducer, timeline = run(folder, lambda scope: Maximum(scope, durations), threads=threads)
        totals, longest = reducer.totals(timeline), reducer.peaks(timeline)[-1]
        held[threads] = tracemalloc.get_traced_memory()[0]
        tracemalloc.stop()
        assert (totals.counts == 48).all() and (totals.present == 24).all() and (longest.counts == 30).all()
    assert held[8] < held[1] + most_mb * 10**6  # each accumulator takes 22 MB


def test_a_gap_is_never_closed_up(tmp_path):
    reducer, timeline = run(folder_of(tmp_path, steps([10, None, 20])), lambda scope: Maximum(scope, [10], PATCH))
    assert reducer.peaks(timeline)[0].counts[0, 0] == 20


def test_refusals(tmp_path):
    with pytest.raises(RadklimError, match="7 min is no multiple of the input's step of 5"):
        run(folder_of(tmp_path, steps([1])), lambda scope: Maximum(scope, [7]))
    with pytest.raises(RadklimError, match="reflectivity"):
        run(one("radolan_other/*rx*"), Sum)
    with pytest.raises(RadklimError, match=r"mixes.*RQ \(forecast\)"):
        run([one("radolan_other/RQ*"), one("radolan_rw/*")], Sum)
    with pytest.raises(RadklimError, match="is no observation and cannot be rated"):
        run(one("radolan_other/RQ*"), lambda scope: Assessment(scope, [], [60]))
    for text in ("", "1.5", "-5", "20000", "²"):
        with pytest.raises(RadklimError):
            parse_durations(text)
    assert parse_durations(" 60; 15,15 ") == [15, 60]


@pytest.mark.parametrize(("day", "hours"), [((2021, 3, 28), 23), ((2021, 10, 31), 25)])
def test_days_of_23_and_25_hours(tmp_path, day, hours):

    start = times.moment(times.minutes(*day) - 250)
    folder_of(tmp_path, patch_steps(np.ones((30, 1, 1), np.uint16), "RW", start))
    reducer, timeline = run(
        tmp_path, lambda scope: Aggregate(scope, Calendar("day", zone_from("Europe/Berlin")), PATCH)
    )
    _, whole, last = map(reducer.totals, reducer.intervals(timeline))
    assert (whole.counts[0, 0], whole.expected, whole.coverage()[0, 0]) == (hours, hours, 1)
    assert last.coverage()[0, 0] < 0.2


def test_calendar_with_dwd_rain_day():
    start = times.minutes(2021, 1, 1, 5, 50)
    assert Calendar("day", times.UTC, 350).around(start) == (start - 1440, start)
    assert Calendar("month", times.UTC, 350).around(start + 5) == (start, start + 31 * 1440)
    assert Calendar("year", times.MEZ, 410).around(start) == (start - 366 * 1440, start)
    assert Calendar("hour", times.UTC, 350).around(start + 1) == (start, start + 60)


@pytest.mark.parametrize("clutter_missing", [False, True])
def test_accumulator_follows_gaps_that_move_a_little_or_a_lot(clutter_missing):
    random = np.random.default_rng(3)
    words = random.integers(0, 2400, (40, 600, 500)).astype(np.uint16)
    for step, frame in enumerate(words):
        frame[: 50 + 90 * (step // 7 % 3)] = MISSING
        frame.flat[random.integers(0, frame.size, 300)] = random.choice(
            [MISSING, 7, 4095, 0x89BA, 0x8003, 0x4002, 0x2000], 300
        )
    accumulator = Accumulator(words.shape[1:], clutter_missing)
    for frame in words:
        accumulator.add(frame[None])
    expected = brute_force(words, clutter_missing)
    np.testing.assert_equal(accumulator.result(), (np.nansum(expected, axis=0), np.isfinite(expected).sum(axis=0)))


def test_a_buffer_is_lent_again_only_when_no_view_of_it_is_left():
    buffers = Buffers()
    first = buffers.take(64)
    first[:], address = 7, first.ctypes.data
    view = first.view(np.uint16).reshape(4, 8)[1:3, ::2]
    del first
    for _ in range(3):
        buffers.take(64)[:] = 0
    assert (view == 0x0707).all()
    del view
    held = [buffers.take(64), buffers.take(64)]
    assert address in [array.ctypes.data for array in held]
