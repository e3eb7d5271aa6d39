"""The player that all layers of one group through time share, from whichever thread draws them."""

from __future__ import annotations

import threading
from contextlib import closing
from dataclasses import replace
from functools import cached_property

from qgis.core import QgsProject
from qgis.PyQt.QtCore import QCoreApplication, QObject, pyqtSignal

from ..core.base.errors import Cancelled, ChangedError, RadklimError
from ..core.base.i18n import later, tr
from ..core.base.progress import SILENT, Monitor
from ..core.model import provenance, radar_sites, times
from ..core.model.frames import Frame
from ..core.model.grids import Grid, Window, grid_of
from ..core.model.timeline import Status
from ..core.model.times import Period
from ..core.questions.inputs import Rain
from ..core.reading.listing import Input
from ..core.reading.player import Player, Step
from ..core.reading.selection import Selection
from ..host.signals import tell
from ..host.time_zones import zone_named
from .recipes import Recipe, recipe_of

_REASONS = {
    Status.ABSENT: later("No data: this step is absent"),
    Status.DAMAGED: later("No data: this step is damaged"),
    Status.CONFLICT: later("No data: the files for this step contradict each other"),
    Status.EMPTY: later("No data: this step has no values"),
}
_playbacks: dict[str, Playback] = {}
#: What the map canvas shows, for whoever draws without a time of its own, such as a plain print layout.
canvas_time: int | None = None


def rain_of(recipe: Recipe) -> Rain:
    return Rain(recipe.paths, Selection(Period(*recipe.period), recipe.product, recipe.run), recipe.clutter_missing)


def input_of(recipe: Recipe, monitor: Monitor = SILENT) -> Input:
    return rain_of(recipe).open(monitor)


def step_frame(recipe: Recipe, end: int, monitor: Monitor = SILENT) -> Frame:
    """Return one step of an input, read without a layer through time."""
    with closing(Player(input_of(replace(recipe, period=(end - 1, end)), monitor), recipe.clutter_missing)) as player:
        frame = player.step_at(end - 1, monitor).frame
        reasons = list(player.warnings)
    if frame is None:
        gone = RadklimError(
            "It no longer holds the step that ends {time}. {reasons}",
            time=times.UTC.show(end),
            reasons=" ".join(reasons[:1]),
        )
        raise gone.about(recipe.paths[0])
    return frame


class Playback(QObject):
    _news = pyqtSignal()

    def __init__(self, recipe: Recipe, player: Player | None) -> None:
        super().__init__()
        self.moveToThread(QCoreApplication.instance().thread())
        self.recipe = recipe
        self._player: Player | None = None
        self._opening = threading.Lock()
        self._closed = self._failed = False
        self._told: set[str] = set()
        self._revision = 0
        self._news.connect(self._pass_on)
        if player:
            self._adopt(player)

    @cached_property
    def grid(self) -> Grid:
        return grid_of(*self.recipe.grid)

    @property
    def window(self) -> Window:
        return Window(*self.recipe.window)

    def _adopt(self, player: Player) -> None:
        self._player = player
        player.on_news = self._news.emit
        self._news.emit()

    def _pass_on(self) -> None:
        """Tell what reading has revealed, and draw again if it makes the picture wrong."""
        if not (player := self._player):
            return
        with player.changed:
            fresh = [text for text in player.warnings if text not in self._told]
        self._told.update(fresh)
        for text in fresh:
            tell(text)
        if player.revision != self._revision:
            self._revision = player.revision
            for layer in QgsProject.instance().mapLayers().values():
                if (recipe := recipe_of(layer)) and recipe.key == self.recipe.key:
                    layer.triggerRepaint()

    def step(self, time: int | None = None, monitor: Monitor = SILENT) -> Step | None:
        """Wait for the step at this time and return it; None if the wait was cancelled."""
        if time is None:
            time = self.recipe.span[2] if canvas_time is None else canvas_time
        try:
            try:
                return self._fitting(self._read(time, monitor))
            except ChangedError as error:
                tell(f"{error} {tr('The layer reads it anew.')}")
                self._drop_player()
                return self._fitting(self._read(time, monitor))
        except Cancelled:
            return None
        except RadklimError as error:
            self._failed = self._player is None
            if not self.recipe.missing_paths():  # those have been named when the project was opened
                self._tell_once(str(error))
        return Step(time, time, Status.DAMAGED)

    def _read(self, time: int, monitor: Monitor) -> Step:
        with self._opening:
            if not (self._player or self._closed or self._failed):
                found = input_of(self.recipe, Monitor(cancelled=lambda: self._closed or monitor.cancelled()))
                self._adopt(Player(found, self.recipe.clutter_missing, hasty=True))
            player = self._player
        return player.step_at(time, monitor) if player else Step(time, time, Status.ABSENT)

    def _fitting(self, step: Step) -> Step:
        """Return the step, without its data if that no longer covers the cells for which the layer was made."""
        frame = step.frame
        if frame is None or frame.header.kind.grid != self.grid or frame.window.overlap(self.window) == self.window:
            return step
        self._tell_once(tr("{name} now covers another area than the layer. Load it again.", name=frame.name))
        return Step(step.start, step.end, Status.DAMAGED)

    def _tell_once(self, text: str) -> None:
        if text not in self._told:
            self._told.add(text)
            tell(text)

    def _drop_player(self) -> None:
        with self._opening:
            player, self._player = self._player, None
        if player:
            player.close()
        self._revision = -1  # so that all layers of the group are drawn again

    def caption(self, step: Step, zone: str) -> str:
        if self._failed:
            return tr("No data: the files of this layer cannot be read")
        lines = [zone_named(zone).span(step.start, step.end)]
        start, end = self.recipe.span[:2]
        if step.status is Status.ABSENT and not (start < step.end and step.start < end):
            text = tr("No data: the Temporal Controller is outside this layer's span, {span}")
            lines.append(text.format(span=zone_named(zone).span(start, end)))
        elif step.status is not Status.OK:
            lines.append(tr(_REASONS[step.status]))
        if self._player and (kind := self._player.kind):
            kind = step.frame.header.kind if step.frame else kind  # across a seam, each step says what it is
            lines.append(f"{kind.title} · {provenance.credit(kind)}")
        return "\n".join(lines)

    def site_states(self, step: Step) -> dict[int, str]:
        return radar_sites.states(step.frame.header.sites, step.start) if step.frame else {}

    def close(self) -> None:
        self._closed = True
        self._drop_player()


def of(recipe: Recipe, player: Player | None = None) -> Playback:
    """Return the recipe's playback, which lives until `close`. `player` is one that is already open for it."""
    if recipe.key not in _playbacks:
        _playbacks[recipe.key] = Playback(recipe, player)
    return _playbacks[recipe.key]


def by_key(key: str) -> Playback | None:
    return _playbacks.get(key)


def any_open() -> bool:
    return bool(_playbacks)


def close(key: str) -> None:
    if found := _playbacks.pop(key, None):
        found.close()


def close_all() -> None:
    for key in list(_playbacks):
        close(key)
