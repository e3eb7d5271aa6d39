"""Our files for models, read by those models or by independent readers."""

import csv
import re
from datetime import datetime
from pathlib import Path

import numpy as np
import pytest
from qgis.core import QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsGeometry, QgsProject, QgsRectangle

from qgis_support import Refused, features, process
from radklim_plugin.core.model.grids import Window, grid_of
from radklim_plugin.host.transforms import native_crs
from support import cell_of, folder_of, one, patch_steps, real, steps, synthetic_hour, wradlib_read

pytestmark = pytest.mark.usefixtures("plugin")
MODEL = """[TITLE]
Mühlbach ; geprüft
[OPTIONS]
FLOW_UNITS CMS
START_DATE 08/16/{year}
START_TIME 00:55
END_DATE 08/16/{year}
END_TIME 01:55
WET_STEP 00:01:00
{gauges}
[SUBCATCHMENTS]
;;Name  Regenschreiber
Süd   \tRG1 O1 1 100 100 1 0 ; Größe geschätzt
NORD  RG2 O1 1 100 100 1 0
[SUBAREAS]
Süd 0.01 0.1 0 0 100 OUTLET
NORD 0.01 0.1 0 0 100 OUTLET
[INFILTRATION]
Süd 3 0.5 4 7 0
NORD 3 0.5 4 7 0
[OUTFALLS]
O1 0 FREE
"""


def places(*more):
    return features("EPSG:4326", ("Süd", "POINT(10.37526 47.80366)"), *more, kind="Point")


def with_north():
    row, column = cell_of(10.4, 47.85)
    north = sum(wradlib_read(path)[0][1099 - row, column] for path in real("radklim_yw/*"))
    assert 1 < north < 25
    return places(("Nord", "POINT(10.4 47.85)"), ("Extra", "POINT(7 53)")), [25.78, north]


def model(path, gauges="", year=2017):
    path.write_bytes(MODEL.format(gauges=gauges, year=year).replace("\n", "\r\n").encode("cp1252"))
    return path


def depths_by_swmm(path):
    from swmm.toolkit import solver

    solver.swmm_run(str(path), str(path.with_suffix(".rpt")), str(path.with_suffix(".out")))
    summary = path.with_suffix(".rpt").read_text("latin-1").partition("Subcatchment Runoff Summary")[2]
    return [float(re.search(rf"{name} +([\d.]+)", summary)[1]) for name in ("Süd", "NORD")]


def test_swmm_gives_each_subcatchment_of_the_copy_its_own_depth(tmp_path):
    (given, expected), original = with_north(), model(tmp_path / "Netz.inp")
    before = original.read_bytes()
    log = process("export", INPUT=one("radklim_yw"), SWMM_MODEL=original, OUTPUT=tmp_path / "rain.dat", **given)["log"]
    copy = tmp_path / "Netz_radar.inp"
    assert depths_by_swmm(copy) == pytest.approx(expected, abs=0.006)
    assert "no subcatchments of the model: Extra" in log and "simulation period" not in log
    undone = re.sub(rb"\[RAINGAGES\].*?\r\n\r\n", b"", copy.read_bytes(), flags=re.DOTALL)
    assert undone.replace(b"Radar_Sued", b"RG1").replace(b"Radar_Nord", b"RG2") == before == original.read_bytes()


def test_swmm_takes_the_gauges_as_pasted_from_the_text_file(tmp_path):
    given, expected = with_north()
    process("export", INPUT=one("radklim_yw"), OUTPUT=tmp_path / "rain.dat", **given)
    pasted = re.search(r"\[RAINGAGES\](\s+RG.*)+", (tmp_path / "rain.dat.txt").read_text("utf-8-sig"))[0]
    assert depths_by_swmm(model(tmp_path / "a.inp", pasted)) == pytest.approx(expected, abs=0.006)


def test_what_does_not_fit_the_model_is_named(tmp_path):
    given = {
        "INPUT": synthetic_hour(),
        "SWMM_MODEL": model(tmp_path / "a.inp", year=2016),
        "OUTPUT": tmp_path / "a.dat",
    }
    log = process("export", **given, **places())["log"]
    assert "keep their gauge: NORD" in log and "misses the rain" in log and "SET_PERIOD" in log
    with pytest.raises(Refused, match="No place has the name"):
        process("export", **given, **features("EPSG:4326", ("1", "POINT(10 50)"), kind="Point"))
    with pytest.raises(Refused, match="is an input"):
        process("export", **given, **places(), OUTPUT_MODEL=given["SWMM_MODEL"])


def test_independent_readers_find_values_times_and_gaps(tmp_path):
    import zrxp
    from talsimpy import Timeseries

    given = {"INPUT": folder_of(tmp_path / "in", steps([12, None, 345])), **places()}
    for suffix in "uvf", "zrx":
        process("export", OUTPUT=tmp_path / f"a.{suffix}", **given)
    times = [datetime(2021, 7, 14, 0, minutes) for minutes in (0, 5, 10)]
    nodes = Timeseries.read_file(tmp_path / "a.uvf").nodes
    assert list(nodes) == times
    np.testing.assert_array_equal(list(nodes.values()), [0.12, np.nan, 3.45])
    (station,) = zrxp.read(tmp_path / "a.zrx")
    assert station.data["value"].astype(float).tolist() == pytest.approx([0.12, -777, 3.45])
    assert "'mm'" in repr(station.metadata) and "-777" in repr(station.metadata)


def test_wide_tables_and_md(tmp_path):
    given = {"INPUT": folder_of(tmp_path / "in", steps([12, 45, *[0] * 10, None, 7])), **places(("=1", "POINT(7 53)"))}
    for key, delimiter, depth in ("csv_wide", ",", "0.12"), ("csv_wide_de", ";", "0,12"):
        process("export", FORMAT=key, OUTPUT=tmp_path / "a.csv", **given)
        head, *rows = csv.reader((tmp_path / "a.csv").read_text("utf-8-sig").splitlines(), delimiter=delimiter)
        assert head[-3:-1] == ["Süd", "'=1"] and len(rows) == 14
        assert rows[0][-3:-1] == [depth, depth] and rows[12][-3:-1] == ["", ""] and "Wetterdienst" in rows[0][-1]
    lines = Path(process("export", OUTPUT=tmp_path / "a.md", **given)["OUTPUT"]).read_bytes().decode().split("\r\n")
    assert lines[1] == "00001 0 0   0 2 0 0     5   -314 72021 0 0 014 72021 110 0    3N    MM / IB"
    assert lines[5:8] == [
        "0000114 72021 0 0 0   120  450" + "    0" * 10,
        "0000114 72021 1 0 0S-9999   70" + "    0" * 10,
        "00001 0 09999 0 0 0E",
    ]


def test_md_loses_no_rain_by_rounding(tmp_path):
    """Three cells, of which one has 0.01 mm in each step: a row's mean is finer than the format."""
    patch = np.zeros((12, 1, 3), "<u2")
    patch[:, 0, 0] = 1
    grid = grid_of(1100, 900)
    outline = QgsGeometry.fromRect(QgsRectangle(*grid.bounds(Window(500, 400, 1, 3))))
    wgs84 = QgsCoordinateReferenceSystem("EPSG:4326")
    outline.transform(QgsCoordinateTransform(native_crs(grid), wgs84, QgsProject.instance()))
    given = {"INPUT": folder_of(tmp_path / "in", patch_steps(patch)), **features("EPSG:4326", ("a", outline.asWkt(9)))}
    process("export", FORMAT="md", OUTPUT=tmp_path / "rain.md", **given)
    lines = (tmp_path / "rain.md").read_text("latin-1").splitlines()
    unit = 10.0 ** int(lines[1][25:30])
    counts = [int(word) for line in lines[5:-1] for word in line[20:].split()]
    assert sum(counts) * unit == pytest.approx(0.04, abs=unit / 2)


@pytest.mark.parametrize("name", ["rain.dat", "rain.md"])
def test_formats_that_stamp_the_start_ignore_the_stamp(tmp_path, name):
    for stamp in ("start", "end"):
        (tmp_path / stamp).mkdir()
        process("export", INPUT=synthetic_hour(), STAMP=stamp, OUTPUT=tmp_path / stamp / name, **places())
    assert (tmp_path / "start" / name).read_bytes() == (tmp_path / "end" / name).read_bytes()


@pytest.mark.parametrize(("key", "suffix"), [("auto", ".csv"), ("swmm", ".dat"), ("zrxp", ".zrx")])
def test_a_temporary_export_has_the_suffix_of_its_format(key, suffix):
    written = process("export", INPUT=synthetic_hour(), POINT="47.8, 10.38", FORMAT=key, OUTPUT="TEMPORARY_OUTPUT")
    assert Path(written["OUTPUT"]).suffix == suffix
