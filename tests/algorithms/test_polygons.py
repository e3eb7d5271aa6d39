"""Polygons as offices really have them."""

import csv

import numpy as np
import pytest
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsField,
    QgsGeometry,
    QgsProject,
    QgsRectangle,
)
from qgis.PyQt.QtCore import QMetaType

from qgis_support import bands, features, process
from radklim_plugin.core.model.grids import Window, grid_of
from radklim_plugin.host.transforms import native_crs
from support import folder_of, one, patch_steps, steps

pytestmark = pytest.mark.usefixtures("plugin")


@pytest.fixture
def even(tmp_path):
    return folder_of(tmp_path / "in", steps([100]))


def test_all_of_colognes_districts_get_their_rain(even):
    result = process("zonal", INPUT=even, FEATURES=one("districts/*"))
    assert [row["mean_mm"] for row in result["rows"]] == [1] * 86 and "left out" not in result["log"]


def test_a_geometry_is_repaired_only_where_that_keeps_its_area(even):
    def utm(*rings):
        parts = [", ".join(f"{500_000 + 1000 * x} {5_600_000 + 1000 * y}" for x, y in [*r, r[0]]) for r in rings]
        return "MULTIPOLYGON(" + ", ".join(f"(({part}))" for part in parts) + ")"

    square = [(0, 0), (4, 0), (4, 4), (0, 4)]
    given = features(
        "EPSG:25832",
        ("touches itself", utm([(0, 0), (2, 0), (1, 1), (3, 1), (2, 0), *square[1:]])),
        ("spike", utm([*square[:3], (6, 6), *square[2:]])),
        ("adjoining parts", utm(square, [(4, 0), (5, 0), (5, 4), (4, 4)])),
        ("bow tie", utm([(0, 0), (4, 4), (4, 0), (0, 3)])),
        ("overlapping parts", utm(square, [(3, 0), (5, 0), (5, 4), (3, 4)])),
    )
    result = process("zonal", INPUT=even, **given)
    square_kilometres = {row["name"]: row["volume_m3"] / 1000 for row in result["rows"]}
    assert square_kilometres == pytest.approx({"touches itself": 15, "spike": 16, "adjoining parts": 20}, rel=1e-3)
    assert "“bow tie” is left out" in result["log"] and "“overlapping parts” is left out" in result["log"]


@pytest.mark.parametrize(("crs", "digits"), [("EPSG:25832", 2), ("EPSG:4326", 6), ("EPSG:3857", 0)])
def test_cells_that_a_polygon_only_touches_are_not_its_own(tmp_path, crs, digits):
    patch = np.full((5, 5), 900, "<u2")
    patch[0], patch[1:4, 1:4] = 0, np.arange(100, 190, 10).reshape(3, 3)
    west, south, east, north = (grid := grid_of(1100, 900)).bounds(Window(501, 401, 3, 3))
    outline = QgsGeometry.fromWkt(f"POLYGON(({west} {south}, {east} {south}, {east} {north}, {west} {north}))")
    outline.transform(
        QgsCoordinateTransform(native_crs(grid), QgsCoordinateReferenceSystem(crs), QgsProject.instance())
    )
    given = {"INPUT": folder_of(tmp_path, patch_steps([patch])), **features(crs, ("a", outline.asWkt(digits)))}
    result = process("zonal", OUTPUT_RASTER="TEMPORARY_OUTPUT", **given)
    (row,) = result["rows"]
    assert (row["min_mm"], row["mean_mm"], row["max_mm"]) == pytest.approx((1, 1.4, 1.8), abs=1e-3)
    assert bands(result["OUTPUT_RASTER"]).shape == (2, 3, 3)


def test_a_fields_name_stays_text_in_a_csv(tmp_path, even):
    given = features("EPSG:4326", ("a", "POLYGON((10 50, 10.1 50, 10.1 50.1, 10 50))"))
    given["FEATURES"].dataProvider().addAttributes([QgsField("=1+1", QMetaType.Type.QString)])
    given["FEATURES"].updateFields()
    process("zonal", INPUT=even, OUTPUT=tmp_path / "a.csv", **given)
    assert next(csv.reader((tmp_path / "a.csv").read_text().splitlines()))[:3] == ["name", "'=1+1", "id"]


def test_a_volume_is_never_scaled_up_for_cells_without_data(tmp_path):
    patch = np.full((3, 4), 100, "<u2")
    patch[1, 1] = 0x2000 + 2500
    grid = grid_of(1100, 900)
    outline = QgsGeometry.fromRect(QgsRectangle(*grid.bounds(Window(500, 400, 3, 4))))
    utm = QgsCoordinateReferenceSystem("EPSG:25832")
    outline.transform(QgsCoordinateTransform(native_crs(grid), utm, QgsProject.instance()))
    given = features("EPSG:25832", ("a", outline.asWkt(2)))
    (row,) = process("zonal", INPUT=folder_of(tmp_path, patch_steps([patch])), **given)["rows"]
    assert row["mean_mm"] == 1
    assert row["volume_m3"] == pytest.approx(outline.area() / 1000 * 11 / 12, rel=2e-3)
