"""Titles with units for the columns of result tables. Their names stay the same in every language."""

from __future__ import annotations

from collections.abc import Sequence

from qgis.core import QgsEditorWidgetSetup, QgsVectorLayer
from qgis.PyQt.QtGui import QFont, QFontMetrics

from ..core.base.i18n import later, tr
from ..core.model.table import Column

_YES_NO = (("true", later("yes")), ("false", later("no")))


def title_fields(layer: QgsVectorLayer, columns: Sequence[Column]) -> None:
    for column in columns:
        if (index := layer.fields().lookupField(column.name)) < 0:
            continue
        if column.title:
            layer.setFieldAlias(index, tr(column.title))
        if pairs := _YES_NO if column.type == "flag" else column.words:
            words = [{tr(word): value} for value, word in pairs]
            layer.setEditorWidgetSetup(index, QgsEditorWidgetSetup("ValueMap", {"map": words}))
        elif column.type == "real":  # shown rounded; the table keeps all digits
            digits = {"volume_m3": 0, "coverage": 3, "window_coverage": 3}.get(column.name, 2)
            shown = {"Precision": digits, "AllowNull": True, "Min": -1e15, "Max": 1e15, "Style": "SpinBox"}
            layer.setEditorWidgetSetup(index, QgsEditorWidgetSetup("Range", shown))
    table, letters = layer.attributeTableConfig(), QFontMetrics(QFont())
    for index, field in enumerate(layer.fields()):
        longest = "31 May 2021 00:00:00 (UTC)" if field.isDateOrTime() else ""
        table.setColumnWidth(
            index, max(letters.horizontalAdvance(text) for text in (field.displayName(), longest, "0" * 9)) + 24
        )
    layer.setAttributeTableConfig(table)
