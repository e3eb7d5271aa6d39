"""Signs beside our layers in the layer tree, and the warning that the map's CRS misplaces them."""

from __future__ import annotations

from collections.abc import Callable

from qgis.core import QgsApplication, QgsLayerTreeNode, QgsMapLayer, QgsProject, QgsRasterLayer
from qgis.gui import QgsLayerTreeView, QgsLayerTreeViewIndicator
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, QTimer

from ..core.base.i18n import tr
from ..core.model.grids import grid_of
from ..host.signals import tell
from ..host.transforms import display_error
from ..layers.metadata import band_spans
from ..layers.recipes import recipe_of
from .time_control import TimeControl

#: Metres; well above rounding and well below a datum shift.
_TOLERATED_SHIFT = 10


def _span(layer: QgsMapLayer | None) -> tuple[int, int] | None:
    """Return the span of one of our layers that the Temporal Controller may leave empty."""
    if not isinstance(layer, QgsRasterLayer) or not layer.customProperty("radklim/classes"):
        return None
    if not layer.temporalProperties().isActive():
        return None
    if recipe := recipe_of(layer):
        return recipe.interval[0], recipe.interval[1]
    spans = band_spans(layer)
    return (spans[0][0], spans[-1][1]) if spans else None


class LayerSigns(QObject):
    def __init__(
        self, view: QgsLayerTreeView, time: TimeControl, make_permanent: Callable[[QgsMapLayer], None]
    ) -> None:
        super().__init__()
        self._view, self._time, self._checked_crs = view, time, None
        tip = tr(
            "In memory, and rebuilt when the project opens. Click to make it a file for GDAL, GRASS and other tools."
        )
        self._in_memory = self._sign("/mIndicatorMemory.svg", tip, make_permanent)
        tip = tr("The Temporal Controller is outside this layer's span, so it shows no rain. Click to go there.")
        self._out_of_time = self._sign("/mIconWarning.svg", tip, self._go_to)
        self._timer = QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._refresh)
        for signal in (
            QgsProject.instance().layerTreeRoot().addedChildren,
            QgsProject.instance().crsChanged,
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

    def _go_to(self, layer: QgsMapLayer) -> None:
        if (recipe := recipe_of(layer)) and recipe.span:
            self._time.go_to(recipe.span[2], (recipe.span[0], recipe.span[1]), recipe.step)
        elif span := _span(layer):
            self._time.set_spans(band_spans(layer) or [span])

    def _refresh(self) -> None:
        project, grid, now = QgsProject.instance(), None, self._time.now
        for node in project.layerTreeRoot().findLayers():
            recipe, span = recipe_of(node.layer()), _span(node.layer())
            grid = recipe.grid if recipe and recipe.grid else grid
            for sign, shown in (
                (self._in_memory, recipe and recipe.view in ("values", "centres") and not recipe.span),
                (self._out_of_time, span and now is not None and not span[0] <= now < span[1]),
            ):
                if bool(shown) != (sign in self._view.indicators(node)):
                    (self._view.addIndicator if shown else self._view.removeIndicator)(node, sign)
        if grid and project.crs() != self._checked_crs:
            self._checked_crs = project.crs()
            if (shift := display_error(project.crs(), grid_of(*grid), project.transformContext())) > _TOLERATED_SHIFT:
                text = tr("This CRS draws the radar cells about {metres} m off; EPSG:25832 is exact. Values are right.")
                tell(text.format(metres=round(shift)))
