"""From paths to layers on the map."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from functools import partial

from qgis.core import Qgis, QgsCoordinateTransform, QgsCsException, QgsLayerTreeGroup, QgsProject, QgsRasterLayer
from qgis.gui import QgisInterface
from qgis.PyQt.QtWidgets import QMenu

from ..core.base.errors import MixedError, RadklimError
from ..core.base.i18n import tr
from ..core.base.progress import Monitor
from ..core.model.grids import all_grids
from ..core.questions.inspection import inspect
from ..core.questions.opening import open_input
from ..core.reading.selection import Selection
from ..core.reading.single import only_frame
from ..core.sample import names, storm
from ..core.sample.folder import write_sample
from ..host import settings
from ..host.signals import tell
from ..host.tasks import Job
from ..layers import groups, kept_styles, playback, tree
from ..layers.groups import GroupDraft, Options
from ..layers.recipes import Recipe, recipe_of
from . import sample
from .time_control import TimeControl

#: Each composite with a group of its own takes about 3 MB.
MOST_SEPARATE = 200
#: A drop of more composites than this becomes one layer through time.
_FEW = 4


def remembered_options() -> Options:
    views = tuple(filter(None, settings.read("views").split(",")))
    return Options(settings.read("clutter_missing"), views, settings.read("palette"), settings.read("zone"))


def _copy_styles(recipe: Recipe, group: QgsLayerTreeGroup) -> None:
    """Give a step's rasters the look that they have in the layers through time from which it is taken."""
    by_view = {own.view: node.layer() for node in group.findLayers() if (own := recipe_of(node.layer()))}
    for layer in QgsProject.instance().mapLayers().values():
        other = recipe_of(layer)
        if other and other.key == recipe.key and other.view in by_view and isinstance(layer, QgsRasterLayer):
            if other.view == "missing" and by_view["missing"].customProperty(kept_styles.KIND) != "missing":
                continue  # that of a sum has a class for incomplete cells
            by_view[other.view].setRenderer(layer.renderer().clone())


class Loader:
    def __init__(self, iface: QgisInterface, time: TimeControl, offer_choice: Callable[[Sequence[str]], None]) -> None:
        """`offer_choice` gets the paths of an input that mixes products or runs."""
        self._iface, self._time, self._offer_choice = iface, time, offer_choice

    def open_dropped(self, paths: Sequence[str]) -> None:
        paths = [os.path.abspath(path) for path in paths]

        def look(monitor: Monitor) -> bool:
            return len(paths) > _FEW or any(inspect(path, monitor).many for path in paths)

        def load(many: bool) -> None:
            if many or (settings.read("combine") and len(paths) > 1):
                self.open_series(paths, Selection())
            else:
                self.open_each(paths)

        Job(tr("Reading radar data"), look, load)

    def open_each(self, paths: Sequence[str]) -> None:
        """Load each composite as a group of its own. One bad file does not stop the rest."""
        options = remembered_options()

        def read(monitor: Monitor) -> list[GroupDraft]:
            drafts = []
            for index, path in enumerate(paths):
                monitor.check(index / len(paths))
                try:
                    drafts.append(groups.prepare_composite(only_frame(open_input([path]), path), (path,), options))
                except RadklimError as error:
                    tell(str(error), Qgis.MessageLevel.Critical)
            return sorted(drafts, key=lambda draft: draft.recipe.end or 0)

        Job(tr("Reading radar data"), read, self._add_all)

    def _add_all(self, drafts: list[GroupDraft]) -> None:
        for draft in drafts:
            self.add(draft)

    def open_series(self, paths: Sequence[str], selection: Selection, then: Callable[[], object] | None = None) -> None:
        options = remembered_options()

        def read(monitor: Monitor) -> GroupDraft | None:
            try:
                return groups.prepare_series(paths, selection, options, monitor)
            except MixedError:
                if selection != Selection():
                    raise
                return None

        def add(draft: GroupDraft | None) -> None:
            if draft is None:
                self._offer_choice(paths)
                return
            self.add(draft)
            if then:
                then()

        Job(tr("Reading radar data"), read, add, discard=lambda draft: draft and draft.player.close())

    def open_sample(self) -> None:
        def show() -> None:
            self._time.go_to(storm.PEAK, storm.SPAN, 5)
            sample.show_town(self._iface)

        def load(_: None) -> None:
            self.open_series([sample.path_of(names.STORM)], Selection(), show)

        Job(tr("Making the synthetic sample"), partial(write_sample, sample.path_of()), load)

    def take_step(self, recipe: Recipe, then: Callable[[QgsLayerTreeGroup], None] | None = None) -> None:
        """Load the step or the sum on show as an ordinary group."""
        source, frame, options = playback.of(recipe), self._time.frame, remembered_options()

        def read(monitor: Monitor) -> GroupDraft:
            step = source.step(frame, monitor)
            monitor.check()
            if step is None or step.frame is None:
                raise RadklimError("There is no data for the step on show.")
            return groups.prepare_composite(
                step.frame, recipe.paths, replace(options, clutter_missing=recipe.clutter_missing), recipe.run
            )

        def add(draft: GroupDraft) -> None:
            group = self.add(draft)
            _copy_styles(recipe, group)
            if then:
                then(group)

        Job(tr("Reading radar data"), read, add)

    def show_time(self, origin: Recipe, time: int) -> None:
        """Moves the map to a time of this input, loading it first if no layer shows it."""

        def move() -> bool:
            for layer in QgsProject.instance().mapLayers().values():
                recipe = recipe_of(layer)
                same = recipe and (recipe.paths, recipe.product, recipe.run) == (
                    origin.paths,
                    origin.product,
                    origin.run,
                )
                if recipe and same and recipe.span and recipe.span[0] <= time < recipe.span[1]:
                    self._time.go_to(time, (recipe.span[0], recipe.span[1]), recipe.step)
                    if node := QgsProject.instance().layerTreeRoot().findLayer(layer):
                        tree.show_alone(node.parent())  # a result may have taken its place
                    return True
            return False

        if not move():
            self.open_series(origin.paths, Selection(product=origin.product, run=origin.run), move)

    def add_sites(self, day: date | None, range_km: int) -> None:
        self.add(groups.prepare_sites(range_km, day))

    def offer_grids(self, menu: QMenu) -> None:
        for grid in all_grids() if menu.isEmpty() else ():
            action = menu.addAction(grid.name + (" (RADKLIM)" if grid.rows == 1100 else ""))
            action.triggered.connect(lambda _=False, grid=grid: self.add(groups.prepare_centres(grid)))

    def add(self, draft: GroupDraft) -> QgsLayerTreeGroup:
        project, canvas = QgsProject.instance(), self._iface.mapCanvas()
        was_empty = not project.layerTreeRoot().findLayers()
        group = groups.add_group(draft, project)
        main = group.findLayers()[draft.views.index("values") if "values" in draft.views else -1].layer()
        self._iface.layerTreeCanvasBridge().setCanvasLayers()
        if (was_empty and project.crs().authid() == "EPSG:4326") or not project.crs().isValid():
            project.setCrs(main.crs(), True)  # QGIS took that of the sites on top
        try:
            extent = QgsCoordinateTransform(main.crs(), project.crs(), project).transformBoundingBox(main.extent())
            if was_empty or not extent.intersects(canvas.extent()):
                canvas.setExtent(extent)
        except QgsCsException:
            pass
        self._iface.setActiveLayer(main)
        if (span := draft.recipe.span) and draft.header:
            self._time.go_to(draft.header.start, (span[0], span[1]), draft.header.kind.minutes)
        canvas.refresh()
        return group
