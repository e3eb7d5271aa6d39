"""The store's format: a Zarr 2 folder with CF metadata. docs/formats.md describes it for users."""

from __future__ import annotations

import json
import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from ..model import provenance
from ..model.frames import BINARY, Edition, Kind
from ..model.grids import Window, grid_of
from ..model.timeline import Axis
from ..model.times import Period

VERSION = 3
_STEPS_IN_A_TIME_CHUNK = 2**13
#: In `flags`: a step without data. It has the missing bit.
NO_FLAGS = 255
#: In `flags`: a cell whose chunk was lost. It has the missing bit too.
LOST = 254
EDITIONS = "editions"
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
    version: int = VERSION
    #: For each chunk's file, the CRC-32 that it must have; two while it is being replaced. Version 1 has none.
    checksums: dict[str, list[int]] = field(default_factory=dict)
    #: Input that has been stored whole, by a digest of its name, with the span in which its steps end.
    stored: dict[str, list[int]] = field(default_factory=dict)
    #: The container that its steps came in. Of several, as version 2 allowed, the first in rank.
    container: int | None = None
    #: The folders, below EDITIONS, of the stores that hold the same area in other editions or runs.
    editions: list[str] = field(default_factory=list)
    #: For each of those, the ends of the first and the last step that it must have.
    edition_spans: dict[str, list[int]] = field(default_factory=dict)
    #: Steps in a chunk of the times, which empty pages need too; 0 for as many as in a page.
    time_chunk: int = 0
    #: It was made with the run BEST.
    best: bool = False
    #: The manifest was of no use, and its copy was read.
    from_spare: bool = False

    @classmethod
    def new(cls, kind: Kind, axis: Axis, window: Window, first: int) -> Schema:
        page = 2 ** min(max(int(math.log2(_CELLS_IN_A_PAGE / window.size)), 4), 13)
        tile = math.isqrt(_CELLS_IN_A_CHUNK // page)
        return cls(kind, axis, window, first, count=0, page=page, tile=tile, time_chunk=_STEPS_IN_A_TIME_CHUNK)

    @property
    def dtype(self) -> str:
        return "<i4" if self.kind.wide else "<i2"

    @property
    def fill(self) -> int:
        return -(2**31) if self.kind.wide else -(2**15)

    @property
    def pages(self) -> range:
        return range(-(-self.count // self.page))

    def holds(self, page: int) -> bool:
        """Tell whether a page has any files. Since version 3, one without any step has none."""
        return self.version == 1 or f"status/{page}" in self.checksums

    @property
    def last(self) -> int:
        """The last step's slot."""
        return self.first + self.count - 1

    @property
    def period(self) -> Period:
        """From the start of the first step to the end of the last."""
        return Period(self.axis.start(self.first), self.axis.end(self.last))

    @property
    def ends(self) -> list[int]:
        """Those of the first and the last step."""
        return [int(self.axis.end(self.first)), int(self.axis.end(self.last))]

    @property
    def edition(self) -> Edition:
        return Edition(BINARY if self.container is None else self.container, self.kind)

    def lacks_part_of(self, name: str, edition: Schema | None) -> bool:
        """Tell whether one of its editions is lost, or is an older copy with fewer steps."""
        if edition is None:
            return True
        first, last = self.edition_spans.get(name, edition.ends)
        return edition.ends[0] > first or edition.ends[1] < last

    @property
    def steps_in_a_time_chunk(self) -> int:
        return self.time_chunk or self.page

    @property
    def tile_shape(self) -> tuple[int, int]:
        return min(self.tile, self.window.rows), min(self.tile, self.window.columns)

    @property
    def numbering(self) -> tuple[object, ...]:
        """All that decides what a chunk's name means."""
        return self.kind, self.axis, self.window, self.first, self.page, self.tile

    def span(self, page: int) -> Period:
        """Return where the steps of a page end."""
        first = self.first + page * self.page
        stop = self.first + min((page + 1) * self.page, self.count)
        return Period(self.axis.end(first) - 1, self.axis.end(stop - 1))

    def meets(self, ends: Period) -> bool:
        """Tell whether steps that end in this period could be among the store's."""
        return ends.meets(Period(self.axis.end(self.first) - 1, self.axis.end(self.last)))

    def tiles(self, window: Window) -> Iterator[tuple[str, Window]]:
        """Yield each tile that meets the window: the end of its chunks' names, and its cells."""
        rows, columns = self.tile_shape
        whole = self.window
        north = whole.row + whole.rows  # on disk the north row comes first
        top = north - window.row - window.rows
        left = window.column - whole.column
        for y in range(top // rows, (top + window.rows - 1) // rows + 1):
            for x in range(left // columns, (left + window.columns - 1) // columns + 1):
                yield f"{y}.{x}", Window(north - (y + 1) * rows, whole.column + x * columns, rows, columns)

    @classmethod
    def described_by(cls, attributes: dict[str, Any]) -> Schema:
        """Return the schema that `attributes` has written down, in this or an earlier version."""
        own = json.loads(attributes["radklim_layout"])
        axis = Axis(*own["axis"])
        kind = Kind(attributes["product"], attributes["run"], grid_of(*own["grid"]), axis.step, own["decimals"])
        kind = replace(kind, forecast="forecast" in attributes, divisor=own.get("divisor", 1))
        site_lists = [tuple(filter(None, codes.split(","))) for codes in attributes["radar_lists"].split(";")]
        first, count = own["slots"]
        page, tile = own["chunks"]
        version = attributes["radklim_store_version"]
        more = {
            name: own[name] for name in ("container", "editions", "edition_spans", "time_chunk", "best") if name in own
        }
        return cls(kind, axis, Window(*own["window"]), first, count, page, tile, site_lists, version, **more)

    def attributes(self) -> dict[str, Any]:
        kind = self.kind
        own = {
            "grid": [kind.grid.rows, kind.grid.columns, kind.grid.wgs84],
            "window": list(self.window),
            "decimals": kind.decimals,
            "divisor": kind.divisor,
            "axis": [self.axis.step, self.axis.phase, self.axis.early_until],
            "slots": [self.first, self.count],
            "chunks": [self.page, self.tile],
            "container": self.container,
            "editions": self.editions,
            "edition_spans": self.edition_spans,
            "time_chunk": self.time_chunk,
            "best": self.best,
        }
        more = 'This is only the first edition in the store. xarray.open_dataset(path, engine="radklim") joins all.'
        return {
            "Conventions": "CF-1.8",
            "title": f"{kind.product} {kind.run}",
            **provenance.tags(kind),
            **({"warning": more} if self.editions else {}),
            "radklim_store_version": VERSION,
            "radklim_layout": json.dumps(own),
            "radar_lists": ";".join(",".join(codes) for codes in self.site_lists),
        }


def edition_name(edition: Edition) -> str:
    """Return the name of the folder in which a store keeps the steps of another edition than its own."""
    kind = edition.kind
    precision = f"{kind.decimals}-{kind.divisor}" if kind.divisor > 1 else str(kind.decimals)
    grid = f"{kind.grid.rows}x{kind.grid.columns}{'-wgs84' if kind.grid.wgs84 else ''}"
    return f"{kind.run}_{grid}_{precision}" + ("", "_hdf5", "_netcdf", "_ascii")[edition.container]
