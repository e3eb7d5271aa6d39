"""The heavy-rain report as a print layout of two A4 pages."""

from __future__ import annotations

import os
import re
import tempfile
import textwrap
from functools import partial

from qgis.core import (
    Qgis,
    QgsFillSymbol,
    QgsLayoutExporter,
    QgsLayoutItemPage,
    QgsLayoutItemShape,
    QgsMapLayer,
    QgsPrintLayout,
    QgsProject,
)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtGui import QColor, QDesktopServices

from ..core.base.errors import RadklimError
from ..core.base.files import free_name, incomplete, replacing
from ..core.base.i18n import tr
from ..core.model import provenance
from ..core.model.places import Place
from ..core.questions import report_text
from ..core.questions.report_facts import ReportFacts
from ..host.features import geometry_of
from ..host.signals import inert, notices
from ..layers import styles
from .charts import HyetographChart, paint_depth_duration
from .maps import map_layers, place_map
from .sheet import Sheet, text_height

_LEFT, _WIDTH, _BOTTOM = 18.0, 176.0, 281.0
_LONGEST_NAME = 160


def _is_whole_pdf(path: str) -> bool:
    with open(path, "rb") as file:
        data = file.read()
    table = re.search(rb"startxref\s+(\d+)\s+%%EOF\s*$", data[-100:])
    return bool(table and data.startswith(b"xref", int(table[1])))


class ReportLayout:
    def __init__(self, facts: ReportFacts, background: QgsMapLayer | None) -> None:
        self._facts, self._geometry, self._background = facts, geometry_of(facts.place), background
        # Broken into pieces that fit a line, even if it has no blanks.
        self._name = " ".join(textwrap.wrap(facts.name, 45))
        self._name = self._name if len(self._name) <= _LONGEST_NAME else self._name[:_LONGEST_NAME] + "…"

    def publish(self, path: str, project: QgsProject | None) -> None:
        """Writes the PDF. With a project, the layout and its layers are added to that."""
        if project:
            layers = map_layers(
                self._facts, self._geometry, free_name(os.path.splitext(path)[0] + "-map"), bool(self._background)
            )
            self._keep(self._export(path, project, layers), project, layers)
        else:
            with tempfile.TemporaryDirectory(prefix="radklim-") as folder:
                scratch = QgsProject()
                layers = map_layers(self._facts, self._geometry, folder, bool(self._background))
                scratch.addMapLayers(layers)
                try:
                    sip.delete(self._export(path, scratch, layers))
                finally:
                    scratch.clear()  # closes the files
        text = tr("The report is written: {file}", file=os.path.basename(path))
        show = partial(QDesktopServices.openUrl, QUrl.fromLocalFile(path))
        notices.offer.emit(text, Qgis.MessageLevel.Success, tr("Open PDF"), show)

    def _keep(self, layout: QgsPrintLayout, project: QgsProject, layers: list[QgsMapLayer]) -> None:
        manager, title = project.layoutManager(), inert(f"{tr('Heavy-rain report')} {self._name[:60]}".strip())
        names = (title + (f" ({count})" if count > 1 else "") for count in range(1, 10**6))
        layout.setName(next(name for name in names if not manager.layoutByName(name)))
        project.addMapLayers(layers, False)
        group = project.layerTreeRoot().addGroup(layout.name())
        for layer in layers:
            group.addLayer(layer)
        group.setItemVisibilityChecked(False)
        group.setExpanded(False)
        manager.addLayout(layout)

    def _export(self, path: str, project: QgsProject, layers: list[QgsMapLayer]) -> QgsPrintLayout:
        layout = QgsPrintLayout(project)
        for _ in range(2):
            page = QgsLayoutItemPage(layout)
            page.setPageSize("A4", QgsLayoutItemPage.Orientation.Portrait)
            layout.pageCollection().addPage(page)
        self._first_page(Sheet(layout, 0), layers)
        self._second_page(Sheet(layout, 1))
        for index in range(2):
            footer = f"{provenance.citation(self._facts.timeline.kind)}  ·  {tr('Page {page} of 2', page=index + 1)}"
            Sheet(layout, index).label(footer, _LEFT, _BOTTOM + 4, _WIDTH, 7)
        layout.undoStack().stack().clear()
        options = QgsLayoutExporter.PdfExportSettings()
        options.textRenderFormat, options.appendGeoreference = Qgis.TextRenderFormat.AlwaysText, False
        options.exportMetadata, options.dpi = False, 200
        with replacing(path) as temporary:
            if QgsLayoutExporter(layout).exportToPdf(temporary, options) != QgsLayoutExporter.ExportResult.Success:
                raise RadklimError("The PDF cannot be written.").about(path)
            if not _is_whole_pdf(temporary):
                raise incomplete(path)
        return layout

    def _first_page(self, page: Sheet, layers: list[QgsMapLayer]) -> None:
        facts, timeline = self._facts, self._facts.timeline
        centre = self._geometry.centroid().asPoint()
        y = page.label(tr("Heavy-rain report"), _LEFT, 14, _WIDTH, 18, True)
        y = page.label(self._name, _LEFT, y, _WIDTH, 12, True) if self._name else y
        heading = [
            facts.zone.span(timeline.start, timeline.end),
            timeline.kind.title,
            Place.at(centre.x(), centre.y()).id,
        ]
        y = self._verdict(page, page.label("  ·  ".join(heading), _LEFT, y, _WIDTH, 9) + 2)
        y = page.label(tr("Rain in the whole period"), _LEFT, y + 3, _WIDTH, 10, True)
        y = place_map(page, facts, layers, self._background, (_LEFT + 5, y + 1, 88, 88)) + 4
        found, data = facts.governing, facts.series
        marked = (
            (data.index(found.start), data.index(found.end - 1) + 1)
            if found and found.mm and found.start and found.end
            else None
        )
        title = tr("Course of the rain (times in {zone})", zone=facts.zone.name)
        y = page.label(
            title + (tr(", yellow: governing duration") if marked else ""),
            _LEFT,
            y + 2,
            _WIDTH,
            10,
            True,
        )
        height = (_BOTTOM - y - 8) / 2
        chart = HyetographChart(data, facts.zone, 0, len(data), marked)
        page.chart(partial(chart.paint, ink=QColor("black")), (_LEFT, y, _WIDTH, height), "hyetograph")
        y = page.label(
            tr("Largest sums against KOSTRA-DWD-2020 (T: return period in years)"),
            _LEFT,
            y + height + 2,
            _WIDTH,
            10,
            True,
        )
        page.chart(partial(paint_depth_duration, findings=facts.findings), (_LEFT, y, _WIDTH, height), "depth-duration")

    def _verdict(self, page: Sheet, y: float) -> float:
        title, text = report_text.headline(self._facts)
        height = text_height(title, _WIDTH - 10, 12, True) + text_height(text, _WIDTH - 10, 9.5) + 5
        found = self._facts.governing
        accent = (
            styles.sri_colour(found.verdict.sri).name() if found and found.verdict and found.verdict.sri else "#9aa3ad"
        )
        for colour, width in (("#f1f4f8", _WIDTH), (accent, 3)):
            box = QgsLayoutItemShape(page.layout)
            box.setSymbol(QgsFillSymbol.createSimple({"color": colour, "outline_style": "no"}))
            page.place(box, (_LEFT, y, width, height))
        page.label(text, _LEFT + 6, page.label(title, _LEFT + 6, y + 2.5, _WIDTH - 10, 12, True), _WIDTH - 10, 9.5)
        return y + height

    def _second_page(self, page: Sheet) -> None:
        facts = self._facts
        y = page.label(tr("Largest sums and their rarity"), _LEFT, 14, _WIDTH, 12, True)
        bold = [index for index, found in enumerate(facts.findings, 1) if found.governing and found.mm]
        y = page.table(report_text.table(facts), bold, _LEFT, y + 1, _WIDTH) + 1
        sections = report_text.sections(facts)
        fitting = (
            p
            for p in (9, 8.5, 8, 7.5, 7)
            if y + sum(text_height(text, _WIDTH, p) + 8 for _, text in sections) < _BOTTOM
        )
        points = next(fitting, 6)
        for title, text in sections:
            y = page.label(text, _LEFT, page.label(title, _LEFT, y + 3, _WIDTH, 10, True), _WIDTH, points)
