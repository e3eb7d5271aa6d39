"""Values of parameters and fields, in whatever type QGIS or a script hands them over."""

from __future__ import annotations

from datetime import date, timedelta
from typing import Any

from qgis.core import QgsFields, QgsVariantUtils
from qgis.PyQt.QtCore import QDate, QDateTime, Qt

from ..core.base.errors import RadklimError
from ..core.base.i18n import some


def as_text(value: Any) -> str:
    if isinstance(value, (QDate, QDateTime)):
        return str(value.toString(Qt.DateFormat.ISODate))
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, timedelta):
        return as_text(value / timedelta(minutes=1))
    if isinstance(value, (list, tuple)):
        return ",".join(map(as_text, value))
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if QgsVariantUtils.isNull(value) else str(value).strip()


def field_index(fields: QgsFields, field: str) -> int:
    if (index := fields.lookupField(field)) < 0:
        raise RadklimError(
            "The features have no field “{field}”. They have: {names}.", field=field, names=some(fields.names())
        )
    return int(index)
