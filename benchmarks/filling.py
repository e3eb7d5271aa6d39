"""Filling a store from a throttled server on loopback."""

from __future__ import annotations

import sys
import tempfile
from pathlib import Path

import archives
from measuring import process, report, seconds
from reducers import AREA

sys.path.append(str(archives.ROOT / "tests"))


def filling() -> None:
    """The line is throttled to the speed of storing, where taking turns would cost most."""
    import dwd_server

    months = archives.rw_months(6)
    files = {f"{dwd_server.RW}2021/{path.name}": path.read_bytes() for path in months}
    with tempfile.TemporaryDirectory() as folder, dwd_server.serving(files) as server:
        one, other, both = (str(Path(folder, name)) for name in ("files", "stored", "filled"))
        storing = seconds(lambda: [process("store", INPUT=[month], EXTENT=AREA, OUTPUT=other) for month in months])
        server.bytes_a_second = sum(map(len, files.values())) / storing
        given = {"INPUT": [], "PRODUCT": "RW", "START": "2021-07-01", "END": "2021-12-31", "BASE_URL": server.url}
        fetching = seconds(lambda: process("download", OUTPUT=one, **given))
        filled = seconds(lambda: process("store", DOWNLOAD=True, EXTENT=AREA, OUTPUT=both, **given))
    report("six months of RW: fetching, storing, both", f"{fetching:.1f} s, {storing:.1f} s, {filled:.1f} s")
    report("both against the longer of the two", f"{filled / max(fetching, storing):.2f}")
