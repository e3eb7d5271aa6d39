import json
import shutil
import subprocess
import sys

import numpy as np
import pytest

from radklim_plugin.core.analysis.maxima import Maximum
from radklim_plugin.core.analysis.sums import Sum
from radklim_plugin.core.base.errors import RadklimError
from radklim_plugin.core.model.grids import Window
from radklim_plugin.core.questions.opening import open_input
from radklim_plugin.core.reading.one_pass import reduce
from radklim_plugin.core.store import schema
from radklim_plugin.core.store.writer import writing_store
from support import (
    MISSING,
    ROOT,
    Cells,
    Log,
    at,
    folder_of,
    grid,
    member,
    one,
    real,
    run,
    series_of,
    steps,
    total,
    wradlib_read,
)

AREA = Window(0, 0, 501, 401)
SMALL = Window(495, 395, 10, 10)


def build(path, inputs, window=SMALL):
    log = Log()
    with writing_store(str(path), lambda _: window, log) as writer:
        writer.extend(open_input(inputs), log)
    return log


def stored(path):
    """One cell's counts, None where it has no value."""
    series = series_of(path, Cells(500, 400))
    return [count if known else None for count, known in zip(series.counts.tolist(), series.coverage)]


@pytest.fixture
def short_pages(monkeypatch):
    monkeypatch.setattr(schema, "_CELLS_IN_A_PAGE", 1600)


@pytest.mark.parametrize("clutter_missing", [False, True])
@pytest.mark.parametrize("pattern", ["radklim_yw/*", "radolan_rw/*", "hdf5/*", "hdf5_ry/*"])
def test_results_are_identical_to_the_archives(tmp_path, pattern, clutter_missing):
    window = Window(120, 440, 70, 60) if "hdf5" not in pattern else Window(600, 440, 70, 60)
    build(tmp_path / "Größe ä.zarr", real(pattern), window)
    rows, columns = np.indices((30, 30)).reshape(2, -1)
    area = Cells(rows + window.row + 30, columns + 460, np.full(900, 1 / 900))
    results = []
    for paths in (real(pattern), tmp_path / "Größe ä.zarr", [tmp_path, *real(pattern)]):
        maximum, timeline = run(
            paths, lambda scope: Maximum(scope, [scope.axis.step], window), clutter_missing=clutter_missing
        )
        values = series_of(paths, area, clutter_missing=clutter_missing)
        totals, (peak,) = maximum.totals(timeline), maximum.peaks(timeline)
        results.append((vars(totals), vars(peak), vars(values), timeline.start, dict(timeline.radars)))
    np.testing.assert_equal(results[1], results[0])
    np.testing.assert_equal(results[2], results[0])


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_xarray_opens_it_without_our_code(tmp_path):
    paths = real("radklim_yw/*")
    build(tmp_path / "s.zarr", paths[:3] + paths[4:], Window(160, 460, 30, 20))
    dataset = pytest.importorskip("xarray").open_zarr(tmp_path / "s.zarr")
    expected, attributes = wradlib_read(paths[5])
    np.testing.assert_allclose(dataset.precipitation[5], expected[910:940, 460:480], atol=1e-6)
    clutter = np.zeros(990_000, bool)
    clutter[attributes["cluttermask"]] = True
    np.testing.assert_array_equal(dataset.flags[5] == 8, clutter.reshape(1100, 900)[::-1][910:940, 460:480])
    assert np.isnan(dataset.precipitation[3]).all()
    assert dataset.status.values.tolist() == [3, 3, 3, 0] + [3] * 8
    assert dataset.time_bounds.values[0].astype("datetime64[m]").astype(str).tolist() == [
        "2017-08-16T00:55",
        "2017-08-16T01:00",
    ]
    assert (float(dataset.x[0]), float(dataset.y[0])) == pytest.approx((17.037833, -4569.144724))
    assert dataset.attrs["radklim_store_version"] == 3
    assert dataset.flags.dtype == np.uint8
    assert "crs_wkt" in dataset.precipitation.crs.attrs
    assert dataset.crs.attrs["grid_mapping_name"] == "polar_stereographic"


def test_extending_forwards_backwards_and_with_supplements(tmp_path, short_pages):
    store = tmp_path / "s.zarr"
    build(store, [folder_of(tmp_path / "a", steps([1, MISSING, 3], 5))])
    build(store, [folder_of(tmp_path / "b", steps([7], 60))], None)
    build(store, [folder_of(tmp_path / "c", steps([4]))])
    log = build(store, [folder_of(tmp_path / "d", steps([1, 2, 9], 5))])
    assert stored(store) == [4, None, None, None, None, 1, 2, 9, *[None] * 52, 7]
    assert "replaces stored steps that differ from it. They end at: 2021-07-14 00:40 UTC" in log.text
    assert (
        pytest.importorskip("xarray")
        .open_zarr(store)
        .time.diff("time")
        .values.astype("timedelta64[m]")
        .astype(int)
        .tolist()
        == [5] * 60
    )


def test_early_rw_and_later_rw_share_a_store(tmp_path):
    for minutes in (45, 105, 170):
        build(tmp_path / "s", [folder_of(tmp_path / f"{minutes}", [member(at(minutes), grid(minutes, 900), "RW", "")])])
    assert stored(tmp_path / "s") == [45, 105, 170]


def test_resuming_skips_what_is_stored(tmp_path, monkeypatch):
    build(tmp_path / "s", [folder_of(tmp_path / "a", steps([1, 2]))])
    folder_of(tmp_path / "a", steps([3], 2))
    read, original = [], reduce
    monkeypatch.setattr(
        "radklim_plugin.core.reading.resolving.reduce",
        lambda found, *a, **k: read.extend(found.sources) or original(found, *a, **k),
    )
    build(tmp_path / "s", [tmp_path / "a"])
    assert (stored(tmp_path / "s"), len(read)) == ([1, 2, 3], 1)


def test_refusals(tmp_path):
    inputs, store = [folder_of(tmp_path / "a", steps([1]))], tmp_path / "s"
    with pytest.raises(RadklimError, match="is no store"):
        build(tmp_path / "a", inputs)
    build(store, inputs)
    with pytest.raises(RadklimError, match="another area"):
        build(store, inputs, AREA)
    with pytest.raises(RadklimError, match="mixes"):
        build(store, [one("radklim_rw/*")])
    with writing_store(str(store), lambda _: None, Log()), pytest.raises(RadklimError, match="Another task"):
        build(store, inputs)
    assert stored(store) == [1]
    metadata = json.loads((store / ".zmetadata").read_text())
    metadata["metadata"][".zattrs"]["radklim_store_version"] = 4
    (store / ".zmetadata").write_text(json.dumps(metadata))
    with pytest.raises(RadklimError, match="newer version"):
        total(store)


KILLED_WRITER = """
import os, signal, sys
from radklim_plugin.core.base.progress import Monitor
from radklim_plugin.core.questions.opening import open_input
from radklim_plugin.core.store.writer import writing_store

def deadly(rename):
    def wrapped(*arguments):
        global left
        left -= 1
        if left < 0:
            os.kill(os.getpid(), signal.SIGKILL)
        rename(*arguments)
    return wrapped

os.replace, os.rename = deadly(os.replace), deadly(os.rename)
for left, line in enumerate(sys.stdin):  # a child for each rename, which dies just before it
    if not os.fork():
        with writing_store(line.strip(), lambda grid: None, Monitor()) as writer:
            writer.extend(open_input([sys.argv[1]]), Monitor())
        os._exit(0)
    print(os.wait()[1], flush=True)
"""


@pytest.mark.skipif(sys.platform == "win32", reason="needs fork")
@pytest.mark.parametrize("first", [15, -2], ids=["forwards", "backwards"])
def test_a_kill_at_any_moment_loses_nothing(tmp_path, short_pages, first):
    build(tmp_path / "base", [folder_of(tmp_path / "old", steps([1, 2]))])
    new = folder_of(tmp_path / "new", steps([8, 9], first))
    whole = [1, 2, *[None] * 13, 8, 9] if first > 0 else [8, 9, 1, 2]
    options = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "cwd": ROOT}
    with subprocess.Popen([sys.executable, "-c", KILLED_WRITER, str(new)], **options) as killer:
        for moment in range(99):
            store = shutil.copytree(tmp_path / "base", tmp_path / f"copy{moment}")
            print(store, file=killer.stdin, flush=True)
            status = int(killer.stdout.readline())
            assert status in (0, 9)
            assert stored(store) in ([1, 2], whole[:-1], whole)
            build(store, [new])
            assert stored(store) == whole
            if not status:
                break
    assert 10 < moment < 98


def test_a_store_neither_crops_its_archives_nor_loses_the_files_of_the_user(tmp_path):
    store = tmp_path / "store"
    build(store, [folder_of(tmp_path / "in", steps([1, 2]))])
    assert run(tmp_path, Sum)[0].window.size == 990_000
    assert "Only the area" in run([store, tmp_path / "in"], Sum)[1].warnings[0]
    (store / "notes.txt").write_text("mine")
    build(store, [folder_of(tmp_path / "more", steps([4, 8], -1))])
    assert (store / "notes.txt").read_text() == "mine" and stored(store) == [4, 8, 2]


@pytest.mark.parametrize("array", ["precipitation", "flags"])
@pytest.mark.parametrize("again", ["a", "b"])
def test_a_lost_chunk_is_named_and_can_be_filled_again(tmp_path, array, again):
    build(tmp_path / "s", [folder_of(tmp_path / "a", steps([1, 2]))])
    for chunk in (tmp_path / "s" / array).glob("0.*"):
        chunk.unlink()
    _, timeline = run(tmp_path / "s", Sum)
    assert timeline.absent == 2 and "missing, old or damaged" in timeline.warnings[0]
    folder_of(tmp_path / "b", steps([1, 2]))
    build(tmp_path / "s", [tmp_path / again])
    assert stored(tmp_path / "s") == [1, 2]


def test_only_files_in_its_own_folder_push_a_store_aside(tmp_path):
    build(tmp_path / "stores" / "s", [folder_of(tmp_path / "a", steps([1, 2]))])
    later = folder_of(tmp_path / "b", steps([4], 2))
    assert stored([tmp_path / "stores", later]) == stored([later, tmp_path / "stores" / "s"]) == [1, 2, 4]
    shutil.move(later, tmp_path / "stores")
    with pytest.raises(RadklimError, match="no step in the period"):
        total(tmp_path / "stores", end="2021-07-14 00:10")


def test_stores_without_a_common_area_are_refused_by_name(tmp_path):
    for name, window in (("east", SMALL), ("west", Window(495, 5, 10, 10))):
        build(tmp_path / name, [folder_of(tmp_path / "a", steps([1]))], window)
    with pytest.raises(RadklimError, match=r"no area in common.*east.*west"):
        total([tmp_path / "east", tmp_path / "west"])
