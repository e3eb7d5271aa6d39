"""The context menu of our layers and groups."""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from qgis.core import (
    Qgis,
    QgsLayerTreeGroup,
    QgsMapLayer,
    QgsProject,
    QgsReferencedRectangle,
)
from qgis.gui import QgisInterface
from qgis.PyQt.QtWidgets import QFileDialog, QMenu

from ..algorithms.base import icon
from ..core.base.errors import RadklimError
from ..core.base.files import safe_name
from ..core.base.i18n import tr
from ..host import settings
from ..host.signals import tell
from ..layers import captions, kept_styles, on_show, styles
from ..layers.permanent import is_fleeting, make_group_permanent, make_permanent, suffix_of
from ..layers.project_hooks import ProjectHooks
from ..layers.recipes import Recipe, recipe_of
from .following import Following
from .loader import Loader
from .moved_data import find_moved_data
from .prefilling import arguments_of
from .questions import Questions
from .time_control import TimeControl


def _add(menu: QMenu, title: str, call: Callable[..., object], *arguments: object) -> None:
    def guarded() -> None:
        try:
            call(*arguments)
        except RadklimError as error:
            tell(str(error), Qgis.MessageLevel.Critical)

    menu.addAction(title).triggered.connect(lambda: guarded())


class LayerMenu:
    def __init__(
        self,
        iface: QgisInterface,
        time: TimeControl,
        following: Following,
        loader: Loader,
        questions: Questions,
        hooks: ProjectHooks,
    ) -> None:
        self._iface, self._time, self._loader, self._questions, self._hooks = iface, time, loader, questions, hooks
        self._following = following

    def extend(self, menu: QMenu, layer: QgsMapLayer, group: QgsLayerTreeGroup | None) -> None:
        """Add our entries for a layer, or for a group of which it is the main layer."""
        own, recipe = QMenu("RADKLIM", menu), recipe_of(layer)
        own.setIcon(icon())
        menu.insertMenu(menu.actions()[0] if menu.actions() else None, own)
        if on_show.is_rain(layer):
            _add(own, tr("Show this rain"), self._following.show, layer)
            own.addSeparator()
        if source := on_show.input_of(layer):
            self._questions.fill(own, partial(self._arguments, layer, source))
            own.addSeparator()
        if recipe and recipe.missing_paths():
            _add(own, tr("Choose the data's new folder…"), find_moved_data, self._iface.mainWindow(), self._hooks)
        if recipe and recipe.span:
            _add(own, tr("Take this step out as a layer"), self._loader.take_step, recipe)
        if recipe and recipe.span and recipe.unit == "mm":
            running = own.addAction(tr("Running total since the start"))
            running.setCheckable(True)
            running.setChecked(recipe.since is not None)
            running.triggered.connect(partial(self._set_running_total, recipe))
        if recipe and recipe.paths:
            zones = own.addMenu(tr("Time zone"))
            for zone in settings.ZONES:
                _add(zones, zone, self._set_zone, zone)
        if layer.isSpatial():
            _add(own, tr("Print map"), self._print, layer)
        if (recipe and not captions.is_caption(layer)) or is_fleeting(layer):
            _add(own, tr("Make permanent…"), self.make_permanent, layer, group)
        if layer.isValid() and group is None:
            own.addSeparator()
            self._add_styles(own, layer)

    def _arguments(self, layer: QgsMapLayer, source: Recipe) -> dict[str, object]:
        """A question from a rain's own menu puts that rain on show, so that the map and the answer agree."""
        if on_show.is_rain(layer):
            self._following.show(layer)
        return arguments_of(source)

    def _set_running_total(self, recipe: Recipe, wanted: bool) -> None:
        token = Recipe().token  # the layers of one key share their player, and what it shows
        for layer in QgsProject.instance().mapLayers().values():
            if (own := recipe_of(layer)) and own.key == recipe.key:
                self._hooks.repoint(layer, replace(own, since=own.span[0] if wanted else None, token=token))
        QgsProject.instance().setDirty(True)
        self._time.moved.emit()

    def _print(self, layer: QgsMapLayer) -> None:
        from ..report.print_map import add_print_map

        if on_show.is_rain(layer) and layer not in on_show.ticked_rains(QgsProject.instance()):
            self._following.show(layer)
        canvas = self._iface.mapCanvas()
        view = QgsReferencedRectangle(canvas.extent(), canvas.mapSettings().destinationCrs())
        self._iface.openLayoutDesigner(add_print_map(layer, view, self._time.frame))

    def _add_styles(self, menu: QMenu, layer: QgsMapLayer) -> None:
        for palette, title in styles.PALETTES.items() if layer.customProperty(on_show.CLASSES) else ():
            _add(menu, tr(title), styles.recolour, layer, palette)
        if layer.customProperty(kept_styles.KIND):
            _add(menu, tr("Keep this style for new layers of this kind"), self._keep_style, layer)
            if kept_styles.is_kept(layer):
                _add(menu, tr("Back to the built-in style for new layers"), kept_styles.forget, layer)

    @staticmethod
    def _keep_style(layer: QgsMapLayer) -> None:
        kept_styles.keep(layer)
        tell(tr("New layers of this kind get this style. The same menu leads back."), Qgis.MessageLevel.Success)

    def _set_zone(self, zone: str) -> None:
        settings.write("zone", zone)
        captions.set_zone(QgsProject.instance(), zone)
        self._time.moved.emit()

    def make_permanent(
        self,
        layer: QgsMapLayer,
        group: QgsLayerTreeGroup | None = None,
        then: Callable[[QgsMapLayer], None] | None = None,
    ) -> None:
        """Ask where to, and write a layer or its whole group. Of a layer through time, that is the frame on show.

        `then` gets the layer that reads the file.
        """
        recipe, window = recipe_of(layer), self._iface.mainWindow()
        if recipe and (recipe.key in self._hooks.standing_in or recipe.missing_paths()):
            raise RadklimError("There is no data for the step on show.")
        if group is None and not (recipe and recipe.span):
            suffix = suffix_of(layer)
            proposal = os.path.join(settings.read("output_folder"), safe_name(layer.name().replace(":", "")) + suffix)
            if path := QFileDialog.getSaveFileName(window, tr("Make permanent"), proposal, f"*{suffix}")[0]:
                settings.write("output_folder", os.path.dirname(path))
                make_permanent(layer, path if path.lower().endswith(suffix) else path + suffix)
                self._time.moved.emit()
                if then:
                    then(layer)
        elif folder := QFileDialog.getExistingDirectory(window, tr("Make permanent"), settings.read("output_folder")):
            settings.write("output_folder", folder)
            if recipe and recipe.span:
                self._loader.take_step(recipe, partial(self._save_step, folder, recipe.view, then))
            else:
                self._save_group(folder, group)

    def _save_step(
        self, folder: str, view: str, then: Callable[[QgsMapLayer], None] | None, group: QgsLayerTreeGroup
    ) -> None:
        by_view = {own.view: node.layer() for node in group.findLayers() if (own := recipe_of(node.layer()))}
        self._save_group(folder, group)
        if then and view in by_view:
            then(by_view[view])

    def _save_group(self, folder: str, group: QgsLayerTreeGroup) -> None:
        text = tr("The group is saved. {file} loads all of it, also without this plugin.")
        tell(text.format(file=make_group_permanent(group, folder)), Qgis.MessageLevel.Success)
        self._time.moved.emit()
