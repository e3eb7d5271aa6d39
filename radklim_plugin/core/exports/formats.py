"""The list of formats for series. A new format is a module, a line here, and its entry in `writers.py`.

QGIS reads this list at its start, so it imports none of the modules.
"""

from __future__ import annotations

import os
from typing import NamedTuple

from ..base.errors import RadklimError
from ..base.i18n import later


class Format(NamedTuple):
    key: str
    title: str
    #: The first is offered in the file dialog.
    suffixes: tuple[str, ...] = ()
    #: Set for a model's format, whose ids are short ASCII words and whose times have no zone.
    id_length: int = 0
    encoding: str = "ascii"
    file_for_each_place: bool = False
    #: Its readers take a stamp for the start, so users have no choice.
    stamps_start: bool = False
    #: Its readers take a step that is left out for dry.
    gaps_are_dry: bool = False
    #: The only steps that it has, in minutes; empty if any will do.
    steps: tuple[int, ...] = ()

    def check_step(self, minutes: int, of_the_input: int = 5) -> None:
        """The advice names only multiples of the input's step."""
        if self.steps and minutes not in self.steps:
            raise RadklimError(
                "{format} has no step of {minutes} min. Choose one of these as the step: {steps} min.",
                format=self.title,
                minutes=minutes,
                steps=", ".join(str(step) for step in self.steps if step % of_the_input == 0),
            ).mended_by("STEP")


#: For each step that MD has, the values in a line.
MD_VALUES = {1: 12, 2: 10, 3: 10, 5: 12, 10: 12, 15: 12, 20: 12, 30: 12, 60: 12, 120: 12, 720: 2, 1440: 10}
FORMATS = (
    Format("csv", "CSV", (".csv",), encoding="utf-8"),
    Format("csv_de", later("CSV for German Excel"), encoding="utf-8-sig"),
    Format("csv_wide", later("CSV with a column for each place"), encoding="utf-8"),
    Format("csv_wide_de", later("CSV with a column for each place, for German Excel"), encoding="utf-8-sig"),
    Format("swmm", "SWMM", (".dat",), 40, stamps_start=True, gaps_are_dry=True),
    Format("uvf", "UVF", (".uvf",), 15, file_for_each_place=True),
    Format(
        "md",
        "MD (HYSTEM-EXTRAN)",
        (".md", ".reg"),
        30,
        file_for_each_place=True,
        stamps_start=True,
        steps=tuple(MD_VALUES),
    ),
    Format("zrxp", "ZRXP", (".zrx", ".zrxp"), 40),
)


def suffix_of(key: str) -> str:
    """Return the usual suffix of a format's files."""
    return next((entry.suffixes[0] for entry in FORMATS if entry.key == key and entry.suffixes), ".csv")


def format_of(path: str, key: str) -> Format:
    """Return the format with this key, or for "auto" the one that the path's suffix names."""
    suffix = os.path.splitext(path)[1].lower()
    if suffix in (".xlsx", ".xls", ".ods"):
        raise RadklimError("An export is a text file. For a spreadsheet, let the name end in .csv.").about(path)
    for candidate in FORMATS:
        if candidate.key == key or (key == "auto" and suffix in candidate.suffixes):
            return candidate
    unknown = RadklimError(
        "The suffix names no format. Use .csv, .dat (SWMM), .uvf, .zrx, .md or .reg, or choose a format."
    )
    raise unknown.about(path)
