"""A layer's source says how to make its data again. Projects store this; docs/formats.md describes it."""

from __future__ import annotations

import base64
import hashlib
import json
import os
import re
import uuid
import zlib
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from ..core.base.errors import RadklimError

VERSION = 2
PREFIX = "/vsimem/radklim/"
TIME_PROVIDER = "radklim"
MASKS = ("missing", "clutter", "secondary")
VECTOR_VIEWS = ("sites", "rings", "caption")
_VIEWS = ("values", "centres", *MASKS, *VECTOR_VIEWS)
_SOURCE = re.compile(re.escape(PREFIX) + r"v(\d{1,9})/([\w=-]+)/(\w+)\.\w+")
_LONGEST = 2**24


@dataclass(frozen=True)
class Recipe:
    view: str = "values"
    paths: tuple[str, ...] = ()
    product: str = ""
    run: str = ""
    clutter_missing: bool = False
    #: The end of the one step that it shows.
    end: int | None = None
    #: For a layer through time: the start of the first step, the end of the last, and the start of one with data.
    span: tuple[int, ...] = ()
    #: The start and end to which the user limited the input.
    period: tuple[int, ...] = ()
    #: Rows, columns and WGS 84, and the window's four numbers, where they are needed before any data is read.
    grid: tuple[Any, ...] = ()
    window: tuple[int, ...] = ()
    #: Minutes.
    step: int = 0
    unit: str = "mm"
    range_km: int = 150
    #: For a sum: its start. That is up to `end`, or for a layer through time up to the end of the frame on show.
    since: int | None = None
    #: The paths as seen from the project's folder; only in saved projects.
    relative: tuple[str, ...] = ()
    #: Loading a file again reads it again.
    token: str = field(default_factory=lambda: uuid.uuid4().hex[:8])

    @property
    def source(self) -> str:
        fields = {name: value for name, value in asdict(self).items() if name != "view"}
        packed = base64.urlsafe_b64encode(zlib.compress(json.dumps(fields).encode())).decode()
        return f"{PREFIX}v{VERSION}/{packed}/{self.view}.{'geojson' if self.view in VECTOR_VIEWS else 'tif'}"

    @property
    def key(self) -> str:
        """The same for all layers of one group."""
        return hashlib.sha256(json.dumps([self.token, self.paths]).encode()).hexdigest()[:16]

    @property
    def interval(self) -> tuple[int, ...]:
        """The start and end of what it shows; empty for sites and cell centres."""
        if self.end:
            return self.end - self.step if self.since is None else self.since, self.end
        return self.span[:2] or self.period

    def missing_paths(self) -> list[str]:
        return [path for path in self.paths if not os.path.exists(path)]

    def showing(self, view: str) -> Recipe:
        return replace(self, view=view)

    def saved_in(self, folder: str) -> Recipe:
        return replace(self, relative=tuple(_relative(path, folder) for path in self.paths))

    def opened_in(self, folder: str) -> Recipe:
        """Return the recipe for a project in this folder. Data that moved with it wins over data at the old place."""
        paths = list(self.paths)
        for index, relative in enumerate(self.relative[: len(paths)]):
            moved = os.path.normpath(os.path.join(folder, relative))
            if folder and relative and os.path.exists(moved):
                paths[index] = moved
        return replace(self, paths=tuple(paths), relative=())


def _relative(path: str, folder: str) -> str:
    with suppress(ValueError):  # on another drive
        return os.path.relpath(path, folder).replace(os.sep, "/") if folder else ""
    return ""


def parse(source: str) -> Recipe | None:
    """Return the recipe in a layer's source, or None for a source that is not ours."""
    if not (found := _SOURCE.match(source)):
        return None
    if int(found[1]) > VERSION:
        raise RadklimError("It was written by a newer version of the plugin. Update the plugin.")
    try:
        fields = json.loads(zlib.decompressobj().decompress(base64.urlsafe_b64decode(found[2]), _LONGEST))
        if found[3] not in _VIEWS:
            raise ValueError(found[3])
        tuples: Any = {name: tuple(value) if isinstance(value, list) else value for name, value in fields.items()}
        return Recipe(found[3], **tuples)
    except (ValueError, TypeError, AttributeError, zlib.error):
        raise RadklimError("The layer's source in the project is damaged.") from None


def recipe_of(layer: Any) -> Recipe | None:
    with suppress(RadklimError):
        return parse(layer.source()) if layer else None
    return None
