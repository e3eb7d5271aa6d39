"""Statistics and climatology: against the published example, real annual maxima, and numpy on synthetic years."""

import csv
import lzma
import threading
import zlib
from pathlib import Path

import numpy as np
import pytest
from qgis.core import QgsRasterLayer

from qgis_support import Refused, bands, features, pages_of, point, process
from radklim_plugin.core.analysis.extremes import Sample
from radklim_plugin.core.base.errors import RadklimError
from radklim_plugin.core.formats import readers
from radklim_plugin.core.model.typed import months_text, parse_months, parse_return_periods
from radklim_plugin.core.questions import at_places, inputs
from support import BERLIN, MISSING, design_tables, folder_of, one, real, steps, store_of, wradlib_read, write

pytestmark = pytest.mark.usefixtures("plugin")
PLACE = point(BERLIN)
HOURS = np.arange("2001-01-01T00:50", "2014-01-01", 60, "datetime64[m]")
YEAR, MONTH = HOURS.astype("datetime64[Y]").astype(int) + 1970, HOURS.astype("datetime64[M]").astype(int) % 12 + 1
ARTEFACT = int(np.searchsorted(HOURS, np.datetime64("2009-07-14T12:50")))


def published(name):
    head, *rows = csv.reader(one(f"goerlitz/published_{name}*").read_text().splitlines())
    return [int(minutes) for minutes in head[1:]], np.array(rows, float)


def test_the_published_parameters_follow_from_the_published_maxima():
    durations, rows = published("annual")
    fit = Sample(rows[:, 1:].T[None], durations, 5).fit((np.array([0.06259154]), np.array([0.7499916])))
    assert (fit.location[0], fit.scale[0]) == pytest.approx((16.88105, 5.610762), rel=1e-3)


def test_goerlitz_from_its_own_record(tmp_path):
    table = write(tmp_path / "Görlitz.csv", lzma.decompress(one("goerlitz/*.xz").read_bytes()))
    given = {"GAUGES": table, "GAUGE_GAPS": "dry", "TIMEZONE": "UTC", "START": "1991-01-01", "END": "2020-12-31"}
    durations, expected = published("depths")
    result = process("statistics", RETURN_PERIODS="2,5,10,20,50,100", OUTPUT_CHART=tmp_path / "a.pdf", **given)
    rows = {(row["return_period"], row["duration"]): row for row in result["rows"]}
    found = [[rows[years, minutes]["mm"] for minutes in durations] for years in expected[:, 0]]
    np.testing.assert_allclose(found, expected[:, 1:], rtol=0.03)
    assert all(row["mm_low"] < row["mm"] < row["mm_high"] and row["years"] == 30 for row in rows.values())
    assert {years for (years, _), row in rows.items() if row["extrapolated"]} == {100}
    assert process("statistics", RETURN_PERIODS="100", DURATIONS="1 h", **given)["rows"] == [rows[100, 60]]
    (page,) = pages_of(result["OUTPUT_CHART"])
    assert "no substitute for KOSTRA" in page and "T = 100 a*" in page and f"{rows[100, 60]['mm']:.1f}" in page


def test_real_annual_maxima_give_a_plausible_map_and_their_artefact_is_found():
    real_maxima = np.load(one("annual_maxima/*.npz"))
    mm = real_maxima["tenths_mm"].reshape(8, 20, -1).transpose(2, 0, 1) / 10
    sample = Sample(mm, real_maxima["hours"] * 60, 60)
    outlying = sample.excess(fit := sample.fit()) > 1
    assert outlying[:, 0][mm[:, 0] == 219.4].tolist() == [True] and outlying.any(axis=(1, 2)).mean() < 0.05
    # By definition, the hourly maximum of a year exceeds the depth for T = 2 in 1 - exp(-1/2) of the years.
    assert (1.14 * sample.mm[:, 0] > fit.depth(60, 2)[:, None]).mean() == pytest.approx(0.39, abs=0.06)


@pytest.fixture(scope="module")
def years(tmp_path_factory):
    """13 synthetic years on 2 x 3 cells: the store, and its mm with NaN for gaps. The summer of 2005 is absent."""
    dice = np.random.default_rng(3)
    wet = np.repeat(dice.random(len(HOURS) // 4) < 0.1, 4)[:, None, None]
    words = (wet * dice.exponential(22, (len(HOURS), 2, 3))).astype(np.uint16)
    words[ARTEFACT, 0, 0] = 2194
    mm, absent = words / 10, np.flatnonzero((YEAR == 2005) & (MONTH >= 5) & (MONTH <= 8))
    words[ARTEFACT, 0, 0] |= 0x8000
    words[::4, 0, 1] |= 0x8000
    words[YEAR > 2007, 1, 2], mm[YEAR > 2007, 1, 2], mm[absent] = MISSING, np.nan, np.nan
    return store_of(tmp_path_factory.mktemp("years") / "town", words, absent=absent), mm


def climate(store, statistic, **given):
    result = process("climatology", INPUT=store, STATISTIC=statistic, **given)
    return *bands(result["OUTPUT"])[:2, ::-1], result["log"]


@pytest.mark.parametrize(("months", "chosen"), [("", range(1, 13)), ("5-9", range(5, 10)), ("Dez–Feb", (12, 1, 2))])
def test_the_mean_sum_is_that_of_the_years_with_enough_data(years, months, chosen):
    store, mm = years
    season, inside = YEAR + (MONTH == 12) * (months == "Dez–Feb"), np.isin(MONTH, chosen)
    whole = range(2002 if months == "Dez–Feb" else 2001, 2014)
    sums = np.array([mm[inside & (season == year)].sum(axis=0) for year in whole])
    mean, coverage, log = climate(store, "mean_annual", MONTHS=months)
    np.testing.assert_allclose(mean, np.nanmean(sums, axis=0), rtol=1e-6)
    np.testing.assert_allclose(coverage, np.isfinite(mm[inside]).mean(axis=0), rtol=1e-6)
    assert f"too little data: {'2001, 2014' if months == 'Dez–Feb' else '2005'}." in log


def test_thresholds_and_warning_levels(years):
    store, mm = years
    for given, hits in (({"THRESHOLD": "12,5"}, mm >= 12.5), ({}, mm >= 15), ({"WARNING_LEVEL": "3"}, mm > 25)):
        expected = hits.sum(axis=0).astype(float)
        expected[1, 2] = np.nan
        np.testing.assert_array_equal(climate(store, "exceedances", **given)[0], expected)
    summer = climate(store, "exceedances", THRESHOLD=10, MONTHS="6", MIN_COVERAGE=0)[0]
    np.testing.assert_array_equal(summer, (mm[MONTH == 6] >= 10).sum(axis=0))
    with pytest.raises(Refused, match="exist for 1 h, 6 h"):
        climate(store, "exceedances", DURATION="2 h")


def test_shares_count_only_the_steps_that_the_input_has(years):
    store, mm = years
    there = np.isfinite(mm[:, 0, 0])
    assert climate(store, "missing_share")[0][1, 2] == pytest.approx((YEAR[there] > 2007).mean())
    np.testing.assert_allclose(climate(store, "clutter_share")[0][0], [1 / there.sum(), 0.25, 0], rtol=1e-3)


def test_shares_of_real_frames_are_those_of_wradlib():
    read = [wradlib_read(path) for path in real("radklim_yw/*")]
    missing = np.mean([np.isnan(values) for values, *_ in read], axis=0)
    found = bands(process("climatology", INPUT=real("radklim_yw/*"), STATISTIC="missing_share")["OUTPUT"])[0]
    np.testing.assert_allclose(found, missing, atol=1e-6)


def test_a_cell_has_the_same_depth_in_the_map_and_in_the_table(years, tmp_path):
    store, _ = years
    kostra = design_tables(tmp_path / "kostra", [60, 360])
    result = process("statistics", INPUT=store, POINT=PLACE, DURATIONS="60,360", RETURN_PERIODS="5;50", KOSTRA=kostra)
    assert [(row["years"], row["extrapolated"]) for row in result["rows"][:2]] == [(12, False), (12, True)]
    hourly = next(
        row
        for row in csv.DictReader(one("kostra/*D00060.csv").read_text("utf-8-sig").splitlines(), delimiter=";")
        if row["INDEX_RC"] == "105190"
    )
    assert result["rows"][0]["kostra_mm"] == float(hourly["HN_005A"].replace(",", "."))
    for text in (result["log"], result["rows"][0]["note"]):
        assert "too little data: 2005." in text and "for a square kilometre" in text
        assert "2009, kept in the fit: 219.4 mm in 1 h, 2009-07-14 11:50–12:50 UTC; clutter: 100 %" in text
    level, _, log = climate(store, "return_level", DURATION="6 h", RETURN_PERIOD=50)
    assert level[0, 0] == pytest.approx(result["rows"][3]["mm"], abs=0.006) and np.isnan(level[1, 2])
    assert "is kept: 1." in log and "2009: 219.4 mm" in log and "above 36 years are extrapolated" in log


def test_fewer_than_ten_usable_years_are_refused(years):
    for name, given in (("statistics", {"POINT": PLACE}), ("climatology", {"STATISTIC": "return_level"})):
        with pytest.raises(Refused, match=r"has only 9\. Too little data: 2005"):
            process(name, INPUT=years[0], END="2010-12-31", **given)
        with pytest.raises(Refused, match="at least 10 years, and the period is shorter"):
            process(name, INPUT="not even opened", START="2001-01-01", END="2003-12-31", **given)


@pytest.mark.parametrize("statistic", ["mean_annual", "exceedances", "return_level", "clutter_share"])
def test_a_map_is_handed_on_with_its_style(years, tmp_path, statistic):
    given = {"INPUT": years[0], "STATISTIC": statistic, "TARGET_CRS": "EPSG:25832"}
    native = process("climatology", INPUT=years[0], STATISTIC=statistic)["OUTPUT"]
    path = process("climatology", OUTPUT=tmp_path / "Klima ä.tif", **given)["OUTPUT"]
    assert np.nanmax(bands(path)[0]) == np.nanmax(bands(native)[0])
    layer = QgsRasterLayer(path)
    legend = " ".join(text for text, _ in layer.renderer().legendSymbologyItems())
    assert "Quelle: Deutscher Wetterdienst" in legend
    assert {"mean_annual": "Mean annual", "exceedances": "≥ 15 mm in 1 h", "return_level": "own estimate"}.get(
        statistic, "%"
    ) in legend


def test_months_and_return_periods_as_people_type_them():
    typed = ["5-9", "Mai bis Sept.", "5 – 9", "9,8;7 6,5", "11-4", "12,1,2,7", ""]
    assert [months_text(parse_months(text)) for text in typed] == [*["5-9"] * 4, "11-4", "7,12-2", "1-12"]
    assert [parse_return_periods(text, "T") for text in ("2,5,100", "3,3; 5 a", "2 5")] == [
        [2, 5, 100],
        [3.3, 5],
        [2, 5],
    ]
    for text in ("13", "5-", "Sommer", "1-2-3"):
        with pytest.raises(RadklimError, match="no list of months"):
            parse_months(text)


@pytest.mark.parametrize("name", ["Süd", "007", 'a;"b",c', "=1", "1e5", "a b"])
def test_a_series_as_csv_is_what_qgis_would_write(tmp_path, name):
    given = {"INPUT": folder_of(tmp_path / "in", steps([123, None, 0, 1])), "RUN": "best"}
    given.update(features("EPSG:4326", (name, "POINT(13.4 52.52)"), kind="Point"))
    quick = process("series", OUTPUT=tmp_path / "quick.csv", **given)["OUTPUT"]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(at_places, "partial", lambda *_: None)
        slow = process("series", OUTPUT=tmp_path / "slow.csv", **given)["OUTPUT"]
    assert Path(quick).read_bytes() == Path(slow).read_bytes()


def test_isal_is_recommended_once_before_a_long_run(tmp_path, monkeypatch):
    monkeypatch.setattr(readers, "_fast_zlib", lambda: zlib)
    monkeypatch.setattr(inputs, "_advised", threading.Event())
    folder = folder_of(tmp_path, steps([1]))
    logs = [process("sum", INPUT=folder)["log"]]
    monkeypatch.setattr(inputs, "_LONG_RUN_BYTES", 1000)
    logs += [process("sum", INPUT=folder)["log"] for _ in range(2)]
    assert ["isal" in log.partition("restart QGIS")[2] for log in logs] == [False, True, False]


def test_a_stub_of_a_year_and_a_year_without_any_rain_do_not_count(years, tmp_path):
    words = np.nan_to_num(years[1][: np.searchsorted(YEAR, 2013) + 1, :1, :1] * 10).round()
    words[np.flatnonzero(YEAR == 2005)] = 0
    store = store_of(tmp_path / "a", words)
    assert "too little data: 2005, 2013." in climate(store, "return_level", MIN_COVERAGE=0)[2]
    assert "too little data: 2005, 2013." in process("statistics", INPUT=store, POINT=PLACE)["log"]
