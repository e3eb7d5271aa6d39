"""Heavy-rain statistics as a PDF: for each place the chart, the table, and what limits them."""

from __future__ import annotations

from functools import partial

from qgis.core import QgsPrintLayout, QgsProject

from ..core.base.i18n import duration, number, tr
from ..core.base.progress import Monitor
from ..core.model import provenance
from ..core.questions.report_summary import short
from ..core.questions.statistics import Depth, PlaceStatistics, Statistics, own_estimate
from .charts import paint_statistics
from .sheet import BOTTOM, LEFT, TOP, WIDTH, add_sheet, print_pdf, sign, table_height, temporary_layout, text_height

MOST_PLACES = 50


def _cell(depth: Depth) -> str:
    kostra = f" ({number(depth.kostra_mm, 1)})" if depth.kostra_mm is not None else ""
    return number(depth.mm, 1) + kostra


def _table(depths: list[Depth]) -> list[list[str]]:
    by_duration: dict[int, list[Depth]] = {}
    for depth in depths:
        by_duration.setdefault(depth.minutes, []).append(depth)
    titles = [f"T = {number(each.return_period)} a{'*' * each.extrapolated}" for each in by_duration[depths[0].minutes]]
    return [[tr("Duration"), *titles], *([duration(minutes), *map(_cell, row)] for minutes, row in by_duration.items())]


def _notes(found: Statistics, own: PlaceStatistics) -> list[str]:
    key = [tr("Depths in mm; T is the return period in years.")]
    brackets = tr("In brackets: synthetic design depths.") if found.design_note else tr("In brackets: KOSTRA-DWD-2020.")
    if any(depth.kostra_mm is not None for depth in own.depths):
        key.append(brackets)
    if any(depth.extrapolated for depth in own.depths):
        key.append(tr("* extrapolated."))
    method = tr(
        "Method: annual maxima of sliding sums, scaled over all durations and fitted with one GEV, after DWA-A 531 "
        "(2025). The range of 95 % comes from 100 fits to years drawn at random."
    )
    return [" ".join(key), *own.remarks, method, provenance.meaning(found.timeline.kind)]


def _add_place(layout: QgsPrintLayout, found: Statistics, own: PlaceStatistics) -> None:
    kind = found.timeline.kind
    sheets = [add_sheet(layout)]
    rows = _table(own.depths)
    years = tr("{count} years from {first} to {last}", count=len(own.used), first=own.used[0], last=own.used[-1])
    y = TOP
    for text, points, bold in (
        (tr("Heavy-rain statistics"), 18, True),
        (short(own.place.id, 70), 12, True),
        (f"{kind.title}  ·  {years}", 9, False),
        (own_estimate(kind, own.place.is_area), 10, True),
    ):
        y = sheets[0].label(text, LEFT, y, WIDTH, points, bold) + 0.5
    height = min(BOTTOM - y - table_height(rows) - 20, 105)
    design = tr("synthetic design depths") if found.design_note else "KOSTRA"
    paint = partial(paint_statistics, depths=own.depths, design=design)
    sheets[0].chart(paint, (LEFT, y + 2, WIDTH, height), "statistics")
    y = sheets[0].table(rows, [], LEFT, y + height + 5, min(WIDTH, 26.0 * len(rows[0]))) + 2
    for text in _notes(found, own):
        if y + text_height(text, WIDTH, 8.5) > BOTTOM:
            sheets.append(add_sheet(layout))
            y = TOP
        y = sheets[-1].label(text, LEFT, y, WIDTH, 8.5) + 1
    sign(sheets, kind, found.design_note)


def publish(found: Statistics, name: str, path: str, monitor: Monitor) -> None:
    """Write the PDF to a path that errors call `name`. Call it in the GUI's thread."""
    if len(found.places) > MOST_PLACES:
        monitor.warn(tr("The charts show the first {count} places. The table has all.", count=MOST_PLACES))
    scratch = QgsProject()
    with temporary_layout(scratch) as layout:
        places = found.places[:MOST_PLACES]
        for count, own in enumerate(places):
            monitor.check(count / (len(places) + 1))
            _add_place(layout, found, own)
        print_pdf(layout, path, name)
        monitor.check(1)
