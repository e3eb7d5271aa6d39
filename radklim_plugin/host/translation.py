"""Gives the core's `tr` the catalogue in i18n/, without installing it for all of QGIS."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QTranslator

from ..core.base.i18n import install_translator

PLUGIN_FOLDER = Path(__file__).resolve().parents[2]


def follow_qgis() -> None:
    german = QTranslator()
    german.load(str(PLUGIN_FOLDER / "i18n" / "radklim_de.qm"))

    def lookup(language: str, template: str) -> str:
        return (german.translate(b"radklim", template.encode()) if language == "de" else "") or template

    code = QgsApplication.instance().translation() or QgsApplication.locale()
    install_translator("de" if code.lower().startswith("de") else "en", lookup)
