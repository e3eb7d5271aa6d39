"""Writing features to files, and making sure that they have arrived."""

from __future__ import annotations

import csv
import glob
import math
import os
import struct
import zipfile
import zlib
from collections import deque
from collections.abc import Iterable
from typing import NamedTuple

from osgeo import gdal
from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransformContext,
    QgsFeature,
    QgsFeatureSink,
    QgsFields,
    QgsVectorFileWriter,
    QgsVectorLayer,
)
from qgis.PyQt import sip

from ..core.base.errors import RadklimError
from ..core.base.files import check_room, incomplete
from ..core.base.gdal_scope import close_dataset, disk_failures, without_exceptions
from ..core.base.progress import Monitor

#: Excel's and LibreOffice's limit, less the row of titles.
MOST_WORKBOOK_ROWS = 2**20 - 1
WORKBOOKS = (".xlsx", ".ods")


class Shape(NamedTuple):
    """What the features of a table have in common."""

    fields: QgsFields
    geometry: Qgis.WkbType
    crs: QgsCoordinateReferenceSystem


def _unwritable(reason: str, path: str) -> RadklimError:
    return RadklimError("The table cannot be written: {reason}", reason=reason).about(path)


def too_many_rows(path: str) -> RadklimError:
    return RadklimError(
        "A workbook holds at most {limit} rows. Choose GeoPackage or CSV, or a shorter period.",
        limit=MOST_WORKBOOK_ROWS,
    ).about(path)


def fill(sink: QgsFeatureSink, features: Iterable[QgsFeature], name: str) -> int:
    """Add the features to the sink, and return their number."""
    count = 0
    limit = MOST_WORKBOOK_ROWS if name.lower().endswith(WORKBOOKS) else math.inf
    for count, feature in enumerate(features, 1):
        if count > limit:
            raise too_many_rows(name)
        if not sink.addFeature(feature, QgsFeatureSink.Flag.FastInsert):
            raise _unwritable(sink.lastError(), name)
    if not sink.flushBuffer():
        raise _unwritable(sink.lastError(), name)
    return count


def _is_whole(path: str, count: int) -> bool:
    stem, suffix = os.path.splitext(path)
    if not all(os.path.getsize(name) for name in glob.glob(glob.escape(stem) + ".*")):
        return False
    if suffix.lower() in WORKBOOKS:
        with zipfile.ZipFile(path) as workbook:
            return workbook.testzip() is None
    if suffix.lower() == ".csv":
        with open(path, encoding="utf-8", newline="") as file:
            lines = deque(enumerate(csv.reader(file), 1), 1)
        with open(path, "rb") as binary:
            binary.seek(-1, os.SEEK_END)
            return binary.read() == b"\n" and lines[0][0] == count + 1
    if suffix.lower() in (".shp", ".dbf"):  # GDAL counts by the header, whatever follows it
        with open(stem + ".dbf", "rb") as binary:
            records, start, length = struct.unpack("<4xIHH", binary.read(12))
        if records != count or os.path.getsize(stem + ".dbf") < start + records * length:
            return False
    if suffix.lower() not in (".gpkg", ".sqlite", ".shp", ".dbf", ".geojson", ".fgb", ".gml", ".kml", ".tab"):
        return True  # GDAL need not be able to read all that it writes
    with without_exceptions():
        if (dataset := gdal.OpenEx(path, gdal.OF_VECTOR)) is None:
            return False
        try:
            layer = dataset.GetLayer(0)
            return not count or bool(
                layer and layer.GetFeatureCount() == count and layer.GetLayerDefn().GetFieldCount()
            )
        finally:
            close_dataset(dataset)


def write_features(
    staged: str, name: str, shape: Shape, features: Iterable[QgsFeature], context: QgsCoordinateTransformContext
) -> None:
    """Write a new file at `staged`, which errors call `name`. It is read back, since GDAL hides a full disk."""
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName = QgsVectorFileWriter.driverForExtension(os.path.splitext(staged)[1].lower())
    options.fileEncoding = "UTF-8"
    with disk_failures() as failures:
        writer = QgsVectorFileWriter.create(staged, *shape, context, options)
        try:
            if writer.hasError() != QgsVectorFileWriter.WriterError.NoError:
                raise _unwritable(writer.errorMessage(), name)
            count = fill(writer, features, name)
        finally:
            sip.delete(writer)  # closes the file, which Windows could not move otherwise
    if failures:
        raise _unwritable(failures[0], name)
    stem, suffix = os.path.splitext(staged)
    staged = staged if os.path.exists(staged) else stem + suffix.lower()  # as the shapefile driver writes it
    try:
        check_room(staged)
        whole = _is_whole(staged, count)
    except (RadklimError, OSError, zipfile.BadZipFile, zlib.error, UnicodeError, csv.Error, struct.error):
        whole = False
    if not whole:
        raise incomplete(name)


def copy_into_database(source: str, path: str, table: str, monitor: Monitor) -> None:
    """Put the source's table into a GeoPackage in one transaction, in place of any table of that name."""
    arguments = ["-f", "GPKG", "-overwrite", "-ds_transaction", "-gt", "unlimited", "-nln", table]
    with without_exceptions() as failures:
        target = gdal.OpenEx(path, gdal.OF_VECTOR | gdal.OF_UPDATE) if os.path.exists(path) else path
        written = target and gdal.VectorTranslate(
            target, source, options=arguments, callback=lambda *_: not monitor.cancelled()
        )
        if opened := written if target is path else target:
            close_dataset(opened)
    if not written:
        monitor.check()
        raise _unwritable(failures[-1], path) if failures else incomplete(path)


def with_table_name(source: str) -> str:
    """Return a GeoPackage's source with the name of the table that QGIS opens by it, or "" if it cannot be read."""
    if "|layername=" in source:
        return source
    with without_exceptions():
        if (dataset := gdal.OpenEx(source, gdal.OF_VECTOR)) is None:
            return ""
        name = dataset.GetLayer(0).GetName()
        close_dataset(dataset)
    return f"{source}|layername={name}"


def announce_change(path: str) -> None:
    """Have QGIS note that a GeoPackage has changed, which it does only when a table is opened by name.

    Otherwise QGIS 3.40 reads freed memory when it looks for styles by the path alone. Other files need nothing.
    """
    if path.lower().endswith(".gpkg") and (source := with_table_name(path)):
        sip.delete(QgsVectorLayer(source, "", "ogr", QgsVectorLayer.LayerOptions(False)))
