"""What a script with wradlib does, and the floor that no reader can beat."""

from __future__ import annotations

import io
import os
import tarfile
import zlib
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

from radklim_plugin.core.reading.one_pass import default_threads


def wradlib_frames(month: Path) -> Iterator[np.ndarray]:
    import wradlib

    with tarfile.open(month) as outer:
        for day in outer:
            with tarfile.open(fileobj=outer.extractfile(day), mode="r:gz") as inner:
                for member in inner:
                    yield wradlib.io.read_radolan_composite(io.BytesIO(inner.extractfile(member).read()))[0]


def wradlib_sum(month: Path) -> np.ndarray:
    total, present = np.zeros((1100, 900)), np.zeros((1100, 900), np.int32)
    for values in wradlib_frames(month):
        valid = values != -9999
        np.add(total, values, out=total, where=valid)
        present += valid
    return np.where(present, total, np.nan)[::-1]


def inflate_only(paths: Sequence[Path]) -> None:
    """With zlib, on as many threads as the plugin takes, throwing the bytes away."""
    pieces = []
    for path in paths:
        if path.is_dir():
            pieces += [(file, 0, os.path.getsize(file)) for file in path.iterdir()]
        elif path.suffix == ".tar":
            with tarfile.open(path) as archive:
                pieces += [(path, member.offset_data, member.size) for member in archive]
        else:
            pieces.append((path, 0, os.path.getsize(path)))

    def inflate(path: Path, offset: int, size: int) -> None:
        state = zlib.decompressobj(31)
        with path.open("rb") as file:
            file.seek(offset)
            for done in range(0, size, 2**15):
                data = file.read(min(2**15, size - done))
                while data:
                    state.decompress(data, 2**18)
                    data = state.unconsumed_tail

    with ThreadPoolExecutor(default_threads()) as pool:
        list(pool.map(inflate, *zip(*pieces)))
