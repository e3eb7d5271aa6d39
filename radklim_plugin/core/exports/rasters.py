"""The list of formats for rasters."""

from __future__ import annotations

import os
from collections.abc import Callable

from ..base.errors import RadklimError
from ..base.files import Staging
from ..base.progress import Monitor
from ..model.raster import Raster
from .geotiff import write_geotiff
from .netcdf import write_netcdf

WRITERS = {".tif": write_geotiff, ".tiff": write_geotiff, ".nc": write_netcdf}


def writer_for(path: str) -> Callable[[Staging, str, Raster, Monitor], None]:
    if writer := WRITERS.get(os.path.splitext(path)[1].lower()):
        return writer
    raise RadklimError("Rasters are written as GeoTIFF or netCDF: the name must end in .tif or .nc.").about(path)
