"""Writing series in any of the listed formats, with a text file that says what the format itself cannot."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import NamedTuple, TextIO

import numpy as np

from ..analysis import filling
from ..base.errors import RadklimError
from ..base.files import Staging, safe_name
from ..base.i18n import tr
from ..base.progress import Monitor
from ..model import provenance
from ..model.series import Series, SeriesSet
from ..model.timeline import stretches
from ..model.times import Zone
from .formats import Format
from .text_values import ascii_text, runs, station_ids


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
    #: For each place, what has been filled in.
    fills: Sequence[Sequence[filling.Fill]] = ()
    #: Ids that a model uses for other rain.
    taken_ids: Sequence[str] = ()
    #: What speaks against taking the series for rain.
    doubts: Sequence[str] = ()

    @cached_property
    def ids(self) -> list[str]:
        """Each place's id as the format can hold it."""
        names = [place.id for place in self.series.places]
        if not self.format.id_length:
            return names
        return station_ids([*self.taken_ids, *names], self.format.id_length)[len(self.taken_ids) :]

    @cached_property
    def is_filled(self) -> bool:
        return any(self.fills)

    def fills_at(self, place: int) -> Sequence[filling.Fill]:
        return self.fills[place] if place < len(self.fills) else ()

    def comments(self, places: Sequence[int]) -> list[str]:
        """Return in ASCII what a model's file must say of rain that was not measured as it stands."""
        lines = [self.series.timeline.kind.label, *self.doubts]
        if any(map(self.fills_at, places)):
            lines.append(filling.summary(list(map(self.fills_at, places))))
            lines += [f"{self.ids[place]}: {fill.text(self.zone)}" for place in places for fill in self.fills_at(place)]
        return [ascii_text(line) for line in lines if line]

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
        """Return the title of `run_column`, if there is one."""
        if not self.with_run:
            return []
        return ["Lauf" if german else "run"]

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
        lines = [provenance.citation(timeline.kind)]
        if self.series.events:
            lines += [timeline.kind.title, tr("Only these events are written:")]
            for span in self.series.events:
                lines.append(f"  {self.zone.span(timeline.axis.start(span.start), timeline.axis.end(span.stop - 1))}")
        else:
            lines.append(timeline.summary(self.zone))
        if self.is_filled:
            lines.append(filling.summary(self.fills))
        lines.append(
            tr("Values are mm in {minutes} min. Time zone: {zone}.", minutes=self.minutes, zone=self.zone.name)
        )
        if self.format.id_length:
            at_end = tr("A stamp is the end of its interval.")
            at_start = tr("A stamp is the start of its interval.")
            lines.append(at_end if self._at_end else at_start)
        file.writelines(line + "\r\n" for line in [*lines, *timeline.warnings, *self.doubts])
        gaps = False
        for index, (place, station) in enumerate(zip(self.series.places, self.ids)):
            heading = station if station == place.id else f"{station} = {place.id}"
            file.write(f"\r\n{heading}\r\n")
            for gap in self._gaps(index):
                gaps = True
                file.write(f"  {gap}\r\n")
            file.writelines(f"  {fill.text(self.zone)}\r\n" for fill in self.fills_at(index))
        if more:
            file.writelines(f"{line}\r\n" for line in ["", *more])
        return gaps

    def _files(self) -> dict[str, Sequence[int]]:
        """Return each file's path with the places that it holds."""
        if not self.format.file_for_each_place or len(self.ids) == 1:
            return {self.path: range(len(self.ids))}
        stem, suffix = os.path.splitext(self.path)
        return {f"{stem}_{safe_name(station + suffix)}": [place] for place, station in enumerate(self.ids)}

    def check(self) -> None:
        """Raise if the format cannot hold these series."""
        timeline = self.series.timeline
        self.format.check_step(self.minutes, timeline.axis.step)
        if self.format.id_length and any(timeline.start < time <= timeline.end for time in self.zone.changes):
            raise RadklimError(
                "The clocks change within the period, which this format cannot express. Choose MEZ or UTC."
            ).mended_by("TIMEZONE")

    def write(self, writer: Writer, staging: Staging, more_notes: Sequence[str] = ()) -> list[str]:
        """Write all files, and return their paths with that of the notes last."""
        self.check()
        notes = f"{self.path}.txt"

        def create(target: str, encoding: str) -> TextIO:
            return open(staging.path_for(target), "w", encoding=encoding, errors="replace", newline="")

        for path, places in self._files().items():
            with create(path, self.format.encoding) as file:
                writer.write(file, self, places)
        with create(notes, "utf-8-sig") as file:
            gaps = self._write_notes(file, [*writer.notes(self), *more_notes])
        for place, station in zip(self.series.places, self.ids):
            if place.id != station:
                self.monitor.warn(tr("The id “{name}” is written as {station}.", name=place.id, station=station))
        if gaps and self.format.gaps_are_dry:
            self.monitor.warn(
                tr("The series has short gaps in dry weather, or incomplete steps. See {file}.", file=notes)
            )
        elif gaps:
            self.monitor.warn(tr("The series has gaps. They are listed in {file}.", file=notes))
        if self.is_filled:
            self.monitor.warn(f"{filling.summary(self.fills)} {tr('They are listed in {file}.', file=notes)}")
        return [*self._files(), notes]
