"""Titles with units for the columns of result tables. Their names stay the same in every language."""

from __future__ import annotations

from qgis.core import QgsEditorWidgetSetup, QgsVectorLayer
from qgis.PyQt.QtGui import QFont, QFontMetrics

from ..core.base.i18n import later, tr

_TITLES = {
    "id": later("Place"),
    "start": later("Start (UTC)"),
    "end": later("End (UTC)"),
    "duration": later("Duration (min)"),
    "mm": later("Depth (mm)"),
    "coverage": later("Coverage (0 to 1)"),
    "window_coverage": later("Coverage of the window (0 to 1)"),
    "lower_bound": later("Lower bound"),
    "at_ceiling": later("At the format's ceiling"),
    "return_period": later("Return period (years)"),
    "bound": later("Below 1 or above 100 years"),
    "return_period_low": later("Return period from (years)"),
    "return_period_high": later("Return period to (years)"),
    "sri": later("Heavy-rain index"),
    "warning_level": later("Warning level"),
    "governing": later("Governing"),
    "governing_duration": later("Governing duration (min)"),
    "governing_mm": later("Depth in the governing duration (mm)"),
    "cell_mm": later("Wettest cell (mm)"),
    "cell_return_period": later("Wettest cell: return period (years)"),
    "cell_bound": later("Wettest cell: below 1 or above 100 years"),
    "cell_sri": later("Wettest cell: heavy-rain index"),
    "note": later("Note"),
    "rank": later("Rank"),
    "peak_mm": later("Wettest step (mm)"),
    "peak_start": later("Start of the wettest step (UTC)"),
    "year": later("Year"),
    "status": later("Status"),
    "source": later("Source"),
}
_STATUSES = {
    "ok": later("there"),
    "absent": later("absent"),
    "damaged": later("damaged"),
    "conflict": later("conflict"),
}


def title_fields(layer: QgsVectorLayer) -> None:
    for index, name in enumerate(layer.fields().names()):
        if name in _TITLES:
            layer.setFieldAlias(index, tr(_TITLES[name]))
        if name == "status":
            words = [{tr(word): value} for value, word in _STATUSES.items()]
            layer.setEditorWidgetSetup(index, QgsEditorWidgetSetup("ValueMap", {"map": words}))
    table, letters = layer.attributeTableConfig(), QFontMetrics(QFont())
    for index, field in enumerate(layer.fields()):
        longest = "31 May 2021 00:00:00 (UTC)" if field.isDateOrTime() else ""
        table.setColumnWidth(
            index, max(letters.horizontalAdvance(text) for text in (field.displayName(), longest, "0" * 9)) + 24
        )
    layer.setAttributeTableConfig(table)
