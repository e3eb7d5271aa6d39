"""Writing an algorithm's table. A file appears only once it is whole."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Sequence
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
    QgsGeometry,
    QgsPointXY,
    QgsProcessingOutputLayerDefinition,
    QgsVectorFileWriter,
)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QDate, QMetaType

from ..core.base.errors import RadklimError
from ..core.base.files import replacing_with_siblings
from ..core.base.i18n import tr
from ..core.exports.series_files import spreadsheet_text
from ..host.time_zones import qt_time
from ..host.transforms import wgs84
from .run import Run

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


class Table:
    """`columns` is like "id:text mm:real". With `points`, each row ends with a longitude and a latitude."""

    def __init__(self, run: Run, columns: str, points: bool = False) -> None:
        self._run, self._points = run, points
        self._columns = [column.split(":") for column in columns.split()]
        self._fields = QgsFields()
        for name, kind in self._columns:
            self._fields.append(QgsField(name, _TYPES[kind]))
        self._shape = (
            (Qgis.WkbType.Point, wgs84()) if points else (Qgis.WkbType.NoGeometry, QgsCoordinateReferenceSystem())
        )
        target = run.parameters.get("OUTPUT")
        if isinstance(target, QgsProcessingOutputLayerDefinition):
            # Appending to a layer is left to Processing.
            target = None if target.useRemapping() else target.sink.valueAsString(run.context.expressionContext())[0]
        is_file = isinstance(target, str) and os.path.splitext(target)[1] and not _PROVIDER_PREFIX.match(target)
        self._path = run.checked(run.value("OUTPUT", "OutputLayer")) if is_file and "|" not in str(target) else ""
        self._suffix = os.path.splitext(self._path)[1].lower()
        self._driver = QgsVectorFileWriter.driverForExtension(self._suffix) if self._path else ""
        if self._path and not self._driver:
            raise RadklimError("QGIS cannot write tables of this type.").about(self._path)
        if self._suffix in (".shp", ".dbf") and ":time" in columns:
            raise RadklimError("A shapefile cannot hold times of day. Choose GeoPackage or CSV.").about(self._path)

    def _fill(self, sink: QgsFeatureSink, rows: Iterable[Sequence[Any]]) -> None:
        text = lru_cache(256)(spreadsheet_text) if self._suffix in (".csv", ".xlsx", ".ods") else str
        makers: dict[str, Any] = {
            "text": text,
            "int": int,
            "real": _real,
            "flag": bool,
            "date": _qt_date,
            "time": lru_cache(2**14)(qt_time),
        }
        converters = [makers[kind] for _, kind in self._columns]
        feature = QgsFeature(self._fields)
        for index, row in enumerate(rows):
            if not index % 1000:
                self._run.monitor.check()
            feature.setAttributes([None if value is None else make(value) for make, value in zip(converters, row)])
            if self._points:
                feature.setGeometry(QgsGeometry.fromPointXY(QgsPointXY(*row[-2:])))
            if not sink.addFeature(feature, QgsFeatureSink.Flag.FastInsert):
                raise RadklimError("The table cannot be written: {reason}", reason=sink.lastError()).about(self._path)
        if not sink.flushBuffer():
            raise RadklimError("The table cannot be written: {reason}", reason=sink.lastError()).about(self._path)

    def write(self, rows: Iterable[Sequence[Any]]) -> str:
        """Gives the destination."""
        run, destination = self._run, self._path
        if not self._path:
            sink, destination = run.algorithm.parameterAsSink(
                run.parameters, "OUTPUT", run.context, self._fields, *self._shape
            )
            if sink is None:
                raise RadklimError("The table cannot be written: {reason}", reason="OUTPUT")
            self._fill(sink, rows)
        else:
            options = QgsVectorFileWriter.SaveVectorOptions()
            options.driverName, options.fileEncoding = self._driver, "UTF-8"
            with replacing_with_siblings(self._path) as path:
                writer = QgsVectorFileWriter.create(
                    path, self._fields, *self._shape, run.context.transformContext(), options
                )
                try:
                    if writer.hasError() != QgsVectorFileWriter.WriterError.NoError:
                        raise RadklimError("The table cannot be written: {reason}", reason=writer.errorMessage()).about(
                            self._path
                        )
                    self._fill(writer, rows)
                finally:
                    sip.delete(writer)  # closes the file, which Windows could not move otherwise
        if run.zone.name != "UTC" and any(kind == "time" for _, kind in self._columns):
            run.monitor.warn(tr("The times in the table are UTC, not {zone}.", zone=run.zone.name))
        run.results["OUTPUT"] = destination
        return str(destination)
