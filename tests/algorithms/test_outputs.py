"""An output never costs an earlier file or an input."""

import gc
import os
import resource
import shutil
import signal
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
    QgsVectorLayer,
)

from qgis_support import Feedback, Refused, features, point, process, value_at
from radklim_plugin.core.base.errors import Cancelled
from radklim_plugin.core.base.progress import Monitor
from radklim_plugin.host.vector_files import copy_into_database
from support import ROOT, folder_of, one, steps, synthetic_hour, synthetic_kostra, write

pytestmark = pytest.mark.usefixtures("plugin")
PLACE = point((10, 50))


@pytest.fixture
def rain(tmp_path):
    return folder_of(tmp_path / "in", steps([1, 2, 3]))


@contextmanager
def full_disk(size):
    """No file can grow beyond this size."""
    handler, limits = signal.signal(signal.SIGXFSZ, signal.SIG_IGN), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        signal.signal(signal.SIGXFSZ, handler)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("suffix", ["xlsx", "ods", "csv", "shp", "gpkg", "geojson", "pdf", "tif", "dat"])
def test_a_full_disk_is_an_error_and_leaves_the_earlier_file(tmp_path, rain, monkeypatch, suffix):
    monkeypatch.setattr("radklim_plugin.host.vector_files.check_room", lambda _: None)  # reading back must notice
    name = {"pdf": "report", "tif": "sum", "dat": "export"}.get(suffix, "sites")
    given = {} if name == "sites" else {"INPUT": rain, "POINT": PLACE, "KOSTRA": synthetic_kostra()}
    process(name, OUTPUT=tmp_path / "out" / f"a.{suffix}", **given)
    before = contents(tmp_path / "out")
    size = max(map(len, before.values()))
    for share in (0.3, 0.5, 0.9, 0.98):
        with pytest.raises(Refused, match=r"a\.|tmp"), full_disk(int(share * size)):
            process(name, OUTPUT=tmp_path / "out" / f"a.{suffix}", **given)
        assert contents(tmp_path / "out") == before


def table_in(path, name):
    return f"ogr:dbname='{path}' table=\"{name}\" (geom)"


def test_a_table_in_a_geopackage_is_replaced_whole_or_not_at_all(tmp_path, rain):
    path = process("sites", OUTPUT=tmp_path / "sites.gpkg")["OUTPUT"]
    given = {"INPUT": rain, "FEATURES": path, "OUTPUT": table_in(path, "rain")}
    process("series", **given)
    beside_its_input = QgsVectorLayer(f"{shutil.copy(path, tmp_path / 'copy.gpkg')}|layername=rain")
    assert beside_its_input.featureCount() == 3 * 39 and beside_its_input.metadata().licenses() == ["CC BY 4.0"]
    assert beside_its_input.attributeAlias(beside_its_input.fields().lookupField("mm")) == "Depth (mm)"
    with pytest.raises(Refused, match="Cancelled"):
        process("series", Feedback(90), **given, END="2021-07-14 00:10")
    assert QgsVectorLayer(f"{path}|layername=rain").featureCount() == 3 * 39
    draft = process("sites", OUTPUT=tmp_path / "draft.gpkg")["OUTPUT"]
    with pytest.raises(Cancelled):
        copy_into_database(draft, path, "rain", Monitor(cancelled=lambda: True))
    assert QgsVectorLayer(f"{path}|layername=rain").featureCount() == 3 * 39
    process("series", **given, END="2021-07-14 00:10")
    assert [QgsVectorLayer(f"{path}|layername={name}").featureCount() for name in ("rain", "sites")] == [2 * 39, 39]


def test_nothing_that_the_run_reads_is_replaced(tmp_path, rain):
    package, shape = (process("sites", OUTPUT=tmp_path / name)["OUTPUT"] for name in ("sites.gpkg", "sites.shp"))
    kostra = shutil.copytree(synthetic_kostra(), tmp_path / "kostra", copy_function=shutil.copyfile)
    typed = write(tmp_path / "typed.csv", b"x,y\n10,50\n")
    noted = write(tmp_path / "rain.dat.txt", b"x,y\n10,50\n")
    composite_ = write(rain / "renamed.csv", steps([1])[0][1])
    layer = QgsProject.instance().addMapLayer(QgsVectorLayer(package))
    layer.selectAll()

    def delimited(path):
        return QgsVectorLayer(f"{path.as_uri()}?xField=x&yField=y&crs=EPSG:4326", "typed", "delimitedtext")

    before = {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file() and ".gpkg" not in path.name}
    for name, given in (
        ("series", {"FEATURES": QgsProcessingFeatureSourceDefinition(layer.id(), True), "OUTPUT": package}),
        ("series", {"FEATURES": layer, "OUTPUT": table_in(package, "SITES")}),
        ("series", {"FEATURES": delimited(typed), "OUTPUT": typed}),
        ("export", {"FEATURES": delimited(noted), "OUTPUT": tmp_path / "rain.dat"}),
        ("export", {"FEATURES": shape, "FORMAT": "csv", "OUTPUT": tmp_path / "sites.dbf"}),
        ("assess", {"POINT": PLACE, "KOSTRA": kostra, "OUTPUT": next(kostra.iterdir())}),
        ("series", {"POINT": PLACE, "OUTPUT": composite_}),
    ):
        with pytest.raises(Refused, match="is an input"):
            process(name, INPUT=rain, **given)
    assert {path: path.read_bytes() for path in before} == before
    assert layer.featureCount() == 39 and not (tmp_path / "rain.dat").exists()
    for _ in range(2):
        process("series", INPUT=rain, POINT=PLACE, OUTPUT=rain / "new.csv")


def test_a_workbook_is_refused_more_rows_than_it_holds(tmp_path, rain):
    with pytest.raises(Refused, match="at most 1048575 rows"):
        process("series", INPUT=rain, POINT=PLACE, START="2011-07-14", OUTPUT=tmp_path / "a.xlsx")


@pytest.mark.parametrize(
    "typed",
    ["47,8037; 10,3753", "47,8037° N, 10,3753° O", "10.3753 47.8037", "47°48'13\"N 10°22'31\"E", (10.3753, 47.8037)],
)
def test_places_and_steps_as_people_type_them(typed):
    QgsProject.instance().setCrs(QgsCoordinateReferenceSystem("EPSG:25832"))
    rows = process("series", INPUT=synthetic_hour(), POINT=typed, STEP="1h")["rows"]
    assert [row["mm"] for row in rows] == [25.78]


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"STEP": "hourly"}, "no length of time"),
        ({"POINT": "Kempten"}, "is no place"),
        ({"POINT": "10,50 [EPSG:1]"}, "no CRS that QGIS knows"),
        ({"MIN_COVERAGE": "most"}, "no number from 0 to 100"),
        ({"CLUTTER": "drop"}, "must be one of"),
        ({"START": "14.07.2021 00:00-01:00"}, "looks like a range"),
    ],
)
def test_what_is_not_understood_is_refused_also_where_qgis_does_not_check(rain, given, cause):
    algorithm, feedback = QgsApplication.processingRegistry().createAlgorithmById("radklim:series"), Feedback()
    arguments = {"INPUT": str(rain), "POINT": PLACE, "OUTPUT": "memory:", **given}
    assert not algorithm.run(arguments, QgsProcessingContext(), feedback)[1]
    assert cause in feedback.errors[0]


def test_a_real_id_always_keeps_its_name(rain):
    named = [(name, "POINT(10 50)") for name in (None, "7", "1", "7", "7 (2)", "#1")]
    rows = process("series", INPUT=rain, END="2021-07-14 00:05", **features("EPSG:4326", *named, kind="Point"))["rows"]
    assert [row["id"] for row in rows] == ["#1 (2)", "7", "1", "7 (3)", "7 (2)", "#1"]


def test_gauss_krueger_with_the_german_datum_grid(tmp_path):
    grid_file = Path("/usr/share/proj/BETA2007.gsb")
    if not grid_file.exists():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs Debian's proj-data")
    shutil.copy(grid_file, write(tmp_path / "proj" / "empty", b"").parent)
    script = f"""
import sys
sys.path[:0] = {[str(ROOT), str(ROOT / "tests")]}
from qgis.core import *
application = QgsApplication([], False)
application.initQgis()
from radklim_plugin.plugin import Plugin
from qgis_support import process
plugin = Plugin(None)
plugin.initProcessing()
there = QgsCoordinateTransform(*map(QgsCoordinateReferenceSystem, ("EPSG:31467", "EPSG:4326")), QgsProject.instance())
try:
    sys.exit(f"the grid is not in use: {{there.transform(3944000, 5984000)}}")
except QgsCsException:
    pass
process("convert", INPUT={str(one("radklim_yw/*"))!r}, TARGET_CRS="EPSG:31467", OUTPUT="a.tif")
sys.stdout.flush()
__import__("os")._exit(0)
"""
    environment = {**os.environ, "XDG_DATA_HOME": str(tmp_path)}
    done = subprocess.run([sys.executable, "-c", script], env=environment, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert value_at(tmp_path / "a.tif", 12.93804, 48.95980)[0] == pytest.approx(6.8)


def test_tables_with_german_names_share_a_geopackage(tmp_path):
    for name in "Straße", "Größe", "Straße":
        process("sites", OUTPUT=table_in(tmp_path / "Maße.gpkg", name))
        assert QgsVectorLayer(f"{tmp_path / 'Maße.gpkg'}|layername={name}").featureCount() > 20


@pytest.mark.parametrize(
    ("name", "suffix"), [("sum", "tif"), ("aggregate", "tif"), ("series", "csv"), ("export", "dat")]
)
def test_a_run_lets_go_of_its_context_at_once(tmp_path, name, suffix):
    """Collected after QGIS's exit, it crashes a script."""
    gc.collect()
    gc.disable()
    try:
        before = sum(isinstance(thing, QgsProcessingContext) for thing in gc.get_objects())
        process(name, INPUT=synthetic_hour(), POINT="47.8, 10.38", OUTPUT=tmp_path / f"a.{suffix}")
        assert sum(isinstance(thing, QgsProcessingContext) for thing in gc.get_objects()) == before
    finally:
        gc.enable()
