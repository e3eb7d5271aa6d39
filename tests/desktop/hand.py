"""A real mouse and keyboard, by xdotool. Each method is a generator that yields the seconds to wait."""

import os
import subprocess
import time

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QPoint
from qgis.PyQt.QtWidgets import QAbstractButton, QApplication, QFileDialog, QGroupBox, QLineEdit, QScrollArea, QTextEdit


def xdotool(*arguments):
    subprocess.run(["xdotool", *map(str, arguments)], check=True)


def plain(text):
    return text.replace("&", "").rstrip("….")


class Hand:
    def __init__(self, user):
        self.user = user

    def until(self, condition, seconds=25):
        deadline = time.monotonic() + seconds
        while not (value := condition()):
            assert time.monotonic() < deadline, f"waited in vain; messages: {self.user.messages}"
            yield 0.05
        return value

    def settle(self):
        for _ in range(3):
            yield 0.1
            yield from self.until(
                lambda: not QgsApplication.taskManager().countActiveTasks() and not self.user.canvas.isDrawing()
            )

    def look(self, name):
        yield from self.settle()
        if folder := os.environ.get("RADKLIM_SCREENSHOTS"):
            os.makedirs(folder, exist_ok=True)
            QApplication.primaryScreen().grabWindow(0).save(os.path.join(folder, f"{self.user.language}-{name}.png"))

    def move(self, widget, point=None):
        assert widget.isVisible()
        point = widget.mapTo(widget.window(), widget.rect().center() if point is None else point)
        point *= widget.devicePixelRatioF()
        xdotool("mousemove", "--window", int(widget.window().winId()), point.x(), point.y())
        yield 0.1

    def click(self, widget, point=None, button=1, times=1):
        yield from self.move(widget, point)
        xdotool("click", "--repeat", times, "--delay", 40, button)
        yield 0.25

    def row(self, view, index):
        """The viewport of a list or tree, and a point on an item's text."""
        view.scrollTo(index)
        view.horizontalScrollBar().setValue(0)
        box = view.visualRect(index)
        return view.viewport(), QPoint(box.left() + min(70, box.width() // 2), box.center().y())

    def drag(self, start, target):
        yield from self.move(*start)
        xdotool("mousedown", 1)
        for offset in (15, 40):
            yield from self.move(start[0], start[1] + QPoint(offset, 0))
        for offset in (0, 9):
            yield from self.move(target, target.rect().center() + QPoint(offset, 0))
        xdotool("mouseup", 1)
        yield 0.4

    def keys(self, *names):
        xdotool("key", *names)
        yield 0.25

    def reach(self, field):
        """Scroll to a dialog's field, and unfold the advanced parameters if it is among them."""
        for box in field.window().findChildren(QGroupBox):
            if box is not field and box.isAncestorOf(field) and box.property("collapsed"):
                yield from self.reach(box)
                yield from self.click(box, QPoint(40, 10))
        for area in field.window().findChildren(QScrollArea):
            if area.isAncestorOf(field):
                area.ensureVisible(0, field.mapTo(area.widget(), QPoint(0, 10)).y())
        yield 0.1

    def type(self, text, widget=None):
        if widget:
            field = widget if isinstance(widget, QLineEdit) else widget.findChild(QLineEdit)
            yield from self.reach(field)
            yield from self.click(field, QPoint(12, 10))
            xdotool("key", "ctrl+a")
        xdotool("type", "--delay", 2, text)
        yield 0.3

    def choose(self, *titles):
        """Go through the open menu and its submenus."""
        for title in titles:
            menu = yield from self.until(QApplication.activePopupWidget)
            action = next(action for action in menu.actions() if plain(action.text()) == plain(self.user.tr(title)))
            submenu = action.menu()
            yield from self.click(menu, menu.actionGeometry(action).center())
            if submenu:
                yield from self.until(submenu.isVisible)

    def layer_menu(self, node, *titles):
        view = self.user.iface.layerTreeView()
        yield from self.settle()
        yield from self.click(*self.row(view, view.node2index(node)), button=3)
        yield from self.choose(*titles)

    def tick(self, node):
        view = self.user.iface.layerTreeView()
        view.scrollTo(view.node2index(node))
        view.horizontalScrollBar().setValue(0)
        box = view.visualRect(view.node2index(node))
        yield from self.click(view.viewport(), QPoint(box.left() + 10, box.center().y()))

    def press(self, parent, title):
        def buttons():
            found = parent.findChildren(QAbstractButton)
            return [
                button for button in found if button.isVisible() and plain(button.text()) == plain(self.user.tr(title))
            ]

        yield from self.click((yield from self.until(buttons))[0])

    def answer_file_dialog(self, path):
        yield from self.until(lambda: isinstance(QApplication.activeModalWidget(), QFileDialog))
        yield 0.3
        yield from self.keys("ctrl+a")
        yield from self.type(path)
        for _ in range(3):  # the first may only close the list of completions
            if QApplication.activeModalWidget():
                yield from self.keys("Return")

    def run(self, dialog):
        yield from self.click(dialog.runButton())
        yield from self.until(dialog.runButton().isEnabled, 90)
        yield from self.settle()
        assert dialog.wasExecuted() and dialog.results(), dialog.findChild(QTextEdit, "txtLog").toPlainText()
        return dialog.results()
