"""Asking once for the folder to which a project's data has moved."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from qgis.core import Qgis, QgsMapLayer, QgsProject
from qgis.PyQt.QtWidgets import QFileDialog, QWidget

from ..core.base.i18n import some, tr
from ..host import settings
from ..host.signals import notices
from ..host.tasks import Job
from ..layers.project_hooks import ProjectHooks
from ..layers.recipes import Recipe, recipe_of


def lost_layers() -> list[tuple[QgsMapLayer, Recipe]]:
    found = ((layer, recipe_of(layer)) for layer in QgsProject.instance().mapLayers().values())
    return [(layer, recipe) for layer, recipe in found if recipe and recipe.missing_paths()]


def name_moved_data(window: QWidget, hooks: ProjectHooks) -> None:
    if paths := sorted({path for _, recipe in lost_layers() for path in recipe.missing_paths()}):
        text = tr("Radar data is no longer in its place, so its layers show gaps: {paths}.", paths=some(paths, 2))
        notices.offer.emit(
            text,
            Qgis.MessageLevel.Critical,
            tr("Choose the data's new folder…"),
            partial(find_moved_data, window, hooks),
        )


def find_moved_data(window: QWidget, hooks: ProjectHooks) -> None:
    from ..layers.relocation import new_places

    def repoint(places: dict[str, str]) -> None:
        for layer, recipe in lost_layers():
            if places.keys() & set(recipe.paths):
                hooks.repoint(layer, replace(recipe, paths=tuple(places.get(path, path) for path in recipe.paths)))
                QgsProject.instance().setDirty(True)
        name_moved_data(window, hooks)

    start = QgsProject.instance().absolutePath() or settings.read("folder")
    if folder := QFileDialog.getExistingDirectory(window, tr("Choose the data's new folder…").rstrip("…"), start):
        recipes_by_key = {recipe.key: recipe for _, recipe in lost_layers()}
        Job(tr("Reading radar data"), partial(new_places, list(recipes_by_key.values()), folder), repoint)
    else:
        name_moved_data(window, hooks)
