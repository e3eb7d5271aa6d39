"""What differs on users' machines: Windows's open files, Python without extras, and QGIS 4's interface."""

import os
import subprocess
import sys
import threading
from collections import namedtuple
from contextlib import ExitStack

import pytest
from qgis import core
from qgis.core import (
    QgsApplication,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingOutputLayerDefinition,
    QgsProject,
)
from qgis.gui import QgsGui, QgsProcessingGui
from qgis.PyQt.QtCore import QCoreApplication, QEventLoop
from qgis.PyQt.QtWidgets import QComboBox, QLineEdit

import windows_rule
from qgis_support import Feedback, Refused, features, point, process
from radklim_plugin.core.base.errors import Cancelled
from radklim_plugin.core.base.progress import Monitor
from radklim_plugin.core.exports.rasters import WRITERS
from radklim_plugin.gui import parameter_widgets
from radklim_plugin.host.gui_thread import in_gui_thread
from radklim_plugin.host.open_files import close_released_files
from radklim_plugin.report.print_map import add_print_map
from support import ALLGAEU, ROOT, synthetic_hour, synthetic_kostra, write

pytestmark = pytest.mark.usefixtures("plugin")
TOWN = "Stadt", "POLYGON((10.2 47.7, 10.6 47.7, 10.38 47.95, 10.2 47.7))"


@pytest.fixture(autouse=True)
def no_waiting_for_virus_scanners(monkeypatch):
    monkeypatch.setattr("radklim_plugin.core.base.files.RENAME_PAUSES", ())


def test_the_suite_is_held_to_windowss_rule(tmp_path):
    with write(tmp_path / "a" / "held", b"").open() as held:
        for change in (os.remove, lambda path: os.replace(write(tmp_path / "new", b""), path)):
            with pytest.raises(PermissionError):
                change(held.name)
        with pytest.raises(PermissionError):
            os.rename(tmp_path / "a", tmp_path / "b")


@pytest.mark.parametrize("name", ["a.tif", "a.nc", "a.gpkg", "a.shp", "a.csv", "a.geojson"])
def test_a_loaded_result_is_named_and_can_be_replaced_once_it_is_removed(tmp_path, name):
    project, raster = QgsProject.instance(), name.endswith((".tif", ".nc"))
    given = {"INPUT": synthetic_hour(), **features("EPSG:4326", TOWN)}

    def run():
        output = QgsProcessingOutputLayerDefinition(str(tmp_path / name), project)
        process("sum" if raster else "zonal", OUTPUT=output, load=True, **given)

    run()
    layer = [node.layer() for node in project.layerTreeRoot().findLayers()][-1]
    layer.setName("Mein Regen")
    if layer.isSpatial():
        add_print_map(layer)
    if windows_rule.open_below(tmp_path):
        with pytest.raises(Refused, match=r"loaded in QGIS as .*“Mein Regen”"):
            run()
    project.removeAllMapLayers()
    close_released_files()
    assert windows_rule.open_below(tmp_path) == []
    run()


def test_a_report_leaves_no_file_open_and_none_behind(tmp_path, monkeypatch):
    given = {"INPUT": synthetic_hour(), "KOSTRA": synthetic_kostra(), "POINT": point(ALLGAEU)}
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    process("report", OUTPUT=tmp_path / "a.pdf", **given)
    assert [path.name for path in tmp_path.iterdir()] == ["a.pdf"]


def test_every_module_loads_and_text_is_read_with_numpy_gdal_and_qgis_alone(tmp_path):
    script = f"""
import importlib, pkgutil, sys, zoneinfo
import numpy, osgeo.gdal, qgis.core, qgis.gui

SHIPPED = *sys.stdlib_module_names, "numpy", "osgeo", "qgis", "PyQt5", "PyQt6", "radklim_plugin"

class Refuse:
    def find_spec(self, name, path=None, target=None):
        if name.split(".")[0] not in SHIPPED:
            raise ImportError(name)

sys.meta_path.insert(0, Refuse())
for name in [name for name in sys.modules if name.startswith(("charset_normalizer", "chardet", "requests"))]:
    del sys.modules[name]
import radklim_plugin
for module in pkgutil.walk_packages(radklim_plugin.__path__, "radklim_plugin."):
    if "xarray" not in module.name:
        importlib.import_module(module.name)
from radklim_plugin.core.formats.kostra import read_table
print(len(read_table({str(next(synthetic_kostra().iterdir()))!r}).cells))
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert done.stdout == "441\n", done.stderr


def test_qgis_4_is_offered_only_the_raster_formats_that_we_write(monkeypatch):
    provider = QgsApplication.processingRegistry().providerById("radklim")
    pairs = [("GTiff", "tif"), ("GTiff", "tiff"), ("netCDF", "nc")]
    assert provider.supportedOutputRasterLayerFormatAndExtensions() == pairs
    assert [f".{suffix}" for _, suffix in pairs] == list(WRITERS)
    later_class = namedtuple("QgsProcessingFormatExtensionPair", "format extension")
    monkeypatch.setattr(core, later_class.__name__, later_class, raising=False)
    assert [pair.extension for pair in provider.supportedOutputRasterLayerFormatAndExtensions()] == [
        "tif",
        "tiff",
        "nc",
    ]


@pytest.mark.parametrize(("name", "value"), [("INPUT", ["a.tar"]), ("START", "14.07.2021"), ("INTERVAL", "hour")])
def test_a_model_designer_like_that_of_qgis_4_keeps_what_is_typed(name, value):
    """That one saves a field when its wrapper says that it has changed, and at no other time."""
    parameter = QgsApplication.processingRegistry().algorithmById("radklim:aggregate").parameterDefinition(name)
    context, saved = QgsProcessingContext(), []
    with ExitStack() as undo:
        parameter_widgets.register(undo)
        registry = QgsGui.processingGuiRegistry()
        wrapper = registry.createParameterWidgetWrapper(parameter, QgsProcessingGui.WidgetType.Modeler)
        widget = wrapper.createWrappedWidget(context)
        wrapper.widgetValueHasChanged.connect(lambda changed: saved.append(changed.parameterValue()))
        if box := widget.findChild(QComboBox):
            box.setCurrentIndex(box.findData(value))
        else:
            widget.findChild(QLineEdit).insert("".join(value))
    assert saved == [value]


def run_as_the_dialog_does(name, **parameters):
    """Whether the task succeeded, and its errors."""
    context, feedback, ended = QgsProcessingContext(), Feedback(), []
    algorithm = QgsApplication.processingRegistry().algorithmById(f"radklim:{name}")
    task = QgsProcessingAlgRunnerTask(algorithm, parameters, context, feedback)
    task.executed.connect(lambda succeeded, _: ended.append(succeeded))
    QgsApplication.taskManager().addTask(task)
    while not ended:
        QCoreApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
    return ended[0], feedback.errors


def test_a_failure_in_the_guis_thread_fails_the_task(tmp_path, monkeypatch):
    given = {"INPUT": str(synthetic_hour()), "KOSTRA": str(synthetic_kostra()), "POINT": point(ALLGAEU)}
    assert run_as_the_dialog_does("report", OUTPUT=str(tmp_path / "a.pdf"), **given) == (True, [])
    monkeypatch.setattr("radklim_plugin.report.sheet._is_whole_pdf", lambda _: False)
    succeeded, errors = run_as_the_dialog_does("report", OUTPUT=str(tmp_path / "b.pdf"), **given)
    assert not succeeded and "b.pdf" in errors[0]
    assert [path.name for path in tmp_path.iterdir()] == ["a.pdf"]


def test_a_geopackage_that_lacks_its_style_or_citation_is_a_failure(tmp_path, monkeypatch):
    monkeypatch.setattr("radklim_plugin.host.geopackage._quoted", lambda _: "(")  # SQLite refuses the statement
    with pytest.raises(Refused, match="style and citation"):
        process("zonal", INPUT=synthetic_hour(), OUTPUT=tmp_path / "a.gpkg", **features("EPSG:4326", TOWN))
    assert not list(tmp_path.iterdir())


def test_a_cancel_ends_the_wait_for_a_gui_thread_that_is_busy():
    calls, checks = [], iter([False, False])

    def ask():
        with pytest.raises(Cancelled):
            in_gui_thread(lambda: calls.append("made"), Monitor(cancelled=lambda: next(checks, True)))
        calls.append("cancelled")

    (worker := threading.Thread(target=ask)).start()
    worker.join()
    QCoreApplication.processEvents()
    assert calls == ["cancelled"]
