"""Writing series in any of the listed formats, with a text file that says what the format itself cannot."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import NamedTuple, TextIO

import numpy as np

from ..base.errors import RadklimError
from ..base.files import Staging, safe_name
from ..base.i18n import tr
from ..base.progress import Monitor
from ..model import provenance
from ..model.series import Series, SeriesSet
from ..model.timeline import stretches
from ..model.times import Zone
from .formats import Format
from .text_values import runs, station_ids


class Writer(NamedTuple):
    """The code of one format."""

    #: Writes those of the export's places that have these numbers.
    write: Callable[[TextIO, Export, Sequence[int]], None]
    #: Returns lines for the text file beside it.
    notes: Callable[[Export], list[str]] = lambda _: []


@dataclass
class Export:
    series: SeriesSet
    path: str
    format: Format
    zone: Zone
    monitor: Monitor
    #: Whether a stamp is the end of its interval, in formats that allow either.
    stamp_end: bool = False
    #: Whether each row of a CSV file names its run.
    with_run: bool = False

    @cached_property
    def ids(self) -> list[str]:
        """Each place's id as the format can hold it."""
        names = [place.id for place in self.series.places]
        return station_ids(names, self.format.id_length) if self.format.id_length else names

    @property
    def minutes(self) -> int:
        """The length of a row."""
        return self.series.stride * self.series.timeline.axis.step

    @cached_property
    def _at_end(self) -> bool:
        return self.stamp_end and not self.format.stamps_start

    def parts(self, place: int) -> Iterator[Series]:
        timeline = self.series.timeline
        for part in self.series.parts(place):
            self.monitor.check((place + (part.first - timeline.first) / timeline.count) / len(self.ids))
            yield part

    def rows(self, place: int) -> Iterator[tuple[int, int, float, float]]:
        """Yield start, end, mm (NaN where missing) and coverage."""
        for part in self.parts(place):
            yield from zip(part.starts.tolist(), part.ends.tolist(), part.values().tolist(), part.coverage.tolist())

    def run_title(self, german: bool) -> list[str]:
        return ["Lauf" if german else "run"] * self.with_run

    def run_column(self, part: Series) -> list[np.ndarray]:
        return [runs(self.series.timeline.kind, part)] if self.with_run else []

    def stamp(self, start: int, end: int) -> datetime:
        """Return the time on the wall clock that stands for this interval."""
        return self.zone.wall(end if self._at_end else start)

    def _gaps(self, place: int) -> Iterator[str]:
        for part in self.series.parts(place):
            self.monitor.check()
            missing = np.isnan(part.values())
            for label, mask in ((tr("missing"), missing), (tr("incomplete"), ~missing & (part.coverage < 1 - 1e-9))):
                for low, high in stretches(mask):
                    yield f"{self.zone.span(*part.span(low, high))}: {label}"

    def _write_notes(self, file: TextIO, more: list[str]) -> bool:
        """Write source, zone, stamping, ids and gaps. Tell whether there are gaps."""
        timeline = self.series.timeline
        lines = [provenance.citation(timeline.kind), timeline.summary(self.zone)]
        lines.append(
            tr("Values are mm in {minutes} min. Time zone: {zone}.", minutes=self.minutes, zone=self.zone.name)
        )
        if self.format.id_length:
            at_end, at_start = tr("A stamp is the end of its interval."), tr("A stamp is the start of its interval.")
            lines.append(at_end if self._at_end else at_start)
        file.writelines(line + "\r\n" for line in lines + timeline.warnings)
        gaps = False
        for index, (place, station) in enumerate(zip(self.series.places, self.ids)):
            file.write(f"\r\n{station}" + (f" = {place.id}" if station != place.id else "") + "\r\n")
            for gap in self._gaps(index):
                gaps = True
                file.write(f"  {gap}\r\n")
        if more:
            file.writelines(f"{line}\r\n" for line in ["", *more])
        return gaps

    def _files(self) -> dict[str, Sequence[int]]:
        """Return each file's path with the places that it holds."""
        if not self.format.file_for_each_place or len(self.ids) == 1:
            return {self.path: range(len(self.ids))}
        stem, suffix = os.path.splitext(self.path)
        return {f"{stem}_{safe_name(station + suffix)}": [place] for place, station in enumerate(self.ids)}

    def write(self, writer: Writer, staging: Staging) -> list[str]:
        """Write all files, and return their paths with that of the notes last."""
        timeline, notes = self.series.timeline, f"{self.path}.txt"
        if self.format.id_length and any(timeline.start < time <= timeline.end for time in self.zone.changes):
            raise RadklimError(
                "The clocks change within the period, which this format cannot express. Choose MEZ or UTC."
            )

        def create(target: str, encoding: str) -> TextIO:
            return open(staging.path_for(target), "w", encoding=encoding, errors="replace", newline="")

        for path, places in self._files().items():
            with create(path, self.format.encoding) as file:
                writer.write(file, self, places)
        with create(notes, "utf-8-sig") as file:
            gaps = self._write_notes(file, writer.notes(self))
        for place, station in zip(self.series.places, self.ids):
            if place.id != station:
                self.monitor.warn(tr("The id “{name}” is written as {station}.", name=place.id, station=station))
        if gaps and self.format.gaps_are_dry:
            self.monitor.warn(
                tr("The series has gaps, and SWMM takes them for dry. They are listed in {file}.", file=notes)
            )
        elif gaps:
            self.monitor.warn(tr("The series has gaps. They are listed in {file}.", file=notes))
        return [*self._files(), notes]
