"""The cells of a workbook's sheets, as text that does not depend on their format.

GDAL's text for a cell of an xlsx file follows its format, which may hide the time of day, and ignores the date
system of 1904. So that format is read here.
"""

from __future__ import annotations

import posixpath
import re
import zipfile
from collections.abc import Generator, Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from typing import Any

# Expat limits entities, and the unpacked size is limited.
from xml.etree import ElementTree  # nosec B405

from ..base.errors import LimitError, RadklimError
from .cells import MOST_COLUMNS

WORKBOOKS = (".xlsx", ".xlsm", ".ods")
LARGEST_UNPACKED = 128 * 2**20
MOST_SHEETS = 400
_LAST_ROW = 2**20
_TIME_FORMATS = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)}
#: Quoted text, escaped letters, colours and locales in a number format, which say nothing about the value.
_DECORATION = re.compile(r'"[^"]*"|\\.|\[(?![hms]+\])[^\]]*\]', re.IGNORECASE)
#: A smaller serial number is a time of day, of which 1 is 24:00.
_FIRST_DATE = 2

NamedRows = tuple[str, Iterable[list[str]]]


def serial_text(days: float, from_1904: bool = False) -> str:
    """Return a spreadsheet's serial number as a date, a date and a time, or a time of day."""
    seconds = round(days * 86_400)
    if days < _FIRST_DATE:
        return f"{seconds // 3600:02d}:{seconds // 60 % 60:02d}:{seconds % 60:02d}"
    moment = (datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)) + timedelta(seconds=seconds)
    return moment.isoformat(" ") if seconds % 86_400 else moment.date().isoformat()


def _elements(archive: zipfile.ZipFile, member: str, tag: str) -> Iterator[ElementTree.Element]:
    if member in archive.namelist():
        with archive.open(member) as stream:
            for _, element in ElementTree.iterparse(stream):  # nosec B314
                if element.tag.rpartition("}")[2] == tag:
                    yield element
                    element.clear()


def _text_of(element: ElementTree.Element) -> str:
    return "".join(part.text or "" for path in ("{*}t", "{*}r/{*}t") for part in element.iterfind(path))


def _time_styles(archive: zipfile.ZipFile) -> set[str]:
    """Return the numbers of the cell styles that show a date or a time."""
    formats = {str(number) for number in _TIME_FORMATS}
    for element in _elements(archive, "xl/styles.xml", "numFmt"):
        if re.search("[dmyhs]", _DECORATION.sub("", element.get("formatCode", "")), re.IGNORECASE):
            formats.add(element.get("numFmtId", ""))
    return {
        str(number)
        for styles in _elements(archive, "xl/styles.xml", "cellXfs")
        for number, style in enumerate(styles)
        if style.get("numFmtId") in formats
    }


def _column_number(reference: str) -> int:
    number = 0
    for letter in reference.rstrip("0123456789"):
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


@contextmanager
def _as_damage() -> Iterator[None]:
    try:
        yield
    except (ElementTree.ParseError, LookupError, ValueError, StopIteration, OverflowError):
        raise RadklimError("The workbook is damaged.") from None


class _Xlsx:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._strings = [_text_of(element) for element in _elements(archive, "xl/sharedStrings.xml", "si")]
        self._time_styles = _time_styles(archive)
        systems = [element.get("date1904") for element in _elements(archive, "xl/workbook.xml", "workbookPr")]
        self._from_1904 = bool({"1", "true"}.intersection(systems))
        self.sheets = [dict(element.attrib) for element in _elements(archive, "xl/workbook.xml", "sheet")]

    def _member_of(self, sheet: dict[str, str]) -> str:
        wanted = next(value for key, value in sheet.items() if key.endswith("}id"))
        links = _elements(self._archive, "xl/_rels/workbook.xml.rels", "Relationship")
        targets = {link.get("Id"): link.get("Target", "") for link in links}
        return posixpath.normpath(posixpath.join("/xl", targets[wanted])).lstrip("/")

    def _text(self, cell: ElementTree.Element) -> str:
        kind = cell.get("t", "n")
        value = cell.findtext("{*}v") or ""
        if kind == "inlineStr":
            return "".join(map(_text_of, cell.iterfind("{*}is")))
        if kind == "s":
            return self._strings[int(value)]
        if kind != "n" or not value:
            return value
        if cell.get("s") in self._time_styles and 0 <= float(value) < 10**6:
            return serial_text(float(value), self._from_1904)
        return f"{float(value):.15g}"

    def _rows(self, sheet: dict[str, str]) -> Iterator[list[str]]:
        count = 0
        for row in _elements(self._archive, self._member_of(sheet), "row"):
            cells: list[str] = []
            for cell in row.iterfind("{*}c"):
                if text := self._text(cell):
                    column = min(_column_number(cell.get("r", "")), MOST_COLUMNS)
                    cells += [""] * (column - len(cells))
                    cells.append(text)
                elif not cell.get("r"):
                    cells.append("")
            count += 1
            while count < min(int(row.get("r", count)), _LAST_ROW):
                count += 1
                yield []
            yield cells

    def rows(self, sheet: dict[str, str]) -> Iterator[list[str]]:
        with _as_damage():
            yield from self._rows(sheet)


def _ods_sheets(path: str) -> list[NamedRows]:
    from osgeo import gdal

    from ..base.gdal_scope import close_dataset, gdal_errors

    def cells_of(row: Any) -> list[str]:
        return [_plain_clock(row.GetFieldAsString(column)) for column in range(row.GetFieldCount())]

    with gdal_errors(path):
        dataset = gdal.OpenEx(path, gdal.OF_VECTOR, ["ODS"], ["HEADERS=DISABLE", "FIELD_TYPES=STRING"])
        try:
            sheets = map(dataset.GetLayer, range(dataset.GetLayerCount()))
            return [(sheet.GetName(), [cells_of(row) for row in sheet]) for sheet in sheets]
        finally:
            close_dataset(dataset)


def _plain_clock(text: str) -> str:
    """An ods file holds a time of day as a duration, such as PT24H00M00S."""
    found = re.fullmatch(r"PT(\d+)H(\d+)M([\d.]+)S", text)
    return ":".join(found.groups()) if found else text


def workbook_sheets(path: str) -> Generator[NamedRows, None, None]:
    """Yield each sheet's name and rows. The rows must be read before the next sheet."""
    with zipfile.ZipFile(path) as archive:
        if sum(member.file_size for member in archive.infolist()) > LARGEST_UNPACKED:
            raise LimitError(
                "Unpacked it is larger than {limit} MB, the limit for a workbook. Save it as CSV.",
                limit=LARGEST_UNPACKED >> 20,
            )
        if path.lower().endswith(".ods"):
            yield from _ods_sheets(path)
            return
        with _as_damage():
            book = _Xlsx(archive)
        if len(book.sheets) > MOST_SHEETS:
            raise LimitError("It has more than {limit} sheets, the limit for a workbook.", limit=MOST_SHEETS)
        for sheet in book.sheets:
            yield sheet.get("name", ""), book.rows(sheet)
