"""The fields in which a table of gauge readings is described. Each one left open shows what the table states."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis.gui import QgsCheckableComboBox
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QComboBox, QGridLayout, QLabel, QLineEdit, QWidget

from ..algorithms.gauge_options import AS_STATED, GAUGE_TITLES, gauge_options
from ..core.base.i18n import duration, number, some, tr
from ..core.loggers.description import DateOrder, Description, Values
from ..core.loggers.tables import TableRead
from ..core.model.typed import parse_minutes, parse_number
from ..host.time_zones import zone_named
from .fields import ChoiceField

_ROWS = 5


class GaugeForm(QWidget):
    changed = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self.choices = {name: ChoiceField(labels) for name, labels in gauge_options().items()}
        self.choices["ID_COLUMN"] = ChoiceField({"": tr("As the table states")})
        self.texts = {"UNIT_MM": QLineEdit(), "STEP": QLineEdit()}
        self.columns = QgsCheckableComboBox()
        self._titles: list[str] = []
        fields, grid = {**self.choices, **self.texts, "COLUMNS": self.columns}, QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        for index, (name, title) in enumerate(GAUGE_TITLES.items()):
            column, row = divmod(index, _ROWS)
            grid.addWidget(QLabel(tr(title)), row, 2 * column)
            grid.addWidget(fields[name], row, 2 * column + 1)
            grid.setColumnStretch(2 * column + 1, 1)
        for box in (*self.choices.values(), self.columns):
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        for box in self.choices.values():
            box.activated.connect(self.changed)
        for field in self.texts.values():
            field.textEdited.connect(self.changed)
        self.columns.checkedItemsChanged.connect(self.changed)
        self.show_proposal(None)

    def start_over(self, titles: Sequence[str]) -> None:
        """Forget what was said about another table, and offer this one's columns."""
        self._titles = [f"{index}: {title}".rstrip(": ") for index, title in enumerate(titles, 1)]
        self.columns.clear()
        ids = self.choices["ID_COLUMN"]
        while ids.count() > 1:
            ids.removeItem(1)
        for index, title in enumerate(self._titles, 1):
            self.columns.addItem(title, str(index))
            ids.addItem(title, str(index))
        for box in self.choices.values():
            box.setCurrentIndex(0)
        for field in self.texts.values():
            field.clear()

    def show_proposal(self, table: TableRead | None) -> None:
        stated = dict.fromkeys(["COLUMNS", "ID_COLUMN", "VALUES", "GAUGE_TIMEZONE", *self.texts], "")
        if table:
            layout, rain = table.layout, table.layout.rain[0]
            stated["COLUMNS"] = some([self._titles[each.number or 0] for each in layout.rain])
            stated["ID_COLUMN"] = "" if layout.id_column is None else self._titles[layout.id_column]
            stated["VALUES"] = gauge_options()["VALUES"][rain.values.value]
            stated["GAUGE_TIMEZONE"] = layout.zone.name if layout.zone else ""
            stated.update(UNIT_MM=number(rain.unit_mm), STEP=duration(table.gauges[0].step))
        for name, text in stated.items():
            is_open = name not in self.choices or not self.choices[name].currentIndex()
            shown = tr("{text} (from the table)", text=text) if text and is_open else tr("As the table states")
            if name in self.choices:
                self.choices[name].setItemText(0, shown)
            elif name in self.texts:
                self.texts[name].setPlaceholderText(shown)
            else:
                self.columns.setDefaultText(shown)

    def arguments(self) -> dict[str, Any]:
        """Return the description as the parameters of `radklim:gauges`."""
        given: dict[str, Any] = {name: box.value() for name, box in self.choices.items()}
        given["COLUMNS"] = ";".join(self.columns.checkedItemsData())
        given["STEP"] = self.texts["STEP"].text().strip()
        unit = self.texts["UNIT_MM"].text().strip()
        given["UNIT_MM"] = parse_number(unit, tr(GAUGE_TITLES["UNIT_MM"]), 1e-6, 10_000) if unit else None
        return given

    def description(self) -> Description:
        given = self.arguments()
        return Description(
            zone=None if given["GAUGE_TIMEZONE"] == AS_STATED else zone_named(given["GAUGE_TIMEZONE"]),
            stamps_end=given["GAUGE_STAMP"] == "end",
            lists_only_rain=given["GAUGE_GAPS"] == "dry",
            columns=tuple(self.columns.checkedItemsData()),
            id_column=given["ID_COLUMN"],
            values=Values(given["VALUES"]),
            unit_mm=given["UNIT_MM"],
            step=parse_minutes(given["STEP"]) if given["STEP"] else 0,
            date_order=DateOrder(given["DATE_ORDER"]),
            moves_stamps=True,
        )
