"""Setting QGIS's Temporal Controller, and following it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from qgis.core import Qgis, QgsInterval, QgsProject
from qgis.gui import QgisInterface
from qgis.PyQt.QtCore import QObject, Qt, QThreadPool, pyqtSignal
from qgis.PyQt.QtWidgets import QDockWidget
from qgis.PyQt.QtXml import QDomDocument

from ..host.time_zones import frame_of, from_qt, qt_range, qt_time
from ..layers import playback
from ..layers.on_show import is_rain
from ..layers.recipes import PREFIX
from ..layers.tree import LEGEND_HEAD

_PICTURES_PER_THREAD = 150


class Position(NamedTuple):
    """Where the Temporal Controller stands."""

    span: tuple[int, int]
    length: QgsInterval
    frame: int


class TimeControl(QObject):
    moved = pyqtSignal()

    def __init__(self, iface: QgisInterface) -> None:
        super().__init__()
        self._iface, self._canvas = iface, iface.mapCanvas()
        self._pictures = 0
        self._canvas.temporalRangeChanged.connect(self.follow_canvas)
        self._canvas.temporalRangeChanged.connect(self._forget_hidden_pictures)
        self._canvas.mapCanvasRefreshed.connect(self._retire_idle_threads)
        QgsProject.instance().writeProject.connect(self._save_frame)
        QgsProject.instance().readProject.connect(self._restore_frame)

    def _retire_idle_threads(self) -> None:
        """QGIS's drawing threads keep some memory for each labelled picture until they end.

        Qt ends them after 30 idle seconds, which never come while an animation plays.
        """
        self._pictures += playback.any_open()
        if self._pictures >= _PICTURES_PER_THREAD and QThreadPool.globalInstance().waitForDone(0):
            self._pictures = 0

    def _save_frame(self, document: QDomDocument) -> None:
        """QGIS saves the controller's span and step, but not where it stands, nor that we switched it on."""
        controller, layers = self._canvas.temporalController(), QgsProject.instance().mapLayers().values()
        animated = controller and controller.navigationMode() == Qgis.TemporalNavigationMode.Animated
        if animated and any(is_rain(layer) and layer.temporalProperties().isActive() for layer in layers):
            element = document.createElement("radklim")
            element.setAttribute("frame", str(controller.currentFrameNumber()))
            document.documentElement().appendChild(element)

    def _restore_frame(self, document: QDomDocument) -> None:
        frame = document.documentElement().firstChildElement("radklim").attribute("frame")
        if frame.isdecimal() and (controller := self._canvas.temporalController()):
            controller.setNavigationMode(Qgis.TemporalNavigationMode.Animated)
            controller.setCurrentFrameNumber(min(int(frame), controller.totalFrameCount()))

    @property
    def now(self) -> int | None:
        begin = self._canvas.temporalRange().begin()
        return from_qt(begin) if begin.isValid() else None

    @property
    def frame(self) -> playback.Span | None:
        shown = self._canvas.temporalRange()
        return frame_of(shown.begin(), shown.end())

    def follow_canvas(self) -> None:
        playback.canvas_frame = self.frame
        self.moved.emit()

    def _forget_hidden_pictures(self) -> None:
        """QGIS keeps the last picture of an unticked layer as time moves, and would show it under the new time."""
        shown = {layer.id() for layer in self._canvas.layers()}
        for layer in QgsProject.instance().mapLayers().values():
            ours = layer.source().startswith(PREFIX) or layer.customProperty(LEGEND_HEAD) is not None
            if ours and layer.id() not in shown and layer.temporalProperties().isActive():
                layer.triggerRepaint(True)

    def _animate(self, start: int, end: int, step: QgsInterval) -> None:
        controller = self._canvas.temporalController()
        if controller is None:
            return
        controller.setNavigationMode(Qgis.TemporalNavigationMode.Animated)
        controller.setTemporalExtents(qt_range(start, end))
        controller.setFrameDuration(step)
        controller.rewindToStart()
        remembered = QgsProject.instance().timeSettings()
        remembered.setTemporalRange(qt_range(start, end))
        remembered.setTimeStep(step.originalDuration())
        remembered.setTimeStepUnit(step.originalUnit())
        window = self._iface.mainWindow()
        if (dock := window.findChild(QDockWidget, "Temporal Controller")) and not dock.isVisible():
            dock.show()
            # Just high enough for its three rows, to leave room for the map.
            window.resizeDocks([dock], [8 * dock.fontMetrics().height()], Qt.Orientation.Vertical)

    def set_span(self, start: int, end: int, step: int) -> None:
        self._animate(start, end, QgsInterval(step, Qgis.TemporalUnit.Minutes))

    def set_spans(self, spans: Sequence[tuple[int, int]]) -> None:
        if len(lengths := {end - start for start, end in spans}) == 1:
            self.set_span(spans[0][0], spans[-1][1], lengths.pop())
        elif controller := self._canvas.temporalController():
            self._animate(spans[0][0], spans[-1][1], QgsInterval(1, Qgis.TemporalUnit.IrregularStep))
            controller.setAvailableTemporalRanges([qt_range(*span) for span in spans])
            controller.setCurrentFrameNumber(1)
            controller.rewindToStart()

    def shows_frames_of(self, span: tuple[int, int], step: int) -> bool:
        """Tell whether the controller plays within this span, in frames of whole steps."""
        controller, frame = self._canvas.temporalController(), self.frame
        if controller is None or controller.navigationMode() != Qgis.TemporalNavigationMode.Animated or frame is None:
            return False
        # Early RW ends five minutes before the later.
        aligned = (frame[0] - span[0]) % step in (0, 5, step - 5) or frame[1] - frame[0] > step
        return span[0] < frame[1] and frame[0] < span[1] and aligned and (frame[1] - frame[0]) % step == 0

    def go_to(self, time: int, span: tuple[int, int], step: int) -> None:
        """Show this time. Keep the user's frames if they can show it, else take this span and step."""
        controller = self._canvas.temporalController()
        if controller is None:
            return
        extents = controller.temporalExtents()
        if not (self.shows_frames_of(span, step) and from_qt(extents.begin()) <= time < from_qt(extents.end())):
            self.set_span(*span, step)
        # The middle of the step, which early RW's five minutes do not move into another frame.
        controller.setCurrentFrameNumber(controller.findBestFrameNumberForFrameStart(qt_time(time + step // 2)))

    def position(self) -> Position | None:
        controller = self._canvas.temporalController()
        if controller is None or controller.navigationMode() != Qgis.TemporalNavigationMode.Animated:
            return None
        extents = controller.temporalExtents()
        span = from_qt(extents.begin()), from_qt(extents.end())
        return Position(span, controller.frameDuration(), controller.currentFrameNumber())

    def return_to(self, position: Position) -> None:
        self._animate(*position.span, position.length)
        self._canvas.temporalController().setCurrentFrameNumber(position.frame)
