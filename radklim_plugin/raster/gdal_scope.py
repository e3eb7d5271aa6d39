"""Using GDAL without changing it for other plugins."""

from __future__ import annotations

import uuid
from collections.abc import Iterator
from contextlib import contextmanager

from osgeo import gdal, osr

from ..core.errors import RadklimError


@contextmanager
def gdal_errors(file: str) -> Iterator[None]:
    """GDAL's failures in this block, and in this thread only, become our errors."""
    try:
        with gdal.ExceptionMgr(useExceptions=True), osr.ExceptionMgr(useExceptions=True), gdal.quiet_errors():
            yield
    except RuntimeError as error:
        raise RadklimError("GDAL reports: {reason}", reason=error).about(file) from None


@contextmanager
def memory_folder() -> Iterator[str]:
    folder = f"/vsimem/radklim-work/{uuid.uuid4().hex}"
    try:
        yield folder
    finally:
        with gdal.ExceptionMgr(useExceptions=False), gdal.quiet_errors():
            gdal.RmdirRecursive(folder)


def read_memory_file(path: str) -> bytes:
    return bytes(gdal.VSIGetMemFileBuffer_unsafe(path))
