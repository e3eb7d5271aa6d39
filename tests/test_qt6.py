"""As much of Qt 6 as can be checked without a QGIS that is built on it. Run as a script, this is the check."""

import ast
import importlib
import os
import subprocess
import sys
from functools import reduce
from pathlib import Path
from unittest.mock import MagicMock

ROOT = Path(__file__).resolve().parents[1]


def test_our_widgets_and_every_qt_name_under_pyqt6():
    environment = {name: value for name, value in os.environ.items() if name not in ("QT_PLUGIN_PATH", "PYTHONPATH")}
    done = subprocess.run([sys.executable, __file__], env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def check_names():
    """Unscoped enums and moved classes are what breaks most."""
    checked = 0
    for path in (ROOT / "radklim_plugin").rglob("*.py"):
        nodes, known = list(ast.walk(ast.parse(path.read_text(encoding="utf-8")))), {}
        for node in nodes:
            if isinstance(node, ast.ImportFrom) and (node.module or "").startswith("qgis.PyQt."):
                known |= {alias.name: getattr(sys.modules[node.module], alias.name) for alias in node.names}
        for node in nodes:
            first, *rest = ast.unparse(node).split(".") if isinstance(node, ast.Attribute) else [""]
            if first in known and all(name.isidentifier() for name in rest):
                reduce(getattr, rest, known[first])
                checked += 1
    assert checked > 100


def use_widgets():
    import numpy as np
    from PyQt6.QtCore import QPoint, Qt
    from PyQt6.QtTest import QTest

    from radklim_plugin.core.base import i18n
    from radklim_plugin.core.model.frames import Kind
    from radklim_plugin.core.model.grids import grid_of
    from radklim_plugin.core.model.series import Series
    from radklim_plugin.core.model.timeline import Axis
    from radklim_plugin.gui import fields, plot, sites_dialog, strip
    from radklim_plugin.gui.open_panel import OpenDialog
    from radklim_plugin.host import time_zones, translation
    from radklim_plugin.report import charts, sheet

    translation.follow_qgis()
    with i18n.speaking("de"):
        assert i18n.tr("Radar sites…") == "Radarstandorte…"
    berlin = time_zones.zone_named("Europe/Berlin")
    assert berlin.show(time_zones.from_qt(time_zones.qt_time(25_047_445))) == "2017-08-16 03:25 MESZ"
    data = Series.blank("a", Kind("YW", "2017.002", grid_of(1100, 900), 5, 2), Axis(5, 0), 5_000_000, 50)
    data.counts[:20], data.coverage[:20], data.unread[:30], data.clutter[3] = 100, 1, False, True
    widget, picked, bar = plot.Plot(), [], strip.Strip()
    widget.chart = charts.HyetographChart(data, berlin, 0, 50)
    widget.picked.connect(picked.append)
    bar.set_status(np.array([3, 0, 255], np.uint8))
    dialog = OpenDialog(None, MagicMock(), MagicMock())
    for shown in (widget, bar, dialog, sites_dialog.SitesDialog(None), fields.PathsField()):
        shown.show()
        assert not shown.grab().isNull()
    dialog.panel.download.start.picker.trigger()
    QTest.mouseClick(widget, Qt.MouseButton.LeftButton, pos=QPoint(int(widget.chart.area.left()) + 2, 50))
    QTest.keyClick(widget, Qt.Key.Key_Plus)
    assert picked == [0] and widget.chart.high - widget.chart.low == 25 and not widget.image("title").isNull()
    assert sheet.text_height("word " * 99, 50, 9) > 10


def cancel_a_layout():
    import pytest
    from PyQt6.QtWidgets import QApplication, QProgressDialog, QPushButton

    from radklim_plugin.core.base.errors import RadklimError
    from radklim_plugin.core.base.progress import SILENT
    from radklim_plugin.report.waiting import laying_out

    sys.modules["qgis.core"].QgsApplication.platform.return_value = "desktop"
    with pytest.raises(RadklimError, match="not written"), laying_out("report.pdf", SILENT) as alive:
        alive.check(0.5)
        (dialog,) = [widget for widget in QApplication.topLevelWidgets() if isinstance(widget, QProgressDialog)]
        dialog.findChild(QPushButton).click()
        alive.check(0.6)


def main():
    """QGIS is a stand-in here; Qt is real."""
    for name in ("qgis", "qgis.core", "qgis.gui", "qgis.PyQt", "osgeo"):
        sys.modules[name] = MagicMock()
    for name in ("QtCore", "QtGui", "QtWidgets", "QtNetwork", "QtSvg", "QtXml", "sip"):
        sys.modules[f"qgis.PyQt.{name}"] = importlib.import_module(f"PyQt6.{name}")
    from PyQt6 import QtGui, QtWidgets

    application, core = QtWidgets.QApplication(["test", "-platform", "offscreen"]), sys.modules["qgis.core"]
    core.QgsApplication.getThemeIcon.return_value = QtGui.QIcon()
    core.QgsApplication.instance().translation.return_value = "en"
    core.QgsSettings().value = lambda key, default, kind: default
    stand_ins = {"StorageMode": MagicMock(), "setStorageMode": MagicMock(), "setFilePath": MagicMock()}
    sys.modules["qgis.gui"].QgsFileWidget = type("QgsFileWidget", (QtWidgets.QLineEdit,), stand_ins)
    sys.modules["qgis.gui"].QgsCollapsibleGroupBoxBasic = type(
        "Box", (QtWidgets.QGroupBox,), {"setCollapsed": MagicMock()}
    )
    sys.path.insert(0, str(ROOT))
    check_names()
    use_widgets()
    cancel_a_layout()
    application.quit()


if __name__ == "__main__":
    main()
