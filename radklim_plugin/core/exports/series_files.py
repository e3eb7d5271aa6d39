"""Rain series as files for spreadsheets and for hydraulic and hydrological models."""

from __future__ import annotations

import csv
import math
import os
import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from typing import TextIO

import numpy as np

from ..analysis.place_means import Series
from ..base.errors import RadklimError
from ..base.files import replacing, safe_name
from ..base.i18n import tr
from ..base.progress import Monitor
from ..model import provenance, times
from ..model.series import Hyetograph
from ..model.timeline import Timeline
from ..model.timeline import runs as true_runs
from ..model.times import Zone

_SUFFIXES = {".csv": "csv", ".dat": "swmm", ".uvf": "uvf", ".zrx": "zrxp", ".zrxp": "zrxp"}
_ID_LENGTHS = {"swmm": 40, "uvf": 15, "zrxp": 40}
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "Ä": "Ae", "Ö": "Oe", "Ü": "Ue", "ß": "ss"})


def format_of(path: str, chosen: str) -> str:
    suffix = os.path.splitext(path)[1].lower()
    if suffix in (".xlsx", ".xls", ".ods"):
        raise RadklimError("An export is a text file. For a spreadsheet, let the name end in .csv.").about(path)
    if found := _SUFFIXES.get(suffix) if chosen == "auto" else chosen:
        return found
    raise RadklimError("The suffix names no format. Use .csv, .dat (SWMM), .uvf or .zrx, or choose a format.").about(
        path
    )


def spreadsheet_text(text: str) -> str:
    """A spreadsheet would run text that looks like a formula."""
    return "'" + text if re.match(r"\s*[=+\-@]|[\t\r]", text) and not re.fullmatch(r"-?\d+(\.\d+)?", text) else text


def station_ids(names: Sequence[str], length: int) -> list[str]:
    """ASCII without blanks, and unique in any letter case. A name that already is all that stays as it is."""
    cleaned = []
    for name in names:
        text = unicodedata.normalize("NFKD", unicodedata.normalize("NFC", name).translate(_UMLAUTS))
        cleaned.append(re.sub(r"[^A-Za-z0-9_.-]+", "_", text.encode("ascii", "ignore").decode())[:length] or "_")
    reserved = {name.lower() for name, clean in zip(names, cleaned) if name == clean}
    taken: set[str] = set()
    ids = []
    for name, clean in zip(names, cleaned):
        candidate, number = clean, 1
        while candidate.lower() in taken or (candidate != name and candidate.lower() in reserved):
            number += 1
            candidate = f"{clean[: length - len(str(number)) - 1]}_{number}"
        taken.add(candidate.lower())
        ids.append(candidate)
    return ids


def decimal(value: float, comma: bool = False) -> str:
    """Up to five decimals, and empty for NaN."""
    text = "" if math.isnan(value) else f"{value:.5f}".rstrip("0").rstrip(".")
    return text.replace(".", ",") if comma else text


def offset_time(time: int, zone: Zone) -> str:
    offset = zone.offset(time)
    return f"{zone.wall(time):%Y-%m-%dT%H:%M}:00" + (f"+{offset // 60:02d}:00" if offset else "Z")


def _times(start: int, end: int, zone: Zone, german: bool) -> list[str]:
    if not german:
        return [offset_time(start, zone), offset_time(end, zone)]
    # Both in the zone that the row names, also where the clocks change.
    return [*(f"{times.moment(time + zone.offset(start)):%d.%m.%Y %H:%M}" for time in (start, end)), zone.label(start)]


def write_hyetograph(
    file: TextIO,
    data: Hyetograph,
    steps: range,
    zone: Zone,
    delimiter: str,
    german: bool,
    monitor: Monitor | None = None,
) -> None:
    writer, credit = csv.writer(file, delimiter=delimiter), provenance.credit(data.kind)
    titles = "Beginn Ende Zeitzone {} Hinweis Quelle" if german else "start end {} note source"
    writer.writerow(titles.format(data.kind.unit).split())
    for index in steps:
        if monitor and not index % 1000:
            monitor.check((index - steps.start) / len(steps))
        value = float(data.values[index])
        notes = [tr("not yet read") if data.unread[index] else tr("missing")] if math.isnan(value) else []
        notes += [tr("Clutter")] * bool(data.clutter[index])
        writer.writerow(
            [*_times(*data.span(index, index + 1), zone, german), decimal(value, german), " ".join(notes), credit]
        )
        credit = ""


@dataclass
class Export:
    series: Series
    timeline: Timeline
    format: str
    zone: Zone
    monitor: Monitor
    #: Input steps to a row.
    steps: int = 1
    min_coverage: float = 90
    #: For UVF and ZRXP. SWMM always stamps the start, and CSV has both.
    stamp_end: bool = False

    def _rows(self, feature: int) -> Iterator[tuple[int, int, float, float]]:
        done, total = feature * self.timeline.count, len(self.series.footprints) * self.timeline.count
        for part in self.series.values(feature, self.timeline, self.steps, self.min_coverage):
            self.monitor.check(done / total)
            done += len(part.mm) * self.steps
            yield from zip(part.starts.tolist(), part.ends.tolist(), part.mm.tolist(), part.coverage.tolist())

    def _stamp(self, start: int, end: int, pattern: str) -> str:
        return self.zone.wall(end if self.stamp_end and self.format != "swmm" else start).strftime(pattern)

    def _csv(self, file: TextIO) -> None:
        german, zone = self.format == "csv_de", self.zone
        writer = csv.writer(file, delimiter=";" if german else ",")
        # Excel takes a file that begins with "ID" for another format.
        titles = (
            "Kennung Beginn Ende Zeitzone Niederschlag_mm Abdeckung Quelle"
            if german
            else "id start end mm coverage source"
        )
        writer.writerow(titles.split())
        credit = provenance.credit(self.timeline.kind)
        for feature, footprint in enumerate(self.series.footprints):
            name = spreadsheet_text(footprint.id)
            for start, end, mm, coverage in self._rows(feature):
                times = _times(start, end, zone, german)
                writer.writerow([name, *times, decimal(mm, german), decimal(coverage, german), credit])
                credit = ""

    def _swmm(self, file: TextIO, feature: int, station: str) -> None:
        for start, end, mm, _ in self._rows(feature):
            if not math.isnan(mm):
                file.write(f"{station} {self._stamp(start, end, '%Y %m %d %H %M')} {decimal(mm)}\r\n")

    def _uvf(self, file: TextIO, feature: int, station: str) -> None:
        axis, first = self.timeline.axis, self.timeline.first
        last = first + (self.timeline.count - 1) // self.steps * self.steps
        ends = [self._stamp(axis.start(slot), axis.end(slot + self.steps - 1), "%Y%m%d%H%M") for slot in (first, last)]
        file.write(f"*Z\r\n{'Niederschlag':15}{'mm':15}{ends[0][:2]}00 {ends[1][:2]}00\r\n")
        file.write(f"{station:15}{0:<10}{0:<10}{0:<10}\r\n{ends[0][2:]}{ends[1][2:]}\r\n")
        for start, end, mm, _ in self._rows(feature):
            file.write(f"{self._stamp(start, end, '%y%m%d%H%M')}{decimal(mm)[:9] or '-777':>10}\r\n")

    def _zrxp(self, file: TextIO, feature: int, station: str) -> None:
        hours = self.zone.offset(self.timeline.start) // 60
        file.write(f"#ZRXPVERSION3014.03|*|ZRXPCREATORradklim|*|TZUTC{f'+{hours}' if hours else ''}|*|\r\n")
        file.write(
            f"#SANR{feature + 1}|*|SNAME{station}|*|CNAMEN|*|CUNITmm|*|RINVAL-777.0|*|LAYOUT(timestamp,value)|*|\r\n"
        )
        for start, end, mm, _ in self._rows(feature):
            file.write(f"{self._stamp(start, end, '%Y%m%d%H%M%S')} {decimal(mm) or '-777.0'}\r\n")

    def _gaps(self, feature: int) -> Iterator[str]:
        for part in self.series.values(feature, self.timeline, self.steps, self.min_coverage):
            self.monitor.check()
            missing = np.isnan(part.mm)
            for label, mask in ((tr("missing"), missing), (tr("incomplete"), ~missing & (part.coverage < 1 - 1e-9))):
                for low, high in true_runs(mask):
                    yield f"{self.zone.span(int(part.starts[low]), int(part.ends[high - 1]))}: {label}"

    def _notes(self, file: TextIO, path: str, stations: list[str]) -> bool:
        """What the format itself cannot say. Tells whether there are gaps."""
        step, kind = self.steps * self.timeline.axis.step, self.timeline.kind
        lines = [provenance.citation(kind), self.timeline.summary(self.zone)]
        lines.append(tr("Values are mm in {minutes} min. Time zone: {zone}.", minutes=step, zone=self.zone.name))
        if self.format in _ID_LENGTHS:
            at_end = self.stamp_end and self.format != "swmm"
            lines.append(
                tr("A stamp is the end of its interval.") if at_end else tr("A stamp is the start of its interval.")
            )
        file.writelines(line + "\r\n" for line in lines + self.timeline.warnings)
        gaps = False
        for feature, (footprint, station) in enumerate(zip(self.series.footprints, stations)):
            file.write(f"\r\n{station}" + (f" = {footprint.id}" if station != footprint.id else "") + "\r\n")
            if self.format == "swmm":
                gauge = f"RG{feature + 1} VOLUME {step // 60}:{step % 60:02d} 1.0"
                file.write(f'  [RAINGAGES] {gauge} FILE "{os.path.basename(path)}" {station} MM\r\n')
            for gap in self._gaps(feature):
                gaps = True
                file.write(f"  {gap}\r\n")
        return gaps

    def write(self, path: str) -> list[str]:
        """Gives the files written, the notes last. UVF holds one place, so several get a file each."""
        names = [footprint.id for footprint in self.series.footprints]
        stations = station_ids(names, _ID_LENGTHS[self.format]) if self.format in _ID_LENGTHS else names
        changes = [time for time in self.zone.changes if self.timeline.start < time <= self.timeline.end]
        if changes and self.format in _ID_LENGTHS:
            raise RadklimError(
                "The clocks change within the period, which this format cannot express. Choose MEZ or UTC."
            )
        stem, suffix = os.path.splitext(path)
        paths: list[str] = []
        with ExitStack() as renames:

            def create(target: str, encoding: str) -> TextIO:
                paths.append(target)
                return open(
                    renames.enter_context(replacing(target)), "w", encoding=encoding, errors="replace", newline=""
                )

            if self.format == "uvf" and len(names) > 1:
                for feature, station in enumerate(stations):
                    with create(f"{stem}_{safe_name(station + suffix)}", "ascii") as file:
                        self._uvf(file, feature, station)
            elif self.format in _ID_LENGTHS:
                with create(path, "ascii") as file:
                    for feature, station in enumerate(stations):
                        {"swmm": self._swmm, "uvf": self._uvf, "zrxp": self._zrxp}[self.format](file, feature, station)
            else:
                with create(path, "utf-8-sig" if self.format == "csv_de" else "utf-8") as file:
                    self._csv(file)
            with create(f"{path}.txt", "utf-8-sig") as file:
                gaps = self._notes(file, path, stations)
        for name, station in zip(names, stations):
            if name != station:
                self.monitor.warn(tr("The id “{name}” is written as {station}.", name=name, station=station))
        if gaps and self.format == "swmm":
            self.monitor.warn(
                tr("The series has gaps, and SWMM takes them for dry. They are listed in {file}.", file=paths[-1])
            )
        elif gaps:
            self.monitor.warn(tr("The series has gaps. They are listed in {file}.", file=paths[-1]))
        return paths
