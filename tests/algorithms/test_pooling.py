"""Pooled statistics, on real annual maxima and on synthetic years of a known distribution."""

import numpy as np
import pytest

from qgis_support import bands, features, point, process
from radklim_plugin.core.analysis.extremes import Sample
from radklim_plugin.core.analysis.pooling import Pools, condensed, pooled_rows
from radklim_plugin.core.model.grids import Window, grid_of
from support import BERLIN, cell_of, one, store_of


def pooled_map(sample, side, radius, minutes, years):
    count = sample.mm.shape[2]
    cells = condensed(sample, sample.fit(), np.tile(np.arange(count), (side * side, 1)), count)
    rows = pooled_rows(cells.reshape(side, side, -1), side, radius)
    return np.stack([Pools(sums, sample.durations).depths(minutes, years) for _, sums in rows], axis=1)


def test_pooling_takes_the_noise_out_of_real_years_and_keeps_their_mean():
    real = np.load(one("annual_maxima/*.npz"))
    sample = Sample(real["tenths_mm"].reshape(8, 20, -1).transpose(2, 0, 1) / 10, real["hours"] * 60, 60)
    alone, pooled = sample.fit().depth(60, 100), pooled_map(sample, 80, 9, 60, 100)[0]
    assert alone.max() > 2 * np.median(alone) and pooled.max() < 1.3 * np.median(pooled)
    assert pooled.mean() == pytest.approx(alone.mean(), rel=0.03)
    few = sample._replace(mm=sample.mm[:9])
    np.testing.assert_allclose(pooled_map(few, 3, 0, 60, 100)[0].ravel(), few.fit().depth(60, 100), rtol=1e-5)


def test_the_range_holds_the_truth_about_as_often_as_it_says():
    """Each year's maxima are a GEV's. Half of the cells' values are one storm that they share."""
    durations, random, held = np.array([360, 720, 1440, 2880, 4320]), np.random.default_rng(7), []
    scaling = durations / 60 / (durations / 60 + 0.05) ** 0.75
    truth = (15 + 5 * (20**0.1 - 1) / 0.1) * scaling[0]
    for _ in range(200):
        chance = np.where(random.random((9, 5, 25)) < 0.5, random.random(25), random.random((9, 5, 25)))
        mm = (15 + 5 * ((-np.log(chance)) ** -0.1 - 1) / 0.1) * scaling[:, None]
        _, low, high = pooled_map(Sample(mm, durations, 60), 3, 2, 360, 20)[:, 1, 1]
        held.append(low <= truth <= high)
    assert 0.85 <= np.mean(held) <= 0.99


@pytest.mark.parametrize(("count", "shared"), [(12, 0.8), (25, 0.9)])
def test_the_range_of_a_gauge_holds_the_truth_about_as_often_as_it_says(count, shared):
    durations, random, held = np.array([360, 720, 1440, 2880, 4320]), np.random.default_rng(8), []
    scaling = durations / 60 / (durations / 60 + 0.05) ** 0.75
    truth = (15 + 5 * (20**0.1 - 1) / 0.1) * scaling[0]
    for _ in range(200):
        chance = np.where(random.random((1, 5, count)) < shared, random.random(count), random.random((1, 5, count)))
        sample = Sample((15 + 5 * ((-np.log(chance)) ** -0.1 - 1) / 0.1) * scaling[:, None], durations, 60)
        _, low, high = Pools.alone(sample, sample.fit()).depths(360, 20)[:, 0]
        held.append(low <= truth <= high)
    assert 0.9 <= np.mean(held) <= 0.99


@pytest.mark.usefixtures("plugin")
def test_map_and_place_agree_whatever_the_extent(tmp_path):
    random, words = np.random.default_rng(1), np.zeros((11 * 8766, 5, 5), int)
    words[::97] = random.gamma(0.5, 40, words[::97].shape)
    given = {"INPUT": store_of(tmp_path / "a", words), "RETURN_PERIOD": 20, "POOL_RADIUS": 2}
    whole = process("climatology", STATISTIC="return_level", OUTPUT=tmp_path / "a.tif", **given)
    depth, coverage, low, high = (band[::-1] for band in bands(whole["OUTPUT"]))
    assert (coverage == 1).all() and (low < depth).all() and (depth < high).all()
    assert "lacks a part of the pool: 24" in whole["log"]
    row, column = cell_of(*BERLIN)
    x, y = (angle.item() for angle in grid_of(1100, 900).centres(Window(row + 2, column + 2, 1, 1)))
    extent = f"{x - 0.001},{x + 0.001},{y - 0.001},{y + 0.001} [EPSG:4326]"
    part = process("climatology", STATISTIC="return_level", EXTENT=extent, OUTPUT=tmp_path / "b.tif", **given)
    expected = [depth[2, 2], low[2, 2], high[2, 2]]
    assert np.ravel(bands(part["OUTPUT"]))[[0, 2, 3]] == pytest.approx(expected) and "lacks" not in part["log"]
    asked = {**given, "POINT": point((x, y)), "DURATIONS": 60, "RETURN_PERIODS": 20}
    (found,) = process("statistics", **asked)["rows"]
    assert [found["mm"], found["mm_low"], found["mm_high"]] == pytest.approx(expected, abs=0.006)
    assert process("statistics", **{**asked, "POOL_RADIUS": 0})["rows"][0]["mm"] != found["mm"]


@pytest.mark.usefixtures("plugin")
def test_a_cell_alone_has_one_range_and_a_few_hours_make_no_year(tmp_path):
    """In German time, the last hours lie in a twelfth year."""
    words = np.zeros((11 * 8760 + 2 * 24, 1, 1), int)
    words[::97] = np.random.default_rng(3).gamma(0.5, 40, words[::97].shape)
    given = {"INPUT": store_of(tmp_path / "a", words), "POOL_RADIUS": 0, "TIMEZONE": "Europe/Berlin"}
    found = process("climatology", STATISTIC="return_level", OUTPUT=tmp_path / "a.tif", **given)
    depth, _, low, high = (band.item() for band in bands(found["OUTPUT"]))
    (row,) = process("statistics", POINT="52.52,13.40", DURATIONS="60", RETURN_PERIODS="10", **given)["rows"]
    assert [row["mm"], row["mm_low"], row["mm_high"]] == pytest.approx([depth, low, high], abs=0.006)
    assert "2001–2011" in (tmp_path / "a.qml").read_text("utf-8")


@pytest.mark.usefixtures("plugin")
def test_years_give_the_same_on_any_number_of_threads(tmp_path, monkeypatch):
    random, words = np.random.default_rng(2), np.zeros((11 * 8766, 3, 3), int)
    words[::97] = random.gamma(0.5, 40, words[::97].shape)
    store, found = store_of(tmp_path / "a", words), []
    area = features("EPSG:4326", ("a", "POLYGON((13.4 52.52, 13.42 52.52, 13.41 52.53, 13.4 52.52))"))
    for threads in "14":
        monkeypatch.setenv("RADKLIM_THREADS", threads)
        levels = process("climatology", INPUT=store, STATISTIC="return_level", OUTPUT=tmp_path / f"{threads}.tif")
        months = process("zonal", INPUT=store, INTERVAL="month", REFERENCE="2001-2010", MIN_COVERAGE=10, **area)
        found.append((bands(levels["OUTPUT"]).tolist(), months["rows"]))
    assert found[0] == found[1] and found[0][1][0]["mean_mm"] > 0
