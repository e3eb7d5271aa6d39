import shutil
from collections import Counter
from contextlib import closing
from datetime import date

import numpy as np
import pytest
from map_support import EVERYTHING, by_view, colour, drawn, load, play
from osgeo import gdal
from qgis import processing
from qgis.analysis import QgsRasterCalculator, QgsRasterCalculatorEntry
from qgis.core import (
    Qgis,
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsFeatureRequest,
    QgsFillSymbol,
    QgsLayerTreeModel,
    QgsLayoutExporter,
    QgsLayoutItemMap,
    QgsPointXY,
    QgsPrintLayout,
    QgsProcessingUtils,
    QgsProject,
    QgsRasterFileWriter,
    QgsRasterLayer,
    QgsRectangle,
    QgsVectorLayer,
    QgsVectorLayerTemporalContext,
)
from qgis.PyQt.QtCore import QRectF, QSize

from qgis_support import bands, features, process, rows_of
from radklim_plugin.core.base.progress import SILENT
from radklim_plugin.core.model.grids import grid_of
from radklim_plugin.core.questions.opening import read_frame
from radklim_plugin.core.reading.selection import Selection
from radklim_plugin.host import settings, transforms
from radklim_plugin.host.signals import notices
from radklim_plugin.host.time_zones import qt_range
from radklim_plugin.layers import groups, kept_styles, recipes, tree
from support import ROOT, T0, at, folder_of, grid, gz, member, minute, one, real, steps, tar, wradlib_read, write

pytestmark = pytest.mark.usefixtures("plugin")
WETTEST = QgsPointXY(-443.462167 + 473.5, -3658.644724 - 927.5)


@pytest.fixture
def messages():
    heard = []
    connection = notices.message.connect(lambda text, _: heard.append(text))
    yield heard
    notices.message.disconnect(connection)


@pytest.mark.parametrize("pattern", ["radklim_rw/*", "radolan_other/*", "hdf5/*"])
def test_every_real_file_loads_with_a_true_scale(pattern):
    for path in real(pattern):
        layer = load(path)["values"]
        assert layer.crs().mapUnits() == Qgis.DistanceUnit.Kilometers and "RADOLAN" in layer.crs().description()
        assert ("dBZ" in layer.name(), "Forecast" in layer.name()) == ("x_1" in path.name, path.name.startswith("RQ"))
        layout = QgsPrintLayout(QgsProject.instance())
        item = QgsLayoutItemMap(layout)
        item.attemptSetSceneRect(QRectF(0, 0, 100, 100))
        item.setCrs(layer.crs())
        item.setExtent(QgsRectangle(0, -4300, 100, -4200))
        assert item.scale() == pytest.approx(1e6)
        QgsProject.instance().clear()


def test_values_masks_metadata_and_interval():
    layers = load(one("radolan_other/*ew_*"))
    assert [np.count_nonzero(bands(layers[view].source())) for view in ("missing", "secondary")] == [
        615_884,
        71_278,
    ]
    assert "nld" in layers["sites"].metadata().abstract()
    QgsProject.instance().clear()
    layer = load(real("radklim_yw/*")[3])["values"]
    assert layer.dataProvider().identify(WETTEST, Qgis.RasterIdentifyFormat.Value).results() == {1: pytest.approx(6.69)}
    assert layer.temporalProperties().fixedTemporalRange().begin().toString("hh:mm") == "01:10"
    page = layer.htmlMetadata()
    assert all(text in page for text in ("RADKLIM_YW_V2017.002", "CC BY 4.0", "2.18.3", "128 km", "‹boo,"))


@pytest.mark.parametrize(
    ("count", "expected"),
    [(0, "#ffffff"), (1, "#fcffc1"), (2, "#fbff5c"), (9, "#dffc26"), (10, "#a0d626"), (1000, "#880e0d")],
)
def test_a_class_begins_at_its_lower_bound(tmp_path, count, expected):
    (path,) = folder_of(tmp_path, steps([count])).iterdir()
    assert colour([load(path)["values"]]) == expected


def test_tools_of_qgis_work_on_a_layer(tmp_path, qgis_processing):
    path = real("radklim_yw/*")[3]
    layer, expected = load(path)["values"], wradlib_read(path)[0]
    writer = QgsRasterFileWriter(str(tmp_path / "saved.tif"))
    pipe = type(layer.pipe())()
    pipe.set(layer.dataProvider().clone())
    writer.writeRaster(pipe, 900, 1100, layer.extent(), layer.crs(), QgsProject.instance().transformContext())
    np.testing.assert_allclose(bands(tmp_path / "saved.tif")[0], expected, atol=1e-6)
    entry = QgsRasterCalculatorEntry()
    entry.ref, entry.raster, entry.bandNumber = "rain@1", layer, 1
    shape = layer.extent(), layer.crs(), 900, 1100, [entry], QgsProject.instance().transformContext()
    QgsRasterCalculator("rain@1 * 12", str(tmp_path / "rate.tif"), "GTiff", *shape).processCalculation()
    np.testing.assert_allclose(bands(tmp_path / "rate.tif")[0], 12 * expected, atol=1e-4)
    zone = features(layer.crs(), ("a", "POLYGON((20 -4590,40 -4590,40 -4580,20 -4580,20 -4590))"))["FEATURES"]
    (row,) = process("native:zonalstatisticsfb", INPUT=zone, INPUT_RASTER=layer, STATISTICS=[1])["rows"]
    assert row["_sum"] == pytest.approx(expected[921:931, 463:483].sum())


def test_cell_centres():
    groups.add_group(groups.prepare_centres(grid_of(1100, 900)), QgsProject.instance())
    centres = gdal.Open(by_view()["centres"].source()).ReadAsArray()
    assert centres.dtype == np.float64 and centres[:, 784, 671] == pytest.approx((12.93804, 48.95980), abs=6e-6)


def test_sites_say_who_contributed_and_follow_the_time(tmp_path):
    name, data = member(T0, sites="boo,deess,xyz")
    (path,) = folder_of(tmp_path, [(name, data)]).iterdir()
    states = {row["code"]: row["state"] for row in rows_of(load(path)["sites"])}
    assert (states["boo"], states["ess"], states["tur"], len(states)) == ("contributed", "contributed", "absent", 17)
    QgsProject.instance().clear()
    groups.add_group(groups.prepare_sites(128), QgsProject.instance())
    layer, context = by_view()["sites"], QgsVectorLayerTemporalContext()
    context.setLayer(layer)

    def codes(time):
        rule = layer.temporalProperties().createFilterString(context, qt_range(time, time + 5))
        return {feature["code"] for feature in layer.getFeatures(QgsFeatureRequest().setFilterExpression(rule))}

    midnight = minute(T0.replace(year=2018, month=2, day=28))
    assert codes(midnight - 10) - codes(midnight + 5) == {"emd"} and len(codes(midnight + 5)) == 17


def test_memory_is_freed_with_the_last_layer():
    project, layer = QgsProject.instance(), load(one("radklim_rw/*"))["values"]
    twin, source = project.addMapLayer(layer.clone()), layer.source()
    project.removeMapLayer(layer)
    assert gdal.VSIStatL(source)
    project.removeMapLayer(twin)
    assert not gdal.VSIStatL(source)


@pytest.mark.parametrize("opening", [load, play])
def test_a_project_moves_with_its_data_and_survives_its_loss(tmp_path, messages, opening):
    project, (path,) = QgsProject.instance(), folder_of(tmp_path / "a" / "ä b", steps([10])).iterdir()
    opening(path)["values"].setOpacity(0.5)
    project.write(str(tmp_path / "a" / "map.qgz"))
    project.clear()
    (tmp_path / "a").rename(tmp_path / "b")
    project.read(str(tmp_path / "b" / "map.qgz"))
    assert all(layer.isValid() for layer in by_view().values()) and colour([by_view()["values"]], opaque=False) in (
        "#d0eb93",
        "#cfea92",
    )
    project.clear()
    (tmp_path / "b" / "ä b").rename(tmp_path / "away")
    project.read(str(tmp_path / "b" / "map.qgz"))
    assert not by_view()["values"].isValid() and len(messages) == 1 and path.name in messages[0]
    project.write()
    project.clear()
    (tmp_path / "away").rename(tmp_path / "b" / "ä b")
    project.read(str(tmp_path / "b" / "map.qgz"))
    assert by_view()["values"].isValid() and by_view()["values"].opacity() == 0.5


def test_a_file_that_now_holds_another_step_is_not_shown_under_the_old_time(tmp_path, messages):
    project, path = QgsProject.instance(), tmp_path / "latest"
    path.write_bytes(steps([1])[0][1])
    load(path)
    project.write(str(tmp_path / "map.qgs"))
    project.clear()
    path.write_bytes(steps([1], 1)[0][1])
    project.read(str(tmp_path / "map.qgs"))
    assert not by_view()["values"].isValid() and "no longer holds" in messages[0]


def test_the_layer_through_time_draws_the_step_asked_for(tmp_path):
    later = member(T0.replace(minute=10), grid(1000), sites="boo")
    layers = play(folder_of(tmp_path, [*steps([10, None]), later]))
    assert [colour([layers["values"]], step) for step in (0, 2, 1, 0)] == ["#a0d626", "#880e0d", "#ffffff", "#a0d626"]
    assert colour([layers["missing"]], 1) != colour([layers["missing"]], 0) == "#ffffff"
    assert drawn([layers["caption"]], 1)[1][0].startswith("2021-07-14 00:05–00:10 UTC\nNo data: this step is absent")
    assert drawn([layers["caption"]], 0, QgsRectangle(0, -4300, 5, -4295))[1][0].startswith(
        "2021-07-14 00:00–00:05 UTC\nRADKLIM"
    )
    assert drawn([layers["sites"]], 0)[0] != drawn([layers["sites"]], 2)[0] and not drawn([layers["sites"]], 1)[1]
    layout = QgsPrintLayout(QgsProject.instance())
    layout.initializeDefaults()
    item = QgsLayoutItemMap(layout)
    item.attemptSetSceneRect(QRectF(0, 0, 297, 210))
    item.setCrs(QgsCoordinateReferenceSystem("EPSG:25832"))
    item.zoomToExtent(QgsRectangle(5e5, 55e5, 51e4, 551e4))
    item.setLayers([layers["values"]])
    item.setIsTemporal(True)
    item.setTemporalRange(qt_range(minute(T0) + 10, minute(T0) + 15))
    layout.addLayoutItem(item)
    assert QgsLayoutExporter(layout).renderPageToImage(0, QSize(), 30).pixelColor(100, 100).name() == "#880e0d"


def test_the_layer_through_time_is_right_to_the_cell():
    layer = play(one("radklim_yw"))["values"]
    block = layer.dataProvider().block(1, layer.extent(), 900, 1100)
    values = np.frombuffer(bytes(block.data()), np.float32).reshape(1100, 900)
    np.testing.assert_allclose(
        np.where(values == -9999, np.nan, values), wradlib_read(one("radklim_yw/*"))[0], atol=1e-6
    )
    assert layer.dataProvider().identify(WETTEST, Qgis.RasterIdentifyFormat.Value).results() == {1: pytest.approx(2.97)}


def test_only_a_map_in_gauss_krueger_is_displaced():
    def error(code):
        return transforms.display_error(
            QgsCoordinateReferenceSystem(code), grid_of(1100, 900), QgsProject.instance().transformContext()
        )

    assert error("EPSG:31467") > 100 and max(map(error, ["EPSG:25832", "EPSG:3857", "EPSG:4326"])) < 0.01


def test_the_project_and_the_store_of_the_first_release_open(tmp_path, messages):
    folder = shutil.copytree(ROOT / "tests" / "released" / "1", tmp_path / "1")
    project = QgsProject.instance()
    assert project.read(str(folder / "project.qgz")) and not messages
    layers = [node.layer() for node in project.layerTreeRoot().findLayers()]
    assert len(layers) == 16 and all(layer.isValid() for layer in layers)
    through_time, single = (layer for layer in layers if recipes.recipe_of(layer).view == "values")
    assert (colour([through_time], 0), colour([through_time], 2), colour([single])) == ("#a0d626", "#880e0d", "#a0d626")
    assert drawn(layers[:1], 2)[1][0].startswith("2021-07-14 00:10–00:15 UTC")
    rows = process("series", INPUT=folder / "store.zarr", POINT="10,51 [EPSG:4326]")["rows"]
    assert [row["mm"] for row in rows] == [0.1, None, 10]


def test_a_result_hides_our_other_maps_but_no_group_of_the_user():
    project, path = QgsProject.instance(), one("radklim_rw/*")
    load(path)
    theirs = project.layerTreeRoot().addGroup("Meine Karte")
    tree.add(by_view()["values"], theirs, 0)
    ours, sites = project.layerTreeRoot().children()[0], groups.add_group(groups.prepare_sites(128), project)
    results = []
    for name in ("first", "second"):
        layer = project.addMapLayer(QgsRasterLayer(process("sum", INPUT=path)["OUTPUT"], name))
        results.append(tree.new_group(project, name, layer=layer))
    assert [group.isVisible() for group in (theirs, sites, ours, *results)] == [True, True, False, False, True]


def test_an_archive_that_is_replaced_under_its_layer_is_read_anew(tmp_path, messages):
    path = write(tmp_path / "a.tar", tar(steps([10, 10, 10])))
    layers = play(path)
    write(path, tar([("readme", b"x" * 999), *steps([1000] * 3)]))
    assert colour([layers["values"]], 2) == "#880e0d"
    QgsApplication.processEvents()
    assert "has changed" in messages[0]


def test_a_store_that_is_rebuilt_elsewhere_does_not_show_that_rain(tmp_path, messages):
    given = {"INPUT": folder_of(tmp_path / "in", steps([10, 10])), "OUTPUT": tmp_path / "s"}
    process("store", EXTENT="-20,30,-4230,-4180", **given)
    layers = play(tmp_path / "s")
    shutil.rmtree(tmp_path / "s")
    process("store", EXTENT="80,130,-4230,-4180", **given)
    assert colour([layers["values"]], 1) == "#ffffff"
    QgsApplication.processEvents()
    assert "another area" in messages[-1]


def test_rain_goes_under_outlines_and_points_and_over_filled_areas():
    project, root = QgsProject.instance(), QgsProject.instance().layerTreeRoot()
    theirs = root.addGroup("Basis")
    for name, kind, fill in (("points", "Point", ""), ("outlines", "Polygon", "no"), ("areas", "Polygon", "solid")):
        layer = project.addMapLayer(QgsVectorLayer(f"{kind}?crs=EPSG:4326", name, "memory"), False)
        if fill:
            layer.renderer().setSymbol(QgsFillSymbol.createSimple({"style": fill}))
        theirs.addLayer(layer)
    for _ in range(2):
        load(one("radklim_rw/*"))
    order = [(node.name()[:7], node.isVisible()) for node in theirs.children()]
    assert order == [("points", True), ("outline", True), ("RADKLIM", True), ("RADKLIM", False), ("areas", True)]
    assert len({layer.name() for layer in project.mapLayers().values()}) == len(project.mapLayers())


def test_a_composite_and_a_days_sites_are_drawn_at_any_time(tmp_path):
    (path,) = folder_of(tmp_path, steps([1000])).iterdir()
    assert colour([load(path)["values"]], 9999) == "#880e0d"
    QgsProject.instance().clear()
    groups.add_group(groups.prepare_sites(0, date(2005, 7, 1)), QgsProject.instance())
    assert "Hamburg" in drawn([by_view()["sites"]], 0)[1]
    assert [site["code"] for site in rows_of(by_view()["sites"]) if "Frankfurt" in site["name"]] == ["fra"]


def test_legends_have_no_line_about_bands():
    layers, root = load(one("radklim_rw/*")), QgsProject.instance().layerTreeRoot()
    model = QgsLayerTreeModel(root)
    lines = {
        view: [node.data(0) for node in model.layerLegendNodes(root.findLayer(layer))] for view, layer in layers.items()
    }
    assert (lines["values"][:2], lines["clutter"]) == (["mm in 1 h", "dry (0 mm)"], ["Clutter"])


def test_hourly_issued_sf_opens_on_a_step_with_data_and_says_what_is_unused(tmp_path, monkeypatch):
    monkeypatch.setattr("radklim_plugin.core.reading.index._SMALL_INPUT", 0)
    members = [member(at(60 * hour + 50), grid(hour + 1, 900), "SF", None) for hour in range(31)]
    draft = groups.prepare_series(
        [str(write(tmp_path / "SF202107.tar.gz", gz(tar(members))))], Selection(), EVERYTHING, SILENT
    )
    with closing(draft.player):
        assert draft.header.end == minute(at(350))
        assert draft.player.step_at(draft.header.start).frame.words[0, 0, 0] == 6
        assert "Only those that end at 05:50 UTC" in next(iter(draft.player.warnings))


def test_a_kept_style_holds_for_files_and_results_of_its_kind(qgis_processing, monkeypatch):
    monkeypatch.setattr("processing.gui.Postprocessing.iface", None)
    layer = load(one("radklim_rw/*"))["values"]
    layer.setOpacity(0.33)
    kept_styles.keep(layer)
    try:
        QgsProject.instance().clear()
        assert load(one("radklim_yw/*"))["values"].opacity() == 0.8
        given = {"INPUT": str(one("radklim_yw")), "DURATIONS": "5,60", "OUTPUT": "TEMPORARY_OUTPUT"}
        processing.runAndLoadResults("radklim:maximum", given)
        (hourly,) = (layer for layer in QgsProject.instance().mapLayers().values() if "Maximum in 1 h" in layer.name())
        assert (hourly.opacity(), hourly.renderer().usesBands()) == (0.33, [2])
    finally:
        shutil.rmtree(settings.own_folder("styles"))
    QgsProject.instance().clear()
    assert load(one("radklim_rw/*"))["values"].opacity() == 0.8


def test_a_loaded_layer_is_input_by_object_id_name_or_source():
    paths = (str(one("radklim_yw")),)
    groups.add_group(
        groups.prepare_composite(read_frame(str(real("radklim_yw/*")[3])), paths, EVERYTHING), QgsProject.instance()
    )
    layer = by_view()["values"]
    for value in (layer, layer.id(), [layer.name()], layer.source()):
        assert bands(process("sum", INPUT=value)["OUTPUT"])[0, 927, 473] == pytest.approx(6.69)


def test_masks_as_polygons_cover_exactly_the_flagged_cells():
    path = process("masks", INPUT=one("radklim_yw/*"), OUTPUT=QgsProcessingUtils.generateTempFilename("masks.gpkg"))[
        "OUTPUT"
    ]
    layer, counts = QgsVectorLayer(path), Counter()
    back = QgsCoordinateTransform(layer.crs(), transforms.native_crs(grid_of(1100, 900)), QgsProject.instance())
    for feature in layer.getFeatures():
        geometry = feature.geometry()
        geometry.transform(back)
        assert geometry.area() == pytest.approx(feature["cells"], rel=1e-5)
        counts[feature["flag"]] += feature["cells"]
    assert counts == {"missing": 380_632, "clutter": 4028}
