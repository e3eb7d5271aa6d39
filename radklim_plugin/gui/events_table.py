"""The result of an event search, as rows to click."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import islice

from qgis.core import QgsVariantUtils, QgsVectorLayer
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QTreeWidget, QTreeWidgetItem

from ..core.analysis.rating import years_text
from ..core.base.i18n import duration, number, tr
from ..core.model.times import Zone
from ..host.time_zones import from_qt

#: The layer's attribute table has them all.
_MOST_ROWS = 2000


@dataclass
class EventRow:
    place: str
    start: int
    end: int
    peak_start: int


class EventsTable(QTreeWidget):
    def __init__(self) -> None:
        super().__init__()
        self.rows: list[EventRow] = []
        self.setRootIsDecorated(False)
        self.setAccessibleName(tr("Events"))
        titles = [
            tr("Start"),
            tr("Length of the event"),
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
            times = [feature[name] for name in ("start", "end", "peak_start")]
            if not all(hasattr(time, "toSecsSinceEpoch") for time in times):
                break  # a CSV file gives them back as text
            row = EventRow(str(feature["id"]), *map(from_qt, times))
            self.rows.append(row)
            # An area is rated by its worst cell.
            of_cell = "" if QgsVariantUtils.isNull(feature["cell_sri"]) else "cell_"
            sri, years = feature[f"{of_cell}sri"], feature[f"{of_cell}return_period"]
            rating = "–", "–"
            if feature["isolated"]:
                rating = "?", tr("lone echo")
            elif not QgsVariantUtils.isNull(sri):
                rating = str(sri), years_text(years, "<" if not sri else "≥" if years >= 100 else "")
            texts = [
                *(zone.show(row.start), duration(row.end - row.start)),
                *("≥ " * bool(feature["lower_bound"]) + number(feature["mm"], 1), number(feature["peak_mm"], 2)),
                *rating,
                *(f"{int(100 * feature['coverage'] + 1e-6)} %", row.place),
            ]
            item = QTreeWidgetItem(self, texts)
            for column in range(1, 7):
                item.setTextAlignment(column, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        for column in range(self.columnCount()):
            self.resizeColumnToContents(column)
