"""Rasters, districts and maps as their recipients open them."""

import os
import subprocess
import sys

import numpy as np
import pytest
from osgeo import gdal
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsDistanceArea,
    QgsGeometry,
    QgsLayerDefinition,
    QgsLayoutExporter,
    QgsLayoutItemLabel,
    QgsLayoutItemScaleBar,
    QgsMeshLayer,
    QgsProcessingOutputLayerDefinition,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)

from qgis_support import Refused, bands, features, pages_of, process, rows_of, value_at
from radklim_plugin.layers.permanent import make_permanent
from support import MISSING, at, folder_of, grid, member, steps, synthetic_hour

pytestmark = pytest.mark.usefixtures("plugin")
WETTEST = 10.37526, 47.80366
SERIES = [2.97, 2.02, 2.39, 6.69, 3.45, 3.98, 1.07, 0.68, 0.73, 0.49, 0.96, 0.35]
TRIANGLE = "POLYGON((10.2 47.7, 10.6 47.7, 10.38 47.95, 10.2 47.7))"


def district(*more):
    return features("EPSG:4326", ("Süd <b>", TRIANGLE), *more)


def masked(name, **more):
    return process(name, **{"INPUT": synthetic_hour(), "MASK": district()["FEATURES"], **more})


def half_missing(tmp_path):
    """Twenty steps of 1 mm, of which the last lacks the cells east of the triangle's tip."""
    last = grid(100)
    last[:, 473:] = MISSING
    return folder_of(tmp_path / "in", [*steps([100] * 19), member(at(95), last)])


def test_a_mask_and_another_crs_invent_no_depth():
    cells = masked("sum")["OUTPUT"]
    warped = masked("sum", TARGET_CRS="EPSG:25832", PIXEL_SIZE=200)["OUTPUT"]
    west, width, _, north, _, height = gdal.Open(warped).GetGeoTransform()
    assert (west % 200, north % 200, width, height) == (0, 0, 200, -200)
    for path in cells, warped:
        assert value_at(path, *WETTEST)[0] == pytest.approx(sum(SERIES))
        assert value_at(path, 10.22, 47.92)[0] == gdal.Open(path).GetRasterBand(1).GetNoDataValue()
    assert set(np.nan_to_num(bands(warped)[0]).flat) == set(np.nan_to_num(bands(cells)[0]).flat)
    with pytest.raises(Refused, match="needs a target CRS"):
        masked("sum", PIXEL_SIZE=100)


def test_the_times_of_maxima_survive_a_warp(tmp_path):
    for name, more in {"a": {}, "b": {"TARGET_CRS": "EPSG:25832"}}.items():
        masked("maximum", DURATIONS="5", OUTPUT_TIME=tmp_path / f"{name}.tif", **more)
    plain, warped = (set(np.nan_to_num(bands(tmp_path / f"{name}.tif")).flat) for name in "ab")
    assert plain == warped and any(minute % 2 for minute in plain)  # Float32 holds only even minutes


def test_rain_on_a_grid_is_read_by_xarray_gdal_a_mesh_layer_and_the_cf_checker(tmp_path):
    import xarray
    from pyproj import Transformer

    path = masked("aggregate", INTERVAL="step", TARGET_CRS="EPSG:25832", OUTPUT=tmp_path / "Regen ü.nc")["OUTPUT"]
    x, y = Transformer.from_crs(4326, 25832, always_xy=True).transform(*WETTEST)
    with xarray.open_dataset(path) as data:
        rain = data.precipitation
        assert (rain.dims, rain.units, rain.cell_methods) == (("time", "y", "x"), "mm", "time: sum")
        assert rain.sel(x=x, y=y, method="nearest").values == pytest.approx(SERIES)
        bounds = data[data.time.attrs["bounds"]].values.astype("datetime64[m]").astype(str)
        assert bounds[0].tolist() == ["2017-08-16T00:55", "2017-08-16T01:00"]
    assert value_at(f'NETCDF:"{path}":precipitation', *WETTEST) == pytest.approx(SERIES)
    mesh = QgsMeshLayer(path, "", "mdal")
    assert mesh.isValid() and mesh.dataProvider().datasetCount(0) == 12
    checker = "from compliance_checker.runner import *; import sys; CheckSuite.load_all_available_checkers();"
    checker += "sys.exit(not ComplianceChecker.run_checker(sys.argv[1], ['cf:1.8'], 0, 'lenient')[0])"
    checked = subprocess.run([sys.executable, "-c", checker, path], capture_output=True, text=True, check=False)
    assert checked.returncode == 0, checked.stdout + checked.stderr


def test_a_districts_numbers_are_those_of_its_true_area(tmp_path):
    west = "West", "POLYGON((8 50, 8.3 50, 8.3 50.2, 8 50.2, 8 50))"
    given = district(west, ("Rom", "POLYGON((12 41, 13 41, 13 42, 12 41))"))
    south, whole, outside = process("zonal", INPUT=half_missing(tmp_path), **given)["rows"]
    measure = QgsDistanceArea()
    measure.setSourceCrs(QgsCoordinateReferenceSystem("EPSG:4326"), QgsProject.instance().transformContext())
    measure.setEllipsoid("WGS84")
    square_metres = measure.measureArea(QgsGeometry.fromWkt(west[1]).densifyByCount(50))
    assert [whole[key] for key in ("name", "mean_mm", "min_mm", "max_mm", "coverage")] == ["West", 20, 20, 20, 1]
    assert whole["volume_m3"] == pytest.approx(square_metres * 0.020, rel=2e-4)
    assert (south["min_mm"], south["max_mm"]) == (19, 20)
    assert south["coverage"] == pytest.approx(south["mean_mm"] / 20, abs=1e-3) and south["coverage"] < 0.99
    assert (outside["name"], outside["mean_mm"], outside["volume_m3"], outside["coverage"]) == ("Rom", None, None, 0)


def legend(layer):
    return " ".join(label for label, _ in layer.renderer().legendSymbologyItems())


def test_a_raster_opens_styled_and_a_changed_style_is_kept(tmp_path):
    folder, path = half_missing(tmp_path), tmp_path / "Summe.tif"
    masked("sum", INPUT=folder, OUTPUT=path)
    layer = QgsRasterLayer(str(path))
    assert layer.renderer().type() == "singlebandpseudocolor"
    for text in ("mm", "2021-07-14", "Deutscher Wetterdienst", "lower bounds; Summe.qlr"):
        assert text in legend(layer)
    assert "no result" not in legend(layer) and not layer.renderer().nodataColor().isValid()
    masked("sum", INPUT=folder, MIN_COVERAGE=100, OUTPUT=tmp_path / "streng.tif")
    assert "no result" in legend(QgsRasterLayer(str(tmp_path / "streng.tif")))
    project = QgsProject()
    assert QgsLayerDefinition.loadLayerDefinition(str(tmp_path / "Summe.qlr"), project, project.layerTreeRoot())[0]
    assert [layer.isValid() for layer in project.mapLayers().values()] == [True, True]

    project.clear()
    layer = None
    masked("sum", OUTPUT=path)
    assert "2017-08-16" in legend(QgsRasterLayer(str(path))) and not (tmp_path / "Summe.qlr").exists()
    layer = QgsRasterLayer(str(path))
    layer.setOpacity(0.25)
    layer.saveNamedStyle(str(tmp_path / "Summe.qml"))
    layer = None
    assert "is kept" in masked("sum", OUTPUT=path)["log"]
    assert QgsRasterLayer(str(path)).opacity() == 0.25


@pytest.mark.parametrize("suffix", ["gpkg", "shp"])
def test_a_district_opens_coloured_and_labelled(tmp_path, suffix):
    path = process("zonal", INPUT=synthetic_hour(), OUTPUT=tmp_path / f"Kreis.{suffix}", **district())["OUTPUT"]
    layer = QgsVectorLayer(path)
    labels = " ".join(item.label() for item in layer.renderer().legendSymbolItems())
    assert layer.labelsEnabled() and all(text in labels for text in ("mm", "2017-08-16", "Wetterdienst", "gaps"))
    assert rows_of(layer)[0]["name"] == "Süd <b>"


def test_each_table_of_a_geopackage_carries_the_citation_and_period_of_its_last_run(tmp_path):
    path, earlier, made = tmp_path / "Kreis ü.gpkg", synthetic_hour(), half_missing(tmp_path)
    process("zonal", INPUT=earlier, OUTPUT=path, **district())
    for table, given in ("zwei", made), ("drei", made), ("zwei", earlier):
        process("zonal", INPUT=given, OUTPUT=f"ogr:dbname='{path}' table=\"{table}\" (geom)", **district())
    for table, day in {"Kreis ü": "2017-08-16", "zwei": "2017-08-16", "drei": "2021-07-14"}.items():
        layer = QgsVectorLayer(f"{path}|layername={table}")
        metadata = layer.metadata()
        assert day in metadata.title() and "Wetterdienst" in metadata.rights()[0]
        assert metadata.links()[0].url == "https://doi.org/10.5676/DWD/RADKLIM_YW_V2017.002"
        assert metadata.licenses() == ["CC BY 4.0"]


def test_a_table_made_permanent_carries_its_citation_and_period(tmp_path):
    output = QgsProcessingOutputLayerDefinition("TEMPORARY_OUTPUT", QgsProject.instance())
    process("zonal", INPUT=synthetic_hour(), OUTPUT=output, load=True, **district())
    _, totals = QgsProject.instance().layerTreeRoot().layerOrder()
    make_permanent(totals, str(tmp_path / "Kreis ü.gpkg"))
    (copy := tmp_path / "Kopie.gpkg").write_bytes((tmp_path / "Kreis ü.gpkg").read_bytes())
    layer = QgsVectorLayer(str(copy))
    metadata = layer.metadata()
    assert metadata.rights() == ["Quelle: Deutscher Wetterdienst"] and metadata.licenses() == ["CC BY 4.0"]
    assert "2017-08-16" in metadata.title() and rows_of(layer) == rows_of(totals)


def test_a_geopackage_opens_by_its_path_after_each_run(tmp_path):
    for _ in range(3):
        path = process("zonal", INPUT=synthetic_hour(), OUTPUT=tmp_path / "Kreis.gpkg", **district())["OUTPUT"]
        assert QgsVectorLayer(path).labelsEnabled()
    in_memory = district()["FEATURES"]
    make_permanent(in_memory, path)
    assert in_memory.listStylesInDatabase()[0] == 1 and in_memory.featureCount() == 1


def test_opening_a_geopackage_reads_no_freed_memory():
    """With these settings glibc overwrites what is freed, so that QGIS 3.40 crashes every time or never."""
    strict = {**os.environ, "MALLOC_PERTURB_": "165", "GLIBC_TUNABLES": "glibc.malloc.tcache_count=0"}
    command = [sys.executable, "-m", "pytest", f"{__file__}::test_a_geopackage_opens_by_its_path_after_each_run"]
    done = subprocess.run(command, env=strict, capture_output=True, text=True)
    assert done.returncode == 0 and "1 passed" in done.stdout, done.stderr[:2000]


def test_the_print_map_fits_its_page_and_its_scale_is_true(tmp_path):
    process("zonal", INPUT=half_missing(tmp_path), ADD_LAYOUT=True, load=True, **district())
    (layout,) = QgsProject.instance().layoutManager().printLayouts()
    page, item = layout.pageCollection().page(0).sceneBoundingRect(), layout.itemById("map")
    for other in layout.items():
        if isinstance(other, QgsLayoutItemLabel | QgsLayoutItemScaleBar) or other is layout.itemById("legend"):
            assert page.contains(other.sceneBoundingRect())
    assert item.crs().mapUnits().name == "Meters" and 27_000 < item.extent().height() < 60_000
    pdf = tmp_path / "map.pdf"
    settings = QgsLayoutExporter.PdfExportSettings()
    settings.textRenderFormat = type(settings.textRenderFormat).AlwaysText
    QgsLayoutExporter(layout).exportToPdf(str(pdf), settings)
    text = " ".join(pages_of(pdf))
    assert all(part in text for part in ("RADKLIM YW", "2021-07-14", "Deutscher Wetterdienst", "with gaps", "km"))
    assert "no result" not in text and "250" not in text
