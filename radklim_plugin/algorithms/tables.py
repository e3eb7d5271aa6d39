"""Where an algorithm's table goes: a file, a table in a database file, or any other sink of Processing."""

from __future__ import annotations

import itertools
import os
import re
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing
from datetime import date
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsDataSourceUri,
    QgsFeature,
    QgsField,
    QgsFields,
    QgsGeometry,
    QgsProcessingContext,
    QgsProcessingOutputLayerDefinition,
    QgsProperty,
    QgsProviderRegistry,
    QgsVectorFileWriter,
    QgsVectorLayer,
)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QDate, QMetaType

from ..core.base.errors import RadklimError
from ..core.base.files import Staging
from ..core.base.i18n import tr
from ..core.base.progress import SILENT
from ..core.base.spill import scratch_folder
from ..core.exports.text_values import spreadsheet_text
from ..core.model.places import Place
from ..core.model.table import Column, Table
from ..core.model.times import iso
from ..core.questions.columns import RUN
from ..host import vector_files
from ..host.features import geometry_of
from ..host.gui_thread import in_gui_thread
from ..host.open_files import close_released_files
from ..host.time_zones import qt_time
from ..host.transforms import wgs84
from ..host.vector_files import WORKBOOKS, Shape, copy_into_database, fill, too_many_rows, write_features
from ..layers.style_files import Destination
from .arguments import Arguments
from .protection import Protection

_TYPES = {
    "text": QMetaType.Type.QString,
    "int": QMetaType.Type.Int,
    "real": QMetaType.Type.Double,
    "flag": QMetaType.Type.Bool,
    "date": QMetaType.Type.QDate,
    "time": QMetaType.Type.QDateTime,
}
SaveStyle = Callable[[Destination], None]
_PROVIDER_PREFIX = re.compile(r"\w{3,}:")


def _qt_date(day: date) -> QDate:
    return QDate(day.year, day.month, day.day)


def _real(value: float) -> float | None:
    return None if value != value else round(value, 9)


def _database_table(destination: str) -> tuple[str, str] | None:
    """Return the file and the table that a destination such as `ogr:dbname='a.gpkg' table="b"` names."""
    if destination.startswith("ogr:") and (uri := QgsDataSourceUri(destination[4:])).database():
        return uri.database(), uri.table() or Path(uri.database()).stem
    if "|layername=" in destination:
        parts = QgsProviderRegistry.instance().decodeUri("ogr", destination)
        return parts["path"], parts["layerName"]
    return None


class Geometry(NamedTuple):
    """Which geometry the rows of a table get from their places."""

    type: Qgis.WkbType
    crs: QgsCoordinateReferenceSystem | str
    of: Callable[[Place], QgsGeometry]
    #: The fields of the places' own features, which come before the table's columns.
    own_fields: Sequence[QgsField] = ()
    #: A place has several rows.
    repeated: bool = False


NO_GEOMETRY = Geometry(Qgis.WkbType.NoGeometry, "", geometry_of)
POINTS = Geometry(Qgis.WkbType.Point, "EPSG:4326", lambda place: geometry_of(place).pointOnSurface())


def outlines(context: QgsCoordinateTransformContext) -> Geometry:
    """Return the places' outlines in the CRS in which German offices measure areas."""
    transform = QgsCoordinateTransform(wgs84(), QgsCoordinateReferenceSystem("EPSG:25832"), context)

    def outline(place: Place) -> QgsGeometry:
        geometry = geometry_of(place)
        geometry.transform(transform)
        return geometry

    return Geometry(Qgis.WkbType.MultiPolygon, "EPSG:25832", outline)


def as_given(given: Arguments) -> Geometry:
    """Return the geometry and the fields that the user's features have; for a typed place, a point."""
    if given.has("GAUGES") or not given.has("FEATURES") or (source := given.value("FEATURES", "Source")) is None:
        return POINTS
    return Geometry(source.wkbType(), source.sourceCrs(), lambda place: place.origin.geometry(), list(source.fields()))


def _fields(own: Sequence[QgsField], columns: Sequence[Column], repeated: bool) -> QgsFields:
    """Our columns keep their public names, so a field of the user's that has one of them gets a number."""
    fields, taken = QgsFields(), {column.name for column in columns}
    if repeated:
        taken.add("fid")  # a GeoPackage takes it for its key, which must not repeat
    theirs = {field.name().lower() for field in own}
    for field in map(QgsField, own):
        if field.name().lower() in taken:
            names = (f"{field.name()}_{number}" for number in itertools.count(1))
            field.setName(next(name for name in names if name.lower() not in taken | theirs))
        fields.append(field)
    for column in columns:
        fields.append(QgsField(column.name, _TYPES[column.type]))
    return fields


def _run_getter(table: Table) -> Callable[[Any], str | None]:
    """Return what gives the run of a row's own interval, or else of the whole period."""
    timeline, ends = table.timeline, [column.getter() for column in table.columns if column.name in ("start", "end")]

    def run_of(row: Any) -> str | None:
        span = [time for get in ends if (time := get(row)) is not None]
        return timeline.kind.run_in(*span or (timeline.start, timeline.end)) if timeline else None

    return run_of


class TableOutput:
    """It is checked before the question is asked, and written afterwards. What was there stays until it is whole."""

    def __init__(
        self,
        given: Arguments,
        columns: Sequence[Column],
        geometry: Geometry,
        checked: Callable[[str], str],
        protection: Protection,
        name: str = "OUTPUT",
    ) -> None:
        """`checked` refuses a path that must not be written."""
        self._given, self._geometry, self.name = given, geometry, name
        self._with_run = given.has("INPUT") and given.rain.joins_runs
        columns = [*columns, RUN] if self._with_run else columns
        self._has_times = any(column.type == "time" for column in columns)
        target, self._appending = given.parameters.get(self.name), False
        if isinstance(target, QgsProcessingOutputLayerDefinition):
            target, self._appending = target.sink, target.useRemapping()
        if isinstance(target, QgsProperty):
            target = target.valueAsString(given.context.expressionContext())[0]
        target = str(target or "memory:")
        self._in_memory = target == "TEMPORARY_OUTPUT" or target.startswith("memory:")
        self._path, self._table = _database_table(target) or ("", "")
        if self._table:
            protection.check_table(self._path, self._table)
        elif not self._appending and not self._in_memory and not _PROVIDER_PREFIX.match(target):
            path = given.value(self.name, "OutputLayer")
            self._path = checked(path if os.path.splitext(path)[1] else path + ".gpkg")
        self._suffix = os.path.splitext(self._path)[1].lower()
        if self._path and not QgsVectorFileWriter.driverForExtension(self._suffix):
            raise RadklimError("QGIS cannot write tables of this type.").about(self._path)
        if self._is_shapefile:
            columns = [column._replace(type="text") if column.type == "time" else column for column in columns]
        if self._table and self._suffix != ".gpkg" and not self._appending:
            raise RadklimError("Only a GeoPackage can take a table beside others.").about(self._path)

        own = [QgsField(field) for field in geometry.own_fields]
        for field in own if self._is_spreadsheet else ():
            field.setName(spreadsheet_text(field.name()))
        fields = _fields(own, columns, geometry.repeated)
        self._shape = Shape(fields, geometry.type, QgsCoordinateReferenceSystem(geometry.crs))

    @property
    def _is_spreadsheet(self) -> bool:
        return self._suffix in (".csv", *WORKBOOKS)

    @property
    def _is_shapefile(self) -> bool:
        """It cannot hold a time of day, and gets times as text."""
        return self._suffix in (".shp", ".dbf")

    def _features(self, table: Table) -> Iterator[QgsFeature]:
        makers: dict[str, Any] = {
            "text": lru_cache(256)(spreadsheet_text) if self._is_spreadsheet else str,
            "int": int,
            "real": _real,
            "flag": bool,
            "date": _qt_date,
            "time": lru_cache(2**14)(iso if self._is_shapefile else qt_time),
        }
        converters = [(column.getter(), makers[column.type]) for column in table.columns]
        if self._with_run:
            converters.append((_run_getter(table), str))
        shape_of = lru_cache(1)(self._geometry.of)
        feature = QgsFeature(self._shape.fields)
        for index, row in enumerate(table.rows):
            if not index % 1000:
                self._given.monitor.check()
            values = [None if (value := get(row)) is None else make(value) for get, make in converters]
            if self._geometry.own_fields:
                own = row.place.origin.attributes()
                values = [makers["text"](value) if isinstance(value, str) else value for value in own] + values
            feature.setAttributes(values)
            if self._geometry is not NO_GEOMETRY:
                feature.setGeometry(shape_of(row.place))
            yield feature
        self._given.monitor.check()

    def _to_sink(self, features: Iterable[QgsFeature]) -> str:
        given = self._given
        sink, destination = given.algorithm.parameterAsSink(given.parameters, self.name, given.context, *self._shape)
        if sink is None:
            raise RadklimError("The table cannot be written: {reason}", reason=self.name)
        fill(sink, features, "" if self._in_memory else destination)
        return str(destination)

    def _read_back(self, draft: str) -> Generator[QgsFeature, None, None]:
        layer, feature = QgsVectorLayer(draft), QgsFeature(self._shape.fields)
        try:
            for stored in layer.getFeatures():
                feature.setAttributes(
                    stored.attributes()[-self._shape.fields.count() :]
                )  # without a key that GDAL has added
                feature.setGeometry(stored.geometry())
                yield feature
        finally:
            sip.delete(layer)
            in_gui_thread(close_released_files, SILENT)

    def _to_database(self, features: Iterable[QgsFeature], staging: Staging, save_style: SaveStyle) -> str:
        """Collect all rows in a temporary file first, so that a cancel or an error finds the database untouched."""
        with scratch_folder() as folder:
            draft = os.path.join(folder, "rows.gpkg")
            write_features(draft, draft, self._shape, features, self._given.context.transformContext())
            if self._appending or not self._table:
                with closing(self._read_back(draft)) as stored:
                    return self._to_sink(stored)
            path = self._path if os.path.exists(self._path) else staging.path_for(self._path)
            copy_into_database(draft, path, self._table, self._given.monitor)
            save_style(Destination(self._path, self._table, draft))
        return self._to_load(f"{self._path}|layername={self._table}")

    def _to_load(self, destination: str) -> str:
        """Have the layer loaded afterwards if the user has asked for that."""
        target, context = self._given.parameters.get(self.name), self._given.context
        if isinstance(target, QgsProcessingOutputLayerDefinition) and target.destinationProject:
            details = QgsProcessingContext.LayerDetails(target.destinationName, target.destinationProject, self.name)
            context.addLayerToLoadOnCompletion(destination, details)
        return destination

    def write(self, table: Table, staging: Staging, save_style: SaveStyle) -> str:
        """Write the table, have a new file or table styled, and return its destination."""
        given, features = self._given, self._features(table)
        if self._suffix in WORKBOOKS and table.count > vector_files.MOST_WORKBOOK_ROWS:
            raise too_many_rows(self._path)
        if self._in_memory:
            destination = self._to_sink(features)
        elif self._path and not self._table:
            destination = self._path
            staged = staging.path_for(destination)
            if self._suffix == ".csv" and table.write_csv:
                with open(staged, "w", encoding="utf-8", newline="") as file:
                    table.write_csv(file, self._with_run)
            else:
                write_features(staged, destination, self._shape, features, given.context.transformContext())
            save_style(Destination(destination))
        else:
            destination = self._to_database(features, staging, save_style)
        if given.zone.name != "UTC" and self._has_times:
            given.monitor.info(tr("The times in the table are UTC, not {zone}.", zone=given.zone.name))
        return destination
