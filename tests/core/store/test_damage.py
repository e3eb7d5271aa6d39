"""Stores get copied, synced and half-copied. They give the right value or name their damage."""

import importlib
import os
import random
import shutil
from collections import Counter

import numpy as np
import pytest

from radklim_plugin import RadklimError, open_rain
from radklim_plugin.core.analysis.sums import Sum
from radklim_plugin.core.model.grids import Window
from radklim_plugin.core.model.timeline import Status
from radklim_plugin.core.questions.opening import open_input
from radklim_plugin.core.reading.one_pass import Reducer
from radklim_plugin.core.store.writer import writing_store
from support import ROOT, T0, Log, at, folder_of, minute, patch_steps, run, steps, write

AREA = Window(495, 395, 9, 9)


@pytest.fixture(autouse=True)
def small_chunks(monkeypatch):
    """Pages of 16 steps, in nine tiles."""
    monkeypatch.setattr("radklim_plugin.core.store.schema._CELLS_IN_A_PAGE", 1600)
    monkeypatch.setattr("radklim_plugin.core.store.schema._CELLS_IN_A_CHUNK", 144)


def rain(index):
    return (np.arange(81).reshape(9, 9) + 100 * (index + 5)).astype(np.uint16)


def archive(folder, *indices, change=0):
    members = [patch_steps([rain(n) + change], start=at(5 * n), corner=(495, 395))[0] for n in indices]
    return folder_of(folder, members)


def build(path, *inputs, window=AREA):
    log = Log()
    with writing_store(str(path), lambda _: window, log) as writer:
        writer.extend(open_input(inputs), log)
    return log.text


class Cube(Reducer):
    def __init__(self, scope):
        self.window, self._axis, self.by_index = scope.window, scope.axis, {}

    def add(self, slot, words):
        for offset, step in enumerate(words):
            index = (self._axis.start(slot + offset) - minute(T0)) // 5
            self.by_index[index] = np.where(step & 0x2000, -1, step.astype(int))


def read(path):
    """Each step's counts, -1 where missing, and the warnings."""
    try:
        cube, timeline = run(path, Cube)
    except RadklimError as error:
        return {}, str(error)
    return cube.by_index, " ".join(timeline.warnings)


def assert_whole(path, indices):
    found, warnings_ = read(path)
    np.testing.assert_equal(found, {index: rain(index) for index in indices})
    assert not warnings_


def files(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("earlier", [False, True])
def test_fuzzed_mixes_of_lost_old_and_cut_files(tmp_path, pytestconfig, earlier):
    chance, store, outcomes = random.Random(pytestconfig.getoption("fuzz_seed")), tmp_path / "store", Counter()
    first, second, third = [0, 1, 17], [-2, -1] if earlier else [2, 18], [19]
    inputs = [archive(tmp_path / str(name), *part) for name, part in enumerate((first, second, third))]
    build(store, inputs[0])
    old = files(store)
    build(store, inputs[1])
    new = files(store)
    for _ in range(pytestconfig.getoption("fuzz_rounds") // 25):
        shutil.rmtree(store)
        share = chance.choice([0.02, 0.1, 0.4])
        for name, data in new.items():
            spoiled = [None, old.get(name), old.get(name), data[: len(data) // 2], data[:9] + b"7" + data[10:]]
            if (data := chance.choice(spoiled) if chance.random() < share else data) is not None:
                write(store / name, data)
        found, named = read(store)
        assert all(((values == rain(index)) | (values == -1)).all() for index, values in found.items())
        whole = sorted(index for index, values in found.items() if (values >= 0).all())
        assert named or whole == sorted(first + second)
        outcomes[bool(named), bool(found)] += 1
        if "make a new one" in named:
            continue
        build(store, inputs[2])
        extended, _ = read(store)
        assert all((extended[index] >= values).all() for index, values in found.items()), "extending erased"
        build(store, *inputs)
        assert_whole(store, first + second + third)
        np.testing.assert_allclose(
            pytest.importorskip("xarray").open_zarr(store).precipitation[-1, ::-1] * 100, rain(19), atol=1e-3
        )
    assert outcomes[True, True] > 3


def test_a_new_manifest_on_an_old_copy_does_not_shift_the_steps(tmp_path):
    build(tmp_path / "s", archive(tmp_path / "a", 4, 5, 6))
    copy = shutil.copytree(tmp_path / "s", tmp_path / "copy")
    build(tmp_path / "s", archive(tmp_path / "b", 1, 2, 3))
    shutil.copy(tmp_path / "s" / ".zmetadata", copy)
    found, named = read(copy)
    np.testing.assert_equal(found, {index: rain(index) for index in (4, 5, 6)})
    assert ".zmetadata is damaged or does not fit" in named


def test_losing_the_last_status_does_not_shorten_the_series(tmp_path):
    build(tmp_path / "s", archive(tmp_path / "a", 0, 16, 17))
    (tmp_path / "s" / "status" / "1").unlink()
    _, timeline = run(tmp_path / "s", Sum)
    assert (timeline.count, timeline.counted(Status.DAMAGED)) == (18, 2)
    build(tmp_path / "s", archive(tmp_path / "b", 18))
    assert_whole(tmp_path / "s", [0, 16, 17, 18])


def test_a_lost_chunk_costs_only_its_cells_also_after_extending(tmp_path):
    build(tmp_path / "s", archive(tmp_path / "a", 0, 1))
    (tmp_path / "s" / "precipitation" / "0.1.1").unlink()
    assert "precipitation/0.1.1" in build(tmp_path / "s", archive(tmp_path / "b", 2))
    found, named = read(tmp_path / "s")
    assert [np.count_nonzero(found[index] < 0) for index in range(3)] == [9, 9, 0]
    assert "Store that input again" in named
    build(tmp_path / "s", tmp_path / "a")
    assert_whole(tmp_path / "s", [0, 1, 2])


def test_a_corrected_step_replaces_the_old_one_and_a_conflict_erases_nothing(tmp_path):
    wrong, right = archive(tmp_path / "wrong", 0, change=1), archive(tmp_path / "right", 0)
    build(tmp_path / "s", wrong, right)
    assert "replaces" in build(tmp_path / "s", right)
    assert "are kept" in build(tmp_path / "s", wrong, right)
    assert_whole(tmp_path / "s", [0])


def test_a_store_that_is_extended_or_rebuilt_while_it_is_open(tmp_path):
    build(tmp_path / "s", archive(tmp_path / "a", 0, 1))
    opened = (
        pytest.importorskip("xarray")
        .open_dataset(tmp_path / "s", engine=importlib.import_module("radklim_plugin.xarray_engine").RadklimBackend)
        .precipitation
    )
    build(tmp_path / "s", archive(tmp_path / "b", 2))
    assert opened[1, -1, 0] == np.float32(6)
    shutil.rmtree(tmp_path / "s")
    build(tmp_path / "s", tmp_path / "a", window=AREA._replace(row=498))
    with pytest.raises(RadklimError, match="has changed"):
        opened[0].load()


@pytest.mark.parametrize("lost", [None, "status/0", "precipitation/0.0.0"])
def test_version_1_opens_names_its_damage_and_is_extended(tmp_path, lost):
    store = shutil.copytree(ROOT / "tests" / "released" / "1" / "store.zarr", tmp_path / "s")
    if lost:
        (store / lost).unlink()
        assert "missing, old or damaged" in read(store)[1]
    build(store, folder_of(tmp_path / "more", steps([7], 3)), window=None)
    expected = [np.nan, np.nan, np.nan, 0.07] if lost and "0.0" in lost else [0.1, np.nan, 10, 0.07]
    with pytest.warns(UserWarning):
        np.testing.assert_equal(open_rain(store).series((10, 51)).values, expected)


def test_the_stored_example_of_version_2_opens():
    with pytest.warns(UserWarning):
        values = open_rain(ROOT / "tests" / "released" / "2" / "store.zarr").series((10, 51)).values
    np.testing.assert_equal(values, [0.1, np.nan, 10])


def test_a_damaged_store_as_input_replaces_no_whole_step(tmp_path):
    for name in ("whole", "damaged"):
        build(tmp_path / name, archive(tmp_path / "in", 0, 1))
    min((tmp_path / "damaged" / "precipitation").glob("0*")).unlink()
    build(tmp_path / "whole", tmp_path / "damaged")
    found = run(tmp_path / "whole", Cube)[0].by_index
    assert all(np.array_equal(found[index], rain(index)) for index in (0, 1))


def test_a_changed_file_of_the_same_size_is_stored_again(tmp_path):
    for change in (0, 1):
        path = write(tmp_path / "step", patch_steps([rain(0) + change], corner=(495, 395))[0][1])
        os.utime(path, (change, change))
        build(tmp_path / "store", path)
    assert np.array_equal(run(tmp_path / "store", Cube)[0].by_index[0], rain(0) + 1)
