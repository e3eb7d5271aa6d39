"""The one search for the folder with KOSTRA's tables."""

from __future__ import annotations

import os
from typing import NamedTuple

from ..core.formats.kostra import DURATIONS, find_tables
from . import settings


class KostraFolder(NamedTuple):
    path: str
    #: The user has named it. Otherwise it is ours in the QGIS profile, which downloads fill.
    chosen: bool

    def files(self) -> dict[int, list[str]]:
        """Return the files for each duration; none if the folder does not exist."""
        return find_tables(self.path) if os.path.isdir(self.path) else {}

    def needs_download(self) -> bool:
        return not self.chosen and len(self.files()) < len(DURATIONS)


def kostra_folder(chosen: str) -> KostraFolder:
    """Return the chosen folder, or without a choice our own."""
    return KostraFolder(chosen or settings.own_folder("kostra"), bool(chosen))


def remembered_folder() -> KostraFolder:
    """Return the desktop's folder: the one last chosen in a dialog, while that exists."""
    chosen = settings.read("kostra")
    return kostra_folder(chosen if os.path.isdir(chosen) else "")
