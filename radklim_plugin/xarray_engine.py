"""`xarray.open_dataset(path, engine="radklim")`: any input as a lazy dataset, without QGIS."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from contextlib import closing
from dataclasses import dataclass, replace
from typing import Any
from warnings import warn

import numpy as np
import xarray
from xarray.backends import BackendArray, BackendEntrypoint
from xarray.core import indexing

from .core.base.errors import NothingFoundError, RadklimError
from .core.base.progress import SILENT, Monitor
from .core.model import cells, crs, provenance
from .core.model.cells import CF_RAIN
from .core.model.frames import Kind, leading
from .core.model.grids import Window
from .core.model.timeline import Axis
from .core.model.times import FOREVER, UTC, Period, time_text
from .core.questions.opening import open_input
from .core.reading.editions import Plan
from .core.reading.index import Overview, StepIndex
from .core.reading.index_parts import Entry
from .core.reading.listing import Input
from .core.reading.oddities import mixed
from .core.reading.one_pass import Reducer, Scope
from .core.reading.resolving import Reading
from .core.reading.rules import common_window
from .core.reading.selection import Selection
from .core.reading.sources import Source
from .core.reading.survey import Survey

#: A month of RW. An archive with more steps is split, at the price of inflating it for each chunk.
_LONGEST_CHUNK = 744
_COORDINATES = "lon lat crs"
#: Loose composites are gathered into chunks of this many.
_SHORTEST_CHUNK = 12


class _Cube(Reducer):
    def __init__(self, scope: Scope, array: _Steps, window: Window, slots: np.ndarray) -> None:
        kind = replace(scope.kind, run=array.kind.run) if array.kind.seam else scope.kind
        if (kind.series, kind.grid) != (array.kind.series, array.kind.grid):
            raise mixed({kind: "", array.kind: ""})
        self.window, self._scope, self._flags = window, scope, array.dtype == np.uint8
        self._ends = array.axis.end(slots)
        self.values = array.blank(len(slots), window)

    def add(self, slot: int, words: np.ndarray) -> None:
        ends = self._scope.axis.end(slot + np.arange(len(words)))
        places = np.searchsorted(self._ends, ends).clip(max=len(self._ends) - 1)
        wanted = self._ends[places] == ends
        if self._flags:
            self.values[places[wanted]] = cells.flags_of(words[wanted, ::-1])
        else:
            counts, valid = cells.split(words[wanted, ::-1], self._scope.clutter_missing)
            self.values[places[wanted]] = np.where(valid, self._scope.kind.measure(counts), np.nan)


@dataclass
class _Steps(BackendArray):
    """Holds only paths and offsets, so it travels to Dask's workers."""

    selection: Selection
    #: Each source with the slots that it may have.
    sources: list[tuple[Source, list[range]]]
    kind: Kind
    axis: Axis
    window: Window
    first: int
    shape: tuple[int, int, int]
    dtype: np.dtype
    clutter_missing: bool

    def blank(self, count: int, window: Window) -> np.ndarray:
        return np.full((count, *window.shape), cells.MISSING if self.dtype == np.uint8 else np.nan, self.dtype)

    def __getitem__(self, key: Any) -> np.ndarray:
        return indexing.explicit_indexing_adapter(key, self.shape, indexing.IndexingSupport.BASIC, self._read)

    def _cube(self, found: Input, make: Callable[[Scope], _Cube]) -> _Cube:
        """Read with one thread, because Dask runs the tasks side by side."""
        return Reading(Monitor(warn=warn), self.clutter_missing, 1, self.kind.grid).on_one_grid(found, make)[0]

    def _read(self, key: tuple[Any, ...]) -> np.ndarray:
        steps, rows, columns = (np.atleast_1d(np.arange(size)[part]) for size, part in zip(self.shape, key))
        kept = tuple(slice(None) if isinstance(part, slice) else 0 for part in key)
        if not (len(steps) and len(rows) and len(columns)):
            return np.empty((len(steps), len(rows), len(columns)), self.dtype)[kept]
        south = self.window.row + self.window.rows - 1 - int(rows[-1])
        window = Window(south, self.window.column + int(columns[0]), int(np.ptp(rows)) + 1, int(np.ptp(columns)) + 1)
        slots = self.first + steps
        period = Period(int(self.axis.start(slots[0])), int(self.axis.end(slots[-1])))
        sources = [
            source for source, runs in self.sources if any(r.start <= slots[-1] and slots[0] < r.stop for r in runs)
        ]
        found = Input(replace(self.selection, period=period), sources)
        try:
            values = self._cube(found, lambda scope: _Cube(scope, self, window, slots)).values
        except NothingFoundError as error:
            if error.file:
                warn(str(error), stacklevel=2)
            values = self.blank(len(slots), window)
        strides = [int(index[1] - index[0]) if len(index) > 1 else 1 for index in (rows, columns)]
        return values[:, :: strides[0], :: strides[1]][kept]


def _read_the_turning_points(step_index: StepIndex) -> None:
    """Names tell neither where the steps begin and end, nor where early RW or the lattice changes."""
    named = [index for index, source in enumerate(step_index.input.sources) if source.hint]
    step_index.wait(parts=named[:1] + named[-1:])

    def bisect(is_late: Callable[[Entry], bool]) -> None:
        low, high = 0, len(named) - 1
        while high - low > 1:
            middle = (low + high) // 2
            step_index.wait(parts=[named[middle]])
            late = any(map(is_late, step_index.parts[named[middle]].entries or ()))
            low, high = (low, middle) if late else (middle, high)

    if (axis := step_index.axis) and axis.early_until > -FOREVER:
        bisect(lambda entry: entry.header.end % 60 == axis.phase)
    if len({kind.grid.wgs84 for kind in step_index.editions}) > 1:
        bisect(lambda entry: entry.header.kind.grid.wgs84)


def _on_one_grid(step_index: StepIndex, overview: Overview) -> Overview:
    """Return the overview for the leading grid among the steps that count."""
    editions, found = step_index.editions, step_index.input
    sphere, wgs84 = ([span for kind, span in editions.items() if kind.grid.wgs84 == on] for on in (False, True))
    if not (sphere and wgs84):
        return overview
    periods = {
        on: Period(min(s.start for s in spans), max(s.end for s in spans))
        for on, spans in ((False, sphere), (True, wgs84))
    }
    if periods[False].meets(periods[True]):  # only reading shows which steps count
        periods = Plan(found, Survey(found.selection).read(found.sources, SILENT)).lattices()
    kind = found.selection.joint(leading(kind for kind in editions if kind.grid.wgs84 in periods))
    kind = replace(kind, regridded=periods.get(not kind.grid.wgs84))
    return replace(overview, kind=kind, window=common_window(found, kind))


def _chunks(step_index: StepIndex, overview: Overview) -> tuple[int, ...]:
    """Cut only between archives. Supplements reach over years and do not count."""
    count = len(overview.status)
    inside = np.zeros(count + 1, bool)
    for source, part in zip(step_index.input.sources, step_index.parts):
        if part.ends and part.ends.start < part.ends.end:
            low, high = (overview.axis.after(time) - overview.first for time in (part.ends.start, part.ends.end))
            if high - low <= _LONGEST_CHUNK or source.stored:
                inside[max(low + 1, 0) : max(high, 0)] = True
            elif sum(steps for _, steps, _ in part.steps) > _LONGEST_CHUNK:
                inside[max(low, 0) : max(high, 0)] |= np.arange(max(low, 0), min(max(high, 0), count + 1)) % 288 != 0
    edges = [0]
    for edge in np.flatnonzero(~inside[:count]).tolist():
        if edge - edges[-1] >= _SHORTEST_CHUNK or (edge > edges[-1] and inside[edge + 1]):
            edges.append(edge)
    return tuple(np.diff([*edges, count]).tolist())


class RadklimBackend(BackendEntrypoint):
    description = "DWD's RADKLIM and RADOLAN composites, archives and folders"
    open_dataset_parameters = (
        *("filename_or_obj", "drop_variables", "start", "end", "product", "run", "clutter_missing"),
        *("mask_and_scale", "decode_times", "decode_coords", "decode_timedelta", "concat_characters", "use_cftime"),
    )

    def open_dataset(
        self,
        filename_or_obj: Any,
        *,
        drop_variables: Iterable[str] | None = None,
        start: Any = None,
        end: Any = None,
        product: str | None = None,
        run: str | None = None,
        clutter_missing: bool = False,
        mask_and_scale: bool = True,
        decode_times: Any = True,
        decode_coords: Any = True,
        decode_timedelta: Any = None,
        concat_characters: bool = True,
        use_cftime: bool | None = None,
    ) -> xarray.Dataset:
        """Return the steps that end after `start` and up to `end`, which are text, `datetime` or `numpy.datetime64`.

        The other arguments are those of `open_rain` and of xarray. Values are never packed: they are mm, or NaN.
        """
        paths = [filename_or_obj] if isinstance(filename_or_obj, (str, os.PathLike)) else filename_or_obj
        selection = Selection(Period.parse(time_text(start), time_text(end)), product or "", run or "")
        with closing(StepIndex(open_input([os.path.abspath(path) for path in paths], selection))) as step_index:
            _read_the_turning_points(step_index)
            overview = step_index.overview()
            if (problem := step_index.problem()) or overview is None:
                raise problem or RadklimError("The input holds no radar composites.")
        overview = _on_one_grid(step_index, overview)
        for text in filter(None, [*step_index.warnings, provenance.regridding(overview.kind, UTC)]):
            warn(text, stacklevel=2)
        kind, axis, window = overview.kind, overview.axis, overview.window
        sources = [(source, part.reach(kind, axis)) for source, part in zip(step_index.input.sources, step_index.parts)]
        shape = (len(overview.status), *window.shape)
        chunks = {"time": _chunks(step_index, overview), "y": window.rows, "x": window.columns}

        def lazy(dtype: type, attributes: dict[str, Any]) -> xarray.Variable:
            steps = _Steps(
                step_index.input.selection,
                sources,
                kind,
                axis,
                window,
                overview.first,
                shape,
                np.dtype(dtype),
                clutter_missing,
            )
            data = indexing.LazilyIndexedArray(steps)
            return xarray.Variable(
                ("time", "y", "x"),
                data,
                {**attributes, "grid_mapping": "crs", "coordinates": _COORDINATES},
                {"preferred_chunks": chunks},
            )

        ends, (x, y) = axis.end(overview.first + np.arange(shape[0])), kind.grid.axes(window)
        longitude, latitude = kind.grid.centres(window)
        minutes = {"units": "minutes since 1970-01-01"}
        values = {"reflectivity": {"units": "dBZ"}} if kind.reflectivity else {"precipitation": CF_RAIN}
        encoded = xarray.Dataset(
            {
                **{name: lazy(np.float32, attributes) for name, attributes in values.items()},
                "flags": lazy(np.uint8, cells.CF_FLAGS),
                "time": ("time", ends, {"long_name": "end of the step, UTC", "bounds": "time_bounds", **minutes}),
                "time_bounds": (("time", "bounds"), np.column_stack([ends - axis.step, ends]), minutes),
                "y": ("y", y[::-1], {"standard_name": "projection_y_coordinate", "units": "km"}),
                "x": ("x", x, {"standard_name": "projection_x_coordinate", "units": "km"}),
                "lon": (("y", "x"), longitude[::-1], {"standard_name": "longitude", "units": "degrees_east"}),
                "lat": (("y", "x"), latitude[::-1], {"standard_name": "latitude", "units": "degrees_north"}),
                "crs": ((), 0, crs.cf_grid_mapping(kind.grid)),
            },
            attrs={"Conventions": "CF-1.8", **provenance.tags(kind), "coordinates": "time_bounds"},
        )
        return xarray.decode_cf(
            encoded,
            concat_characters=concat_characters,
            mask_and_scale=mask_and_scale,
            decode_times=decode_times,
            decode_coords=decode_coords,
            drop_variables=drop_variables,
            use_cftime=use_cftime,
            decode_timedelta=decode_timedelta,
        )
