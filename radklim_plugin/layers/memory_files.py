"""The data that a recipe describes, as a file in GDAL's memory under the recipe's source."""

from __future__ import annotations

import json
import os
from dataclasses import replace
from typing import Any

import numpy as np
from osgeo import gdal

from ..core.base.gdal_scope import gdal_errors, ignoring_errors
from ..core.base.i18n import tr
from ..core.exports.geotiff import create
from ..core.model import cells, radar_sites
from ..core.model.frames import Frame, Header, Kind
from ..core.model.grids import Window, grid_of, unproject
from ..core.model.raster import Band, Raster, centres_raster, composite_raster
from . import playback
from .recipes import VECTOR_VIEWS, Recipe

MASK_FLAGS = {"missing": cells.MISSING, "clutter": cells.CLUTTER, "secondary": cells.SECONDARY}
#: A mask is 1 or 0 in every cell, and this only beyond them.
OFF_THE_GRID = 255
#: In a sum's mask of missing cells: it has a value, but lacks some steps.
INCOMPLETE = 2
_PACKED = ("COMPRESS=DEFLATE", "ZLEVEL=1", "TILED=YES")
#: The layers of a group are restored one after another, from the same frame.
_last_frame: dict[str, Frame] = {}


def forget_frame() -> None:
    _last_frame.clear()


def frame_of(recipe: Recipe) -> Frame:
    if (frame := _last_frame.get(recipe.key)) is None:
        frame = playback.step_frame(recipe, recipe.end or 0)
        _last_frame.clear()
        _last_frame[recipe.key] = frame
    return frame


def raster_of(recipe: Recipe, frame: Frame | None) -> Raster:
    if recipe.view == "centres":
        return centres_raster(grid_of(*recipe.grid))
    frame = frame or frame_of(recipe)
    if recipe.view == "values":
        values = Band.of(recipe.unit, recipe.unit, frame.values(recipe.clutter_missing))
        return composite_raster(frame, [values])
    mask = cells.flagged(frame.words[0, ::-1], MASK_FLAGS[recipe.view], recipe.clutter_missing)
    if recipe.view == "missing" and frame.incomplete is not None:
        mask[frame.incomplete[::-1]] = INCOMPLETE
    return replace(composite_raster(frame, [Band.of(tr("Mask"), "1", mask)]), dtype="uint8", no_data=OFF_THE_GRID)


def _feature(kind: str, coordinates: Any, **properties: Any) -> dict[str, Any]:
    return {"type": "Feature", "geometry": {"type": kind, "coordinates": coordinates}, "properties": properties}


def _outline(recipe: Recipe) -> list[list[float]]:
    grid = grid_of(*recipe.grid)
    west, south, east, north = (round(side * 1e6) / 1e6 for side in grid.bounds(Window(*recipe.window)))
    corners = [(west, south), (east, south), (east, north), (west, north), (west, south)]
    points = [
        (x + (next_x - x) * share / 20, y + (next_y - y) * share / 20)
        for (x, y), (next_x, next_y) in zip(corners, corners[1:])
        for share in range(20)
    ]
    return [[float(angle) for angle in unproject(x, y, grid.wgs84)] for x, y in [*points, points[0]]]


def features_of(recipe: Recipe, frame: Frame | None) -> list[dict[str, Any]]:
    if recipe.view == "caption":
        return [_feature("Polygon", [_outline(recipe)], source=recipe.key)]
    extra: dict[int, dict[str, Any]] = {number: {} for number in range(len(radar_sites.SITES))}
    if recipe.span:
        extra = {number: {"source": recipe.key, "number": number} for number in extra}
    elif recipe.paths:
        header = (frame or frame_of(recipe)).header
        extra = {number: {"state": state} for number, state in radar_sites.states(header.sites, header.start).items()}
    features = []
    for number, more in extra.items():
        site = radar_sites.SITES[number]
        properties = {**site.fields(), **more}
        if recipe.view == "rings":
            ring = radar_sites.ring(site, recipe.range_km).round(6).tolist()
            features.append(_feature("Polygon", [ring], **properties, range_km=recipe.range_km))
        else:
            features.append(_feature("Point", [site.longitude, site.latitude], **properties))
    if not features:  # GDAL finds neither fields nor a kind of geometry in an empty file
        names = dict.fromkeys([*radar_sites.SITES[0].fields(), "state"])
        features = [{**_feature("Polygon" if recipe.view == "rings" else "MultiPoint", []), "properties": names}]
    return features


def is_built(recipe: Recipe) -> bool:
    return bool(gdal.VSIStatL(recipe.source))


def build(recipe: Recipe, frame: Frame | None = None) -> None:
    """Make the recipe's file in memory, unless it is there or the layer through time needs none."""
    source = recipe.source
    if is_built(recipe) or (recipe.span and recipe.view not in VECTOR_VIEWS):
        return
    with gdal_errors(recipe.paths[0] if recipe.paths else recipe.view):
        if recipe.view in VECTOR_VIEWS:
            collection = {"type": "FeatureCollection", "features": features_of(recipe, frame)}
            gdal.FileFromMemBuffer(source, json.dumps(collection, default=str).encode())
        else:
            create(source, raster_of(recipe, frame), _PACKED)


def stand_in(recipe: Recipe) -> Frame:
    """Return a frame in which every cell is missing, to show until the real one is read or found."""
    window, end = Window(*recipe.window), recipe.end or 0
    kind = Kind(recipe.product, recipe.run, grid_of(*recipe.grid), recipe.step, 1)
    words = np.full((1, *window.shape), cells.MISSING_WORD, np.uint16)
    return Frame(Header(kind, end, end), "", words, window, empty=True)


def free(recipe: Recipe) -> None:
    _last_frame.pop(recipe.key, None)
    folder = os.path.dirname(recipe.source)
    for path in filter(gdal.VSIStatL, (recipe.source, recipe.source + ".aux.xml")):
        gdal.Unlink(path)
    if not gdal.ReadDir(folder):
        with ignoring_errors():
            gdal.Rmdir(folder)
