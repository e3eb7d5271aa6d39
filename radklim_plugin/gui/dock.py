"""Click a place and see its rain."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

from qgis.core import (
    Qgis,
    QgsApplication,
    QgsCoordinateTransform,
    QgsCsException,
    QgsFeature,
    QgsPointXY,
    QgsProject,
    QgsVectorLayer,
)
from qgis.gui import QgisInterface, QgsDockWidget, QgsMapToolEmitPoint, QgsRubberBand
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QSize, Qt, QTimer, pyqtSignal
from qgis.PyQt.QtGui import QAction, QColor, QCursor
from qgis.PyQt.QtWidgets import (
    QHBoxLayout,
    QMenu,
    QProgressBar,
    QScrollArea,
    QSplitter,
    QToolBar,
    QVBoxLayout,
    QWidget,
)

from ..core.analysis.doubts import widened
from ..core.base.errors import RadklimError
from ..core.base.i18n import number, tr
from ..core.model.places import Place
from ..core.model.times import Period
from ..core.sample import names
from ..host import settings, transforms
from ..host.features import geometry_of
from ..host.signals import tell
from ..host.tasks import Job
from ..host.time_zones import zone_named
from ..layers import on_show
from ..layers.gauge_layers import loaded_gauge_layers
from ..layers.playback import rain_of
from ..layers.probe import Probe
from ..layers.recipes import Recipe
from ..report.charts import HyetographChart
from . import plot_files, sample
from .dock_gauge import DockGauge
from .events_table import EventsTable
from .labels import PlainLabel
from .loader import Loader
from .plot import Plot
from .prefilling import arguments_of, period_arguments
from .questions import Questions
from .rarity_label import RarityLabel
from .time_control import TimeControl


def _same_spot(one: Place, other: Place) -> bool:
    return one.is_area == other.is_area and math.dist(one.first_point, other.first_point) < 1e-5


class RainDock(QgsDockWidget):
    gauges_wanted = pyqtSignal()

    def __init__(
        self, iface: QgisInterface, action: QAction, time: TimeControl, loader: Loader, questions: Questions
    ) -> None:
        super().__init__(tr("Rain at a place"), iface.mainWindow())
        self.setObjectName("radklimDock")
        self._iface, self._canvas, self._action = iface, iface.mapCanvas(), action
        self._time, self._loader, self._questions = time, loader, questions
        self._probe: Probe | None = None
        self._job: Job | None = None
        self._gauge = DockGauge(self._refresh)
        self._searched: tuple[Recipe, dict[str, Place]] | None = None
        self.tool = QgsMapToolEmitPoint(self._canvas)
        self.tool.setAction(action)
        self._mark = QgsRubberBand(self._canvas)
        self.plot, self.events, self.summary, self._progress = Plot(), EventsTable(), PlainLabel(), QProgressBar()
        self._timer, self.rarity = QTimer(self), RarityLabel()
        self._lay_out()
        self._timer.timeout.connect(self._refresh)
        self.tool.canvasClicked.connect(self._clicked)
        self.plot.picked.connect(self._go_to_step)
        self.plot.zoomed.connect(self._summarise)
        self.events.currentItemChanged.connect(self._go_to_event)
        self.closed.connect(self._leave)
        self._time.moved.connect(self._mark_time)
        QgsProject.instance().aboutToBeCleared.connect(self._reset)
        self._iface.addDockWidget(Qt.DockWidgetArea.BottomDockWidgetArea, self)
        height = max(14 * self.fontMetrics().height(), int(0.3 * self._iface.mainWindow().height()))
        self._iface.mainWindow().resizeDocks([self], [height], Qt.Orientation.Vertical)
        self._reset()

    def _lay_out(self) -> None:
        bar, self.buttons = QToolBar(), {}
        bar.setIconSize(self._iface.iconSize(True))
        for name, picture, title, call in (
            ("report", "mActionSaveAsPDF", tr("Report…"), lambda: self._ask("report")),
            ("events", "search", tr("Find events…"), lambda: self._ask("events")),
            (
                "all",
                "mActionZoomFullExtent",
                tr("Show the whole period. Zoom with the wheel or by dragging."),
                self.plot.show_all,
            ),
            ("gauge", "mActionAddDelimitedTextLayer", tr("Draw a gauge over the plot…"), self._choose_gauge),
            ("copy", "mActionEditCopy", tr("Copy the values on show"), lambda: plot_files.copy(self.plot)),
            (
                "save",
                "mActionFileSave",
                tr("Save what is on show as CSV or PNG…"),
                lambda: plot_files.ask_and_save(self.plot, self.summary.text()),
            ),
            ("stop", "mTaskCancel", tr("Cancel"), lambda: self._job and self._job.cancel()),
        ):
            action = self.buttons[name] = bar.addAction(QgsApplication.getThemeIcon(f"/{picture}.svg"), title)
            action.triggered.connect(lambda _=False, call=call: call())
            if name in ("report", "events"):
                bar.widgetForAction(action).setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self._progress.setMaximumSize(QSize(5 * self.fontMetrics().height(), self.fontMetrics().height()))
        # The words stand beside the plot, since a small screen has width to spare but no height.
        side, words, scroll, top, panes = QWidget(), QWidget(), QScrollArea(), QHBoxLayout(), QSplitter()
        top.addWidget(bar, 1)
        top.addWidget(self._progress)
        lines, column = QVBoxLayout(words), QVBoxLayout(side)
        lines.addWidget(self.summary)
        lines.addWidget(self.rarity)
        lines.addWidget(self.rarity.download, 0, Qt.AlignmentFlag.AlignLeft)
        lines.addStretch()
        scroll.setWidget(words)
        scroll.setWidgetResizable(True)
        scroll.setFrameShape(QScrollArea.Shape.NoFrame)
        column.addLayout(top)
        column.addWidget(scroll)
        for layout in (lines, column):
            layout.setContentsMargins(3, 0, 0, 0)
            layout.setSpacing(3)
        for pane in (side, self.plot, self.events):
            panes.addWidget(pane)
        panes.setSizes([800, 1200, 0])
        self.setWidget(panes)

    def dispose(self) -> None:
        self._leave()
        self._iface.removeDockWidget(self)
        for thing in (self._mark, self.tool, self):
            sip.delete(thing)

    def start_clicking(self) -> None:
        self._canvas.setMapTool(self.tool)
        self._action.setChecked(True)
        self.setUserVisible(True)

    def _leave(self) -> None:
        self._canvas.unsetMapTool(self.tool)
        self._reset()

    def _reset(self) -> None:
        self._stop()
        self._gauge.forget()
        self._probe = self.plot.chart = None
        self._mark.reset()
        self._forget_events()
        self._refresh()
        self.summary.say(tr("Click on the map to see the rain at that place."))

    def _forget_events(self) -> None:
        """They belong to the places that were searched, and would be read as those of the next one."""
        self._searched = None
        self.events.hide()

    def _stop(self) -> None:
        if self._job:
            self._job.abandon()
        self._job = None
        self._timer.stop()
        self.rarity.forget()

    def _clicked(self, point: QgsPointXY, _: Any = None) -> None:
        try:
            recipe = on_show.input_on_show(QgsProject.instance())
            crs, context = self._canvas.mapSettings().destinationCrs(), QgsProject.instance().transformContext()
            degrees = transforms.transformed(point, crs, context)
            self._forget_events()
            self.watch(Probe(recipe, Place.at(degrees.x(), degrees.y())))
        except RadklimError as error:
            self._clear_plot()
            self.summary.say(str(error), problem=True)

    def _clear_plot(self) -> None:
        self._stop()
        self._probe = self.plot.chart = None
        self._mark.reset()
        self._refresh()

    def follow_the_rain_on_show(self) -> None:
        """Plot the same place for the rain that is now on the map. A list of events keeps its own input."""
        if not (probe := self._probe) or self._searched:
            return
        try:
            recipe = on_show.input_on_show(QgsProject.instance())
        except RadklimError as error:
            self._clear_plot()
            self.summary.say(str(error))
            return
        if (recipe.paths, recipe.interval) != (probe.recipe.paths, probe.recipe.interval):
            self._gauge.forget()
            self.watch(Probe(recipe, probe.place))

    def watch(self, probe: Probe) -> None:
        self._stop()
        self._probe, self.plot.chart = probe, None
        self.rarity.rain = rain_of(probe.recipe)
        self.rarity.design_folder = sample.path_of(names.DESIGN_DEPTHS) if sample.holds(probe.recipe.paths) else ""
        is_area, geometry = probe.place.is_area, geometry_of(probe.place)
        self._mark.reset(geometry.type())
        self._mark.setIcon(QgsRubberBand.IconType.ICON_CIRCLE)
        self._mark.setIconSize(9)
        self._mark.setWidth(2)
        self._mark.setStrokeColor(QColor("black"))
        self._mark.setFillColor(QColor(255, 255, 255, 0 if is_area else 255))
        self._mark.setToGeometry(geometry, transforms.wgs84())
        self._job = Job(tr("Reading radar data"), probe.read, lambda _: self._finish(""), self._finish)
        self._timer.start(200)
        self.summary.say(tr("Reading radar data") + "…")
        self._refresh()

    def _finish(self, problem: str) -> None:
        self._job = None
        self._timer.stop()
        if problem:
            self._probe = self.plot.chart = None
        self._refresh()
        if problem:
            self.summary.say(problem, problem=True)

    def _refresh(self) -> None:
        data, chart = self._probe.data if self._probe else None, self.plot.chart
        if data is not None and (not chart or chart.data is not data):
            view = (chart.low, chart.high) if chart and len(chart.data) == len(data) else (0, len(data))
            self.plot.chart = HyetographChart(data, zone_named(settings.read("zone")), *view)
        self._progress.setVisible(self._job is not None)
        self._progress.setValue(int(self._job.progress()) if self._job else 0)
        for name, action in self.buttons.items():
            action.setEnabled(name == "stop" or self.plot.chart is not None)
        self.buttons["stop"].setVisible(self._job is not None)
        self._mark_time()

    def _mark_time(self) -> None:
        if chart := self.plot.chart:
            frame, (start, end) = self._time.frame, chart.data.span(0, len(chart.data))
            chart.marked = None
            if frame and frame[0] < end and start < frame[1]:
                chart.marked = chart.data.rows_of(frame[0], max(frame[1], frame[0] + 1))
            chart.zone = zone_named(settings.read("zone"))
            self._summarise()
        self.plot.update()

    def _summarise(self) -> None:
        if not (chart := self.plot.chart) or not self._probe:
            return
        data, low, high, kind = chart.data, chart.low, chart.high, chart.data.kind
        total, peak, gaps, digits = (
            data.total(low, high),
            data.peak(low, high),
            data.gaps(low, high),
            max(kind.decimals, 1),
        )
        unread = bool(data.unread[low:high].any())
        parts = []
        if total is not None and not kind.reflectivity:
            parts.append(tr("Sum {mm} mm", mm="≥ " * (gaps > 0 or unread) + number(total, digits)))
        if peak is not None and (largest := data.values(peak, peak + 1)[0]) > 0:
            value = f"{number(largest, digits)} {kind.unit}"
            parts.append(tr("peak {value} ({span})", value=value, span=chart.zone.span(*data.span(peak, peak + 1))))
        parts.append(tr("missing steps: {count} of {all}", count=gaps, all=high - low))
        parts += [tr("not all is read")] * unread
        head = f"{self._probe.place.id} · {kind.title} · {chart.zone.span(*data.span(low, high))}"
        *remarks, gauge = self._gauge.draw(chart, self._probe.place) or [""]
        self.summary.say("\n".join(filter(None, [*remarks, head, ", ".join(parts), gauge])))
        if self._job is None:
            self.rarity.show_for(self._probe.place, data, (low, high), chart.zone)

    def _go_to_step(self, index: int) -> None:
        if chart := self.plot.chart:
            data = chart.data
            self._time.go_to(data.span(index, index + 1)[0], data.span(0, len(data)), data.axis.step)

    def _ask(self, key: str) -> None:
        if not (chart := self.plot.chart) or not (probe := self._probe):
            return
        arguments = arguments_of(probe.recipe)
        if key == "report":
            arguments.update(period_arguments(*chart.data.span(*widened(chart.data, chart.low, chart.high))))
        if not probe.place.is_area:
            point = geometry_of(probe.place).centroid().asPoint()
            arguments["POINT"] = f"{point.x():.6f},{point.y():.6f} [EPSG:4326]"
        else:  # a dialog can only be given a catchment as a layer
            layer, feature = QgsVectorLayer("MultiPolygon?crs=EPSG:4326", probe.place.id, "memory"), QgsFeature()
            feature.setGeometry(geometry_of(probe.place))
            layer.dataProvider().addFeatures([feature])
            QgsProject.instance().addMapLayer(layer)
            QgsProject.instance().layerTreeRoot().findLayer(layer).setItemVisibilityChecked(False)
            arguments.update(FEATURES=layer.id(), TITLE=probe.place.id)
        if dialog := self._questions.ask(key, arguments):
            dialog.algorithmFinished.connect(self.rarity.refresh)

    def _choose_gauge(self) -> None:
        if not (layers := loaded_gauge_layers(QgsProject.instance())):
            self.gauges_wanted.emit()
            return
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for layer in layers:
            menu.addAction(layer.name().replace("&", "&&")).triggered.connect(
                lambda _=False, layer=layer: self.show_gauges(layer)
            )
        menu.addAction(tr("Bring in gauges") + "…").triggered.connect(self.gauges_wanted)
        menu.popup(QCursor.pos())

    def show_gauges(self, layer: QgsVectorLayer) -> None:
        """Draw the one of this layer's gauges that is nearest to the plotted place, until the dock is closed."""
        if chart := self.plot.chart:
            self._gauge.take(layer, Period(*chart.data.span(0, len(chart.data))))

    def show_events(self, layer: QgsVectorLayer, origin: Recipe, places: dict[str, Place]) -> None:
        self._searched = None
        self.events.fill(layer, zone_named(settings.read("zone")))
        self._searched = origin, places
        if self._probe and not any(_same_spot(self._probe.place, place) for place in places.values()):
            self._clear_plot()
        if not self._probe:
            self.summary.say(tr("Click an event to see its rain."))
        self.events.show()
        self.events.parent().setSizes([700, 900, 1400])
        self.setUserVisible(True)
        if not layer.featureCount():
            tell(tr("No event reaches the thresholds."), Qgis.MessageLevel.Info)

    def _go_to_event(self, item: Any, _: Any = None) -> None:
        if not self._searched or not item:
            return
        (origin, places), row = self._searched, self.events.rows[self.events.indexOfTopLevelItem(item)]
        margin = max((row.end - row.start) // 4, 60)
        self.watch(Probe(replace(origin, period=(row.start - margin, row.end + margin)), places[row.place]))
        self._loader.show_time(origin, row.peak_start)
        try:
            transform = QgsCoordinateTransform(
                transforms.wgs84(), self._canvas.mapSettings().destinationCrs(), QgsProject.instance()
            )
            self._canvas.setCenter(transform.transform(geometry_of(places[row.place]).centroid().asPoint()))
        except QgsCsException:
            return
        self._canvas.refresh()
