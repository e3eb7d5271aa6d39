"""Too much, too long, and in the middle of things. These run inside the real desktop; test_desktop.py starts it."""

import ctypes
import gc
import itertools
import json
import os
import sys
import threading
from datetime import datetime, timedelta

from mouse_walks import own_layers
from osgeo import gdal
from qgis import utils
from qgis.core import (
    Qgis,
    QgsApplication,
    QgsExpression,
    QgsInterval,
)
from qgis.PyQt.QtWidgets import QApplication, QTextEdit, QWidget
from walks import count_colour

WETTEST = 10.37526, 47.80366


def resident_mb():
    gc.collect()
    with open("/proc/self/statm") as file:
        return int(file.read().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6


def held_mb():
    """Without what is free, but kept by glibc for each thread. Among the threads of sums, that varies by 300 MB."""
    ctypes.CDLL(None).malloc_trim(0)
    return resident_mb()


def leftovers(user):
    files = [os.path.realpath(f"/proc/self/fd/{name}") for name in os.listdir("/proc/self/fd")]
    threads = [thread.name for thread in threading.enumerate() if thread.name.startswith("radklim")]
    return [name for name in files if name.endswith((".tar", ".gz"))] + threads


def load_and_remove_500_layers(user):
    files, sizes = sorted((user.data / "radklim_yw").iterdir())[:10], []
    for _ in range(10):
        user.desktop.loader.open_each([str(file) for file in files])
        user.wait(lambda: len(user.project.mapLayers()) == 50)
        user.settle()
        user.project.removeAllMapLayers()
        user.project.layerTreeRoot().clear()
        user.settle()
        sizes.append(resident_mb())
    assert not gdal.ReadDirRecursive("/vsimem/radklim/v1") and not leftovers(user)
    assert sizes[-1] - sizes[3] < 60, sizes


def interrupt_running_work(user):
    month = user.folder / "YW2017.002_202107.tar"

    def start_everything():
        user.drop([month])
        user.desktop.click_action.trigger()
        user.click_map(*WETTEST)
        user.choose(user.context_menu(user.layer("values")), "More tools", "Sum")
        question, fields = user.question()
        user.type(fields["OUTPUT"], user.folder / "never.tif")
        user.click(question.runButton())
        user.canvas.temporalController().setCurrentFrameNumber(2000)
        user.pause(0.6)
        assert QgsApplication.taskManager().countActiveTasks() >= 1
        return question

    question = start_everything()
    user.project.removeMapLayer(user.layer("values"))
    user.pause(0.3)
    user.iface.newProject(False)
    user.click(question.cancelButton())
    user.settle()
    assert not leftovers(user)

    start_everything()
    assert utils.unloadPlugin("radklim")
    user.settle()
    assert not leftovers(user) and not (user.folder / "never.tif").exists()
    assert not QgsApplication.processingRegistry().providerById("radklim")
    assert not QgsExpression.isFunctionName("radklim_caption")
    assert not [child for child in user.window.findChildren(QWidget) if child.objectName().startswith("radklim")]
    assert "RADKLIM" not in [action.text() for action in user.iface.rasterMenu().actions()]
    user.canvas.refreshAllLayers()
    user.settle()

    assert utils.loadPlugin("radklim") and utils.startPlugin("radklim")
    user.canvas.zoomToFullExtent()
    user.canvas.refreshAllLayers()
    user.look("reloaded")
    assert count_colour(user.canvas.grab().toImage(), "#45c379") > 50
    user.iface.newProject(False)
    user.drop([month])
    user.desktop.click_action.trigger()
    user.click_map(*WETTEST)
    user.canvas.temporalController().playForward()
    user.pause(0.5)  # the driver quits in the middle of this


def play(user, frames):
    """Gives each frame once it is drawn; the play button would skip pictures on a slow machine."""
    drawn = []
    user.canvas.mapCanvasRefreshed.connect(lambda: drawn.append(True))
    for frame in frames:
        drawn.clear()
        user.canvas.temporalController().setCurrentFrameNumber(frame)
        user.wait(lambda: drawn)
        yield frame


def loop_an_hour(user):
    user.drop([user.folder / "YW2017.002_201708.tar"])
    sizes, pictures = [], []
    for count, _ in enumerate(play(user, [*range(1, 12), 0] * 90), 1):
        if count in (12, 1080):
            user.settle()
            pictures.append(user.canvas.grab().toImage())
        if count % 60 == 0:
            sizes.append(round(resident_mb()))
    assert min(sizes[-3:]) - max(sizes[1:4]) < 8, sizes
    assert pictures[0] == pictures[1] and count_colour(pictures[1], "#45c379") > 50


def play_a_month(user):
    user.drop([user.folder / "YW2017.002_202107.tar"])
    controller, sizes = user.canvas.temporalController(), {}
    controller.setFrameDuration(QgsInterval(int(os.environ["WALK_STRIDE"]), Qgis.TemporalUnit.Minutes))
    for _ in play(user, range(1, controller.totalFrameCount())):
        if (day := user.canvas.temporalRange().begin().date().day()) not in sizes:
            sizes[day] = round(held_mb())
    user.look("month-played")
    print("MB by day:", sizes, file=sys.__stdout__, flush=True)
    assert len(sizes) == 31
    assert max(sizes.values()) - sizes[1] < 400, sizes
    assert count_colour(user.canvas.grab().toImage(), "#45c379") > 50 and not user.messages, user.messages
    user.iface.newProject(False)
    user.settle()
    assert not leftovers(user)


def interrupt_each_kind_of_work(user):
    month = str(user.folder / "YW2017.002_202107.tar")
    place = {"POINT": f"{WETTEST[1]}, {WETTEST[0]}"}
    gauge = user.folder / "gauge.csv"
    gauge.write_text("time,mm\n2021-07-01T00:05Z,1\n2021-07-01T00:10Z,0\n2021-07-01T00:15Z,0\n2021-07-10T00:15Z,2\n")
    works = {
        "climatology": ("a.tif", {"STATISTIC": "exceedances"}),
        "statistics": ("a.gpkg", {"DOWNLOAD_KOSTRA": False, **place}),
        "compare": ("a.gpkg", {"GAUGES": [str(gauge)], **place}),
        "zonal": ("a.gpkg", {"INTERVAL": "day", "REFERENCE": "2020-2021"}),
        "report": ("a.pdf", {"KOSTRA": str(user.data / "kostra"), "DOWNLOAD_KOSTRA": False, **place}),
        "store": ("store", {}),
    }
    yield from interrupt(user, {key: (name, {"INPUT": [month], **given}) for key, (name, given) in works.items()})
    user.desktop.questions.ask("report", {})  # the driver quits while it is open


def long_logger(user):
    hours = (datetime(2001, 1, 1) + timedelta(hours=hour) for hour in range(200_000))
    rows = (f"{hour:%Y-%m-%dT%H:%M}Z,{int(hour.hour == 3)},{int(hour.hour % 5 == 0)},0\n" for hour in hours)
    (path := user.folder / "logger.csv").write_text("time,A,B,C\n" + "".join(rows))
    return str(path)


def interrupt_the_work_for_models(user):
    month = [str(user.folder / "YW2017.002_202107.tar")]
    (events := user.folder / "events.csv").write_text("start,end\n2021-07-01T06:00Z,2021-07-09T00:00Z\n")
    point = {"type": "Feature", "properties": {}, "geometry": {"type": "Point", "coordinates": [8.5369, 55.0693]}}
    (sites := user.folder / "sites.geojson").write_text(
        json.dumps({"type": "FeatureCollection", "features": [point] * 3000})
    )
    design = {"FEATURES": str(sites), "KOSTRA": str(user.data / "kostra_22"), "DOWNLOAD_KOSTRA": False}
    works = {
        "export": ("a.dat", {"INPUT": month, "EVENTS": str(events), "GAPS": "interpolate"}),
        "aggregate": ("a.nc", {"INPUT": month, "INTERVAL": "step", "GAPS": "dry"}),
        "gauges": ("a.csv", {"GAUGES": [long_logger(user)], "FEATURES": None}),
        "designrain": ("a.gpkg", {**design, "OUTPUT_SHEET": ""}),
        "designstorm": ("a.dat", {**design, "RETURN_PERIOD": 5, "DURATION": "24 h"}),
    }
    yield from interrupt(user, works)


def interrupt_the_work_of_our_own_dialogs(user):
    """Close the dialog or the project, or unload, while a logger is read, KOSTRA fetched or a day's sum drawn."""
    logger = long_logger(user)

    def read_a_logger():
        user.choose(user.desktop.menu, "Bring in gauges")
        user.type(user.desktop.gauge_dialog.paths, logger)
        return user.desktop.gauge_dialog

    def bring_it_in():
        dialog = read_a_logger()
        user.wait(dialog.bring.isEnabled)
        user.click(dialog.bring)
        return dialog

    def fetch_kostra():
        user.choose(user.desktop.menu, "Click for the design rain")
        dialog = user.desktop.design
        user.type(dialog.site, "55.0693, 8.5369")
        dialog.site.returnPressed.emit()
        dialog.download.click()
        return dialog

    def sum_a_week():
        user.drop([user.folder / "YW2017.002_202107.tar"])
        user.canvas.temporalController().setFrameDuration(QgsInterval(7, Qgis.TemporalUnit.Days))
        return None

    for start, how in itertools.product((read_a_logger, bring_it_in, fetch_kostra, sum_a_week), ("close", "unload")):
        dialog = start()
        user.wait(QgsApplication.taskManager().countActiveTasks)
        if how == "unload":
            assert utils.unloadPlugin("radklim")
        elif dialog:
            dialog.close()
        user.iface.newProject(False)
        user.settle()
        assert not leftovers(user) and not list(user.folder.glob(".radklim*")), (start.__name__, how)
        assert not user.project.mapLayers(), "nothing turns up in the next project"
        if how == "unload":
            assert utils.loadPlugin("radklim") and utils.startPlugin("radklim")
        yield 0.1


def interrupt(user, works):
    """Cancel, close the project and unload the plugin while each of these algorithms runs."""
    (out := user.folder / "out").mkdir()
    for (key, (name, given)), how in itertools.product(works.items(), ("cancel", "close", "unload")):
        own_layers(user)
        question = user.desktop.questions.ask(key, {"OUTPUT": str(out / name), **given})
        user.type(user.question()[1]["OUTPUT"], out / name)
        user.click(question.runButton())
        user.pause(0.4)
        assert QgsApplication.taskManager().countActiveTasks(), (
            key,
            question.findChild(QTextEdit, "txtLog").toPlainText(),
        )
        if how == "close":
            user.iface.newProject(False)
            user.pause(0.2)
        if how == "unload":
            assert utils.unloadPlugin("radklim")
        else:
            user.click(question.cancelButton())
        user.settle()
        assert not leftovers(user) and not list(out.glob("[!.]*")), (key, how)
        if how == "unload":
            assert utils.loadPlugin("radklim") and utils.startPlugin("radklim")
        else:
            question.close()
        user.iface.newProject(False)
        yield 0.1  # closed dialogs are deleted only in the outermost event loop
    assert not [widget for widget in QApplication.topLevelWidgets() if hasattr(widget, "runButton")]
