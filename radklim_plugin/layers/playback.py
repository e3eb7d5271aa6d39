"""The player that all layers of one group through time share, from whichever thread draws them."""

from __future__ import annotations

import threading
from contextlib import closing
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from qgis.core import QgsProject
from qgis.PyQt.QtCore import QCoreApplication, QObject, pyqtSignal

from ..core.base.errors import Cancelled, ChangedError, RadklimError
from ..core.base.i18n import later, tr
from ..core.base.progress import SILENT, Monitor
from ..core.model import provenance, radar_sites, times
from ..core.model.frames import Frame
from ..core.model.grids import Grid, Window, grid_of
from ..core.model.timeline import Status
from ..core.model.times import Period, Zone
from ..core.questions.frame_sums import FrameSums
from ..core.questions.inputs import Rain
from ..core.reading.listing import Input
from ..core.reading.player import Player, Step
from ..core.reading.selection import Selection
from ..host.foreign_progress import ForeignProgress
from ..host.signals import tell
from .caption_text import outside_text, unit_text
from .recipes import Recipe, recipe_of

_REASONS = {
    Status.ABSENT: later("No data: this step is absent"),
    Status.DAMAGED: later("No data: this step is damaged"),
    Status.CONFLICT: later("No data: the files for this step contradict each other"),
    Status.EMPTY: later("No data: this step has no values"),
}
_QUICK_STEPS = 24
_playbacks: dict[str, Playback] = {}
#: The start and end of a frame of the Temporal Controller.
Span = tuple[int, int]
#: What the map canvas shows, for whoever draws without a time of its own, such as a plain print layout.
canvas_frame: Span | None = None
#: A month, with the hour that it may gain when the clocks change.
LONGEST_FRAME = 31 * times.DAY + 60


class Request(NamedTuple):
    """What a layer through time shows for a frame."""

    start: int
    end: int
    #: The sum of the steps that end in that time; else the one step in which `start` lies.
    summed: bool

    @property
    def too_long(self) -> bool:
        return self.end - self.start > LONGEST_FRAME and not self.summed


def request_for(recipe: Recipe, frame: Span | None) -> Request:
    start, end = frame or canvas_frame or (recipe.span[2], recipe.span[2] + recipe.step)
    if recipe.unit != "mm":
        return Request(start, start, summed=False)
    if recipe.since is not None and recipe.since <= start < recipe.span[1]:
        end = min(max(end, start + recipe.step), recipe.span[1])
        return Request(recipe.since, end, end - recipe.since > recipe.step)
    return Request(start, end, 2 * recipe.step <= end - start <= LONGEST_FRAME)


def rain_of(recipe: Recipe) -> Rain:
    return Rain(recipe.paths, Selection(Period(*recipe.period), recipe.product, recipe.run), recipe.clutter_missing)


def input_of(recipe: Recipe, monitor: Monitor = SILENT) -> Input:
    return rain_of(recipe).open(monitor)


def step_frame(recipe: Recipe, end: int, monitor: Monitor = SILENT) -> Frame:
    """Return the step or the sum that ends then, read without a layer through time."""
    is_sum = recipe.end is not None and recipe.since is not None
    recipe = replace(recipe, period=recipe.interval if is_sum else (end - 1, end))
    with closing(Player(input_of(recipe, monitor), recipe.clutter_missing)) as player:
        frame = player.step_at(end - 1, monitor).frame
        if is_sum and (axis := player.axis):
            sums = FrameSums(rain_of(recipe), grid_of(*recipe.grid), Window(*recipe.window))
            frame = sums.of(player, axis, range(*map(axis.after, recipe.interval)), monitor).frame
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
        self._sums = FrameSums(rain_of(recipe), self.grid, self.window)
        #: All layers of a picture want the same sum. One thread makes it, and the others wait.
        self._summing = threading.Lock()
        self._last_sum: tuple[Request, int, Step] | None = None
        #: The sum whose progress bar the user has cancelled.
        self._refused: Request | None = None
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

    def step(self, frame: Span | None = None, monitor: Monitor = SILENT) -> Step | None:
        """Wait for the step or the sum that a frame shows, and return it; None if the wait was cancelled."""
        request = request_for(self.recipe, frame)
        if request.too_long or request == self._refused:
            return Step(request.start, request.end, Status.ABSENT)
        try:
            try:
                return self._fitting(self._read(request, monitor))
            except ChangedError as error:
                tell(f"{error} {tr('The layer reads it anew.')}")
                self._drop_player()
                return self._fitting(self._read(request, monitor))
        except Cancelled:
            return None
        except RadklimError as error:
            self._failed = self._player is None
            if not self.recipe.missing_paths():  # those have been named when the project was opened
                self._tell_once(str(error))
        return Step(request.start, request.end, Status.DAMAGED)

    def is_slow(self, frame: Span | None) -> bool:
        """Tell whether a frame shows a sum that is long and not yet made."""
        request = request_for(self.recipe, frame)
        is_long = request.summed and request.end - request.start > _QUICK_STEPS * self.recipe.step
        return is_long and not (self._last_sum and self._last_sum[0] == request)

    def _read(self, request: Request, monitor: Monitor) -> Step:
        with self._opening:
            if not (self._player or self._closed or self._failed):
                found = input_of(self.recipe, Monitor(cancelled=lambda: self._closed or monitor.cancelled()))
                self._adopt(Player(found, self.recipe.clutter_missing, hasty=True))
            player = self._player
        if not player:
            return Step(request.start, request.end, Status.ABSENT)
        return self._sum(player, request, monitor) if request.summed else player.step_at(request.start, monitor)

    def _sum(self, player: Player, request: Request, monitor: Monitor) -> Step:
        while not self._summing.acquire(timeout=0.05):
            monitor.check()
        try:
            if request == self._refused:
                return Step(request.start, request.end, Status.ABSENT)
            if self._last_sum and self._last_sum[1] != player.revision:
                self._sums.forget()
            elif self._last_sum and self._last_sum[0] == request:
                return self._last_sum[2]
            revision = player.revision
            step = self._add_up(player, request, monitor)
            self._last_sum = request, revision, step
            self._refused = None
            return step
        finally:
            self._summing.release()

    def _add_up(self, player: Player, request: Request, monitor: Monitor) -> Step:
        player.wait(monitor)
        if not (axis := player.axis):
            return Step(request.start, request.end, Status.ABSENT)
        slots = range(axis.after(request.start), axis.after(request.end))
        with ForeignProgress(tr("Adding up the frame")) as progress:
            watched = Monitor(
                progress.report, cancelled=lambda: self._closed or progress.cancelled or monitor.cancelled()
            )
            try:
                return self._sums.of(player, axis, slots, watched)
            except Cancelled:
                if progress.cancelled:
                    self._refused = request
                raise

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
        self._last_sum = None
        self._sums.forget()
        self._revision = -1  # so that all layers of the group are drawn again

    def _reason(self, step: Step, frame: Span | None, zone: Zone) -> str:
        """Return why the map shows no rain; nothing if it does."""
        request = request_for(self.recipe, frame)
        start, end = self.recipe.span[:2]
        if self._failed:
            return tr("No data: the files of this layer cannot be read")
        if step.status is Status.ABSENT and not (start < step.end and step.start < end):
            return outside_text(start, end, zone)
        if request.too_long:
            return tr("Not drawn: a frame is added up only if it is at most a month long")
        if request == self._refused:
            return tr("Not drawn: adding up this frame was cancelled")
        if step.status is Status.OK:
            return ""
        if step.count > 1:
            return tr("No result: too few of the frame's steps have data")
        return tr(_REASONS[step.status])

    def caption(self, step: Step, frame: Span | None, zone: Zone) -> str:
        """Return two lines: the time, and then the source or else why there is no rain."""
        kind = self._player.kind if self._player else None
        if step.frame:
            kind = step.frame.header.kind  # across a seam, each step says what it is
            if self._player and step.count > 1:
                kind = replace(self._player.input.selection, period=Period(step.start, step.end)).joint(kind)
        span = zone.span(step.start, step.end)
        if reason := self._reason(step, frame, zone):
            return f"{span}\n{reason}" + (f" · {kind.title}" if kind else "")
        parts = [kind.title if kind else "", unit_text(self.recipe.unit, step.end - step.start)]
        if step.frame and step.frame.incomplete is not None and step.frame.incomplete.any():
            parts.append(tr("striped: incomplete, a lower bound"))
        return f"{span}\n" + " · ".join([*parts, provenance.credit(kind) if kind else ""])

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
