"""The cells of a table that people have typed or saved: delimited text, or a workbook's first sheet."""

from __future__ import annotations

from collections.abc import Callable

from . import typed_text

WORKBOOKS = (".xlsx", ".ods")


def text_rows(data: bytes, score: Callable[[list[list[str]]], int]) -> list[list[str]]:
    """Return a row for each line, split at the delimiter with which the first lines score highest."""
    lines = typed_text.decode(data).splitlines()
    return list(typed_text.split(lines, typed_text.delimiter_of(lines, score)))


def workbook_rows(path: str) -> list[list[str]]:
    """Return the first sheet. Dates come as 2021/07/14 06:00:00."""
    from osgeo import gdal

    from ..base.gdal_scope import close_dataset, gdal_errors

    with gdal_errors(path):
        options = ["HEADERS=DISABLE", "FIELD_TYPES=STRING"]
        dataset = gdal.OpenEx(path, gdal.OF_VECTOR, ["XLSX", "ODS"], options)
        try:
            sheet = dataset.GetLayer(0) or ()
            return [[row.GetFieldAsString(n).strip() for n in range(row.GetFieldCount())] for row in sheet]
        finally:
            close_dataset(dataset)
