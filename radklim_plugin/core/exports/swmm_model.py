"""A copy of a SWMM model in which each subcatchment has its own gauge on our rain. All else stays byte for byte."""

from __future__ import annotations

import os
import re
import sys
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime, timedelta, timezone
from pathlib import Path

from ..base.errors import RadklimError, from_os
from ..base.i18n import some, tr
from ..base.progress import Monitor
from ..formats import typed_text
from . import swmm
from .series_export import Export

_SECTION = re.compile(r"\s*\[(\w+)")
#: A subcatchment's name, the blanks after it, and its gauge.
_SUBCATCHMENT = re.compile(rb'\s*("[^"]*"|[^ \t;]+)[ \t]+("[^"]*"|[^ \t;\r\n]+)')


class Model:
    def __init__(self, path: str) -> None:
        self.path = path
        try:
            if not os.path.isfile(path):
                raise FileNotFoundError
            data = Path(path).read_bytes()
        except OSError as error:
            raise from_os(error, path) from None
        self._lines, self._newline = data.splitlines(keepends=True), b"\r\n" if b"\r\n" in data else b"\n"
        #: For each section, the numbers of its lines that are no comments; its title comes first.
        self._sections: dict[str, list[int]] = {}
        section: list[int] = []
        for number, line in enumerate(self._lines):
            if title := _SECTION.match(typed_text.glance(line)):
                section = self._sections.setdefault(title[1].upper()[:8], [])
            if line.partition(b";")[0].strip() and not (title and section):
                section.append(number)
        found = {number: _SUBCATCHMENT.match(self._lines[number]) for number in self._entries("SUBCATCH")}
        self._subcatchments = {number: match for number, match in found.items() if match}
        if not self._subcatchments:
            raise RadklimError("It is no SWMM model with a section [SUBCATCHMENTS].").about(path)
        try:
            self._names = {line: typed_text.decode(match[1].strip(b'"')) for line, match in self._subcatchments.items()}
        except RadklimError as error:
            raise error.about(path) from None

    def _entries(self, section: str) -> list[int]:
        return self._sections.get(section, [])[1:]

    def match(self, ids: Sequence[str]) -> dict[int, int]:
        """Return for each subcatchment's line the place of its name, in any letter case. Raise if there is none."""

        def key(name: str) -> str:
            return unicodedata.normalize("NFC", name).upper().replace(" ", "_")

        places = {key(name): index for index, name in enumerate(ids)} | {name: index for index, name in enumerate(ids)}
        found = {line: places.get(name, places.get(key(name))) for line, name in self._names.items()}
        if not (matched := {line: place for line, place in found.items() if place is not None}):
            raise RadklimError(
                "No place has the name of a subcatchment. The places are {places}; the model has {names}. "
                "Choose the field that holds those names.",
                places=some(ids, 3),
                names=some(list(self._names.values()), 3),
            ).about(self.path)
        return matched

    def _simulated(self) -> tuple[datetime, datetime] | None:
        words = [
            self._lines[number].partition(b";")[0].decode("latin-1").split() for number in self._entries("OPTIONS")
        ]
        options = {line[0].upper(): line[1] for line in words if len(line) > 1}

        def moment(side: str) -> datetime:
            month, day, year = map(int, re.split(r"[/-]", options[f"{side}_DATE"]))
            clock = map(float, options.get(f"{side}_TIME", "0").split(":"))
            return datetime(year, month, day, tzinfo=timezone.utc) + timedelta(
                hours=sum(part / 60**n for n, part in enumerate(clock))
            )

        try:
            return moment("START"), moment("END")
        except (KeyError, ValueError):
            return None

    def _check_period(self, export: Export, monitor: Monitor) -> None:
        timeline, simulated = export.series.timeline, self._simulated()
        start, end = export.zone.wall(timeline.start), export.zone.wall(timeline.end)
        if simulated and simulated[0] <= start and end <= simulated[1]:
            return
        misses = simulated and (simulated[1] <= start or end <= simulated[0])
        text = (
            tr("The model's simulation period misses the rain, {span}. Set these in its options: {options}")
            if misses
            else tr(
                "The model's simulation period does not hold all of the rain, {span}. These options would: {options}"
            )
        )
        options = (
            f"START_DATE {start:%m/%d/%Y}, START_TIME {start:%H:%M}, END_DATE {end:%m/%d/%Y}, END_TIME {end:%H:%M}"
        )
        options += f", REPORT_START_DATE {start:%m/%d/%Y}, REPORT_START_TIME {start:%H:%M}"
        monitor.warn(text.format(span=export.zone.span(timeline.start, timeline.end), options=options))

    def connected(self, export: Export, copy: str, monitor: Monitor) -> bytes:
        """Return the model for the path `copy`, and name to the monitor what does not fit."""
        ids = [place.id for place in export.series.places]
        matched, lines, gauges = self.match(ids), list(self._lines), {}
        taken = {lines[number].split()[0].strip(b'"').decode("latin-1").upper() for number in self._entries("RAINGAGE")}
        for line, place in matched.items():
            names = (f"Radar{number or ''}_{export.ids[place]}" for number in range(len(taken) + 1))
            gauges[place] = next(name for name in names if name.upper() not in taken)
            low, high = self._subcatchments[line].span(2)
            lines[line] = lines[line][:low] + gauges[place].encode() + lines[line][high:]
        file = os.path.abspath(export.path)
        with suppress(ValueError):  # on another drive
            file = os.path.relpath(file, os.path.dirname(os.path.abspath(copy)))
        text = "".join(
            swmm.gauge_line(export, place, gauge, file) + self._newline.decode() for place, gauge in gauges.items()
        )
        # The engine hands the name to the system as it stands.
        added = text.encode("mbcs", "replace") if sys.platform == "win32" else os.fsencode(text)
        if section := self._sections.get("RAINGAGE"):
            lines[section[-1]] += (b"" if lines[section[-1]].endswith(b"\n") else self._newline) + added
        else:
            title = self._sections["SUBCATCH"][0]
            lines[title] = b"[RAINGAGES]" + self._newline + added + self._newline + lines[title]
        if left := [name for line, name in self._names.items() if line not in matched]:
            monitor.warn(
                tr(
                    "These subcatchments have no place of their name, and keep their gauge: {names}.",
                    names=some(left, 50),
                )
            )
        if unused := [name for place, name in enumerate(ids) if place not in gauges]:
            monitor.warn(tr("These places are no subcatchments of the model: {names}.", names=some(unused, 50)))
        self._check_period(export, monitor)
        return b"".join(lines)
