"""Runs inside the real QGIS desktop: performs the walk that the environment names, and writes down how it went."""

import faulthandler
import importlib
import os
import sys
import traceback

from qgis import utils
from qgis.core import QgsApplication, QgsProject
from qgis.PyQt.QtCore import QMetaObject, Qt, QTimer

MODULES = (
    "abuse",
    "walks",
    "mouse_walks",
    "tasks_on_the_sample",
    "three_rains",
    "today",
    "modelling",
    "new_user",
    "linked",
)
failures = []


def walk():
    """A walk with the real mouse is a generator, so that it goes on while a menu or a modal dialog is open."""
    import user

    known = {name: found for module in MODULES for name, found in vars(importlib.import_module(module)).items()}
    yield from known[os.environ["WALK"]](user.User()) or ()


def advance(steps):
    try:
        QTimer.singleShot(int(1000 * next(steps)), lambda: advance(steps))
        return
    except StopIteration:
        pass
    except BaseException:
        failures.append(traceback.format_exc())
        tasks = [(task.description(), task.status()) for task in QgsApplication.taskManager().tasks()]
        failures.append(f"tasks: {tasks}; drawing: {utils.iface.mapCanvas().isDrawing()}")
        QgsApplication.primaryScreen().grabWindow(0).save(os.path.join(os.environ["WALK_FOLDER"], "failure.png"))
    finish()


def perform():
    faulthandler.enable(sys.__stderr__)
    faulthandler.dump_traceback_later(int(os.environ.get("WALK_SECONDS", 280)), exit=True, file=sys.__stderr__)
    sys.path[:0] = os.environ["WALK_CODE"].split(os.pathsep)
    import windows_rule

    windows_rule.enforce()
    # QGIS would show a dialog for an error in a slot.
    sys.excepthook = lambda *error: failures.append("".join(traceback.format_exception(*error)))
    advance(walk())


def finish():
    with open(os.path.join(os.environ["WALK_FOLDER"], "outcome.txt"), "w", encoding="utf-8") as file:
        file.write("\n".join(dict.fromkeys(failures)) or "passed")
    if failures:
        os._exit(1)
    QgsProject.instance().setDirty(False)
    # Queued, as a click would be: a direct call would hold Python's lock while QGIS waits for the threads that draw.
    QMetaObject.invokeMethod(utils.iface.actionExit(), "trigger", Qt.ConnectionType.QueuedConnection)


QTimer.singleShot(0, perform)
