"""Finding a project's data again after it has moved."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from ..core.base.errors import RadklimError
from ..core.base.progress import Monitor
from .playback import step_frame
from .recipes import Recipe

_DEEPEST = 4


def _found_in(folder: str, old: str, monitor: Monitor) -> str | None:
    """Return where a file or folder lies now. The more of its old path fits, the better."""
    parts = [part for part in re.split(r"[\\/]", old) if part and not part.endswith(":")]
    for first in range(len(parts)):
        if os.path.exists(path := os.path.join(folder, *parts[first:])):
            return path
    if os.path.basename(folder) == parts[-1]:
        return folder
    for parent, folders, files in os.walk(folder):
        monitor.check()
        if parts[-1] in folders or parts[-1] in files:
            return os.path.join(parent, parts[-1])
        if len(Path(parent).relative_to(folder).parts) >= _DEEPEST:
            folders.clear()
    return None


def new_places(missing: Iterable[Recipe], folder: str, monitor: Monitor) -> dict[str, str]:
    """Return the new path for each of the recipes' missing paths that can be found in or as this folder."""
    found, folder = {}, os.path.normpath(folder)
    for recipe in missing:
        for old in recipe.missing_paths():
            if path := _found_in(folder, old, monitor):
                found[old] = path
            elif len(recipe.paths) == 1 and _holds(folder, recipe, monitor):  # a folder that has been renamed
                found[old] = folder
    return found


def _holds(folder: str, recipe: Recipe, monitor: Monitor) -> bool:
    try:
        step_frame(replace(recipe, paths=(folder,)), recipe.end or recipe.span[2] + recipe.step, monitor)
    except RadklimError:
        return False
    return True
