"""A copy of a SWMM model that runs, and in which each subcatchment has its own gauge on our rain."""

from __future__ import annotations

import os
import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ..base.errors import RadklimError
from ..base.i18n import some, tr
from ..base.progress import Monitor
from ..formats import typed_text
from ..model.places import Place
from ..model.series import Series, SeriesSet
from . import swmm, swmm_period
from .series_export import Export
from .swmm_text import ModelText, as_path

#: Files of earlier results, which the engine would use in place of the rain.
_STALE = (b"RUNOFF", b"RAINFALL", b"RDII")
#: For each section that names files to read, the position of the word FILE, which the name follows.
_FILE_AT = {"RAINGAGES": 4, "TIMESERIES": 1, "TEMPERATURE": 0, "BACKDROP": 0}
_ABSOLUTE = re.compile(rb"[A-Za-z]:|[\\/]")
_AREA = 3
#: In hectares or acres, more than the earth has.
_LARGEST_AREA = 1e12
_STATION = 6
_LID_REPORT = 8


def _relative(path: str, folder: str) -> str:
    with suppress(ValueError):  # on another drive
        return os.path.relpath(path, folder)
    return os.path.abspath(path)


class Model:
    """Use `match`, `with_mean` and `connect` in this order, and then take `text`."""

    def __init__(self, path: str) -> None:
        self.path = path
        self.text = ModelText(path)
        self._subcatchments = {number: words for number, words in self.text.entries("SUBCATCHMENTS") if len(words) > 1}
        if not self._subcatchments:
            raise RadklimError("It is no SWMM model with a section [SUBCATCHMENTS].").about(path)
        try:
            self._names = {line: typed_text.decode(words[0]) for line, words in self._subcatchments.items()}
        except RadklimError as error:
            raise error.about(path) from None
        #: For each subcatchment's line, the number of its place.
        self._matched: dict[int, int] = {}
        self._other_uses = list(self._find_other_uses())

    def _find_other_uses(self) -> Iterator[tuple[int, int]]:
        """Yield line and word wherever a hydrograph or a control rule names a gauge."""
        yield from ((number, 1) for number, words in self.text.entries("HYDROGRAPHS") if len(words) == 2)
        for number, words in self.text.entries("CONTROLS"):
            yield from ((number, index + 1) for index, word in enumerate(words[1:-2], 1) if word.upper() == b"GAGE")

    def match(self, places: Sequence[Place]) -> None:
        """Find for each subcatchment the place of its name, in any letter case. Raise if none has one."""

        def key(name: str) -> str:
            return unicodedata.normalize("NFC", name).upper().replace(" ", "_")

        ids = [place.id for place in places]
        known = {key(name): index for index, name in enumerate(ids)} | {name: index for index, name in enumerate(ids)}
        found = {line: known.get(name, known.get(key(name))) for line, name in self._names.items()}
        self._matched = {line: place for line, place in found.items() if place is not None}
        if not self._matched:
            raise RadklimError(
                "No place has the name of a subcatchment. The places are {places}; the model has {names}. "
                "Choose the field that holds those names.",
                places=some(ids, 3),
                names=some(list(self._names.values()), 3),
            ).about(self.path)

    def _gauges_on_files(self) -> Iterator[tuple[int, list[bytes], bool]]:
        """Yield line and words of each old gauge that reads a file, and whether a subcatchment keeps it."""
        kept = {words[1].upper() for line, words in self._subcatchments.items() if line not in self._matched}
        for number, words in self.text.entries("RAINGAGES"):
            if len(words) > _STATION and words[_FILE_AT["RAINGAGES"]].upper() == b"FILE":
                yield number, words, words[0].upper() in kept

    def taken_ids(self) -> list[str]:
        """Return the stations that stay in use. The engine allows each in one file only."""
        return sorted({words[_STATION].decode("latin-1") for _, words, kept in self._gauges_on_files() if kept})

    def _area_in(self, line: int) -> float:
        with suppress(IndexError, ValueError):
            if 0 <= (area := float(self._subcatchments[line][_AREA])) < _LARGEST_AREA:
                return area
        raise RadklimError("Line {line} states no area.", line=line + 1).about(self.path)

    def with_mean(self, found: SeriesSet) -> SeriesSet:
        """Return the series, and after them the subcatchments' mean by area if the model needs that."""
        if not self._other_uses:
            return found
        weights = np.zeros(len(found.places))
        for line, place in self._matched.items():
            weights[place] += self._area_in(line)
        if not weights.any():
            weights[list(self._matched.values())] = 1

        def read(place: int, first: int, stop: int) -> Series:
            if place < len(weights):
                return found.read(place, first, stop)
            counts = np.zeros(stop - first)
            coverage = np.zeros(stop - first)
            for index in np.flatnonzero(weights).tolist():
                series = found.read(index, first, stop)
                counts += series.counts * (series.coverage > 0) * weights[index] / weights.sum()
                coverage = np.maximum(coverage, series.coverage)
            return replace(series, counts=counts, coverage=coverage)

        return replace(found, places=[*found.places, Place("Mean", np.zeros((0, 2)))], read=read)

    def _retire_old_rain(self) -> None:
        """Switch off whatever would keep the new rain from being used, or stop the engine."""
        retired = set()
        for number, words, kept in self._gauges_on_files():
            if not kept:
                self.text.switch_off(number)
                retired.add(words[0].upper())
        for number, words in self.text.entries("SYMBOLS"):
            if words[0].upper() in retired:
                self.text.switch_off(number)
        for number, words in self.text.entries("FILES"):
            if len(words) > 1 and words[0].upper() == b"USE" and words[1].upper() in _STALE:
                self.text.switch_off(number)
        for number, words in self.text.entries("OPTIONS"):
            if [word.upper() for word in words] == [b"IGNORE_RAINFALL", b"YES"]:
                self.text.set_word(number, 1, b"NO")

    def _move_files(self, folder: str) -> None:
        """Let the copy in this folder read the original's files, and never write over what the original saves."""
        way = _relative(os.path.dirname(os.path.abspath(self.path)), folder)

        def read_there(number: int, index: int, name: bytes) -> None:
            if way != os.curdir and name and not _ABSOLUTE.match(name):
                self.text.set_word(number, index, b'"' + as_path(way + os.sep) + name + b'"')

        def write_here(number: int, index: int, name: bytes) -> None:
            stem, suffix = os.path.splitext(re.split(rb"[\\/]", name)[-1])
            self.text.set_word(number, index, b'"' + stem + b"_radar" + suffix + b'"')

        for section, index in _FILE_AT.items():
            for number, words in self.text.entries(section):
                if len(words) > index + 1 and words[index].upper() == b"FILE":
                    read_there(number, index + 1, words[index + 1])
        for number, words in self.text.entries("FILES"):
            if len(words) > 2:
                (write_here if words[0].upper() == b"SAVE" else read_there)(number, 2, words[2])
        for number, words in self.text.entries("LID_USAGE"):
            if len(words) > _LID_REPORT and words[_LID_REPORT] != b"*":
                write_here(number, _LID_REPORT, words[_LID_REPORT])

    def connect(self, export: Export, copy: str, monitor: Monitor) -> None:
        """Change the text into the model for the path `copy`, and name to the monitor what does not fit."""
        folder = os.path.dirname(os.path.abspath(copy))
        self._retire_old_rain()
        self._move_files(folder)
        taken = {words[0].decode("latin-1").upper() for _, words in self.text.entries("RAINGAGES")}
        uses = {(line, 1): place for line, place in self._matched.items()}
        uses.update(dict.fromkeys(self._other_uses, len(export.ids) - 1))
        gauges = {}
        for (line, word), place in uses.items():
            names = (f"Radar{number or ''}_{export.ids[place]}" for number in range(len(taken) + 1))
            gauges[place] = next(name for name in names if name.upper() not in taken)
            self.text.set_word(line, word, gauges[place].encode())
        file = _relative(export.path, folder)
        lines = [swmm.gauge_line(export, place, gauge, file) for place, gauge in gauges.items()]
        lines += [f"; {comment}" for comment in export.comments(list(gauges))]
        self.text.add("RAINGAGES", list(map(as_path, lines)))
        if left := [name for line, name in self._names.items() if line not in self._matched]:
            text = tr("These subcatchments have no place of their name, and keep their gauge: {names}.")
            monitor.warn(text.format(names=some(left, 50)))
        if unused := [place.id for number, place in enumerate(export.series.places) if number not in gauges]:
            monitor.warn(tr("These places are no subcatchments of the model: {names}.", names=some(unused, 50)))

    def misfit(self, export: Export) -> str:
        """Say how the simulation's period fails to hold the rain; nothing if it holds it."""
        timeline = export.series.timeline
        simulated = swmm_period.simulated(self.text)
        start = export.zone.wall(timeline.start)
        end = export.zone.wall(timeline.end)
        if simulated and simulated[0] <= start and end <= simulated[1]:
            return ""
        span = export.zone.span(timeline.start, timeline.end)
        if simulated and (simulated[1] <= start or end <= simulated[0]):
            return tr("The model's simulation period misses the rain, {span}.", span=span)
        return tr("The model's simulation period does not hold all of the rain, {span}.", span=span)
