"""The store's format: a Zarr 2 folder with CF metadata. docs/formats.md describes it for users."""

from __future__ import annotations

import json
import math
import os
from dataclasses import dataclass, field
from typing import Any

from ..base.errors import RadklimError
from ..model import provenance
from ..model.frames import Kind
from ..model.grids import Window, grid_of
from ..model.timeline import Axis

VERSION = 1
#: All of the store's metadata in one file, so that replacing it changes every array's length at once.
METADATA = ".zmetadata"
NO_FLAGS = 255
_CELLS_IN_A_PAGE = 2**24
_CELLS_IN_A_CHUNK = 300_000


@dataclass
class Schema:
    kind: Kind
    axis: Axis
    window: Window
    #: The first step's slot.
    first: int
    count: int
    #: Steps in a chunk. All chunks of the same steps make a page, which is written at once.
    page: int
    tile: int
    site_lists: list[tuple[str, ...]] = field(default_factory=lambda: [()])

    @classmethod
    def new(cls, kind: Kind, axis: Axis, window: Window, first: int) -> Schema:
        page = 2 ** min(max(int(math.log2(_CELLS_IN_A_PAGE / window.size)), 4), 13)
        return cls(kind, axis, window, first, 0, page, math.isqrt(_CELLS_IN_A_CHUNK // page))

    @property
    def dtype(self) -> str:
        return "int32" if self.kind.wide else "int16"

    @property
    def fill(self) -> int:
        return -(2**31) if self.kind.wide else -(2**15)

    @property
    def pages(self) -> range:
        return range(-(-self.count // self.page))

    def attributes(self) -> dict[str, Any]:
        kind = self.kind
        own = {
            "grid": [kind.grid.rows, kind.grid.columns, kind.grid.wgs84],
            "window": list(self.window),
            "decimals": kind.decimals,
            "axis": [self.axis.step, self.axis.phase, self.axis.early_until],
            "slots": [self.first, self.count],
            "chunks": [self.page, self.tile],
        }
        return {
            "Conventions": "CF-1.8",
            "title": f"{kind.product} {kind.run}",
            **provenance.tags(kind),
            "radklim_store_version": VERSION,
            "radklim_layout": json.dumps(own),
            "radar_lists": ";".join(",".join(codes) for codes in self.site_lists),
        }


def beside(folder: str, role: str) -> str:
    parent, name = os.path.split(os.path.abspath(folder))
    return os.path.join(parent, f".{name}.{role}")


def _attributes(folder: str) -> dict[str, Any] | None:
    try:
        with open(os.path.join(folder, METADATA), encoding="utf-8") as file:
            attributes = json.load(file)["metadata"][".zattrs"]
        return attributes if "radklim_store_version" in attributes else None
    except (OSError, ValueError, KeyError, TypeError):
        return None


def surviving(path: str) -> str:
    """Return the path, or the spare name under which a writer left the store when it was killed between two renames."""
    return beside(path, "old") if not os.path.exists(path) and _attributes(beside(path, "old")) else path


def is_store(folder: str) -> bool:
    return os.path.isdir(os.path.join(folder, "precipitation")) and os.path.isfile(os.path.join(folder, ".zgroup"))


def read_schema(folder: str) -> Schema:
    attributes = _attributes(folder)
    try:
        if attributes is None:
            raise ValueError(METADATA)
        if attributes["radklim_store_version"] > VERSION:
            raise RadklimError("It was written by a newer version of the plugin. Update the plugin.").about(folder)
        own = json.loads(attributes["radklim_layout"])
        axis = Axis(*own["axis"])
        forecast = "forecast" in attributes
        kind = Kind(
            attributes["product"], attributes["run"], grid_of(*own["grid"]), axis.step, own["decimals"], False, forecast
        )
        site_lists = [tuple(filter(None, codes.split(","))) for codes in attributes["radar_lists"].split(";")]
        (first, count), (page, tile) = own["slots"], own["chunks"]
        return Schema(kind, axis, Window(*own["window"]), first, count, page, tile, site_lists)
    except (ValueError, KeyError, TypeError):
        raise RadklimError("This is no store of this plugin, or its metadata is damaged.").about(folder) from None
