"""Using GDAL without changing it for other plugins."""

from __future__ import annotations

import re
import threading
import uuid
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, nullcontext, suppress

from osgeo import gdal, ogr

from .errors import RadklimError

#: Hold it while using HDF5 or netCDF, since most builds of that library are not thread-safe.
HDF5_LIBRARY = threading.RLock()


@contextmanager
def _raising() -> Iterator[None]:
    """Before GDAL 3.7 exceptions can only be switched on for the whole process, so failures are collected."""
    failures: list[str] = []
    gdal.PushErrorHandler(lambda level, _, text: failures.append(text) if level >= gdal.CE_Failure else None)
    try:
        with gdal.ExceptionMgr(useExceptions=True) if hasattr(gdal, "ExceptionMgr") else nullcontext():
            yield
    except AttributeError:  # on the None that a failure gave
        if hasattr(gdal, "ExceptionMgr") or not failures:
            raise
    finally:
        gdal.PopErrorHandler()
    if failures and not hasattr(gdal, "ExceptionMgr"):
        raise RuntimeError(failures[0])


@contextmanager
def gdal_errors(file: str) -> Iterator[None]:
    """GDAL's failures in this block, and in this thread only, become our errors."""
    try:
        with _raising():
            yield
    except RuntimeError as error:
        raise RadklimError("GDAL reports: {reason}", reason=error).about(file) from None


@contextmanager
def disk_failures() -> Iterator[list[str]]:
    """Collect what GDAL says about failed writes in this block. QGIS's writers do not pass it on."""
    said: list[str] = []
    about_writing = re.compile(r"disk|I/O|no space|writ|too large", re.IGNORECASE).search
    gdal.PushErrorHandler(
        lambda level, _, text: said.append(text) if level >= gdal.CE_Failure and about_writing(text) else None
    )
    try:
        yield said
    finally:
        gdal.PopErrorHandler()


@contextmanager
def without_exceptions() -> Iterator[list[str]]:
    """Collect GDAL's failures and leave it to the caller to check the results.

    Some builds report a failure for each GeoPackage table with an ß in its name, and then read it rightly.
    """
    failures: list[str] = []
    with ExitStack() as stack:
        for module in (gdal, ogr) if hasattr(gdal, "ExceptionMgr") else ():
            stack.enter_context(module.ExceptionMgr(useExceptions=False))
        gdal.PushErrorHandler(lambda level, _, text: failures.append(text) if level >= gdal.CE_Failure else None)
        try:
            yield failures
        finally:
            gdal.PopErrorHandler()


@contextmanager
def silent_console() -> Iterator[None]:
    """Keep GDAL from printing in this thread. It says ERROR of much that succeeds, and we check results ourselves."""
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    try:
        yield
    finally:
        gdal.PopErrorHandler()


@contextmanager
def ignoring_errors() -> Iterator[None]:
    with suppress(RuntimeError), _raising():
        yield


def close_dataset(dataset: gdal.Dataset) -> None:
    """Close a dataset at once, so that its failures are raised and Windows can rename the file."""
    if hasattr(dataset, "Close"):
        dataset.Close()
    else:
        dataset.__swig_destroy__(dataset)


@contextmanager
def memory_folder() -> Iterator[str]:
    folder = f"/vsimem/radklim-work/{uuid.uuid4().hex}"
    try:
        yield folder
    finally:
        with ignoring_errors():
            gdal.RmdirRecursive(folder)


def read_memory_file(path: str) -> bytes:
    return bytes(gdal.VSIGetMemFileBuffer_unsafe(path))
