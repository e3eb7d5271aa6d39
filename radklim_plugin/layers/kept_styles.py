"""Styles that a user keeps for every later layer of a kind, such as clutter or hourly rain.

They come from our menu, or from QGIS's "Save as default", which for a layer in memory goes into QGIS's own database.
"""

from __future__ import annotations

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication, QgsMapLayer, QgsObjectCustomProperties, QgsRasterLayer, QgsReadWriteContext
from qgis.PyQt.QtXml import QDomDocument

from ..core.base.files import safe_name, write_file
from ..host import settings

#: A layer's property that names its kind.
KIND = "radklim/style"


def _file(kind: str) -> str:
    return os.path.join(settings.own_folder("styles"), safe_name(kind) + ".qml")


def _categories() -> Any:
    kinds = QgsMapLayer.StyleCategory
    return QgsMapLayer.StyleCategories(kinds.Symbology | kinds.Labeling)


@contextmanager
def _defaults(kind: str) -> Iterator[tuple[Any, list[tuple[int, str]]]]:
    """Give QGIS's database of default styles, and the row and text of those of this kind, the newest last."""
    path, rows = os.path.join(QgsApplication.qgisSettingsDirPath(), "qgis.qmldb"), []
    if not os.path.isfile(path):
        yield None, []
        return
    with closing(sqlite3.connect(path)) as database, database:
        with suppress(sqlite3.Error):
            query = "SELECT rowid, qml FROM tbl_styles WHERE style LIKE '%vsimem%radklim%' ORDER BY rowid"
            rows = [(row, text) for row, text in database.execute(query) if _kind_in(text) == kind]
        yield database, rows


def _document(text: str) -> QDomDocument:
    document = QDomDocument()
    document.setContent(text)
    return document


def _kind_in(text: str) -> str:
    properties = QgsObjectCustomProperties()
    properties.readXml(_document(text).documentElement())
    return str(properties.value(KIND, ""))


def _kept(kind: str) -> str:
    with _defaults(kind) as (_, rows):
        if rows:
            return rows[-1][1]
    return Path(_file(kind)).read_text("utf-8", "replace") if os.path.isfile(_file(kind)) else ""


def is_kept(layer: QgsMapLayer) -> bool:
    return bool(_kept(layer.customProperty(KIND)))


def forget(layer: QgsMapLayer) -> None:
    """Give later layers of this one's kind the built-in style again."""
    with _defaults(kind := layer.customProperty(KIND)) as (database, rows):
        for row, _ in rows:
            database.execute("DELETE FROM tbl_styles WHERE rowid = ?", (row,))
    with suppress(FileNotFoundError):
        os.remove(_file(kind))


def keep(layer: QgsMapLayer) -> None:
    document = QDomDocument()
    layer.exportNamedStyle(document, QgsReadWriteContext(), _categories())
    forget(layer)
    write_file(_file(layer.customProperty(KIND)), document.toString().encode())


def apply(layer: QgsMapLayer, kind: str) -> None:
    """Note the kind of a layer that has its built-in style, and give it the kept one if there is one."""
    layer.setCustomProperty(KIND, kind)
    if not (text := _kept(kind)):
        return
    # What the style is drawn from stays: the band, or the expression for a site's state.
    renderer = layer.renderer()
    band = renderer.usesBands()[0] if isinstance(layer, QgsRasterLayer) else 0
    state = renderer.classAttribute() if hasattr(renderer, "classAttribute") else ""
    layer.importNamedStyle(_document(text), _categories())
    if band:
        layer.renderer().setInputBand(band)
    elif state and hasattr(renderer := layer.renderer(), "classAttribute") and "state" in renderer.classAttribute():
        renderer.setClassAttribute(state)
