"""Algorithms that give the rain of each step at points and over catchments: series and export."""

from __future__ import annotations

import os
from collections.abc import Iterator
from itertools import repeat
from typing import TYPE_CHECKING, Any

from qgis.core import QgsProcessingParameterFileDestination

from ..core.base.i18n import later, tr
from . import parameters
from .base import PERIOD_HELP, Algorithm

if TYPE_CHECKING:
    from ..core.analysis import place_means
    from ..core.model.timeline import Timeline
    from .run import Run

PLACES_HELP = later(
    "A point gets the value of its cell. A polygon gets the mean over its area with data, weighted by each cell's "
    "exact share of the ground. Features that are empty, invalid or off the grid are named in the log and left out."
)
_READING = 0.7


def _definitions() -> list[Any]:
    return [*parameters.question(), *parameters.places(), parameters.step(), parameters.min_coverage()]


def _read(run: Run) -> tuple[place_means.Series, Timeline, int]:
    """Also how many steps make a row."""
    from ..core.analysis.place_means import Series
    from ..core.reading.one_pass import Layout

    locations, minutes = run.locations(), run.value("STEP", "Int") if run.given("STEP") else 0

    def make(layout: Layout) -> Series:
        layout.axis.multiple(minutes or layout.axis.step)
        return Series(layout, locations.footprints(layout))

    reducer, timeline = run.reduce(make, _READING)
    return reducer, timeline, minutes // timeline.axis.step or 1


class Series(Algorithm):
    key, section, title = "series", "amount", later("Series for points and catchments")
    manual = (
        later("Gives a row for each feature and step: start and end in UTC, mm (empty where missing) and coverage."),
        PLACES_HELP,
        PERIOD_HELP,
    )

    def definitions(self) -> list[Any]:
        return [*_definitions(), parameters.table(tr("Series"))]

    def work(self, run: Run) -> None:
        from .tables import Table

        table = Table(run, "id:text start:time end:time mm:real coverage:real")
        reducer, timeline, steps = _read(run)

        def rows() -> Iterator[tuple[Any, ...]]:
            for feature, footprint in enumerate(reducer.footprints):
                run.monitor.part(_READING, 1).check(feature / len(reducer.footprints))
                for part in reducer.values(feature, timeline, steps, run.min_coverage):
                    columns = part.starts, part.ends, part.mm, part.coverage
                    yield from zip(repeat(footprint.id), *(column.tolist() for column in columns))

        show = run.presenter(timeline)
        run.on_loading(table.write(rows()), show.title(tr("Series")), show.plain)


class Export(Algorithm):
    key, section, title = "export", "amount", later("Export series for Excel, SWMM, UVF or ZRXP")
    manual = (
        later(
            "Writes the series in the chosen time zone. A text file beside it states the zone, the stamping, changed "
            "ids and every gap. SWMM has no code for a gap and takes it for dry: read that file."
        ),
        PLACES_HELP,
        PERIOD_HELP,
    )

    def definitions(self) -> list[Any]:
        formats = {
            "auto": tr("By the file's suffix"),
            "csv": "CSV",
            "csv_de": tr("CSV for German Excel"),
            "swmm": "SWMM",
            "uvf": "UVF",
            "zrxp": "ZRXP",
        }
        stamps = {"start": tr("Start of the interval"), "end": tr("End of the interval")}
        files = f"CSV (*.csv);;SWMM (*.dat);;UVF (*.uvf);;ZRXP (*.zrx);;{tr('All files')} (*.*)"
        return [
            *_definitions(),
            parameters.choice("FORMAT", tr("Format"), formats),
            parameters.advanced(parameters.choice("STAMP", tr("Time stamp in UVF and ZRXP"), stamps)),
            QgsProcessingParameterFileDestination("OUTPUT", tr("File"), files),
        ]

    def work(self, run: Run) -> None:
        from ..core.exports import series_files

        path = run.checked(run.value("OUTPUT", "FileOutput"))
        chosen, stamp_end = series_files.format_of(path, run.choice("FORMAT")), run.choice("STAMP") == "end"
        reducer, timeline, steps = _read(run)
        monitor = run.monitor.part(_READING, 1)
        written = series_files.Export(
            reducer, timeline, chosen, run.zone, monitor, steps, run.min_coverage, stamp_end
        ).write(path)
        run.results["OUTPUT"] = written[0]
        run.monitor.info(tr("Files written to {folder}: {count}.", folder=os.path.dirname(path), count=len(written)))
