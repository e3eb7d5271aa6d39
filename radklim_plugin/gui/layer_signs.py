"""Signs beside our layers in the layer tree."""

from __future__ import annotations

from collections.abc import Callable

from qgis.core import QgsApplication, QgsLayerTreeNode, QgsMapLayer, QgsProject
from qgis.gui import QgsLayerTreeView, QgsLayerTreeViewIndicator
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, QTimer

from ..core.base.i18n import tr
from ..layers.recipes import recipe_of
from .following import timed_span
from .time_control import TimeControl


class LayerSigns(QObject):
    def __init__(
        self,
        view: QgsLayerTreeView,
        time: TimeControl,
        make_permanent: Callable[[QgsMapLayer], None],
        go_to: Callable[[QgsMapLayer], None],
    ) -> None:
        super().__init__()
        self._view, self._time = view, time
        tip = tr(
            "In memory, and rebuilt when the project opens. Click to make it a file for GDAL, GRASS and other tools."
        )
        self._in_memory = self._sign("/mIndicatorMemory.svg", tip, make_permanent)
        tip = tr("The Temporal Controller is outside this layer's span, so it shows no rain. Click to go there.")
        self._out_of_time = self._sign("/mIconWarning.svg", tip, go_to)
        self._timer = QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._refresh)
        for signal in (
            QgsProject.instance().layerTreeRoot().addedChildren,
            time.moved,
        ):
            signal.connect(self.refresh_soon)
        QgsProject.instance().layerTreeRoot().willRemoveChildren.connect(self._before_removal)

    def _sign(self, picture: str, tip: str, call: Callable[[QgsMapLayer], None]) -> QgsLayerTreeViewIndicator:
        sign = QgsLayerTreeViewIndicator(self)
        sign.setIcon(QgsApplication.getThemeIcon(picture))
        sign.setToolTip(tip)
        sign.clicked.connect(lambda index: call(self._view.index2node(index).layer()))
        return sign

    def _take_signs_off(self, node: QgsLayerTreeNode) -> None:
        for sign in (self._in_memory, self._out_of_time):
            self._view.removeIndicator(node, sign)
        for child in node.children():
            self._take_signs_off(child)

    def _before_removal(self, parent: QgsLayerTreeNode, first: int, last: int) -> None:
        """Take our signs off nodes that are about to be removed.

        The view keeps signs by a node's address, and would draw them for a new node there, even after they are deleted.
        """
        for node in parent.children()[first : last + 1]:
            self._take_signs_off(node)

    def dispose(self) -> None:
        self._take_signs_off(QgsProject.instance().layerTreeRoot())
        sip.delete(self)

    def refresh_soon(self) -> None:
        self._timer.start(0)

    def _refresh(self) -> None:
        project, frame = QgsProject.instance(), self._time.frame
        for node in project.layerTreeRoot().findLayers():
            recipe, span = recipe_of(node.layer()), timed_span(node.layer())
            for sign, shown in (
                (self._in_memory, recipe and recipe.view in ("values", "centres") and not recipe.span),
                (self._out_of_time, span and frame and not (span[0] <= frame[1] and frame[0] < span[1])),
            ):
                if bool(shown) != (sign in self._view.indicators(node)):
                    (self._view.addIndicator if shown else self._view.removeIndicator)(node, sign)
