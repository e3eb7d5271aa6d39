"""A click on the map, or typed coordinates, show the site's design rain."""

from __future__ import annotations

import threading
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from qgis.core import QgsPointXY, QgsProject
from qgis.gui import QgisInterface, QgsMapToolEmitPoint
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QRectF, Qt
from qgis.PyQt.QtGui import QAction, QPainter
from qgis.PyQt.QtWidgets import (
    QApplication,
    QComboBox,
    QDialog,
    QHBoxLayout,
    QHeaderView,
    QLineEdit,
    QPushButton,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from ..core.base.errors import RadklimError
from ..core.base.i18n import tr
from ..core.base.progress import Monitor
from ..core.formats.kostra import DURATIONS, Kostra
from ..core.model.places import Place
from ..core.questions import design_text
from ..core.questions.design_rain import DesignRain, design_rain_at
from ..host import downloads, settings, transforms
from ..host.kostra_folder import KostraFolder, remembered_folder
from ..host.tasks import Job
from ..report.charts import paint_design_curves
from . import sample
from .labels import PlainLabel
from .questions import Questions


class _Curves(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.draw: Callable[[QPainter, QRectF], None] | None = None

    def paintEvent(self, event: Any) -> None:
        painter = QPainter(self)
        try:
            if self.draw:
                self.draw(painter, QRectF(self.rect()))
        finally:
            painter.end()


class DesignDialog(QDialog):
    def __init__(
        self, iface: QgisInterface, action: QAction, questions: Questions, arguments: Callable[[], dict[str, Any]]
    ) -> None:
        """`arguments` gives those of the rain on show, by which the sample gets its own tables."""
        super().__init__(iface.mainWindow())
        self.setWindowTitle(tr("Design rain"))
        self._canvas, self._questions, self._arguments = iface.mapCanvas(), questions, arguments
        self.tool = QgsMapToolEmitPoint(self._canvas)
        self.tool.setAction(action)
        self.tool.canvasClicked.connect(lambda point, _: self._clicked(point))
        self._place: Place | None = None
        self._found: DesignRain | None = None
        self._job: Job | None = None
        self._read: dict[tuple[str, str], Kostra] = {}
        self._reading = threading.Lock()
        self.head, self.table, self.quantity, self._curves = PlainLabel(), QTableWidget(), QComboBox(), _Curves()
        self.site = QLineEdit()
        self.site.setPlaceholderText(tr("The site's coordinates, such as 52.52, 13.40"))
        self.site.setAccessibleName(tr("Place"))
        self.site.returnPressed.connect(self._take_typed)
        self.download = QPushButton(tr("Download missing KOSTRA tables from DWD"))
        self.download.clicked.connect(lambda: self._ask(download=True))
        self._buttons = QWidget()
        self._lay_out()

    def _lay_out(self) -> None:
        for key, title in ("mm", "mm"), ("litres", "l/(s·ha)"), ("tolerance", tr("Tolerance (± %)")):
            self.quantity.addItem(title, key)
        self.quantity.currentIndexChanged.connect(lambda _: self._fill())
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        em = self.fontMetrics().height()
        self.table.verticalHeader().setDefaultSectionSize(int(1.25 * em))
        row = QHBoxLayout(self._buttons)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.quantity)
        row.addStretch()
        for title, call in (
            (tr("Copy the table"), self._copy),
            (tr("Sheet") + "…", partial(self._open, "designrain")),
            (tr("Model storm") + "…", partial(self._open, "designstorm")),
        ):
            row.addWidget(button := QPushButton(title))
            button.clicked.connect(lambda _=False, call=call: call())
        column = QVBoxLayout(self)
        for widget, stretch in (
            (self.site, 0),
            (self.head, 0),
            (self.download, 0),
            (self.table, 3),
            (self._curves, 2),
            (self._buttons, 0),
        ):
            column.addWidget(widget, stretch)
        for button in self.findChildren(QPushButton):
            button.setAutoDefault(False)  # Enter belongs to the coordinates
        self.head.setWordWrap(True)
        self.resize(42 * em, min(46 * em, int(0.9 * self.parent().height())))

    def start_clicking(self) -> None:
        """The tables are read while the user looks for the site."""
        self._canvas.setMapTool(self.tool)
        if not self._canvas.layers():
            self._say(
                tr("There is no map to click on. Type the site's coordinates above and press Enter, or load a map.")
            )
            self.show()
        if not (folder := self._folder()).needs_download():
            Job(tr("Design rain"), partial(self._tables, folder), lambda _: None, lambda _: None)

    def _tables(self, folder: KostraFolder, monitor: Monitor) -> Kostra:
        key = folder.path, repr(folder.files())
        with self._reading:
            kostra = self._read[key] = self._read.get(key) or Kostra(folder.path)
            kostra.load(DURATIONS, monitor)
        return kostra

    def _clicked(self, point: QgsPointXY) -> None:
        self.show()
        self.site.clear()
        self._go_to(partial(transforms.transformed, point))

    def _take_typed(self) -> None:
        self._go_to(partial(transforms.typed_point, self.site.text()))

    def _go_to(self, degrees: Callable[[Any, Any], QgsPointXY]) -> None:
        """`degrees` gives the site in WGS 84, from the map's CRS and the project's transformations."""
        try:
            angles = degrees(self._canvas.mapSettings().destinationCrs(), QgsProject.instance().transformContext())
        except RadklimError as error:
            if self._job:
                self._job.abandon()
            self._say(str(error))
            return
        self._place = Place.at(angles.x(), angles.y())
        self._ask()

    def _folder(self) -> KostraFolder:
        own = sample.arguments_for("designrain", self._arguments()).get("KOSTRA")
        return KostraFolder(own, True) if own else remembered_folder()

    def _ask(self, download: bool = False) -> None:
        folder, place, url = self._folder(), self._place, settings.read("base_url")
        if self._job:
            self._job.abandon()
        if place is None or (folder.needs_download() and not download):
            self._say(tr("KOSTRA's tables are fetched once, and then kept in your QGIS profile."))
            self.download.show()
            return

        def work(monitor: Monitor) -> DesignRain:
            if download:
                downloads.fetch_kostra(url or settings.BASE_URL, folder.path, monitor)
            return design_rain_at([place], self._tables(folder, monitor), [], monitor.quiet())

        self._say(tr("Reading KOSTRA…"))
        self._job = Job(tr("Design rain"), work, self._show, lambda text: self._say(text or tr("Cancelled.")))

    def _say(self, text: str) -> None:
        """Show this in place of any values."""
        self._found = self._job = None
        self.head.setText(text)
        self.download.hide()
        self._fill()

    def _show(self, found: DesignRain) -> None:
        self._found, self._job, site = found, None, found.sites[0]
        lines = ["  ·  ".join(design_text.location(found, site)), "    ".join(design_text.key_figures(found, site))]
        self.head.setText("\n".join(filter(None, [*lines, found.source])))
        self._fill()

    def _cells(self, found: DesignRain) -> list[list[str]]:
        return design_text.cells(found, found.sites[0], self.quantity.currentData())

    def _fill(self) -> None:
        found, self._curves.draw = self._found, None
        self._buttons.setEnabled(found is not None)
        titles, *rows = self._cells(found) if found else [[""]]
        self.table.setRowCount(len(rows))
        self.table.setColumnCount(len(titles) - 1)
        self.table.setHorizontalHeaderLabels(titles[1:])
        self.table.setVerticalHeaderLabels([row[0] for row in rows])
        for row, column in np.ndindex(len(rows), len(titles) - 1):
            item = QTableWidgetItem(rows[row][column + 1])
            item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            self.table.setItem(row, column, item)
        if found:
            values, unit = found.of(found.sites[0]).mm, "mm"
            if self.quantity.currentData() == "litres":
                values, unit = values * 10_000 / (60 * np.array(found.durations)[:, None]), "l/(s·ha)"
            curves = partial(paint_design_curves, durations=found.durations, years=found.years)
            self._curves.draw = partial(curves, values=values, unit=unit)
        self._curves.update()

    def _copy(self) -> None:
        if found := self._found:
            rows = self._cells(found)
            rows[0][0] = self.quantity.currentText()
            notes = [*design_text.location(found, found.sites[0]), found.source]
            QApplication.clipboard().setText("\n".join([*map("\t".join, rows), "", *notes]))

    def _open(self, key: str) -> None:
        if self._place:
            longitude, latitude = self._place.first_point
            self._questions.ask(key, {**self._arguments(), "POINT": f"{longitude:.6f},{latitude:.6f} [EPSG:4326]"})

    def dispose(self) -> None:
        if self._job:
            self._job.abandon()
        self._canvas.unsetMapTool(self.tool)
        sip.delete(self.tool)
        sip.delete(self)
