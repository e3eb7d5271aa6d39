"""Runs inside QGIS for `make run`: the background, then the user's file or the sample."""

from __future__ import annotations

import os
import sys

from qgis import utils
from qgis.PyQt.QtCore import QTimer


def start() -> None:
    sys.path.append(os.environ["RADKLIM_SCRIPTS"])
    from background import add_background

    add_background(utils.iface)
    loader = utils.plugins["radklim"].desktop.loader
    if file := os.environ["RADKLIM_FILE"]:
        loader.open_dropped([file])
    else:
        loader.open_sample()


QTimer.singleShot(0, start)
