"""Writing an algorithm's table. A file appears only once it is whole."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Sequence
from datetime import date
from functools import lru_cache
from typing import Any

from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFeatureSink,
    QgsField,
    QgsFields,
    QgsProcessingOutputLayerDefinition,
    QgsVectorFileWriter,
)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QDate, QMetaType

from ..core.base.errors import RadklimError
from ..core.base.files import replacing_with_siblings
from ..core.base.i18n import tr
from ..core.exports.text_values import spreadsheet_text
from ..core.model.table import Column, Table
from ..host.features import geometry_of
from ..host.time_zones import qt_time
from ..host.transforms import wgs84
from .arguments import Arguments

_TYPES = {
    "text": QMetaType.Type.QString,
    "int": QMetaType.Type.Int,
    "real": QMetaType.Type.Double,
    "flag": QMetaType.Type.Bool,
    "date": QMetaType.Type.QDate,
    "time": QMetaType.Type.QDateTime,
}
_PROVIDER_PREFIX = re.compile(r"\w{3,}:")


def _qt_date(day: date) -> QDate:
    return QDate(day.year, day.month, day.day)


def _real(value: float) -> float | None:
    return None if value != value else round(value, 9)


class TableOutput:
    """Where a table goes. It is checked before the question is asked, and written afterwards."""

    def __init__(
        self, given: Arguments, columns: Sequence[Column], points: bool, checked: Callable[[str], str]
    ) -> None:
        """With `points`, each row gets a point on its place. `checked` refuses a path that must not be written."""
        self._given, self._points = given, points
        self._has_times = any(column.type == "time" for column in columns)
        self._fields = QgsFields()
        for column in columns:
            self._fields.append(QgsField(column.name, _TYPES[column.type]))
        self._shape = (
            (Qgis.WkbType.Point, wgs84()) if points else (Qgis.WkbType.NoGeometry, QgsCoordinateReferenceSystem())
        )
        target = given.parameters.get("OUTPUT")
        if isinstance(target, QgsProcessingOutputLayerDefinition):
            # Appending to a layer is left to Processing.
            target = None if target.useRemapping() else target.sink.valueAsString(given.context.expressionContext())[0]
        is_file = isinstance(target, str) and os.path.splitext(target)[1] and not _PROVIDER_PREFIX.match(target)
        self._path = checked(given.value("OUTPUT", "OutputLayer")) if is_file and "|" not in str(target) else ""
        self._suffix = os.path.splitext(self._path)[1].lower()
        self._driver = QgsVectorFileWriter.driverForExtension(self._suffix) if self._path else ""
        if self._path and not self._driver:
            raise RadklimError("QGIS cannot write tables of this type.").about(self._path)
        if self._suffix in (".shp", ".dbf") and self._has_times:
            raise RadklimError("A shapefile cannot hold times of day. Choose GeoPackage or CSV.").about(self._path)

    def _fill(self, sink: QgsFeatureSink, table: Table) -> None:
        text = lru_cache(256)(spreadsheet_text) if self._suffix in (".csv", ".xlsx", ".ods") else str
        makers: dict[str, Any] = {
            "text": text,
            "int": int,
            "real": _real,
            "flag": bool,
            "date": _qt_date,
            "time": lru_cache(2**14)(qt_time),
        }
        converters = [(column.getter(), makers[column.type]) for column in table.columns]
        point_on = lru_cache(1)(lambda place: geometry_of(place).pointOnSurface())
        feature = QgsFeature(self._fields)
        for index, row in enumerate(table.rows):
            if not index % 1000:
                self._given.monitor.check()
            feature.setAttributes([None if (value := get(row)) is None else make(value) for get, make in converters])
            if self._points:
                feature.setGeometry(point_on(row.place))
            if not sink.addFeature(feature, QgsFeatureSink.Flag.FastInsert):
                raise RadklimError("The table cannot be written: {reason}", reason=sink.lastError()).about(self._path)
        if not sink.flushBuffer():
            raise RadklimError("The table cannot be written: {reason}", reason=sink.lastError()).about(self._path)

    def write(self, table: Table) -> str:
        """Write the table and return its destination."""
        given, destination = self._given, self._path
        if not self._path:
            sink, destination = given.algorithm.parameterAsSink(
                given.parameters, "OUTPUT", given.context, self._fields, *self._shape
            )
            if sink is None:
                raise RadklimError("The table cannot be written: {reason}", reason="OUTPUT")
            self._fill(sink, table)
        else:
            options = QgsVectorFileWriter.SaveVectorOptions()
            options.driverName, options.fileEncoding = self._driver, "UTF-8"
            with replacing_with_siblings(self._path) as path:
                writer = QgsVectorFileWriter.create(
                    path, self._fields, *self._shape, given.context.transformContext(), options
                )
                try:
                    if writer.hasError() != QgsVectorFileWriter.WriterError.NoError:
                        raise RadklimError("The table cannot be written: {reason}", reason=writer.errorMessage()).about(
                            self._path
                        )
                    self._fill(writer, table)
                finally:
                    sip.delete(writer)  # closes the file, which Windows could not move otherwise
        if given.zone.name != "UTC" and self._has_times:
            given.monitor.warn(tr("The times in the table are UTC, not {zone}.", zone=given.zone.name))
        return str(destination)
