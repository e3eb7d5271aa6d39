"""Design rain against DWD's own tables, printed storms and SWMM's engine."""

import csv
import json
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal

from qgis_support import Refused, features, point, process
from radklim_plugin.core.analysis.design_storms import euler_2
from radklim_plugin.core.formats.kostra import COLUMNS, DURATIONS, YEARS
from support import BERLIN, one, real

pytestmark = pytest.mark.usefixtures("plugin")


def centre(cell):
    row, column = divmod(cell, 1000)
    return 3_602_500 + 5000 * column, 3_797_500 - 5000 * row


def site(cell):
    return "{},{} [EPSG:3035]".format(*centre(cell))


def tables(folder, depths):
    """For each duration, the depth of each cell for five years. Other return periods are in proportion."""
    folder.mkdir()
    for minutes, by_cell in depths.items():
        rows = [
            [cell, *(round(mm * (years / 5) ** 0.2, 1) for years in YEARS), *[20] * 9] for cell, mm in by_cell.items()
        ]
        (folder / f"D{minutes:05d}.csv").write_text("\n".join(";".join(map(str, row)) for row in [COLUMNS, *rows]))
    return folder


def storm(tmp_path, **asked):
    path = process("designstorm", OUTPUT=tmp_path / "a.csv", **asked)["OUTPUT"]
    return list(csv.DictReader(Path(path).read_text().splitlines()))


def test_the_table_is_dwds_digit_for_digit_and_the_sheet_is_one_page(tmp_path):
    given = {"KOSTRA": one("kostra_22"), "POINT": site(49125), "TITLE": "Flurstück 12/3"}
    found = process("designrain", OUTPUT_SHEET=tmp_path / "Blatt.pdf", **given)["rows"]
    rows = {(row["duration"], row["return_period"]): row for row in found}
    assert len(rows) == 22 * 9
    for path in real("kostra_22/*.csv"):
        lines = csv.DictReader(path.read_text().replace(",", ".").replace(" ", "").splitlines(), delimiter=";")
        (own,) = [line for line in lines if int(line["INDEX_RC"]) == 49125]
        for years in YEARS:
            row = rows[int(path.stem[-5:]), years]
            expected = [float(own[f"{name}_{years:03d}A"]) for name in ("HN", "RN", "UC")]
            assert [row["mm"], row["l_s_ha"], row["tolerance"]] == expected
            assert row["kostra_cell"] == "049125" and not row["interpolated"]
    text = subprocess.run(["pdftotext", tmp_path / "Blatt.pdf", "-"], capture_output=True, text=True, check=True).stdout
    assert text.count("\f") == 1 and "Flurstück 12/3" in text and "Deutscher Wetterdienst" in text
    assert f"r(5,100) = {rows[5, 100]['l_s_ha']}".replace(".", ",") in text


def test_values_between_are_marked_and_none_is_extrapolated(tmp_path):
    given = {"KOSTRA": tables(tmp_path / "k", {20: {105190: 20}, 30: {105190: 30}}), "POINT": point(BERLIN)}
    (row,) = process("designrain", DURATIONS=25, RETURN_PERIODS=5, **given)["rows"]
    assert row["interpolated"] and row["mm"] == pytest.approx(20 + 10 * np.log(1.25) / np.log(1.5), abs=0.005)
    for asked, cause in (
        ({"DURATIONS": 2}, "none of 2 min"),
        ({"RETURN_PERIODS": 200}, "none of 200"),
        ({"DURATIONS": 40}, "no KOSTRA table for: 45 min"),
        ({"POINT": point((2.35, 48.85))}, "only Germany"),
    ):
        with pytest.raises(Refused, match=cause):
            process("designrain", **{**given, **asked})


def test_a_polygon_is_weighted_by_area_and_the_raster_has_kostras_cells(tmp_path):
    x, y = centre(105190)
    ring = f"{x - 500} {y}, {x + 3500} {y}, {x + 3500} {y + 900}, {x - 500} {y + 900}, {x - 500} {y}"
    given = {"KOSTRA": tables(tmp_path / "k", {60: {105190: 20, 105191: 40}}), "DURATIONS": 60, "RETURN_PERIODS": 5}
    result = process(
        "designrain", OUTPUT_RASTER=tmp_path / "a.tif", **given, **features("EPSG:3035", ("a", f"POLYGON(({ring}))"))
    )
    assert [result["rows"][0][name] for name in ("mm", "cells", "min_mm", "max_mm")] == pytest.approx(
        [25, 2, 20, 40], abs=0.01
    )
    raster = gdal.Open(str(tmp_path / "a.tif"))
    assert raster.GetGeoTransform() == (x - 2500, 5000, 0, y + 2500, 0, -5000)
    assert raster.ReadAsArray().tolist() == [[20, 40]] and "3035" in raster.GetProjection()
    assert "colorrampshader" in (tmp_path / "a.qml").read_text()


def test_the_printed_storms(tmp_path):
    printed = json.loads(one("design_storms/*.json").read_text())
    depths = {int(minutes): {105190: mm} for minutes, mm in printed["depth_mm_by_minutes"].items()}
    given = {"KOSTRA": tables(tmp_path / "k", depths), "POINT": point(BERLIN), "RETURN_PERIOD": 5}
    for minutes, expected in printed["printed_storms_mm"].items():
        rows = storm(tmp_path, DURATION=minutes, **given)
        assert [float(row["mm"]) for row in rows] == pytest.approx(expected, abs=0.11)
        assert "Model storm: Euler type II" in rows[0]["source"]
    assert sum(float(row["mm"]) for row in storm(tmp_path, ADD_TOLERANCE=True, **given)) == pytest.approx(
        27.9 * 1.2, abs=1e-3
    )
    assert {row["mm"] for row in storm(tmp_path, SHAPE="block", **given)} == {"2.325"}


@pytest.mark.parametrize("count", [1, 2, 3, 7, 12, 50, 288])
def test_a_storm_has_its_total_and_its_nested_maxima(count):
    depths = np.cumsum(np.sort(np.random.default_rng(count).uniform(0.1, 9, count))[::-1])
    steps = euler_2(depths)
    assert steps.argmax() == 3 * count // 10
    assert [np.convolve(steps, np.ones(m), "valid").max() for m in range(1, count + 1)] == pytest.approx(depths)


def test_a_block_of_a_stated_depth_needs_no_kostra(tmp_path):
    given = {"POINT": point(BERLIN), "DEPTH": 90, "START": "01.06.2030 12:02"}
    rows = storm(tmp_path, SHAPE="block", **given)
    assert [row["mm"] for row in rows] == ["7.5"] * 12 and rows[0]["start"] == "2030-06-01T12:02:00Z"
    assert rows[0]["source"] == "Model storm: block rain, 1 h, 90 mm"
    with pytest.raises(Refused, match="only with a block rain"):
        storm(tmp_path, **given)


def test_swmm_sees_each_subcatchments_depth(tmp_path):
    from swmm.toolkit import solver

    depths = {minutes: {105190: minutes / 2, 105191: minutes} for minutes in DURATIONS[:7]}
    places = [(name, "POINT({} {})".format(*centre(cell))) for name, cell in (("Nord", 105190), ("Sued", 105191))]
    given = {"KOSTRA": tables(tmp_path / "k", depths), **features("EPSG:3035", *places, kind="Point")}
    given.update(SWMM_MODEL=one("made/swmm/hydrographs/m.inp"), TIMEZONE="Europe/Berlin")
    copy = Path(process("designstorm", RETURN_PERIOD=5, OUTPUT=tmp_path / "a.dat", **given)["OUTPUT_MODEL"])
    solver.swmm_run(str(copy), str(tmp_path / "a.rpt"), str(tmp_path / "a.out"))
    summary = (tmp_path / "a.rpt").read_text().partition("Subcatchment Runoff Summary")[2]
    assert [float(re.search(rf"{name} +([\d.]+)", summary)[1]) for name, _ in places] == [30, 60]
    assert "Model storm: Euler type II, 1 h, T = 5 a" in copy.read_text()
