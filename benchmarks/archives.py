"""Archives in DWD's shape, made of real frames under new time stamps."""

from __future__ import annotations

import gzip
import io
import os
import tarfile
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime, timedelta
from functools import lru_cache
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
DATA = Path(os.environ.get("RADKLIM_DATA", ROOT.parent / "shared" / "data"))
CACHE = ROOT / "build" / "bench"


@lru_cache
def real_frames(folder: str) -> list[bytes]:
    files = [path.read_bytes() for path in sorted((DATA / folder).iterdir())]
    return [gzip.decompress(data) if data[:2] == b"\x1f\x8b" else data for data in files]


def restamped(folder: str, index: int, stamp: datetime) -> tuple[str, bytes]:
    frames = real_frames(folder)
    frame = frames[index % len(frames)]
    run = "2017.002" if folder.startswith("radklim") else ""
    name = f"raa01-{frame[:2].decode().lower()}{run}_10000-{stamp:%y%m%d%H%M}-dwd---bin"
    return name, frame[:2] + f"{stamp:%d%H%M}10000{stamp:%m%y}".encode() + frame[17:]


def write_tar(path: Path, mode: str, members: Iterable[tuple[str, bytes]]) -> Path:
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        partial = path.with_suffix(".part")
        with tarfile.open(partial, mode, **({"compresslevel": 6} if mode == "w:gz" else {})) as archive:
            for name, data in members:
                entry = tarfile.TarInfo(name)
                entry.size = len(data)
                archive.addfile(entry, io.BytesIO(data))
        partial.rename(path)
    return path


@lru_cache
def _packed_cells(index: int) -> bytes:
    frame = real_frames("radklim_yw")[index]
    return gzip.compress(frame[17:] + bytes(-len(frame) % 512), 6)


def quick_yw_day(day: datetime) -> bytes:
    """A daily tar.gz of many gzip streams, so that each real frame is compressed only once for a whole year."""
    parts = []
    for index in range(288):
        name, data = restamped("radklim_yw", index, day + timedelta(minutes=5 * index))
        entry = tarfile.TarInfo(name)
        entry.size = len(data)
        parts += [gzip.compress(entry.tobuf(tarfile.GNU_FORMAT) + data[:17], 1), _packed_cells(index % 12)]
    return b"".join(parts) + gzip.compress(bytes(1024))


def _yw_day(day: datetime) -> Path:
    members = (restamped("radklim_yw", index, day + timedelta(minutes=5 * index)) for index in range(288))
    return write_tar(CACHE / "days" / f"YW2017.002_{day:%Y%m%d}.tar.gz", "w:gz", members)


def yw_month(days: int = 31) -> Path:
    """`YW2017.002_202107.tar`: a tar of daily tar.gz files."""
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        paths = list(pool.map(_yw_day, [datetime(2021, 7, day + 1) for day in range(days)]))
    members = ((path.name, path.read_bytes()) for path in paths)
    return write_tar(CACHE / f"yw-{days}" / "YW2017.002_202107.tar", "w", members)


def yw_year() -> list[Path]:
    days = [datetime(2021, 1, 1) + timedelta(days=day) for day in range(365)]

    def members(month: int) -> Iterable[tuple[str, bytes]]:
        return ((f"YW2017.002_{day:%Y%m%d}.tar.gz", quick_yw_day(day)) for day in days if day.month == month)

    return [
        write_tar(CACHE / "year" / f"YW2017.002_2021{month:02d}.tar", "w", members(month)) for month in range(1, 13)
    ]


def rw_months(months: int = 2) -> list[Path]:
    def month(number: int) -> Path:
        first = datetime(2021, number, 1, 0, 50)
        stamps = [stamp for hour in range(744) if (stamp := first + timedelta(hours=hour)).month == number]
        members = (restamped("radklim_rw", index, stamp) for index, stamp in enumerate(stamps))
        return write_tar(CACHE / "rw" / f"RW2017.002_2021{number:02d}.tar.gz", "w:gz", members)

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(month, range(7, 7 + months)))


def gz_folder(source: str, count: int = 1152) -> Path:
    folder = CACHE / f"gz-{source}"
    if not folder.exists():
        partial = folder.with_suffix(".part")
        partial.mkdir(parents=True, exist_ok=True)
        step, first = (5, 0) if source.endswith("yw") else (60, 50)
        for index in range(count):
            name, data = restamped(source, index, datetime(2021, 7, 1) + timedelta(minutes=first + step * index))
            (partial / f"{name}.gz").write_bytes(gzip.compress(data, 6))
        partial.rename(folder)
    return folder
