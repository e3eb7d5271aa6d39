"""Styles that a user keeps, by our menu, for every later layer of a kind, such as clutter or hourly rain."""

from __future__ import annotations

import os
from contextlib import suppress
from pathlib import Path
from typing import Any

from qgis.core import QgsMapLayer, QgsRasterLayer, QgsReadWriteContext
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


def _document(text: str) -> QDomDocument:
    document = QDomDocument()
    document.setContent(text)
    return document


def _kept(kind: str) -> str:
    return Path(_file(kind)).read_text("utf-8", "replace") if os.path.isfile(_file(kind)) else ""


def is_kept(layer: QgsMapLayer) -> bool:
    return bool(_kept(layer.customProperty(KIND)))


def forget(layer: QgsMapLayer) -> None:
    """Give later layers of this one's kind the built-in style again."""
    with suppress(FileNotFoundError):
        os.remove(_file(layer.customProperty(KIND)))


def text_of(layer: QgsMapLayer) -> str:
    document = QDomDocument()
    layer.exportNamedStyle(document, QgsReadWriteContext(), _categories())
    return str(document.toString())


def restore(layer: QgsMapLayer, text: str) -> None:
    layer.importNamedStyle(_document(text), _categories())


def keep(layer: QgsMapLayer) -> None:
    write_file(_file(layer.customProperty(KIND)), text_of(layer).encode())


def apply(layer: QgsMapLayer, kind: str) -> None:
    """Note the kind of a layer that has its built-in style, and give it the kept one if there is one."""
    layer.setCustomProperty(KIND, kind)
    if not (text := _kept(kind)):
        return
    # What the style is drawn from stays: the band, or the expression for a site's state.
    renderer = layer.renderer()
    band = renderer.usesBands()[0] if isinstance(layer, QgsRasterLayer) else 0
    state = renderer.classAttribute() if hasattr(renderer, "classAttribute") else ""
    restore(layer, text)
    if band:
        layer.renderer().setInputBand(band)
    elif state and hasattr(renderer := layer.renderer(), "classAttribute") and "state" in renderer.classAttribute():
        renderer.setClassAttribute(state)
