"""What the plugin remembers, in the user's QGIS profile."""

from __future__ import annotations

import os
from typing import Any

from qgis.core import QgsApplication, QgsSettings

BASE_URL = "https://opendata.dwd.de/climate_environment/CDC/grids_germany/"
ZONES = ("UTC", "MEZ", "Europe/Berlin")
_DEFAULTS = {
    "folder": "",
    "output_folder": "",
    "download_folder": "",
    "download_product": "YW",
    "base_url": BASE_URL,
    "kostra": "",
    "id_field": "",
    "author": "",
    "clutter_missing": False,
    "combine": False,
    "views": "missing,clutter,secondary,sites",
    "palette": "dwd",
    "zone": "Europe/Berlin",
}


def read(name: str) -> Any:
    return QgsSettings().value(f"radklim/{name}", _DEFAULTS[name], type(_DEFAULTS[name]))


def write(name: str, value: object) -> None:
    QgsSettings().setValue(f"radklim/{name}", value)


def own_folder(name: str) -> str:
    return os.path.normpath(os.path.join(QgsApplication.qgisSettingsDirPath(), "radklim", name))
