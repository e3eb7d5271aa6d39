"""Runs inside the real QGIS desktop: performs the walk that the environment names, and writes down how it went."""

import faulthandler
import os
import sys
import traceback

from qgis import utils
from qgis.core import QgsApplication, QgsProject
from qgis.PyQt.QtCore import QMetaObject, Qt, QTimer


def perform():
    faulthandler.enable(sys.__stderr__)
    faulthandler.dump_traceback_later(int(os.environ.get("WALK_SECONDS", 280)), exit=True, file=sys.__stderr__)
    sys.path[:0] = os.environ["WALK_CODE"].split(os.pathsep)
    failures = []
    # QGIS would show a dialog for an error in a slot.
    sys.excepthook = lambda *error: failures.append("".join(traceback.format_exception(*error)))
    try:
        import abuse
        import user
        import walks

        {**vars(abuse), **vars(walks)}[os.environ["WALK"]](user.User())
    except BaseException:
        failures.append(traceback.format_exc())
        tasks = [(task.description(), task.status()) for task in QgsApplication.taskManager().tasks()]
        failures.append(f"tasks: {tasks}; drawing: {utils.iface.mapCanvas().isDrawing()}")
        faulthandler.dump_traceback(sys.__stderr__)
        utils.iface.mainWindow().grab().save(os.path.join(os.environ["WALK_FOLDER"], "failure.png"))
    with open(os.path.join(os.environ["WALK_FOLDER"], "outcome.txt"), "w", encoding="utf-8") as file:
        file.write("\n".join(dict.fromkeys(failures)) or "passed")
    if failures:
        os._exit(1)
    QgsProject.instance().setDirty(False)
    # Queued, as a click would be: a direct call would hold Python's lock while QGIS waits for the threads that draw.
    QMetaObject.invokeMethod(utils.iface.actionExit(), "trigger", Qt.ConnectionType.QueuedConnection)


QTimer.singleShot(0, perform)
