"""A store's manifest: Zarr's consolidated metadata, with the checksum of every chunk added to it.

It is one file, replaced last, so that readers see the store as it was before a change or as it is after.
"""

from __future__ import annotations

import json
import os
import zlib
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from ..base.errors import RadklimError
from ..base.files import rename
from ..model import crs
from ..model.cells import CF_FLAGS, CF_RAIN
from ..model.timeline import Status
from .chunks import ChunkReader, packed, stage
from .schema import VERSION, Schema

MANIFEST = ".zmetadata"
#: A copy, by which a store outlives the loss of its manifest.
SPARE = ".radklim-manifest"
_TIME_UNITS = "minutes since 1970-01-01 00:00:00"


class NoManifestError(RadklimError):
    """Neither the manifest nor its copy can be read."""


def beside(folder: str, role: str) -> str:
    """Return the name of a hidden file or folder that belongs to the store and lies next to it."""
    parent, name = os.path.split(os.path.abspath(folder))
    return os.path.join(parent, f".{name}.{role}")


def surviving(path: str) -> str:
    """Return the path, or the spare name under which a writer left the store when it was killed between two renames."""
    return beside(path, "old") if not os.path.exists(path) and is_store(beside(path, "old")) else path


def is_store(folder: str) -> bool:
    """Tell whether a folder is a store, or what is left of one."""
    if os.path.isfile(os.path.join(folder, SPARE)):
        return True
    arrays = [name for name in ("precipitation", "time_bounds", "status") if os.path.isdir(os.path.join(folder, name))]
    return len(arrays) > 1 or bool(arrays and os.path.isfile(os.path.join(folder, ".zgroup")))


def _seal(attributes: Any, checksums: Any, stored: Any) -> int:
    return zlib.crc32(json.dumps([attributes, checksums, stored], sort_keys=True).encode())


@lru_cache(maxsize=4)
def _parsed(data: bytes) -> Schema:
    """A question opens a store several times, and the manifest of decades has a megabyte."""
    document = json.loads(data)
    attributes = document["metadata"][".zattrs"]
    if attributes["radklim_store_version"] > VERSION:
        raise RadklimError("It was written by a newer version of the plugin. Update the plugin.")
    # Version 1 has no seal. A manifest that has one must not get round it by a damaged number.
    if attributes["radklim_store_version"] == 1 and "radklim" not in document:
        return Schema.described_by(attributes)
    own = document["radklim"]
    if own["seal"] != _seal(attributes, own["checksums"], own["stored"]):
        raise ValueError("the seal is broken")
    return replace(Schema.described_by(attributes), checksums=own["checksums"], stored=own["stored"])


def _read(folder: str, name: str) -> Schema | None:
    try:
        schema = _parsed(Path(folder, name).read_bytes())
    except RadklimError as error:
        raise error.about(folder) from None
    except (OSError, ValueError, KeyError, TypeError, RecursionError):
        return None
    return replace(schema, stored=dict(schema.stored))


def _fits_better(folder: str, schema: Schema, other: Schema) -> bool:
    """Tell whether a schema vouches for more of the files on which the two disagree."""
    names = [
        name
        for name in {*schema.checksums, *other.checksums}
        if schema.checksums.get(name) != other.checksums.get(name)
    ]
    mine, theirs = (
        sum(ChunkReader(folder, one).sound_bytes(name) is not None for name in names) for one in (schema, other)
    )
    return mine > theirs


def read_schema(folder: str) -> Schema:
    """Return what the manifest says, or what its copy says if the manifest is damaged or of another age."""
    schema = _read(folder, MANIFEST)
    spare = _read(folder, SPARE)
    if schema and schema == spare:
        return schema
    # A manifest of version 1 could not tell newer chunks from its own.
    if spare and (schema is None or schema.version == 1 or _fits_better(folder, spare, schema)):
        schema = replace(spare, from_spare=True)
    if schema is None:
        raise NoManifestError(
            "This is no store of this plugin, or its file .zmetadata is lost or damaged. "
            "Copy the store again, or make a new one in another folder."
        ).about(folder)
    return schema


def _arrays(schema: Schema) -> dict[str, tuple[str, tuple[str, ...], dict[str, Any]]]:
    """Return each array's type, dimensions and attributes."""
    cube = ("time", "y", "x")
    mapped = {"grid_mapping": "crs", "coordinates": "crs"}
    ends = {"standard_name": "time", "long_name": "end of the step, UTC", "units": _TIME_UNITS, "bounds": "time_bounds"}
    status = {"flag_values": [int(s) for s in Status], "flag_meanings": " ".join(s.name.lower() for s in Status)}
    rain = {**CF_RAIN, **mapped, "scale_factor": float(schema.kind.measure(1))}
    return {
        "x": ("<f8", ("x",), {"standard_name": "projection_x_coordinate", "units": "km"}),
        "y": ("<f8", ("y",), {"standard_name": "projection_y_coordinate", "units": "km"}),
        "time": ("<i4", ("time",), ends),
        "time_bounds": ("<i4", ("time", "bounds"), {}),
        "crs": ("<i4", (), crs.cf_grid_mapping(schema.kind.grid)),
        "precipitation": (schema.dtype, cube, rain),
        "flags": ("|u1", cube, {**CF_FLAGS, **mapped}),
        "radars": ("<i4", ("time",), {"long_name": "index into the global attribute radar_lists"}),
        "status": ("|u1", ("time",), status),
    }


def _zarr_metadata(schema: Schema) -> dict[str, Any]:
    sizes = {"time": schema.count, "y": schema.window.rows, "x": schema.window.columns, "bounds": 2}
    metadata: dict[str, Any] = {".zgroup": {"zarr_format": 2}, ".zattrs": schema.attributes()}
    for name, (dtype, axes, attributes) in _arrays(schema).items():
        steps = schema.steps_in_a_time_chunk if name.startswith("time") else schema.page
        chunks = [steps if axis == "time" else sizes[axis] for axis in axes]
        metadata[f"{name}/.zattrs"] = {**attributes, "_ARRAY_DIMENSIONS": axes}
        metadata[f"{name}/.zarray"] = {
            "zarr_format": 2,
            "shape": [sizes[axis] for axis in axes],
            "chunks": [schema.page, *schema.tile_shape] if len(axes) == 3 else chunks,
            "dtype": dtype,
            # With a fill value, xarray would turn the flags into floats.
            "fill_value": schema.fill if name == "precipitation" else None,
            "compressor": {"id": "zlib", "level": 3},
            "filters": None,
            "order": "C",
        }
    return metadata


def _put_if_different(folder: str, name: str, data: bytes) -> None:
    path = Path(folder, name)
    if not path.is_file() or path.read_bytes() != data:
        staged = stage(str(path), data)
        rename(staged, str(path))


def write_manifest(folder: str, schema: Schema) -> None:
    """Write the coordinates and Zarr's own small files where they are not right, and then the manifest."""
    metadata = _zarr_metadata(schema)
    x, y = schema.kind.grid.axes(schema.window)
    for name, values in (("x", x.astype("<f8")), ("y", y[::-1].astype("<f8")), ("crs", np.zeros(1, "<i4"))):
        _put_if_different(folder, f"{name}/0", packed(values))
    for name, content in metadata.items():
        _put_if_different(folder, name, json.dumps(content).encode())
    own = {"checksums": schema.checksums, "stored": schema.stored}
    seal = _seal(metadata[".zattrs"], schema.checksums, schema.stored)
    document = {"zarr_consolidated_format": 1, "metadata": metadata, "radklim": {**own, "seal": seal}}
    for name in (SPARE, MANIFEST):
        _put_if_different(folder, name, json.dumps(document).encode())
