import csv

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsDistanceArea,
    QgsGeometry,
    QgsPointXY,
    QgsProject,
    QgsRectangle,
    QgsVectorLayer,
)

from qgis_support import Feedback, Refused, bands, features, point, process, rows_of
from radklim_plugin.core.model.footprints import covered_cells
from radklim_plugin.core.model.grids import grid_of
from radklim_plugin.host.transforms import native_crs
from support import at, folder_of, grid, member, one, real, steps, wradlib_read

pytestmark = pytest.mark.usefixtures("plugin")
WETTEST = 10.37526, 47.80366
SERIES = [2.97, 2.02, 2.39, 6.69, 3.45, 3.98, 1.07, 0.68, 0.73, 0.49, 0.96, 0.35]
WEST, NORTH = -443.462167, -3658.644724


def native():
    return native_crs(grid_of(1100, 900))


def moved(geometry, source, target):
    geometry = QgsGeometry(geometry)
    geometry.transform(QgsCoordinateTransform(source, target, QgsProject.instance()))
    return geometry


@given(st.integers(0, 10**6), st.booleans())
def test_cell_shares_agree_with_geos(seed, on_grid_lines):
    random = np.random.default_rng(seed)
    corners = random.uniform(-4, 4, (9, 2))
    corners = corners.round() if on_grid_lines else corners
    shape = QgsGeometry.fromPolygonXY([[QgsPointXY(*corner) for corner in corners]]).makeValid().buffer(0, 1)
    shape = shape.difference(QgsGeometry.fromRect(QgsRectangle(-0.7, -0.3, 0.4, 1)))
    shape.convertToMultiType()
    polygons = [[np.array([(p.x(), p.y()) for p in ring]) for ring in part] for part in shape.asMultiPolygon()]
    found = {(row, column): part for row, column, part in zip(*covered_cells(polygons))}
    for row in range(-5, 5):
        for column in range(-5, 5):
            expected = shape.intersection(QgsGeometry.fromRect(QgsRectangle(column, row, column + 1, row + 1))).area()
            assert found.get((row, column), 0) == pytest.approx(expected, abs=1e-7)


def test_polygons_are_weighted_by_ground_area():
    shapes = {
        "tiny": "POLYGON((30 -4586,30.01 -4586,30 -4586.01,30 -4586))",
        "hole": "POLYGON((22 -4592,38 -4590,36 -4578,24 -4580,22 -4592),(28 -4588,33 -4588,30 -4583,28 -4588))",
        "far parts": "MULTIPOLYGON(((29 -4587,32 -4587,30 -4584,29 -4587)),((0 -3900,3 -3900,2 -3897,0 -3900)))",
        "half blind": "POLYGON((0 -4720,3 -4720,30 -4584,27 -4584,0 -4720))",
    }
    path = real("radklim_yw/*")[3]
    rows = process("series", INPUT=path, MIN_COVERAGE=0, **features(native(), *shapes.items()))["rows"]
    values, ground = wradlib_read(path)[0], QgsDistanceArea()
    ground.setSourceCrs(native(), QgsProject.instance().transformContext())
    ground.setEllipsoid("WGS84")
    for row in rows:
        shape, rain, seen, whole = QgsGeometry.fromWkt(shapes[row["id"]]), 0, 0, 0
        box = shape.boundingBox()
        for y in range(int(NORTH - box.yMaximum()), int(NORTH - box.yMinimum()) + 1):
            for x in range(int(box.xMinimum() - WEST), int(box.xMaximum() - WEST) + 1):
                cell = QgsGeometry.fromRect(QgsRectangle(WEST + x, NORTH - y - 1, WEST + x + 1, NORTH - y))
                area = ground.measureArea(shape.intersection(cell)) if shape.intersection(cell).area() else 0
                rain, seen, whole = (
                    rain + area * np.nan_to_num(values[y, x]),
                    seen + area * np.isfinite(values[y, x]),
                    whole + area,
                )
        assert (row["mm"], row["coverage"]) == pytest.approx((rain / seen, seen / whole), rel=1e-3), row["id"]
    assert len(rows) == 4 and rows[0]["mm"] == 6.69 and rows[3]["coverage"] < 0.99


@pytest.mark.parametrize("crs", ["EPSG:25832", "EPSG:31467", "EPSG:4326", "EPSG:3857"])
def test_points_just_inside_each_corner_of_a_cell_in_any_crs(crs):
    wgs84, target = QgsCoordinateReferenceSystem("EPSG:4326"), QgsCoordinateReferenceSystem(crs)
    corners = [
        QgsGeometry.fromWkt(f"POINT({WEST + 473 + x} {NORTH - 927 - y})") for x in (0.02, 0.98) for y in (0.02, 0.98)
    ]
    named = [(str(n), moved(moved(corner, native(), wgs84), wgs84, target).asWkt()) for n, corner in enumerate(corners)]
    rows = process("series", INPUT=one("radklim_yw"), **features(crs, *named, kind="Point"))["rows"]
    assert [row["mm"] for row in rows] == SERIES * 4


def test_bad_features_are_named_and_the_rest_goes_on(tmp_path):
    square = "POLYGON((10 50,10.1 50,10.1 50.1,10 50.1,10 50))"
    named = [
        ("bow tie", "POLYGON((10 50,11 51,11 50,10 51,10 50))"),
        ("empty", ""),
        ("Madrid", "POLYGON((-4 40,-3 40,-3 41,-4 40))"),
        ("Sydney", "POLYGON((150 -34,151 -34,151 -33,150 -34))"),
        ("twin", square),
        ("twin", square),
        ("edge", "POLYGON((3 50,6 50,6 50.2,3 50.2,3 50))"),
    ]
    result = process("series", INPUT=folder_of(tmp_path, steps([7])), MIN_COVERAGE=0, **features("EPSG:4326", *named))
    assert [(row["id"], row["mm"]) for row in result["rows"]] == [("twin", 0.07), ("twin (2)", 0.07), ("edge", 0.07)]
    assert 0.5 < result["rows"][2]["coverage"] < 0.7
    assert all(f"“{name}” is left out" in result["log"] for name, _ in named[:4])


def test_coarser_step_and_gaps_in_a_file(tmp_path):
    folder = folder_of(tmp_path / "in", steps([1, 2, 4, None, 16, 32, 64]))
    process("series", INPUT=folder, POINT=point(WETTEST), STEP=10, OUTPUT=tmp_path / "Größe.gpkg")
    rows = rows_of(QgsVectorLayer(str(tmp_path / "Größe.gpkg")))
    assert [(row["mm"], row["coverage"]) for row in rows] == [(0.03, 1), (None, 0.5), (0.48, 1), (None, 0.5)]
    assert rows[1]["start"].startswith("2021-07-14T00:10:00") and rows[1]["start"].endswith("Z")
    with pytest.raises(Refused, match="no multiple"):
        process("series", INPUT=folder, POINT=point(WETTEST), STEP=12)
    with pytest.raises(Refused, match="Cancelled"):
        process("series", Feedback(70), INPUT=folder, POINT=point(WETTEST), OUTPUT=tmp_path / "never.csv")
    assert sorted(path.name for path in tmp_path.iterdir() if ".gpkg" not in path.name) == ["in"]


def test_the_features_are_never_overwritten(tmp_path):
    sites = process("sites", OUTPUT=tmp_path / "places.gpkg")["OUTPUT"]
    with pytest.raises(Refused, match="is an input"):
        process("series", INPUT=one("radklim_yw"), FEATURES=sites, OUTPUT=sites)


def test_formats_zones_stamps_and_gaps(tmp_path):
    given = {"INPUT": folder_of(tmp_path / "in", steps([12, None, 0])), "TIMEZONE": "MEZ"}
    given |= features("EPSG:4326", ("=Süd; 1", "POINT(10 50)"), kind="Point")

    def lines(name, **more):
        log = process("export", OUTPUT=tmp_path / name, **given, **more)["log"]
        assert "has gaps" in log and "01:05–01:10 MEZ: missing" in (tmp_path / f"{name}.txt").read_text(
            encoding="utf-8"
        )
        return (tmp_path / name).read_text(encoding="utf-8-sig").splitlines()

    process("export", OUTPUT=tmp_path / "a.dat", GAPS="dry", **given)
    swmm = [f"_Sued_1 2021 07 14 01 {rest}" for rest in ("00 0.12", "05 0", "10 0")]
    assert (tmp_path / "a.dat").read_text().splitlines()[:3] == swmm
    assert lines("a.uvf")[3:6] == ["21071401002107140110", "2107140100      0.12", "2107140105      -777"]
    assert lines("a.zrx", STAMP="end")[2:4] == ["20210714010500 0.12", "20210714011000 -777.0"]
    assert next(csv.reader(lines("a.csv")[2:]))[1:5] == [
        "2021-07-14T01:05:00+01:00",
        "2021-07-14T01:10:00+01:00",
        "",
        "0",
    ]
    german = next(csv.reader(lines("b.csv", FORMAT="csv_de")[1:], delimiter=";"))
    assert german[:5] == ["'=Süd; 1", "14.07.2021 01:00", "14.07.2021 01:05", "MEZ", "0,12"]


def test_model_files_refuse_a_change_of_the_clocks(tmp_path):
    change = 109 * 1440 + 60  # 31 October, 01:00 UTC
    folder_of(tmp_path, [member(at(change + offset), grid(1)) for offset in (-5, 0)])
    with pytest.raises(Refused, match="clocks change"):
        process("export", INPUT=tmp_path, POINT=point(WETTEST), TIMEZONE="Europe/Berlin", OUTPUT=tmp_path / "a.dat")


def test_python_gives_the_numbers_of_the_algorithms():
    import shapely

    from radklim_plugin import open_rain

    area = shapely.box(10, 47.5, 11, 48.2).difference(shapely.Point(10.4, 47.8).buffer(0.03))
    rain = open_rain(one("radklim_yw"), clutter_missing=True)
    given = {"INPUT": one("radklim_yw"), "CLUTTER": 1}
    rows = process("series", **given, **features("EPSG:4326", ("a", area.wkt)))["rows"]
    assert rain.series(area).values.tolist() == pytest.approx([row["mm"] for row in rows], abs=1e-8)
    np.testing.assert_array_equal(rain.sum().values, bands(process("sum", **given)["OUTPUT"])[0])
    np.testing.assert_array_equal(rain.maximum(60)[60].values, bands(process("maximum", **given)["OUTPUT"])[0])
