"""Placing ordinary, editable items on a print layout. Lengths are millimetres."""

from __future__ import annotations

import base64
import math
import os
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

from qgis.core import (
    Qgis,
    QgsLayoutExporter,
    QgsLayoutFrame,
    QgsLayoutItemLabel,
    QgsLayoutItemManualTable,
    QgsLayoutItemPage,
    QgsLayoutItemPicture,
    QgsLayoutPoint,
    QgsLayoutSize,
    QgsPrintLayout,
    QgsProject,
    QgsTableCell,
    QgsTextFormat,
)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QBuffer, QRectF, QSize, Qt, QUrl
from qgis.PyQt.QtGui import QColor, QDesktopServices, QFont, QFontMetricsF, QPainter
from qgis.PyQt.QtSvg import QSvgGenerator

from ..core.base.errors import RadklimError
from ..core.base.files import incomplete
from ..core.base.i18n import tr
from ..core.model import provenance
from ..core.model.frames import SYNTHETIC, Kind
from ..host.signals import inert, notices
from ..layers.tree import distinct

#: The text area of a document's page.
LEFT, WIDTH, TOP, BOTTOM = 18.0, 176.0, 14.0, 281.0
_MM_IN_A_POINT = 25.4 / 72
_CHART_DOTS_IN_A_MM = 5

Box = tuple[float, float, float, float]


def _font(bold: bool = False) -> QFont:
    font = QFont("Arial")
    font.setStyleHint(QFont.StyleHint.SansSerif)
    font.setBold(bold)
    return font


def text_format(points: float, bold: bool = False) -> QgsTextFormat:
    text = QgsTextFormat()
    text.setFont(_font(bold))
    text.setForcedBold(bold)
    text.setSize(points)
    text.setColor(QColor("black"))
    return text


def _metrics(bold: bool) -> QFontMetricsF:
    """Of type 100 units high."""
    font = _font(bold)
    font.setPixelSize(100)
    return QFontMetricsF(font)


def text_height(text: str, width: float, points: float, bold: bool = False) -> float:
    metrics, scale = _metrics(bold), 100 / (points * _MM_IN_A_POINT)
    wrapped = metrics.boundingRect(QRectF(0, 0, 0.97 * width * scale, 1e6), int(Qt.TextFlag.TextWordWrap), text)
    return float(math.ceil(wrapped.height() / metrics.lineSpacing() - 0.2) * metrics.lineSpacing() / scale + 0.6)


def _title_lines(rows: Sequence[Sequence[str]]) -> int:
    return 1 + max(title.count("\n") for title in rows[0])


def table_height(rows: Sequence[Sequence[str]]) -> float:
    return 2.5 + 3.5 * _title_lines(rows) + 4.85 * (len(rows) - 1)


class Sheet:
    def __init__(self, layout: QgsPrintLayout, number: int) -> None:
        self.layout, self._number = layout, number

    def place(self, item: Any, box: Box) -> Any:
        if item.scene() is None:
            self.layout.addLayoutItem(item)
        item.attemptResize(QgsLayoutSize(*box[2:]))
        item.attemptMove(QgsLayoutPoint(*box[:2]), page=self._number)
        return item

    def label(
        self, text: str, x: float, y: float, width: float, points: float, bold: bool = False, then: str = ""
    ) -> float:
        """Place a paragraph of plain text, and return the y of its lower edge. `then` is an expression after it."""
        label = QgsLayoutItemLabel(self.layout)
        height = text_height(text, width, points, bold)
        # A label would evaluate [% … %] and $CURRENT_DATE.
        plain = re.sub(r"\[(?=%)|\$(?=CURRENT)", lambda found: f"[%'{found[0]}'%]", text)
        label.setText(f"{plain}[% {then} %]" if then else plain)
        label.setTextFormat(text_format(points, bold))
        label.setHAlign(Qt.AlignmentFlag.AlignLeft)
        label.setVAlign(Qt.AlignmentFlag.AlignTop)
        self.place(label, (x, y, width, height))
        return y + height

    def chart(self, paint: Callable[[QPainter, QRectF], None], box: Box, name: str) -> None:
        """Place what `paint` draws, as an SVG that is embedded in the layout."""
        buffer, svg = QBuffer(), QSvgGenerator()
        size = QSize(round(box[2] * _CHART_DOTS_IN_A_MM), round(box[3] * _CHART_DOTS_IN_A_MM))
        rect = QRectF(0, 0, size.width(), size.height())
        svg.setOutputDevice(buffer)
        svg.setSize(size)
        svg.setViewBox(rect)
        painter, font = QPainter(svg), _font()
        try:
            font.setPixelSize(14)
            painter.setFont(font)
            paint(painter, rect)
        finally:
            painter.end()
        picture = QgsLayoutItemPicture(self.layout)
        picture.setId(name)
        picture.setPicturePath("base64:" + base64.b64encode(bytes(buffer.data())).decode(), Qgis.PictureFormat.SVG)
        self.place(picture, box)

    def table(
        self,
        rows: Sequence[Sequence[str]],
        bold: Sequence[int],
        x: float,
        y: float,
        width: float,
        left: Sequence[int] = (),
    ) -> float:
        """Place a table whose first row holds the titles, and return its lower edge. Columns are centred or `left`."""
        table = QgsLayoutItemManualTable.create(self.layout)
        self.layout.addMultiFrame(table)
        # Each column as wide as its widest line in bold needs, and the type as large as then fits.
        metrics = _metrics(bold=True)
        weights = [max(map(metrics.horizontalAdvance, "\n".join(column).split("\n"))) + 60 for column in zip(*rows)]
        room = width - 1.7 * len(weights)
        points = min(8.0, room / sum(weights) * 100 / _MM_IN_A_POINT)
        contents = [[QgsTableCell(text) for text in row] for row in rows]
        for index, row in enumerate(contents):
            look = text_format(points, index == 0 or index in bold)
            for column, cell in enumerate(row):
                cell.setTextFormat(look)
                cell.setHorizontalAlignment(
                    Qt.AlignmentFlag.AlignLeft if column in left else Qt.AlignmentFlag.AlignHCenter
                )
                if index == 0 or index in bold:
                    cell.setBackgroundColor(QColor("#fff3c4" if index else "#e6ebf2"))
        table.setIncludeTableHeader(False)
        table.setCellMargin(0.8)
        table.setGridStrokeWidth(0.1)
        table.setGridColor(QColor("#9aa3ad"))
        table.setTableContents(contents)
        table.setColumnWidths([room * weight / sum(weights) for weight in weights])
        table.setRowHeights([3.5 * _title_lines(rows), *[3.1] * (len(rows) - 1)])
        frame, height = QgsLayoutFrame(self.layout, table), table_height(rows)
        table.addFrame(frame)
        self.place(frame, (x, y, width, height + 1))
        return y + height


@contextmanager
def temporary_layout(project: QgsProject) -> Iterator[QgsPrintLayout]:
    """Give a layout that is only printed. It records nothing to undo, and is deleted before its project."""
    layout = QgsPrintLayout(project)
    layout.undoStack().blockCommands(True)
    try:
        yield layout
    finally:
        sip.delete(layout)


def add_sheet(layout: QgsPrintLayout, landscape: bool = False) -> Sheet:
    """Add an A4 page."""
    page = QgsLayoutItemPage(layout)
    turned = QgsLayoutItemPage.Orientation
    page.setPageSize("A4", turned.Landscape if landscape else turned.Portrait)
    layout.pageCollection().addPage(page)
    return Sheet(layout, layout.pageCollection().pageCount() - 1)


def sign(sheets: Sequence[Sheet], kind: Kind, warning: str) -> None:
    """Put the source and its number on each page of a document, and above it what is made up."""
    warnings = []
    if kind.run == SYNTHETIC:
        warnings.append(tr("Synthetic data: this rain never fell."))
    if warning:
        warnings.append(warning)
    for count, sheet in enumerate(sheets, 1):
        page = tr("Page {page} of {pages}", page=count, pages=len(sheets))
        sheet.label(f"{provenance.citation(kind)}  ·  {page}", LEFT, BOTTOM + 4, WIDTH, 7)
        if warnings:
            sheet.label(" ".join(warnings), LEFT, 7, WIDTH, 7 if len(warnings) > 1 else 10, True)


def keep_layout(layout: QgsPrintLayout, name: str) -> None:
    """Add a finished layout to its project, under a name that no other has."""
    manager = layout.project().layoutManager()
    layout.setName(distinct(inert(name), [other.name() for other in manager.layouts()]))
    layout.undoStack().stack().clear()
    manager.addLayout(layout)


def _is_whole_pdf(path: str) -> bool:
    with open(path, "rb") as file:
        data = file.read()
    table = re.search(rb"startxref\s+(\d+)\s+%%EOF\s*$", data[-100:])
    return bool(table and data.startswith(b"xref", int(table[1])))


def print_pdf(layout: QgsPrintLayout, path: str, name: str) -> None:
    """Write the layout to a path that errors call `name`. It is read back, since Qt hides a full disk."""
    options = QgsLayoutExporter.PdfExportSettings()
    options.textRenderFormat = Qgis.TextRenderFormat.AlwaysText
    options.appendGeoreference = False
    options.exportMetadata, options.dpi = False, 200
    if QgsLayoutExporter(layout).exportToPdf(path, options) != QgsLayoutExporter.ExportResult.Success:
        raise RadklimError("The PDF cannot be written.").about(name)
    if not _is_whole_pdf(path):
        raise incomplete(name)


def offer_pdf(path: str) -> None:
    text = tr("The report is written: {file}", file=os.path.basename(path))
    show = partial(QDesktopServices.openUrl, QUrl.fromLocalFile(path))
    notices.offer.emit(text, Qgis.MessageLevel.Success, tr("Open PDF"), show)
