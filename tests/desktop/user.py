"""What a person at the desktop can do, for the walks."""

import os
import time
from pathlib import Path

from qgis import utils
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsPointXY,
    QgsProject,
    QgsSettings,
)
from qgis.PyQt.QtCore import QEventLoop, QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
from qgis.PyQt.QtGui import QDragEnterEvent, QDropEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QLineEdit, QMenu, QTextEdit

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


class User:
    def __init__(self):
        self.iface, self.project = utils.iface, QgsProject.instance()
        self.window, self.canvas = self.iface.mainWindow(), self.iface.mapCanvas()
        self.folder, self.data = Path(os.environ["WALK_FOLDER"]), Path(os.environ["WALK_DATA"])
        self.server, self.language = os.environ["WALK_SERVER"], os.environ["WALK_LANGUAGE"]
        QgsSettings().setValue("radklim/base_url", self.server)  # so that no dialog ever offers DWD's own server
        self.messages, self.code = [], Path(__file__).parents[1]
        self.iface.messageBar().widgetAdded.connect(
            lambda item: self.messages.append(item.findChild(QTextEdit).toPlainText())
        )
        self.window.showMaximized() if os.environ["WALK_MOUSE"] else self.window.setGeometry(0, 0, 1366, 768)
        self.pause(0.2)

    @property
    def desktop(self):
        return utils.plugins["radklim"].desktop

    def tr(self, text, **arguments):
        from radklim.radklim_plugin.core.base.i18n import tr

        return tr(text, **arguments)

    def field_types(self):
        from radklim.radklim_plugin.gui import fields

        return {name: getattr(fields, name) for name in ("PathsField", "TimeField", "ChoiceField")}

    def pause(self, seconds):
        loop = QEventLoop()
        QTimer.singleShot(int(seconds * 1000), loop.quit)
        loop.exec()

    def wait(self, condition, seconds=60):
        deadline = time.monotonic() + seconds
        while not (value := condition()):
            assert time.monotonic() < deadline, f"waited in vain; messages: {self.messages}"
            self.pause(0.02)
        return value

    def settle(self):
        for _ in range(3):
            self.pause(0.06)
            self.wait(lambda: not QgsApplication.taskManager().countActiveTasks() and not self.canvas.isDrawing())

    def look(self, name, widget=None):
        self.settle()
        widget = widget or self.window
        assert widget.width() <= 1366 and widget.height() <= 768, (name, widget.size())
        if folder := os.environ.get("RADKLIM_SCREENSHOTS"):
            os.makedirs(folder, exist_ok=True)
            widget.grab().save(os.path.join(folder, f"{self.language}-{name}.png"))

    def click(self, widget, position=None):
        assert widget.isEnabled() and widget.isVisible()
        QTest.mouseClick(widget, LEFT, PLAIN, position or widget.rect().center())

    def type(self, widget, text):
        field = widget if isinstance(widget, QLineEdit) else widget.findChild(QLineEdit)
        field.setFocus()
        field.selectAll()
        field.insert(str(text))
        field.editingFinished.emit()

    def drop(self, paths, target=None):
        target, data = target or self.window, QMimeData()
        data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
        action = Qt.DropAction.CopyAction
        QApplication.sendEvent(target, QDragEnterEvent(QPoint(50, 50), action, data, LEFT, PLAIN))
        QApplication.sendEvent(target, QDropEvent(QPointF(50, 50), action, data, LEFT, PLAIN))
        self.pause(0.2)
        self.settle()

    def click_map(self, longitude, latitude):
        transform = QgsCoordinateTransform(QgsCoordinateReferenceSystem("EPSG:4326"), self.project.crs(), self.project)
        point = transform.transform(QgsPointXY(longitude, latitude))
        self.canvas.setCenter(point)
        self.canvas.zoomScale(1_500_000)
        self.settle()
        pixel = self.canvas.getCoordinateTransform().transform(point)
        self.click(self.canvas.viewport(), QPoint(round(pixel.x()), round(pixel.y())))

    def choose(self, menu, *titles):
        for title in titles:
            menu.aboutToShow.emit()
            action = next(
                action for action in menu.actions() if action.text().rstrip("…") == self.tr(title).rstrip("…")
            )
            menu = action.menu()
        action.trigger()

    def context_menu(self, layer):
        self.iface.setActiveLayer(layer)
        menu = self.iface.layerTreeView().menuProvider().createContextMenu()
        self.iface.layerTreeView().contextMenuAboutToShow.emit(menu)
        self._menu = menu
        return next(child for child in menu.findChildren(QMenu) if child.title() == "RADKLIM")

    def layer(self, view):
        """The topmost of ours."""
        return next(
            node.layer() for node in self.project.layerTreeRoot().findLayers() if f"/{view}." in node.layer().source()
        )

    def question(self):
        """The algorithm's dialog that opened last, and its fields."""
        dialog = self.desktop.questions.dialogs[-1]
        return dialog, {name: wrapper.wrappedWidget() for name, wrapper in dialog.mainWidget().wrappers.items()}

    def run(self, dialog):
        self.click(dialog.runButton())
        self.pause(0.2)
        self.settle()
        assert dialog.wasExecuted() and dialog.results(), dialog.findChild(QTextEdit, "txtLog").toPlainText()
        return dialog.results()
