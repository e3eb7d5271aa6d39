"""The heavy-rain report as a print layout: the answer on page 1, then the places, then the evidence."""

from __future__ import annotations

import configparser
import os
import shutil
import textwrap
from functools import partial

from qgis.core import (
    QgsFillSymbol,
    QgsLayoutItemShape,
    QgsMapLayer,
    QgsPrintLayout,
    QgsProject,
)
from qgis.PyQt import sip
from qgis.PyQt.QtGui import QColor

from ..core.base.files import free_name
from ..core.base.i18n import tr
from ..core.base.progress import Monitor
from ..core.base.spill import scratch_folder
from ..core.formats.kostra import synthetic_note
from ..core.model.places import Place
from ..core.questions import report_summary, report_text
from ..core.questions.report_facts import ReportFacts
from ..core.questions.report_summary import place_name, short
from ..host.open_files import close_released_files, scratch_project
from ..host.translation import PLUGIN_FOLDER
from ..layers import styles
from .charts import HyetographChart, paint_depth_duration
from .maps import map_layers, place_map
from .sheet import (
    BOTTOM,
    LEFT,
    TOP,
    WIDTH,
    Sheet,
    add_sheet,
    keep_layout,
    print_pdf,
    sign,
    table_height,
    temporary_layout,
    text_height,
)

_ROWS_ON_A_PAGE = 48
#: At most, and one more for the time that printing takes.
_OTHER_PAGES = 6


def _version() -> str:
    metadata = configparser.ConfigParser(interpolation=None)
    metadata.read(PLUGIN_FOLDER / "metadata.txt", "utf-8")
    return metadata["general"]["version"]


class ReportLayout:
    """Use it in the GUI's thread. The monitor is checked before each page."""

    def __init__(self, facts: ReportFacts, background: QgsMapLayer | None, monitor: Monitor) -> None:
        self._facts = facts
        self._background = background
        self._monitor = monitor
        # Broken into pieces that fit a line, even if it has no blanks.
        self._name = short(" ".join(textwrap.wrap(facts.subject.name, 45)), 160)
        self._sheets: list[Sheet] = []
        self._y = TOP

    def publish(self, name: str, path: str, project: QgsProject | None) -> None:
        """Write the PDF `name` to a temporary path. With a project, the layout and its layers are added to that."""
        if project is None:
            with (
                scratch_folder() as folder,
                scratch_project() as scratch,
            ):
                layers = scratch.addMapLayers(map_layers(self._facts, folder, bool(self._background)))
                sip.delete(self._export(name, path, scratch, layers))
            return
        folder = free_name(os.path.splitext(os.path.abspath(name))[0] + "-map")
        layers = []
        try:
            layers = map_layers(self._facts, folder, bool(self._background))
            layout = self._export(name, path, project, layers)
        except BaseException:
            for layer in layers:
                sip.delete(layer)
            close_released_files()
            shutil.rmtree(folder, ignore_errors=True)
            raise
        self._keep(layout, project, layers)

    def publish_certificate(self, name: str, path: str, project: QgsProject, details: str) -> None:
        """Write the short report on one place, with its own fields. It has no map, and names no other place."""
        with temporary_layout(project) as layout:
            self._layout = layout
            self._answer(tr("Heavy-rain certificate"), details)
            self._hyetograph(48)
            self._neighbours()
            self._gauge()
            self._sections(report_text.sections(self._facts, _version())[2:])
            sign(self._sheets, self._facts.timeline.kind, synthetic_note(self._facts.worst.judged.standard.tables))
            print_pdf(layout, path, name)

    def _keep(self, layout: QgsPrintLayout, project: QgsProject, layers: list[QgsMapLayer]) -> None:
        keep_layout(layout, f"{tr('Heavy-rain report')} {self._name[:60]}".strip())
        project.addMapLayers(layers, False)
        group = project.layerTreeRoot().addGroup(layout.name())
        for layer in layers:
            group.addLayer(layer)
        group.setItemVisibilityChecked(False)
        group.setExpanded(False)

    def _export(self, name: str, path: str, project: QgsProject, layers: list[QgsMapLayer]) -> QgsPrintLayout:
        self._layout = layout = QgsPrintLayout(project)
        layout.undoStack().blockCommands(True)
        try:
            self._fill(layers)
            print_pdf(layout, path, name)
            self._monitor.check(1)
        except BaseException:
            sip.delete(layout)
            raise
        layout.undoStack().blockCommands(False)
        return layout

    def _fill(self, layers: list[QgsMapLayer]) -> None:
        facts, listed = self._facts, self._facts.subject.lists_places
        self._answer(tr("Heavy-rain report"))
        if is_large := listed or facts.subject.town is not None:
            self._heading(tr("Heavy-rain index of each radar cell"), 90)
            box = LEFT + 5, self._y + 1, WIDTH - 5, BOTTOM - self._y - 44
            key, self._y = (LEFT + 4, BOTTOM - 38, WIDTH - 4, 40.0), BOTTOM
        else:
            side = min(max(BOTTOM - self._y - 122, 60), 88)
            self._heading(tr("Heavy-rain index of each radar cell"), side)
            box, self._y = (LEFT + 5, self._y + 1, side, side), self._y + side + 5
            key = LEFT + side + 8, box[1] - 2, WIDTH - side - 8, side + 2
        place_map(self._page, facts, layers, self._background, box, key)
        if listed:
            self._places()
        if is_large:
            self._new_page()
            self._text(tr("The evidence for {place}", place=place_name(facts, facts.worst)), 12, True)
        self._charts(62 if is_large else max((BOTTOM - self._y - 18) / 2, 36))
        self._evidence()
        sign(self._sheets, facts.timeline.kind, synthetic_note(facts.worst.judged.standard.tables))

    @property
    def _page(self) -> Sheet:
        return self._sheets[-1]

    def _new_page(self) -> None:
        self._monitor.check(len(self._sheets) / (len(self._facts.entries) / _ROWS_ON_A_PAGE + _OTHER_PAGES))
        self._sheets.append(add_sheet(self._layout))
        self._y = TOP

    def _text(self, text: str, points: float, bold: bool = False) -> None:
        self._y = self._page.label(text, LEFT, self._y, WIDTH, points, bold)

    def _heading(self, text: str, room: float) -> None:
        """Begin a section, on a new page unless so many millimetres are left for its body."""
        self._y += 2.5
        if self._y + 5 + room > BOTTOM + 1:
            self._new_page()
        self._text(text, 10, True)

    def _answer(self, title: str, details: str = "") -> None:
        facts = self._facts
        timeline = self._facts.timeline
        summary = report_summary.summary(self._facts)
        self._new_page()
        self._text(title, 18, True)
        if self._name:
            self._text(self._name, 12, True)
        if details:
            self._text(details, 9)
        heading = [facts.rain.zone.span(timeline.start, timeline.end), timeline.kind.title]
        if not (facts.subject.lists_places or facts.area):
            heading.append(Place.at(*facts.worst.place.first_point).id)
        self._text("  ·  ".join(heading), 9)
        top, width, indent = self._y + 2, WIDTH - 9, 24
        height = text_height(summary.title, width, 13, True) + 5
        height += sum(text_height(text, width - indent, 9.5) + 1 for _, text in summary.lines)
        for colour, size in (
            ("#f1f4f8", WIDTH),
            (styles.sri_colour(summary.sri).name() if summary.sri else "#9aa3ad", 3),
        ):
            box = QgsLayoutItemShape(self._layout)
            box.setSymbol(QgsFillSymbol.createSimple({"color": colour, "outline_style": "no"}))
            self._page.place(box, (LEFT, top, size, height))
        y = self._page.label(summary.title, LEFT + 6, top + 2.5, width, 13, True)
        for word, text in summary.lines:
            self._page.label(word, LEFT + 6, y + 1, indent, 9.5, True)
            y = self._page.label(text, LEFT + 6 + indent, y + 1, width - indent, 9.5)
        self._y = top + height

    def _places(self) -> None:
        titles, *rows = report_text.place_table(self._facts)
        worst = next((index for index, entry in enumerate(self._facts.entries) if entry is self._facts.worst), -1)
        for first in range(0, len(rows), _ROWS_ON_A_PAGE):
            self._new_page()
            self._text(tr("The places, each with its governing duration"), 12, True)
            part = rows[first : first + _ROWS_ON_A_PAGE]
            bold = [worst - first + 1] if worst >= first else []
            self._y = self._page.table([titles, *part], bold, LEFT, self._y + 1, WIDTH, left=[1]) + 2
            self._text(report_text.table_key(), 7)

    def _hyetograph(self, height: float) -> None:
        facts = self._facts
        found = self._facts.worst.judged.governing
        data = self._facts.series
        marked = data.rows_of(found.start, found.end) if found and found.start and found.end else None
        title = tr("Course of the rain (times in {zone})", zone=facts.rain.zone.name)
        self._heading(title + (tr(", yellow: governing duration") if marked else ""), height)
        chart = HyetographChart(
            data, facts.rain.zone, 0, len(data), marked, facts.gauge.record if facts.gauge else None
        )
        self._page.chart(partial(chart.paint, ink=QColor("black")), (LEFT, self._y, WIDTH, height), "hyetograph")
        self._y += height

    def _charts(self, height: float) -> None:
        facts = self._facts
        self._hyetograph(height)
        if synthetic_note(facts.worst.judged.standard.tables):
            self._heading(tr("Largest sums against synthetic design depths (T: return period in years)"), height)
        else:
            self._heading(tr("Largest sums against KOSTRA-DWD-2020 (T: return period in years)"), height)
        years = facts.subject.design_years(facts.worst.place) or 100
        paint = partial(paint_depth_duration, findings=facts.worst.judged.findings, design_years=years)
        self._page.chart(paint, (LEFT, self._y, WIDTH, height), "depth-duration")
        self._y += height

    def _evidence(self) -> None:
        facts, rows = self._facts, report_text.duration_table(self._facts)
        if len(self._sheets) == 1:
            self._new_page()
        self._heading(tr("Largest sums and their rarity"), table_height(rows) + 5)
        bold = [index for index, found in enumerate(facts.worst.judged.findings, 1) if found.governing]
        self._y = self._page.table(rows, bold, LEFT, self._y + 1, WIDTH) + 1.5
        self._text(report_text.table_key(), 7)
        if top := self._neighbours():
            x = LEFT + 92
            self._page.label(tr("Rain before the event"), x, top - 4.7, WIDTH - 92, 10, True)
            self._page.label(report_text.antecedent(facts), x, top, WIDTH - 92, 8)
        self._gauge()
        self._sections(report_text.sections(facts, _version()))

    def _neighbours(self) -> float | None:
        """Return the table's upper edge, if there is one."""
        if not self._facts.neighbours:
            return None
        self._heading(tr("The 3 × 3 cells, governing duration"), 26)
        top = self._y
        self._y = self._page.table(report_text.neighbour_table(self._facts), [], LEFT, top + 1, 70)
        return top

    def _gauge(self) -> None:
        facts = self._facts
        if facts.gauge:
            self._heading(
                tr("Largest sums of the radar and of the gauge “{name}”", name=short(facts.gauge.record.id, 40)), 32
            )
            for remark in facts.gauge.remarks():
                self._text(remark, 8, True)
            if len((both := report_text.gauge_table(facts, facts.gauge))[0]) > 1:
                self._y = self._page.table(both, [], LEFT, self._y + 1, min(WIDTH, 16 * len(both[0]))) + 1.5
            self._text(report_text.gauge_text(facts, facts.gauge), 8)

    def _sections(self, sections: list[tuple[str, str]]) -> None:
        heights = {p: sum(text_height(text, WIDTH, p) + 7.5 for _, text in sections) for p in (8.5, 8, 7.5, 7, 6.5, 6)}
        fitting = [points for points, height in heights.items() if self._y + height < BOTTOM]
        points = fitting[0] if fitting and (fitting[0] >= 7.5 or not self._facts.subject.lists_places) else 8.5
        for title, text in sections:
            self._heading(title, text_height(text, WIDTH, points))
            self._text(text, points)
