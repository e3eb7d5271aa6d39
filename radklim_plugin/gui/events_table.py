"""The result of an event search, as rows to click."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import islice
from typing import Any

from qgis.core import QgsFeature, QgsVariantUtils, QgsVectorLayer
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QTreeWidget, QTreeWidgetItem

from ..core.analysis.rating import years_text
from ..core.base.i18n import duration, number, tr
from ..core.model.times import Zone, parse_time
from ..host.time_zones import from_qt

#: The layer's attribute table has them all.
_MOST_ROWS = 2000
_NUMBERS = (
    *("mm", "peak_mm", "coverage", "lower_bound", "isolated"),
    *("sri", "return_period", "cell_sri", "cell_return_period"),
)


@dataclass
class EventRow:
    place: str
    start: int
    end: int
    peak_start: int


def _minute(value: Any) -> int:
    """CSV files and shapefiles give times back as text."""
    return parse_time(value) if isinstance(value, str) else from_qt(value)


def _number(value: Any) -> float | None:
    """CSV files give numbers and truth values back as text."""
    if QgsVariantUtils.isNull(value) or value == "":
        return None
    return float({"true": 1, "false": 0}.get(value, value))


def _figures(feature: QgsFeature) -> list[str]:
    """Return an event's sum, peak, index, return period and coverage."""
    values = {name: _number(feature[name]) for name in _NUMBERS}
    # An area is rated by its worst cell.
    of_cell = "" if values["cell_sri"] is None else "cell_"
    sri, years = values[f"{of_cell}sri"], values[f"{of_cell}return_period"] or 0
    rating = "–", "–"
    if values["isolated"]:
        rating = "?", tr("lone echo")
    elif sri is not None:
        rating = str(int(sri)), years_text(years, "<" if not sri else "≥" if years >= 100 else "")
    mm, peak, coverage = (values[name] or 0 for name in ("mm", "peak_mm", "coverage"))
    at_least = "≥ " if values["lower_bound"] else ""
    return [at_least + number(mm, 1), number(peak, 2), *rating, f"{int(100 * coverage + 1e-6)} %"]


class EventsTable(QTreeWidget):
    def __init__(self) -> None:
        super().__init__()
        self.rows: list[EventRow] = []
        self.setRootIsDecorated(False)
        self.setAccessibleName(tr("Events"))
        titles = [
            tr("Start"),
            tr("Length"),
            "mm",
            tr("Peak, mm"),
            "SRI",
            tr("Years"),
            tr("Coverage"),
            tr("Place"),
        ]
        self.setHeaderLabels(titles)

    def fill(self, layer: QgsVectorLayer, zone: Zone) -> None:
        self.clear()
        self.rows = []
        for feature in islice(layer.getFeatures(), _MOST_ROWS):
            row = EventRow(str(feature["id"]), *(_minute(feature[name]) for name in ("start", "end", "peak_start")))
            self.rows.append(row)
            item = QTreeWidgetItem(
                self, [zone.show(row.start), duration(row.end - row.start), *_figures(feature), row.place]
            )
            for column in range(1, 7):
                item.setTextAlignment(column, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        # Where there are several places, a row means nothing without its name.
        header, place_column = self.header(), self.columnCount() - 1
        has_several = len({row.place for row in self.rows}) > 1
        header.moveSection(header.visualIndex(place_column), 0 if has_several else place_column)
        for column in range(self.columnCount()):
            self.resizeColumnToContents(column)
