import json
import os
import resource
import signal
import sqlite3
import subprocess
from contextlib import closing

import numpy as np
import pytest
from osgeo import gdal
from qgis import processing
from qgis.core import (
    Qgis,
    QgsProcessingContext,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsProcessingOutputLayerDefinition,
    QgsProject,
    QgsRemappingSinkDefinition,
    QgsVectorLayer,
)

from qgis_support import Feedback, Refused, bands, process, value_at
from support import ROOT, at, folder_of, grid, member, one, real, steps, synthetic_hour, synthetic_kostra, wradlib_read

pytestmark = pytest.mark.usefixtures("plugin")
WETTEST = 10.37526, 47.80366


def test_convert_keeps_values_flags_and_place(tmp_path):
    path = process("convert", INPUT=one("radklim_yw/*"), OUTPUT=tmp_path / "Größe ä.TIF")["OUTPUT"]
    values, flags = bands(path)
    np.testing.assert_allclose(values, wradlib_read(one("radklim_yw/*"))[0], atol=1e-6)
    assert [np.count_nonzero(flags.astype(int) & bit) for bit in (1, 2, 8)] == [0, 380_632, 4028]
    assert value_at(path, 12.93804, 48.95980)[0] == pytest.approx(6.8)
    dataset = gdal.Open(path)
    assert dataset.GetMetadataItem("doi") == "10.5676/DWD/RADKLIM_YW_V2017.002"
    assert dataset.GetMetadataItem("COMPRESSION", "IMAGE_STRUCTURE") == "DEFLATE"
    masked = bands(process("convert", INPUT=one("radklim_yw/*"), CLUTTER=1)["OUTPUT"])[0]
    np.testing.assert_array_equal(np.isnan(masked), (flags.astype(int) & 10) != 0)


@pytest.mark.parametrize("crs", ["EPSG:25832", "EPSG:31467", "EPSG:4326"])
def test_a_reprojected_cell_stays_in_its_place(tmp_path, crs):
    from osgeo import osr

    dataset = gdal.Open(process("convert", INPUT=one("radklim_yw/*"), TARGET_CRS=crs)["OUTPUT"])
    rows, columns = np.nonzero(dataset.GetRasterBand(1).ReadAsArray() > 6.79)
    x, y = gdal.ApplyGeoTransform(dataset.GetGeoTransform(), columns.mean() + 0.5, rows.mean() + 0.5)
    wgs84 = osr.SpatialReference()
    wgs84.SetFromUserInput("OGC:CRS84")
    longitude, latitude, _ = osr.CoordinateTransformation(dataset.GetSpatialRef(), wgs84).TransformPoint(x, y)
    # A quarter-kilometre pixel can move the centroid by half of itself; the skipped datum shift would be 158 m.
    assert np.hypot((longitude - 12.93804) * 73_000, (latitude - 48.95980) * 111_200) < 120


def test_sites():
    rows = process("sites")["rows"]
    assert len(rows) == 39 and list(rows[0]) == ["code", "wmo", "name", "start", "end", "dual_pol", "backup", "note"]
    assert {row["code"] for row in process("sites", DATE="27.02.2018")["rows"]} >= {"emd", "asb"}
    assert len(process("sites", DATE="2017-08-16")["rows"]) == 17
    with pytest.raises(Refused, match="no date"):
        process("sites", DATE="gestern")


def test_inventory(tmp_path):
    rows = process("inventory", INPUT=folder_of(tmp_path, steps([1, None, 2])))["rows"]
    assert [(row["start"], row["status"]) for row in rows] == [
        ("2021-07-14T00:00:00Z", "ok"),
        ("2021-07-14T00:05:00Z", "absent"),
        ("2021-07-14T00:10:00Z", "ok"),
    ]
    assert rows[2]["source"].endswith("2107140010-dwd---bin.gz")


def test_sum_of_the_real_hour():
    result = process("sum", INPUT=real("radklim_yw/*"), MIN_COVERAGE=100)
    total, coverage = bands(result["OUTPUT"])
    assert np.count_nonzero(coverage == 1) == 609_368 and np.nansum(total) == pytest.approx(227_083.6, abs=0.06)
    assert (result["COVERED_START"], result["STEPS_ABSENT"]) == ("2017-08-16T00:55:00Z", 0)
    longer = process(
        "sum",
        INPUT=one("radklim_yw"),
        START="16.08.2017 02:55",
        END="2017-08-16 04:55",
        TIMEZONE="Europe/Berlin",
        MIN_COVERAGE=50,
    )
    assert value_at(longer["OUTPUT"], *WETTEST) == pytest.approx([25.78, 0.5]) and longer["STEPS_ABSENT"] == 12


@pytest.mark.parametrize(
    "extent",
    [
        "10.3,10.4,47.75,47.85 [EPSG:4326]",
        "600000,606000,5290000,5299000 [EPSG:25832]",
        "25,35,-4590,-4580 []",
        "-180,180,-90,90 [EPSG:4326]",
    ],
)
def test_an_extent_in_any_crs(extent):
    path = process("sum", INPUT=one("radklim_yw"), EXTENT=extent)["OUTPUT"]
    assert value_at(path, *WETTEST) == pytest.approx([25.78, 1])
    assert bands(path)[0].size == 990_000 if extent.startswith("-180") else bands(path)[0].size < 200


def test_maximum_with_its_time():
    result = process("maximum", INPUT=one("radklim_yw"), DURATIONS="60, 15", OUTPUT_TIME="TEMPORARY_OUTPUT")
    assert value_at(result["OUTPUT"], *WETTEST) == pytest.approx([6.69 + 3.45 + 3.98, 25.78, 1])
    assert value_at(result["OUTPUT_TIME"], *WETTEST) == [25_047_445, 25_047_475]  # 01:25 and 01:55


def test_aggregate_by_rain_day(tmp_path):
    folder_of(tmp_path, [member(at(60 * hour + 50), grid(1), "RW") for hour in range(4, 31)])
    result = process("aggregate", INPUT=tmp_path, DAY_START="05:50", OUTPUT_COVERAGE="TEMPORARY_OUTPUT", MIN_COVERAGE=5)
    np.testing.assert_allclose(bands(result["OUTPUT"])[:, 5, 5], [0.2, 2.4, np.nan], atol=1e-6)
    np.testing.assert_allclose(bands(result["OUTPUT_COVERAGE"])[:, 5, 5], [2 / 24, 1, 1 / 24], atol=1e-6)


@pytest.mark.parametrize(
    ("name", "parameters", "cause"),
    [
        ("sum", {"START": "2020-01-01", "END": "2020-01-02"}, "covers 2017-08-16 00:55"),
        ("sum", {"EXTENT": "0,1,0,1 [EPSG:4326]"}, "outside the area"),
        ("sum", {"START": "31.02.2017"}, "impossible"),
        ("sum", {"OUTPUT": "x.png"}, r"must end in \.tif"),
        ("maximum", {"DURATIONS": "7"}, "no multiple"),
        ("report", {"OUTPUT": "x.docx"}, r"must end in \.pdf"),
        ("export", {"OUTPUT": "x.xlsx", "FORMAT": "csv_de"}, "text file"),
        ("convert", {}, "more than one composite"),
    ],
)
def test_refusals(tmp_path, monkeypatch, name, parameters, cause):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(Refused, match=cause):
        process(name, INPUT=synthetic_hour(), **parameters)
    assert not os.listdir(tmp_path)


def test_reflectivity_and_forecasts_are_not_summed_with_rain():
    with pytest.raises(Refused, match="reflectivity"):
        process("sum", INPUT=one("radolan_other/*rx_*"))
    with pytest.raises(Refused, match=r"mixes.*forecast"):
        process("sum", INPUT=[one("radolan_other/RQ*"), one("ascii/*")])


@pytest.mark.parametrize("percent", [1, 91])
def test_cancel_leaves_the_old_output(tmp_path, percent):
    (tmp_path / "sums.tif").write_text("old")
    outputs = {"OUTPUT": tmp_path / "sums.tif", "OUTPUT_COVERAGE": tmp_path / "coverage.tif"}
    with pytest.raises(Refused, match="Cancelled"):
        process("aggregate", Feedback(percent), INPUT=synthetic_hour(), INTERVAL="hour", **outputs)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("sums.tif", "old")]


def test_results_arrive_named_and_styled(qgis_processing, monkeypatch):
    monkeypatch.setattr("processing.gui.Postprocessing.iface", None)
    processing.runAndLoadResults("radklim:sum", {"INPUT": str(one("radolan_rw")), "OUTPUT": "TEMPORARY_OUTPUT"})
    _, marks, total = (node.layer() for node in QgsProject.instance().layerTreeRoot().findLayers())
    assert total.name() == "Sum, RADOLAN RW 2018-11-21 23:50 – 2018-11-22 23:50 UTC"
    assert total.renderer().legendSymbologyItems()[-1][0] == "≥ 250 mm" and marks.renderer().usesBands() == [2]
    outputs = {"OUTPUT": "TEMPORARY_OUTPUT", "INTERVAL": "hour"}
    hours = processing.runAndLoadResults("radklim:aggregate", {"INPUT": str(one("radolan_rw")), **outputs})
    (layer,) = (layer for layer in QgsProject.instance().mapLayers().values() if layer.source() == hours["OUTPUT"])
    assert layer.temporalProperties().fixedRangePerBand()[2].begin().toString("hh:mm") == "00:50"


def test_a_model_chains_store_and_sum(tmp_path):
    source, model = QgsProcessingModelChildParameterSource, QgsProcessingModelAlgorithm()
    for name, sources in {
        "store": {
            "INPUT": source.fromStaticValue([str(synthetic_hour())]),
            "EXTENT": source.fromStaticValue("10.3,10.4,47.75,47.85 [EPSG:4326]"),
        },
        "sum": {"INPUT": source.fromChildOutput("store", "OUTPUT")},
    }.items():
        child = QgsProcessingModelChildAlgorithm(f"radklim:{name}")
        child.setChildId(name)
        for key, value in sources.items():
            child.addParameterSources(key, [value])
        model.addChildAlgorithm(child)
    results, succeeded = model.run({}, QgsProcessingContext(), Feedback())
    assert succeeded and value_at(results["CHILD_RESULTS"]["sum"]["OUTPUT"], *WETTEST) == pytest.approx([25.78, 1])


@pytest.mark.skipif(os.name == "nt", reason="needs a symbolic link")
def test_qgis_process_from_a_clone_under_another_name_in_german(tmp_path):
    plugins = tmp_path / "plugins"
    plugins.mkdir()
    (plugins / "my-rain").symlink_to(ROOT)
    environment = {
        **os.environ,
        "QGIS_PLUGINPATH": str(plugins),
        "QGIS_CUSTOM_CONFIG_PATH": str(tmp_path),
        "LANGUAGE": "de",
        "LANG": "de_DE.UTF-8",
        "LC_ALL": "de_DE.UTF-8",
        "TZ": "Asia/Tokyo",
    }

    def call(*arguments, **more):
        return subprocess.run(
            ["qgis_process", *arguments], env=environment, capture_output=True, text=True, cwd=tmp_path, **more
        )

    call("plugins", "enable", "my-rain")
    inputs = [f"--INPUT={path}" for path in sorted(synthetic_hour().iterdir())[:2]]
    done = call("run", "radklim:sum", "--json", *inputs, "--START=16.08.2017 00:55", "--OUTPUT=sum.tif")
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout)["results"]["COVERED_END"] == "2017-08-16T01:05:00Z"
    assert value_at(tmp_path / "sum.tif", *WETTEST) == pytest.approx([2.97 + 2.02, 1])
    place = "--POINT=10.37526,47.80366 [EPSG:4326]"
    report = "run", "radklim:report", *inputs, place, f"--KOSTRA={synthetic_kostra()}"
    done = call(*report, "--OUTPUT=report.pdf")
    assert done.returncode == 0 and (tmp_path / "report.pdf").stat().st_size > 10_000, done.stderr
    assert (tmp_path / "sum.qml").exists() and "ERROR" not in done.stdout + done.stderr
    (tmp_path / "leer").touch()
    refused = call("run", "radklim:convert", "--INPUT=leer", "--OUTPUT=no.tif")
    assert refused.returncode and "Die Datei ist leer" in refused.stderr and "Traceback" not in refused.stderr

    def fill_the_disk():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (2**15, 2**15))

    full = call(*report, "--OUTPUT=full.pdf", preexec_fn=fill_the_disk)
    assert full.returncode and "Das System meldet" in full.stderr and not (tmp_path / "full.pdf").exists()


def test_appending_keeps_what_the_table_had(tmp_path):
    path = process("sites", OUTPUT=tmp_path / "sites.gpkg")["OUTPUT"]
    remapping, target = QgsRemappingSinkDefinition(), QgsProcessingOutputLayerDefinition(path)
    remapping.setDestinationFields(QgsVectorLayer(path).fields())
    remapping.setDestinationWkbType(Qgis.WkbType.Point)
    target.setRemappingDefinition(remapping)
    process("sites", DATE="2017-08-16", OUTPUT=target)
    assert QgsVectorLayer(path).featureCount() == 39 + 17


def test_the_extent_of_a_result_gives_the_same_cells_again_and_again():
    path = process("sum", INPUT=one("radklim_yw"), EXTENT="25,35,-4590,-4580")["OUTPUT"]
    for extent in (path, "25,35,-4590,-4580", path):
        np.testing.assert_array_equal(
            bands(process("sum", INPUT=one("radklim_yw"), EXTENT=extent)["OUTPUT"]), bands(path)
        )


def test_an_empty_result_says_why():
    result = process("sum", INPUT=synthetic_hour(), START="16.08.2017", END="16.08.2017")
    assert np.isnan(bands(result["OUTPUT"])[0]).all() and "Only 4 % of the steps" in result["log"]


def test_dates_and_lists_as_python_has_them(tmp_path):
    folder = folder_of(tmp_path, steps([100, 200, 400, 800]))
    found = process("maximum", INPUT=folder, START=at(5), END=at(15).replace(tzinfo=None), DURATIONS=[5, 10])
    assert bands(found["OUTPUT"])[:2, 7, 7].tolist() == [4, 6]


def test_convert_picks_a_step_by_its_period_and_takes_a_double_once(tmp_path):
    folders = [folder_of(tmp_path / "a", steps([100, 200, 400])), folder_of(tmp_path / "b", steps([100, 300]))]
    assert bands(process("convert", INPUT=folders, END="2021-07-14 00:05")["OUTPUT"])[0, 7, 7] == 1
    with pytest.raises(Refused, match="holds the same step"):
        process("convert", INPUT=folders, START="2021-07-14 00:05", END="2021-07-14 00:10")


def test_outputs_that_would_be_lost_are_refused(tmp_path):
    folder = folder_of(tmp_path / "in", steps([1]))
    with pytest.raises(Refused, match="Two outputs"):
        process("maximum", INPUT=folder, DURATIONS="5", OUTPUT=tmp_path / "a.tif", OUTPUT_TIME=tmp_path / "a.tif")
    process("inventory", INPUT=folder, OUTPUT=tmp_path / "a.gpkg")
    with closing(sqlite3.connect(tmp_path / "a.gpkg")) as editor:
        editor.executescript("PRAGMA journal_mode = WAL; CREATE TABLE edits (a)")
        with pytest.raises(Refused, match="holds the file open"):
            process("inventory", INPUT=folder, OUTPUT=tmp_path / "a.gpkg")


def test_aggregate_counts_the_intervals_that_it_leaves_empty(tmp_path):
    log = process("aggregate", INPUT=folder_of(tmp_path, steps([1] * 14)), INTERVAL="hour")["log"]
    assert "too few of their steps have data: 1 of 2" in log
