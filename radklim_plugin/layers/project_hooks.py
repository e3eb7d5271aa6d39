"""Ties data in memory to the project: rebuilds it on opening, and frees it with its last layer."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import Any

from qgis.core import (
    Qgis,
    QgsApplication,
    QgsMapLayer,
    QgsPathResolver,
    QgsProject,
    QgsProviderMetadata,
    QgsProviderRegistry,
)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject

from ..core.base.errors import RadklimError
from ..core.base.i18n import tr
from ..host.signals import tell
from . import expressions, recipes
from .recipes import TIME_PROVIDER, Recipe

_FACTORY = "radklim_provider_factory"


class _ProviderMetadata(QgsProviderMetadata):
    """QGIS cannot unregister a provider, so this one only forwards to whichever copy of the plugin is loaded."""

    def createProvider(self, uri: str, options: Any, flags: Any = None) -> Any:
        factory = QgsApplication.instance().property(_FACTORY)
        return factory(uri) if factory else None


def _new_provider(uri: str) -> Any:
    from .time_provider import TimeProvider

    return TimeProvider.of(uri)


def _project_folder() -> str:
    return QgsProject.instance().absolutePath()


class ProjectHooks(QObject):
    def __init__(self) -> None:
        super().__init__()
        #: Layers in use, by `Recipe.key` and by source.
        self._users: Counter[str] = Counter()
        self._held: dict[int, tuple[QgsMapLayer, Any]] = {}
        self._rebuilt: set[Recipe] = set()
        self._told: set[str] = set()
        self._reader = QgsPathResolver.setPathPreprocessor(self._read_path)
        self._writer = QgsPathResolver.setPathWriter(self._write_path)
        QgsApplication.instance().setProperty(_FACTORY, _new_provider)
        if TIME_PROVIDER not in QgsProviderRegistry.instance().providerList():
            metadata = _ProviderMetadata(TIME_PROVIDER, "RADKLIM")
            QgsProviderRegistry.instance().registerProvider(metadata)
            sip.transferto(metadata, metadata)  # the registry owns it, but does not keep Python's half alive
        self._functions = expressions.register()
        project = QgsProject.instance()
        project.layersAdded.connect(self._hold)
        project.readProject.connect(self._sweep)
        project.cleared.connect(self._sweep)
        project.crsChanged.connect(self._claim_project_crs)
        self._hold(list(project.mapLayers().values()), reloaded=True)

    def close(self) -> None:
        """Leave the project. Files in memory stay, so that it goes on showing them."""
        project = QgsProject.instance()
        project.layersAdded.disconnect(self._hold)
        project.readProject.disconnect(self._sweep)
        project.cleared.disconnect(self._sweep)
        project.crsChanged.disconnect(self._claim_project_crs)
        for layer, release in self._held.values():
            layer.destroyed.disconnect(release)
        self._held.clear()
        QgsPathResolver.removePathPreprocessor(self._reader)
        QgsPathResolver.removePathWriter(self._writer)
        QgsApplication.instance().setProperty(_FACTORY, None)
        from . import playback

        playback.close_all()
        expressions.unregister(self._functions)

    def _write_path(self, path: str) -> str:
        with suppress(RadklimError):
            if recipe := recipes.parse(path):
                return recipe.saved_in(_project_folder()).source + "".join(path.partition("|")[1:])
        return path

    def _read_path(self, path: str) -> str:
        if not path.startswith(recipes.PREFIX):
            return path
        from . import memory_files

        try:
            if recipe := recipes.parse(path):
                recipe = recipe.opened_in(_project_folder())
                path = recipe.source + "".join(path.partition("|")[1:])
                self._rebuilt.add(recipe)
                memory_files.build(recipe)
                gone = [name for name in recipe.paths if not os.path.exists(name)]
                if gone:
                    raise RadklimError("The file or folder does not exist.").about(gone[0])
        except RadklimError as error:
            if str(error) not in self._told:
                self._told.add(str(error))
                tell(tr("A layer cannot be restored. {reason}", reason=error), Qgis.MessageLevel.Critical)
        return path

    def _hold(self, layers: Sequence[QgsMapLayer], reloaded: bool = False) -> None:
        for layer in layers:
            if (recipe := recipes.recipe_of(layer)) and id(layer) not in self._held:
                self._users.update([recipe.key, recipe.source])
                release = partial(self._release, id(layer), recipe)
                self._held[id(layer)] = layer, release
                layer.destroyed.connect(release)
                if recipe.span:
                    from . import playback

                    playback.of(recipe)
                    expressions.claim(layer.crs())
                    self._claim_project_crs()
                    if reloaded and layer.providerType() == TIME_PROVIDER:
                        layer.setDataSource(layer.source(), layer.name(), TIME_PROVIDER)

    def _claim_project_crs(self) -> None:
        if self._held:
            expressions.claim(QgsProject.instance().crs())

    def _release(self, identity: int, recipe: Recipe, _: object = None) -> None:
        del self._held[identity]
        self._users -= Counter([recipe.key, recipe.source])
        self._free(recipe)

    def _free(self, recipe: Recipe) -> None:
        from . import memory_files, playback

        if recipe.source not in self._users:
            memory_files.free(recipe)
        if recipe.key not in self._users:
            playback.close(recipe.key)

    def _sweep(self, _: object = None) -> None:
        """QGIS also resolves paths for which it then makes no layer."""
        self._told.clear()
        while self._rebuilt:
            self._free(self._rebuilt.pop())
        if self._users:
            from . import memory_files

            memory_files.forget_frame()
