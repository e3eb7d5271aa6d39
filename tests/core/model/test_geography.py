from datetime import date

import numpy as np
import pytest
from osgeo import osr

from radklim_plugin import read_composite
from radklim_plugin.core.model import crs, radar_sites
from radklim_plugin.core.model.grids import all_grids, grid_of, project, unproject
from support import minute, one


def proj(source, target, points):
    systems = [osr.SpatialReference(), osr.SpatialReference()]
    for system, definition in zip(systems, (source, target)):
        system.SetFromUserInput(definition)
        system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return np.array(osr.CoordinateTransformation(*systems).TransformPoints(points))[:, :2]


@pytest.mark.parametrize("grid", all_grids(), ids=lambda grid: grid.name)
def test_formulas_agree_with_proj_to_a_centimetre(grid):
    x, y = (axis.ravel() for axis in np.meshgrid(*(np.linspace(a[0], a[-1], 200) for a in grid.axes(grid.whole))))
    longitude, latitude = unproject(x, y, grid.wgs84)
    by_proj = proj("EPSG:4326", crs.wkt(grid), np.column_stack([longitude, latitude]))
    assert np.abs(by_proj - np.column_stack([x, y])).max() < 1e-5
    assert np.abs(by_proj - np.column_stack(project(longitude, latitude, grid.wgs84))).max() < 1e-5


@pytest.mark.parametrize(
    ("shape", "corner"),
    [
        ((1100, 900), (-443.462167, -4758.644724)),
        ((900, 900), (-523.462167, -4658.644724)),
        ((1500, 1400), (-673.462167, -5008.644724)),
    ],
)
def test_corners(shape, corner):
    assert (grid_of(*shape).west, grid_of(*shape).south) == pytest.approx(corner, abs=1e-6)


@pytest.mark.parametrize("grid", all_grids()[::4], ids=lambda grid: grid.name)
def test_ground_area_is_that_in_an_equal_area_projection(grid):
    for row, column in ((0, 0), (1099, 450)):
        corners = np.array([(0, 0), (1, 0), (1, 1), (0, 1)]) + np.array([grid.west + column, grid.south + row])
        x, y = (proj("EPSG:4326", "EPSG:3035", np.column_stack(unproject(*corners.T, grid.wgs84))) / 1000).T
        area = (x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2
        assert grid.ground_area(np.array(row), np.array(column)) == pytest.approx(area, rel=1e-6)


def test_the_table_is_whole():
    assert (len(radar_sites.SITES), len({site.code for site in radar_sites.SITES})) == (39, 28)
    assert {"emd", "asb"} <= {site.code for site in radar_sites.operating(date(2018, 2, 27))}


def test_european_datum_is_converted_as_proj_does():
    (site,) = [site for site in radar_sites.SITES if site.code == "fra"]
    expected = proj(
        "+proj=longlat +ellps=intl +towgs84=-87,-98,-121",
        "EPSG:4326",
        [(8 + 34 / 60 + 5 / 3600, 50.0 + 3 / 60 + 6 / 3600)],
    )
    assert (site.longitude, site.latitude) == pytest.approx(expected[0], abs=1e-5)


@pytest.mark.parametrize("pattern", ["radklim_yw/*", "radolan_rw/*", "radolan_other/*ew*"])
def test_operating_sites_are_those_in_real_headers(pattern):
    found = read_composite(one(pattern))
    states = radar_sites.states(found.sites, minute(found.end))
    assert {radar_sites.SITES[index] for index in states} == set(radar_sites.operating(found.end.date()))
    assert set(states.values()) == {"contributed"}
    assert ("nld" in radar_sites.unknown(found.sites)) == (found.product == "EW")


def test_cells_with_data_are_those_within_128_km_on_the_sphere():
    from osgeo import gdal, ogr

    found = read_composite(one("radklim_yw/*"))
    raster = gdal.GetDriverByName("MEM").Create("", 900, 1100)
    raster.SetGeoTransform(found.geotransform)
    vectors = (ogr.GetDriverByName("Memory") or ogr.GetDriverByName("MEM")).CreateDataSource("")
    layer = vectors.CreateLayer("rings")
    for index in radar_sites.states(found.sites, minute(found.end)):
        x, y = project(*radar_sites.ring(radar_sites.SITES[index], 128, 3600).T)
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetGeometry(ogr.CreateGeometryFromWkt(f"POLYGON(({','.join(f'{a} {b}' for a, b in zip(x, y))}))"))
        layer.CreateFeature(feature)
    gdal.RasterizeLayer(raster, [1], layer, burn_values=[1])
    assert np.count_nonzero(raster.ReadAsArray() == np.isnan(found.values)) < 100
