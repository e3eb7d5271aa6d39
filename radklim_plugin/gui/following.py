"""Keeps the clock, the captions and the legends with the rain on show."""

from __future__ import annotations

from qgis.core import (
    Qgis,
    QgsLayerTreeGroup,
    QgsLayerTreeLayer,
    QgsLayerTreeNode,
    QgsMapLayer,
    QgsProject,
    QgsRasterLayer,
)
from qgis.PyQt.QtCore import QObject, QTimer, pyqtSignal

from ..core.base.i18n import duration, tr
from ..layers import on_show, playback, styles, tree
from ..layers.caption_text import unit_text
from ..layers.captions import is_caption
from ..layers.metadata import band_spans
from ..layers.recipes import Recipe, recipe_of
from .time_control import Position, TimeControl


def timed_span(layer: QgsMapLayer | None) -> tuple[int, int] | None:
    """Return the span of a rain that the Temporal Controller plays; None for any other layer."""
    if not (isinstance(layer, QgsRasterLayer) and on_show.is_rain(layer) and layer.temporalProperties().isActive()):
        return None
    if recipe := recipe_of(layer):
        return recipe.interval[0], recipe.interval[1]
    spans = band_spans(layer)
    return (spans[0][0], spans[-1][1]) if spans else None


def _tick_caption(group: QgsLayerTreeGroup) -> None:
    """A caption shows while a rain of its group is ticked."""
    nodes = group.findLayers()
    wanted = any(node.itemVisibilityChecked() and on_show.is_rain(node.layer()) for node in nodes)
    for node in nodes:
        if is_caption(node.layer()):
            node.setItemVisibilityChecked(wanted)


def _lift_missing(node: QgsLayerTreeLayer, recipe: Recipe) -> None:
    """Projects of recipe 1 have the mask under the rain, where the stripes of an incomplete sum would not show."""
    group = node.parent()
    position = group.children().index(node)
    for other in group.children()[position:]:
        own = recipe_of(other.layer()) if isinstance(other, QgsLayerTreeLayer) else None
        if own and own.key == recipe.key and own.view == "missing":
            ticked = other.itemVisibilityChecked()
            tree.add(other.layer(), group, position).setItemVisibilityChecked(ticked)


class Following(QObject):
    #: Another rain is on show, or none.
    changed = pyqtSignal()

    def __init__(self, time: TimeControl) -> None:
        super().__init__()
        self._time = time
        #: The ids of the rain on show, and of the topmost ticked one through time.
        self._shown = self._played = ""
        #: For each rain through time, where the clock last stood within it.
        self._positions: dict[str, Position] = {}
        self._timer = QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._follow)
        project = QgsProject.instance()
        root = project.layerTreeRoot()
        root.visibilityChanged.connect(self._ticked)
        root.layerOrderChanged.connect(self._follow_soon)
        project.readProject.connect(self._accept)
        project.cleared.connect(self._accept)
        time.moved.connect(self._clock_moved)
        self._accept()

    def _topmost(self) -> tuple[QgsMapLayer | None, QgsMapLayer | None]:
        rains = on_show.ticked_rains(QgsProject.instance())
        return next(iter(rains), None), next(filter(timed_span, rains), None)

    def _accept(self) -> None:
        """Take things as they are: a project opens at the time at which it was saved."""
        self._shown, self._played = (layer.id() if layer else "" for layer in self._topmost())
        self._positions.clear()

    def _ticked(self, node: QgsLayerTreeNode) -> None:
        if isinstance(node, QgsLayerTreeLayer) and on_show.is_rain(node.layer()) and tree.is_ours(node.parent()):
            _tick_caption(node.parent())
        self._follow_soon()

    def _follow_soon(self) -> None:
        self._timer.start(0)

    def _follow(self) -> None:
        shown, played = self._topmost()
        before = self._shown, self._played
        self._shown, self._played = (layer.id() if layer else "" for layer in (shown, played))
        if played and self._played != before[1]:
            self.bring_clock_to(played)
        self._clock_moved()
        if self._shown != before[0]:
            self.changed.emit()

    def show(self, layer: QgsMapLayer) -> None:
        """Make this the one rain on the map, and bring the clock to it."""
        project = QgsProject.instance()
        node = project.layerTreeRoot().findLayer(layer)
        if tree.is_ours(node.parent()):
            tree.show_alone(node.parent())
        node.setItemVisibilityCheckedParentRecursive(True)
        for other in on_show.ticked_rains(project):
            if other is not layer:
                project.layerTreeRoot().findLayer(other).setItemVisibilityChecked(False)
        self.bring_clock_to(layer)

    def bring_clock_to(self, layer: QgsMapLayer) -> None:
        """Leave the clock alone if it shows this rain already. Else go back to where it was, or to the rain's start."""
        if (span := timed_span(layer)) is None:
            return
        recipe = recipe_of(layer)
        if self._clock_shows(layer, span):
            return
        if position := self._positions.get(layer.id()):
            self._time.return_to(position)
        elif recipe:
            self._time.go_to(recipe.span[2], span, recipe.step)
        else:
            self._time.set_spans(band_spans(layer))

    def _clock_shows(self, layer: QgsMapLayer, span: tuple[int, int]) -> bool:
        if recipe := recipe_of(layer):
            return self._time.shows_frames_of(span, recipe.step)
        return self._time.frame in band_spans(layer)

    def _clock_moved(self) -> None:
        project = QgsProject.instance()
        for layer in on_show.ticked_rains(project):
            if (recipe := recipe_of(layer)) and recipe.span and recipe.unit == "mm":
                self._suit_legend(project.layerTreeRoot().findLayer(layer), recipe)
        played, position = project.mapLayer(self._played), self._time.position()
        regular = position and position.length.originalUnit() != Qgis.TemporalUnit.IrregularStep
        if position and regular and (span := timed_span(played)) and self._clock_shows(played, span):
            self._positions[self._played] = position

    def _suit_legend(self, node: QgsLayerTreeLayer, recipe: Recipe) -> None:
        layer, request = node.layer(), playback.request_for(recipe, self._time.frame)
        minutes = (request.end - request.start) // recipe.step * recipe.step if request.summed else recipe.step
        head = unit_text("mm", minutes)
        if recipe.since is not None:  # one legend for all frames, so that the colours can be compared
            minutes = recipe.span[1] - recipe.since
            head = tr("mm since the start")
        if head == layer.customProperty(tree.LEGEND_HEAD) or not layer.customProperty(on_show.CLASSES):
            return
        styles.suit_length(layer, minutes, head)
        tree.tidy_legend(node)
        # Projects of recipe 1 have the length of a step in the name.
        layer.setName(
            layer.name().replace(tr("Precipitation (mm in {step})", step=duration(recipe.step)), tr("Precipitation"))
        )
        _lift_missing(node, recipe)
