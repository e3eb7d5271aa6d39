"""The design rain of each site as one A4 page, in black and grey."""

from __future__ import annotations

from datetime import datetime
from functools import partial

import numpy as np
from qgis.core import QgsPrintLayout, QgsProject
from qgis.PyQt.QtCore import QPointF, QRectF, Qt
from qgis.PyQt.QtGui import QColor, QPainter, QPen, QPolygonF

from ..core.base.i18n import language, speaking, tr
from ..core.base.progress import Monitor
from ..core.formats.kostra import synthetic_note
from ..core.formats.kostra_grid import ROW_FACTOR, SIDE, position
from ..core.model.timeline import stretches
from ..core.questions import design_text
from ..core.questions.design_rain import DesignRain, Site
from ..core.questions.report_summary import short
from .charts import paint_design_curves
from .sheet import BOTTOM, LEFT, TOP, WIDTH, add_sheet, print_pdf, temporary_layout

#: What a PDF and a page hold.
MOST_SITES, MOST_DURATIONS, MOST_YEARS = 200, 22, 9
_MAP_WIDTH, _MAP_HEIGHT = 76.0, 42.0
_CENTRED = int(Qt.AlignmentFlag.AlignCenter)


def _paint_overview(painter: QPainter, rect: QRectF, cells: np.ndarray, site: Site) -> None:
    """Draw all cells that have values, which make up Germany, and a ring at the site."""
    rows, columns = np.divmod(cells, ROW_FACTOR)
    size = min(rect.width() / (np.ptp(columns) + 1), rect.height() / (np.ptp(rows) + 1))
    corner = rect.topLeft() - QPointF(columns.min() * size, rows.min() * size)
    known = np.zeros((SIDE, SIDE), bool)
    known[rows, columns] = True
    for row, line in enumerate(known):
        for low, high in stretches(line):
            strip = QRectF(low * size, row * size, (high - low) * size, size + 0.3)
            painter.fillRect(strip.translated(corner), QColor("#c8c8c8"))
    row, column = divmod(int(site.cells[0]), ROW_FACTOR)
    painter.setPen(QPen(QColor("black"), 2))
    painter.drawEllipse(corner + QPointF((column + 0.5) * size, (row + 0.5) * size), 5, 5)


def _paint_cells(painter: QPainter, rect: QRectF, site: Site) -> None:
    """Draw the site on KOSTRA's grid, with its own cells shaded."""
    rows, columns = np.divmod(site.cells, ROW_FACTOR)
    count = int(max(np.ptp(rows), np.ptp(columns))) + 3
    size = rect.width() / count
    north = int(rows.min()) - 1
    west = int(columns.min()) - 1
    own = set(site.cells.tolist())
    painter.setPen(QPen(QColor("#606060"), 0.6))
    for row, column in np.ndindex(count, count):
        cell = ROW_FACTOR * (north + row) + west + column
        box = QRectF(column * size, row * size, size, size)
        box.translate(rect.topLeft())
        if cell in own:
            painter.fillRect(box, QColor("#dcdcdc"))
        if cell in own or count < 20:
            painter.drawRect(box)
        if count == 3:
            painter.drawText(box.adjusted(0, 0, 0, -0.7 * size), _CENTRED, f"{cell:06d}")

    def drawn(angles: np.ndarray) -> list[QPointF]:
        return [rect.topLeft() + QPointF((x - west) * size, (y - north) * size) for x, y in zip(*position(*angles.T))]

    painter.setPen(QPen(QColor("black"), 2))
    for rings in site.place.polygons:
        painter.drawPolygon(QPolygonF(drawn(rings[0][:: len(rings[0]) // 2000 + 1])))
    painter.setBrush(QColor("black"))
    for point in drawn(site.place.points) if site.place.points is not None else ():
        painter.drawEllipse(point, 3.5, 3.5)


def _paint_map(painter: QPainter, rect: QRectF, found: DesignRain, site: Site) -> None:
    side = rect.height() - 2
    overview = QRectF(rect.left() + 6, rect.top() + 6, rect.width() - side - 16, side - 12)
    _paint_overview(painter, overview, next(iter(found.tables.values())).cells, site)
    _paint_cells(painter, QRectF(rect.right() - side - 1, rect.top() + 1, side, side), site)


def _rows(found: DesignRain, site: Site) -> list[list[str]]:
    """Return depth, yield and tolerance in one table."""
    titles, *depths = design_text.cells(found, site, "mm")
    yields, tolerances = (design_text.cells(found, site, quantity)[1:] for quantity in ("litres", "tolerance"))
    rows = [[titles[0], *(f"T = {title}\nhN | rN" for title in titles[1:]), "±%"]]
    for mm, litres, tolerance in zip(depths, yields, tolerances):
        ends = dict.fromkeys([tolerance[1], tolerance[-1]])
        rows.append([mm[0], *map(" | ".join, zip(mm[1:], litres[1:])), "–".join(ends)])
    return rows


def _add_site(layout: QgsPrintLayout, found: DesignRain, site: Site, name: str) -> None:
    sheet = add_sheet(layout)
    left = WIDTH - _MAP_WIDTH - 4
    synthetic = synthetic_note(found.tables)
    y = sheet.label(tr("Design rain"), LEFT, TOP, left, 18, True)
    y = sheet.label(short(name, 42), LEFT, y, left, 11, True) if name else y
    for line in design_text.location(found, site):
        y = sheet.label(line, LEFT, y, left, 8.5)
    for index, figure in enumerate(design_text.key_figures(found, site)):
        sheet.label(figure, LEFT + index % 2 * left / 2, max(y + 2, TOP + 31) + index // 2 * 5.5, left / 2, 9, True)
    map_left = LEFT + WIDTH - _MAP_WIDTH
    sheet.chart(partial(_paint_map, found=found, site=site), (map_left, TOP, _MAP_WIDTH, _MAP_HEIGHT), "map")
    caption = tr("The site in the tables' area, and on their grid of 5 km (EPSG:3035)")
    y = sheet.label(caption, map_left, TOP + _MAP_HEIGHT + 1.5, _MAP_WIDTH, 6.5)
    y = sheet.table(_rows(found, site), [], LEFT, y + 3, min(WIDTH, 18 + 30.0 * len(found.years))) + 1
    key = tr(
        "hN: depth in mm. rN: yield in l/(s·ha). ±%: tolerance from the first to the last return period; it is not "
        "added. T: return period in years. r(D,T): the yield of D minutes."
    )
    marked = any(found.is_interpolated(minutes, years) for minutes in found.durations for years in found.years)
    y = sheet.label(f"{key} {tr('* interpolated.')}" if marked else key, LEFT, y, WIDTH, 7.5) + 3
    curves = partial(paint_design_curves, durations=found.durations, years=found.years, values=found.of(site).mm)
    sheet.chart(partial(curves, unit="mm"), (LEFT, y, WIDTH, min(BOTTOM - y, 100)), "curves")
    today = datetime.now().astimezone().strftime("%d.%m.%Y" if language() == "de" else "%Y-%m-%d")
    sheet.label(f"{found.source}  ·  {today}", LEFT, BOTTOM + 4, WIDTH, 7.5)
    if synthetic:
        sheet.label(synthetic, LEFT, 7, WIDTH, 10, True)


def publish(found: DesignRain, names: list[str], spoken: str, file: str, path: str, monitor: Monitor) -> None:
    """Write the PDF to a path that errors call `file`. Call it in the GUI's thread."""
    scratch = QgsProject()
    with temporary_layout(scratch) as layout:
        for count, (site, name) in enumerate(zip(found.sites, names)):
            monitor.check(count / (len(names) + 1))
            with speaking(spoken):
                _add_site(layout, found, site, name)
        print_pdf(layout, path, file)
        monitor.check(1)
