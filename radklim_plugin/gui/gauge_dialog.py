"""Bringing gauges in: the table's first rows, its description to correct, and at once what that gives."""

from __future__ import annotations

import os
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsFeature,
    QgsPointXY,
    QgsProcessingContext,
    QgsProject,
    QgsVectorLayer,
)
from qgis.gui import QgisInterface, QgsFileWidget, QgsMapToolEmitPoint
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QTimer, pyqtSignal
from qgis.PyQt.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QTableWidget,
    QTableWidgetItem,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
)

from ..algorithms.gauges import BringInGauges
from ..core.base.errors import RadklimError
from ..core.base.files import free_name
from ..core.base.i18n import number, percent, tr
from ..core.base.progress import Monitor
from ..core.loggers.description import Description, DoubtError
from ..core.loggers.proposal import titles_of
from ..core.model.places import Place
from ..core.questions import gauge_preview
from ..core.reading.gauges import GaugeFile
from ..host import settings, transforms
from ..host.features import geometry_of
from ..host.tasks import Job
from ..host.time_zones import zone_named
from ..layers.vector_styles import style_gauges
from ..report.charts import HyetographChart
from .fields import PathsField
from .gauge_form import GaugeForm
from .labels import PlainLabel
from .plot import Plot

_ROWS_SHOWN, _COLUMNS_SHOWN = 40, 60


def _preview(files: list[GaugeFile], described: Description, monitor: Monitor) -> gauge_preview.Preview:
    try:
        return gauge_preview.preview(files, described, zone_named("Europe/Berlin"), monitor)
    except DoubtError as doubt:  # its advice leads here
        raise RadklimError("{reason}", reason=doubt.reason).about(os.path.basename(doubt.file or "")) from None


def _positions(places: list[Place]) -> dict[str, Any]:
    layer = QgsVectorLayer("Point?crs=EPSG:4326&field=name:string", "", "memory")
    for place in places:
        feature = QgsFeature(layer.fields())
        feature.setAttributes([place.id])
        feature.setGeometry(geometry_of(place))
        layer.dataProvider().addFeatures([feature])
    return {"FEATURES": layer, "ID_FIELD": "name"} if places else {}


def _bring_in(given: dict[str, Any], places: list[Place], monitor: Monitor) -> dict[str, Any]:
    """Run `radklim:gauges`. The dialog has shown its warnings already."""
    algorithm, context = BringInGauges(), QgsProcessingContext()
    algorithm.initAlgorithm()
    context.setProject(QgsProject.instance())
    return algorithm.perform({**given, **_positions(places)}, context, monitor.quiet())


class GaugeDialog(QDialog):
    #: The layer of the gauges that have been brought in.
    brought = pyqtSignal(object)
    download_wanted = pyqtSignal()

    def __init__(self, iface: QgisInterface) -> None:
        super().__init__(iface.mainWindow())
        self.setObjectName("radklimGaugeDialog")
        self.setWindowTitle(tr("Bring in gauges"))
        self._canvas = iface.mapCanvas()
        self._files: list[GaugeFile] = []
        self._found: gauge_preview.Preview | None = None
        #: Where the user has put each gauge.
        self._clicked: dict[str, Place] = {}
        self._job: Job | None = None
        self._bringing: Job | None = None
        self._tool, self._tool_before = QgsMapToolEmitPoint(self._canvas), None
        self.paths, self.form, self.rows, self.gauges = (
            PathsField(gauges=True),
            GaugeForm(),
            QTableWidget(),
            QTreeWidget(),
        )
        self.plot, self.message, self.output = Plot(), PlainLabel(), QgsFileWidget()
        self.place, self.bring = QPushButton(tr("Place it by a click on the map")), QPushButton(tr("Bring in"))
        self._lay_out()
        self.paths.changed.connect(self._after_a_rest(self._open))
        self.form.changed.connect(self._after_a_rest(self._read))
        self.gauges.currentItemChanged.connect(self._show_gauge)
        self.place.clicked.connect(self._start_placing)
        self.bring.clicked.connect(self._bring)
        self._tool.canvasClicked.connect(self._take_click)
        self._tool.deactivated.connect(self.show)
        self.rejected.connect(self._stop_bringing)
        self._say(tr("Choose a logger's table, or DWD's gauge files."))

    def _lay_out(self) -> None:
        download, buttons = (
            QPushButton(tr("Download DWD's gauges…")),
            QDialogButtonBox(QDialogButtonBox.StandardButton.Close),
        )
        download.clicked.connect(self.download_wanted)
        download.clicked.connect(self.close)
        buttons.addButton(self.bring, QDialogButtonBox.ButtonRole.ActionRole)
        buttons.rejected.connect(self.close)
        self.rows.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.rows.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 4)
        self.gauges.setHeaderLabels([tr("Gauge"), tr("Sum"), tr("With data"), tr("Period"), tr("Place")])
        self.gauges.setRootIsDecorated(False)
        self.output.setStorageMode(QgsFileWidget.StorageMode.SaveFile)
        self.output.setFilter("CSV (*.csv)")
        top, bottom, column = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        for row, widgets in (
            (top, (QLabel(tr("Files")), self.paths, download)),
            (bottom, (self.place, QLabel(tr("Gauge readings")), self.output, buttons)),
        ):
            for widget in widgets:
                row.addWidget(widget, int(widget in (self.paths, self.output)))
        column.addLayout(top)
        for widget, stretch in ((self.rows, 3), (self.form, 0), (self.message, 0), (self.gauges, 2), (self.plot, 3)):
            column.addWidget(widget, stretch)
        column.addLayout(bottom)
        em = self.fontMetrics().height()
        self.resize(66 * em, min(44 * em, int(0.9 * self.parentWidget().height())))

    def _after_a_rest(self, call: Any) -> Any:
        """Return a slot that voids what is shown at once, and calls when the typing rests."""
        timer = QTimer(self)
        timer.setSingleShot(True)
        timer.timeout.connect(call)

        def changed() -> None:
            self._stop()
            self._say(tr("Reading…"))
            timer.start(250)

        return changed

    def _stop(self) -> None:
        if self._job:
            self._job.abandon()
        self._job = None

    def _stop_bringing(self) -> None:
        if self._bringing:
            self._bringing.abandon()
        self._bringing = None
        self.bring.setEnabled(self._found is not None)

    def dispose(self) -> None:
        self._stop()
        self._stop_bringing()
        self._tool.deactivated.disconnect(self.show)
        self._canvas.unsetMapTool(self._tool)
        sip.delete(self._tool)
        sip.delete(self)

    def _say(self, text: str, problem: bool = False) -> None:
        """Say why there is nothing to bring in."""
        self._found = self._job = None
        self.gauges.clear()
        self.bring.setEnabled(False)
        self.message.say(text, problem)
        self._show_gauge()

    def _fail(self, text: str) -> None:
        self._say(text or tr("Cancelled."), problem=True)
        self.form.show_proposal(None)

    def _open(self) -> None:
        self._stop()
        self._files, self._clicked = [], {}
        self.rows.setRowCount(0)
        if paths := [path.strip('"') for path in self.paths.paths()]:
            self._job = Job(tr("Gauges"), partial(gauge_preview.open_files, paths), self._take_files, self._fail)
            self.output.setFilePath(
                free_name(f"{Path(paths[0]).with_suffix('')}_radklim", ".csv") if Path(paths[0]).name else ""
            )

    def _take_files(self, files: list[GaugeFile]) -> None:
        self._files, titles = files, []
        if sheet := next((sheet for file in files for sheet in file.sheets), None):
            rows = sheet.head(_ROWS_SHOWN)
            self.rows.setRowCount(len(rows))
            self.rows.setColumnCount(min(len(sheet.columns), _COLUMNS_SHOWN))
            self.rows.setVerticalHeaderLabels([str(sheet.first_line + row) for row in range(len(rows))])
            for row, cells in enumerate(rows):
                for column, text in enumerate(cells[:_COLUMNS_SHOWN]):
                    self.rows.setItem(row, column, QTableWidgetItem(text[:60]))
            self.rows.resizeColumnsToContents()
            with suppress(RadklimError):  # reading it says why
                titles = titles_of(sheet)
        self.form.start_over(titles)
        self._read()

    def _read(self) -> None:
        self._stop()
        try:
            self._job = Job(
                tr("Gauges"), partial(_preview, self._files, self.form.description()), self._show, self._fail
            )
        except RadklimError as error:
            self._fail(str(error))

    def _show(self, found: gauge_preview.Preview) -> None:
        self._say(
            " ".join(text.replace(os.path.dirname(self._files[0].path) + os.sep, "") for text in found.warnings[:3])
        )
        self._found, zone = found, zone_named(settings.read("zone"))
        self.form.show_proposal(found.table)
        for summary, gauge in found.gauges:
            total = "" if summary.mm is None else f"{number(summary.mm, 1)} mm"
            spot = self._clicked.get(gauge.id, summary.place)
            where = Place.at(*spot.first_point).id if spot.has_position else tr("none yet")
            cells = [gauge.id, total, percent(summary.coverage), zone.span(summary.start, summary.end), where]
            self.gauges.addTopLevelItem(QTreeWidgetItem(cells))
        for column in range(self.gauges.columnCount()):
            self.gauges.resizeColumnToContents(column)
        lacking = (
            n for n, (summary, gauge) in enumerate(found.gauges) if not gauge.stands and gauge.id not in self._clicked
        )
        self.gauges.setCurrentItem(self.gauges.topLevelItem(next(lacking, 0)))
        self.bring.setEnabled(True)

    def _current(self) -> Any:
        index = self.gauges.indexOfTopLevelItem(self.gauges.currentItem())
        return self._found.gauges[index] if self._found and index >= 0 else (None, None)

    def _show_gauge(self, *_: object) -> None:
        summary, gauge = self._current()
        self.place.setEnabled(gauge is not None and not gauge.stands)
        self.plot.chart = None
        if gauge:
            series = gauge.during(summary.start, summary.end)
            self.plot.chart = HyetographChart(series, zone_named(settings.read("zone")), 0, len(series))
        self.plot.update()

    def _start_placing(self) -> None:
        self._tool_before = self._canvas.mapTool()
        self._canvas.setMapTool(self._tool)
        self.hide()

    def _take_click(self, point: QgsPointXY, _: Any = None) -> None:
        crs, context = self._canvas.mapSettings().destinationCrs(), QgsProject.instance().transformContext()
        self._canvas.setMapTool(self._tool_before) if self._tool_before else self._canvas.unsetMapTool(self._tool)
        try:
            degrees = transforms.transformed(point, crs, context)
        except RadklimError as error:
            self.message.say(str(error), problem=True)
            return
        if self._found and (gauge := self._current()[1]):
            self._clicked[gauge.id] = Place.at(degrees.x(), degrees.y(), gauge.id)
            self._show(self._found)

    def _bring(self) -> None:
        path = self.output.filePath()
        given = {**self.form.arguments(), "GAUGES": self.paths.paths(), "OUTPUT": path}
        given["OUTPUT_PLACES"] = free_name(os.path.splitext(path)[0], ".gpkg")
        listed = {gauge.id for _, gauge in self._found.gauges} if self._found else set()
        places = [place for name, place in self._clicked.items() if name in listed]
        self.bring.setEnabled(False)
        self._bringing = Job(tr("Bring in gauges"), partial(_bring_in, given, places), self._finish, self._give_up)

    def _give_up(self, text: str) -> None:
        self._stop_bringing()
        self.message.say(text or tr("Cancelled."), problem=True)

    def _finish(self, results: dict[str, Any]) -> None:
        self._stop_bringing()
        layer = QgsVectorLayer(results["OUTPUT_PLACES"], f"{tr('Gauges')} {Path(results['OUTPUT']).stem}")
        style_gauges(layer)
        project = QgsProject.instance()
        project.layerTreeRoot().insertLayer(0, project.addMapLayer(layer, False))
        self.close()
        self.brought.emit(layer)
