"""Reading users' tables of gauge readings."""

from __future__ import annotations

import tempfile
import time
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
from measuring import added_mb, process, report


def gauges() -> None:
    """A year of hours for 300 synthetic gauges, up to the total of each."""
    random = np.random.default_rng(1)
    depths = np.where(random.random((8760, 300)) < 0.1, random.gamma(1, 1.5, (8760, 300)), 0).round(1)
    stamps = [f"{datetime(2021, 1, 1) + timedelta(hours=n + 1):%d.%m.%Y %H:%M}" for n in range(8760)]
    names = [f"Anlage {n}" for n in range(300)]
    with tempfile.TemporaryDirectory() as folder:
        wide, long, plain = (Path(folder, f"{name}.csv") for name in ("wide", "long", "plain"))
        with wide.open("w") as file:
            file.write(";".join(["Zeit", *(f"{name} [mm]" for name in names)]) + "\n")
            file.writelines(";".join([stamp, *map(str, row.tolist())]) + "\n" for stamp, row in zip(stamps, depths))
        with long.open("w") as file:
            file.write("Station;Zeit;mm\n")
            for name, column in zip(names, depths.T):
                file.writelines(f"{name};{stamp};{mm}\n" for stamp, mm in zip(stamps, column.tolist()))
        works = {
            "a column for each gauge, brought in": ("gauges", {"GAUGES": str(wide), "OUTPUT": str(plain)}),
            "a row for each gauge and hour, brought in": ("gauges", {"GAUGES": str(long), "OUTPUT": str(plain)}),
            "the plain file, annual maxima": ("annualmaxima", {"GAUGES": str(plain), "DURATIONS": "60"}),
        }
        for title, (name, given) in works.items():
            began = time.perf_counter()
            memory = added_mb(lambda name=name, given=given: process(name, INPUT=[], GAUGE_TIMEZONE="MEZ", **given))
            report(title, f"{time.perf_counter() - began:.1f} s, {memory} MB")
