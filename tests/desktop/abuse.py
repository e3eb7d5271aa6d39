"""Too much, too long, and in the middle of things. These run inside the real desktop; test_desktop.py starts it."""

import gc
import itertools
import os
import sys
import threading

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
            sizes[day] = round(resident_mb())
    user.look("month-played")
    print("MB by day:", sizes, file=sys.__stdout__, flush=True)
    assert len(sizes) == 31
    assert max(sizes.values()) - sizes[1] < 500, sizes
    assert count_colour(user.canvas.grab().toImage(), "#45c379") > 50 and not user.messages, user.messages
    user.iface.newProject(False)
    user.settle()
    assert not leftovers(user)


def interrupt_each_kind_of_work(user):
    """Cancel, close the project and unload the plugin while each of the longer algorithms runs."""
    month, out = str(user.folder / "YW2017.002_202107.tar"), user.folder / "out"
    place = {"POINT": f"{WETTEST[1]}, {WETTEST[0]}"}
    gauge = user.folder / "gauge.csv"
    gauge.write_text("time,mm\n2021-07-01T00:05Z,1\n2021-07-01T00:10Z,0\n2021-07-01T00:15Z,0\n2021-07-10T00:15Z,2\n")
    out.mkdir()
    works = {
        "climatology": ("a.tif", {"STATISTIC": "exceedances"}),
        "statistics": ("a.gpkg", {"DOWNLOAD_KOSTRA": False, **place}),
        "compare": ("a.gpkg", {"GAUGES": [str(gauge)], **place}),
        "zonal": ("a.gpkg", {}),
        "report": ("a.pdf", {"KOSTRA": str(user.data / "kostra"), "DOWNLOAD_KOSTRA": False, **place}),
        "store": ("store", {}),
    }
    for (key, (name, given)), how in itertools.product(works.items(), ("cancel", "close", "unload")):
        own_layers(user)
        question = user.desktop.questions.ask(key, {"INPUT": [month], "OUTPUT": str(out / name), **given})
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
    user.desktop.questions.ask("report", {})  # the driver quits while it is open
