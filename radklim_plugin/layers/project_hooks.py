"""Ties data in memory to the project: rebuilds it on opening, and frees it with its last layer."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from qgis.core import (
    Qgis,
    QgsApplication,
    QgsMapLayer,
    QgsMapLayerStyle,
    QgsPathResolver,
    QgsProject,
    QgsProviderMetadata,
    QgsProviderRegistry,
)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, QTimer
from qgis.PyQt.QtXml import QDomElement

from ..core.base.errors import RadklimError
from ..core.base.i18n import tr
from ..host.signals import tell
from ..host.tasks import Job
from . import expressions, on_show, recipes
from .datum_shifts import DatumShifts
from .recipes import TIME_PROVIDER, Recipe

_FACTORY = "radklim_provider_factory"


class _ProviderMetadata(QgsProviderMetadata):
    """QGIS cannot unregister a provider, so this one only forwards to whichever copy of the plugin is loaded."""

    def createProvider(self, uri: str, options: Any, flags: Any = None) -> Any:
        factory = QgsApplication.instance().property(_FACTORY)
        return factory(uri) if factory else None


def _project_folder() -> str:
    return QgsProject.instance().absolutePath()


def set_source(layer: QgsMapLayer, source: str) -> None:
    """Let a layer read from another source, with the style, filter and CRS that it has."""
    style, crs = QgsMapLayerStyle(), layer.crs()
    style.readFromLayer(layer)
    metadata = layer.metadata()  # a new source would replace it, and with it the source line
    provider = "ogr" if layer.providerType() == "memory" else layer.providerType()
    node = layer.project().layerTreeRoot().findLayer(layer) if layer.project() else None
    expanded = node is not None and node.isExpanded()
    layer.setDataSource(source + "".join(layer.source().partition("|")[1:]), layer.name(), provider)
    style.writeToLayer(layer)
    layer.setMetadata(metadata)
    layer.setCrs(crs)
    if node and expanded:
        node.setExpanded(True)
    layer.triggerRepaint()


class ProjectHooks(QObject):
    def __init__(self) -> None:
        super().__init__()
        #: Layers in use, by `Recipe.key` and by source.
        self._users: Counter[str] = Counter()
        self._held: dict[int, tuple[QgsMapLayer, Any]] = {}
        self._rebuilt: set[Recipe] = set()
        self._told: set[str] = set()
        #: Set where there is a window. Layers then open at once, as gaps, while their data is read or looked for.
        self.interactive = False
        #: The keys of the single composites whose layers do not have their data yet.
        self.standing_in: set[str] = set()
        self._reading: set[str] = set()
        self._restoring = QTimer(self)
        self._restoring.setSingleShot(True)
        self._restoring.timeout.connect(self._restore)
        self._reader = QgsPathResolver.setPathPreprocessor(self._read_path)
        self._writer = QgsPathResolver.setPathWriter(self._write_path)
        QgsApplication.instance().setProperty(_FACTORY, self._new_provider)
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
        project.writeMapLayer.connect(self._write_origin)
        project.readMapLayer.connect(self._read_origin)
        self._datum_shifts = DatumShifts(self)
        self._hold(list(project.mapLayers().values()), reloaded=True)

    def close(self) -> None:
        """Leave the project. Files in memory stay, so that it goes on showing them."""
        project = QgsProject.instance()
        project.layersAdded.disconnect(self._hold)
        project.readProject.disconnect(self._sweep)
        project.cleared.disconnect(self._sweep)
        project.crsChanged.disconnect(self._claim_project_crs)
        project.writeMapLayer.disconnect(self._write_origin)
        project.readMapLayer.disconnect(self._read_origin)
        sip.delete(self._datum_shifts)  # which ends its connections
        for layer, release in self._held.values():
            layer.destroyed.disconnect(release)
        self._held.clear()
        QgsPathResolver.removePathPreprocessor(self._reader)
        QgsPathResolver.removePathWriter(self._writer)
        QgsApplication.instance().setProperty(_FACTORY, None)
        from . import playback

        playback.close_all()
        expressions.unregister(self._functions)

    def _new_provider(self, uri: str) -> Any:
        from .time_provider import TimeProvider

        return TimeProvider.of(uri, stand_ins=self.interactive)

    def _write_origin(self, layer: QgsMapLayer, element: QDomElement, _: object) -> None:
        if source := layer.property(on_show.ORIGIN):
            element.setAttribute(on_show.ORIGIN, self._write_path(source))

    def _read_origin(self, layer: QgsMapLayer, element: QDomElement) -> None:
        with suppress(RadklimError):
            if recipe := recipes.parse(element.attribute(on_show.ORIGIN)):
                on_show.mark_as_rain(layer, recipe.opened_in(_project_folder()))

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
                if self.interactive and recipe.end and not memory_files.is_built(recipe):
                    self.standing_in.add(recipe.key)
                    memory_files.build(recipe, memory_files.stand_in(recipe))
                memory_files.build(recipe)
                if (gone := recipe.missing_paths()) and not self.interactive:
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
                if recipe.key in self.standing_in:
                    self._restoring.start(0)
                if recipe.grid:
                    expressions.claim(layer.crs())
                    self._claim_project_crs()
                if recipe.view == "caption":
                    from .captions import restack

                    expressions.caption_ids.add(layer.id())
                    restack(layer)
                if recipe.span:
                    from . import playback

                    playback.of(recipe)
                    if reloaded and layer.providerType() == TIME_PROVIDER:
                        metadata = layer.metadata()
                        layer.setDataSource(layer.source(), layer.name(), TIME_PROVIDER)
                        layer.setMetadata(metadata)

    def _layers_of(self, key: str) -> list[tuple[QgsMapLayer, Recipe]]:
        found = ((layer, recipes.recipe_of(layer)) for layer, _ in self._held.values())
        return [(layer, recipe) for layer, recipe in found if recipe and recipe.key == key]

    def _restore(self) -> None:
        """Read the composites that stand-ins wait for, in the background."""
        from . import playback

        for key in self.standing_in - self._reading:
            if (layers := self._layers_of(key)) and not (recipe := layers[0][1]).missing_paths():
                self._reading.add(key)
                work = partial(playback.step_frame, recipe, recipe.end or 0)
                Job(tr("Reading radar data"), work, partial(self._fill, key), partial(self._give_up, key))

    def _fill(self, key: str, frame: Any) -> None:
        from . import memory_files

        self._reading.discard(key)
        self.standing_in.discard(key)
        token = Recipe().token
        for layer, recipe in self._layers_of(key):
            # Under another name, since the map may be drawing from the stand-in's file.
            renewed = replace(recipe, token=token)
            memory_files.build(renewed, frame)
            self.repoint(layer, renewed)

    def _give_up(self, key: str, reason: str) -> None:
        self._reading.discard(key)
        if reason:
            tell(tr("A layer cannot be restored. {reason}", reason=reason), Qgis.MessageLevel.Critical)

    def repoint(self, layer: QgsMapLayer, recipe: Recipe) -> None:
        """Give a layer another recipe. Its style, name and filter stay."""
        before = recipes.recipe_of(layer)
        set_source(layer, self._read_path(recipe.source))
        if before and id(layer) in self._held:
            layer.destroyed.disconnect(self._held[id(layer)][1])
            self._release(id(layer), before)
        self._hold([layer])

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
            self.standing_in.discard(recipe.key)

    def _sweep(self, _: object = None) -> None:
        """QGIS also resolves paths for which it then makes no layer."""
        self._told.clear()
        while self._rebuilt:
            self._free(self._rebuilt.pop())
        if self._users:
            from . import memory_files

            memory_files.forget_frame()
