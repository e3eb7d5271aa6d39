"""A table's style and metadata inside its GeoPackage, where QGIS looks for them.

QGIS's own calls fail while another layer reads the same file, and do not all say so. So GDAL writes them.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from osgeo import gdal, ogr
from qgis.core import QgsLayerMetadata
from qgis.PyQt.QtXml import QDomDocument

from ..core.base.errors import RadklimError
from ..core.base.gdal_scope import close_dataset, disk_failures, without_exceptions

#: The name and the description of our styles. QGIS's dialog writes a description of its own.
_OURS = "RADKLIM"
_METADATA_STANDARD = "http://mrcc.com/qgis.dtd"
_STYLE_FIELDS = (
    *("f_table_catalog", "f_table_schema", "f_table_name", "f_geometry_column"),
    *("styleName", "styleQML", "styleSLD", "useAsDefault", "description", "owner", "ui", "update_time"),
)


def _quoted(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


@contextmanager
def _updating(path: str, name: str) -> Iterator[gdal.Dataset]:
    failure = RadklimError("The table's style and citation cannot be saved in it. The disk may be full.").about(name)
    with without_exceptions(), disk_failures() as failures:
        if (dataset := gdal.OpenEx(path, gdal.OF_VECTOR | gdal.OF_UPDATE)) is None:
            raise failure
        try:
            yield dataset
        except OSError:
            raise failure from None
        finally:
            close_dataset(dataset)
    if failures:
        raise failure


def _run(dataset: gdal.Dataset, statement: str) -> None:
    gdal.ErrorReset()
    dataset.ExecuteSQL(statement)
    if gdal.GetLastErrorType() >= gdal.CE_Failure:
        raise OSError(statement)


def _style_table(dataset: gdal.Dataset) -> ogr.Layer:
    if (styles := dataset.GetLayerByName("layer_styles")) is not None:
        return styles
    if (styles := dataset.CreateLayer("layer_styles", geom_type=ogr.wkbNone, options=["FID=id"])) is None:
        raise OSError("layer_styles")
    types = {"useAsDefault": ogr.OFTInteger, "update_time": ogr.OFTDateTime}
    for name in _STYLE_FIELDS:
        field = ogr.FieldDefn(name, types.get(name, ogr.OFTString))
        if name == "useAsDefault":
            field.SetSubType(ogr.OFSTBoolean)
        styles.CreateField(field)
    return styles


def _put_style(dataset: gdal.Dataset, table: ogr.Layer, style: str) -> None:
    """Replace the table's style, unless the user has saved one."""
    styles = _style_table(dataset)
    earlier = [row for row in styles if row["f_table_name"] == table.GetName()]
    if any(row["description"] != _OURS for row in earlier):
        return
    for row in earlier:
        styles.DeleteFeature(row.GetFID())
    values = {
        "f_table_catalog": "",
        "f_table_schema": "",
        "f_table_name": table.GetName(),
        "f_geometry_column": table.GetGeometryColumn(),
        "styleName": _OURS,
        "styleQML": style,
        "useAsDefault": 1,
        "description": _OURS,
    }
    row = ogr.Feature(styles.GetLayerDefn())
    for name, value in values.items():
        row.SetField(name, value)
    if styles.CreateFeature(row) != ogr.OGRERR_NONE:
        raise OSError("layer_styles")


def _put_metadata(dataset: gdal.Dataset, table: ogr.Layer, metadata: QgsLayerMetadata) -> None:
    document = QDomDocument("qgis")
    metadata.writeMetadataXml(document.appendChild(document.createElement("qgis")).toElement(), document)
    table.SetMetadataItem("DESCRIPTION", metadata.abstract())
    table.SetMetadataItem("SOURCE", ", ".join(metadata.rights()) or _OURS)  # has GDAL make the tables for metadata
    dataset.FlushCache()
    name = _quoted(table.GetName())
    standard = _quoted(_METADATA_STANDARD)
    # Only quoted text goes into these statements.
    for statement in (
        f"DELETE FROM gpkg_metadata WHERE md_standard_uri = {standard} AND id IN "  # nosec B608
        f"(SELECT md_file_id FROM gpkg_metadata_reference WHERE table_name = {name})",
        "DELETE FROM gpkg_metadata_reference WHERE md_file_id NOT IN (SELECT id FROM gpkg_metadata)",
        "INSERT INTO gpkg_metadata (md_scope, md_standard_uri, mime_type, metadata) "  # nosec B608
        f"VALUES ('dataset', {standard}, 'text/xml', {_quoted(document.toString())})",
        "INSERT INTO gpkg_metadata_reference (reference_scope, table_name, md_file_id) "  # nosec B608
        f"VALUES ('table', {name}, last_insert_rowid())",
    ):
        _run(dataset, statement)


def describe_table(path: str, table: str, metadata: QgsLayerMetadata, style: str, name: str) -> None:
    """Save metadata and a style with a table, by default the first, of the GeoPackage that errors call `name`."""
    with _updating(path, name) as dataset:
        if (layer := dataset.GetLayerByName(table) if table else dataset.GetLayer(0)) is None:
            raise OSError(table)
        _put_style(dataset, layer, style)
        _put_metadata(dataset, layer, metadata)
