"""What a run reads, so that no output replaces it."""

from __future__ import annotations

import os
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path

from osgeo import gdal
from qgis.core import QgsMapLayer, QgsProviderRegistry, QgsVectorLayer

from ..core.base.errors import RadklimError
from ..core.base.gdal_scope import close_dataset, gdal_errors, ignoring_errors
from ..core.questions.inspection import is_ours
from ..core.store.manifest import is_store
from .arguments import Arguments

#: Files that are read together with one of the same stem, although GDAL does not list them all.
_SIDECARS = (".csvt", ".prj", ".cpg", ".qpj")


def _same(path: str, other: str) -> bool:
    return os.path.exists(path) and os.path.exists(other) and os.path.samefile(path, other)


def _within(path: str, folder: str) -> bool:
    return os.path.isdir(folder) and any(_same(str(parent), folder) for parent in Path(path).resolve().parents)


def _refusal(path: str) -> RadklimError:
    return RadklimError("It is an input and would be overwritten. Choose another name.").about(path)


def _tables_of(layer: QgsMapLayer) -> Iterator[tuple[str, str]]:
    """Yield each file that a layer reads, with the name of its table there if it names one."""
    parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
    if os.path.isfile(path := str(parts.get("path") or "")):
        yield path, str(parts.get("layerName") or "")
        yield from ((os.path.splitext(path)[0] + suffix, "") for suffix in _SIDECARS)
        if layer.providerType() in ("ogr", "gdal") and not path.lower().endswith(".gpkg"):
            with ignoring_errors():
                yield from [(name, "") for name in gdal.OpenEx(path).GetFileList() or ()]
    for dependency in layer.dependencies() if layer.project() else ():
        if (other := layer.project().mapLayer(dependency.layerId())) and not other.dependencies():
            yield from _tables_of(other)
    for join in layer.vectorJoins() if isinstance(layer, QgsVectorLayer) else ():
        if join.joinLayer():
            yield from _tables_of(join.joinLayer())


class Protection:
    def __init__(self, given: Arguments) -> None:
        self._given = given

    @cached_property
    def _tables(self) -> list[tuple[str, str]]:
        return [table for layer in self._given.layers() for table in _tables_of(layer)]

    def check_file(self, path: str) -> None:
        """Raise if writing this file would replace something that the run reads, or change one of its stores."""
        folders = [name for name in self._given.paths if _within(path, name)]
        if (
            folders
            and any(is_store(str(parent)) for parent in list(Path(path).resolve().parents)[:2])
            and os.path.exists(path)
        ):
            raise _refusal(path)
        if not os.path.isfile(path):
            return
        read = [*self._given.paths, *self._given.other_files(), *(name for name, _ in self._tables)]
        if any(_same(path, name) for name in read) or (folders and is_ours(path, seconds=10)):
            raise _refusal(path)

    def check_table(self, path: str, table: str) -> None:
        """Raise if this table of a database file is one that the run reads. Other tables in it may be written."""
        if not os.path.isfile(path):
            return
        names = [name for file, name in self._tables if _same(path, file)]
        if not names:
            return self.check_file(path) if not path.lower().endswith(".gpkg") else None
        with gdal_errors(path):
            dataset = gdal.OpenEx(path, gdal.OF_VECTOR)
            first = dataset.GetLayer(0).GetName()
            close_dataset(dataset)
        if table.lower() in [(name or first).lower() for name in names]:
            raise _refusal(f"{path} ({table})")
        return None
