"""Decoding, loading, QGIS's start, and playing a month."""

from __future__ import annotations

import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from runpy import run_path

import archives
import numpy as np
from measuring import added_mb, medians, report, seconds
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsExpressionContext,
    QgsExpressionContextUtils,
    QgsMapRendererParallelJob,
    QgsMapSettings,
    QgsProject,
    QgsRectangle,
)
from qgis.PyQt.QtCore import QSize

from radklim_plugin import read_composite
from radklim_plugin.core.base.progress import SILENT
from radklim_plugin.core.model.times import minutes
from radklim_plugin.core.questions.opening import read_frame
from radklim_plugin.core.reading.selection import Selection
from radklim_plugin.host.time_zones import qt_range
from radklim_plugin.layers import groups

_TIMING = """import os, qgis.utils
open(os.environ["TIMING"], "w").write(qgis.utils.plugin_times["radklim"])
os._exit(0)
"""


def _start_cost() -> float:
    """As QGIS itself measures it, from the second start on, when Python has compiled the files."""
    sys.path.append(str(archives.ROOT / "scripts"))

    with tempfile.TemporaryDirectory() as name:
        folder, times = Path(name), []
        (folder / "timing.py").write_text(_TIMING)
        command = run_path(str(archives.ROOT / "scripts" / "run.py"))["command"](folder, folder / "timing.py")
        environment = {
            **os.environ,
            "QT_QPA_PLATFORM": "xcb",
            "TIMING": str(folder / "time"),
            "PYTHONDONTWRITEBYTECODE": "",
        }
        for _ in range(4):
            subprocess.run(["xvfb-run", "-a", *command], env=environment, capture_output=True, check=True)
            times.append(float((folder / "time").read_text().rstrip("s")))
    return statistics.median(times[1:])


def layers() -> None:
    import wradlib

    os.environ["RADKLIM_INFLATER"] = "zlib"
    path = str(sorted((archives.DATA / "radklim_yw").iterdir())[0])
    peer, counts, floats = medians(
        *(partial(read, path) for read in (wradlib.io.read_radolan_composite, read_frame, read_composite)), rounds=51
    )
    for title, ours in (("to counts and flag bits", counts), ("to mm and flags, read_composite", floats)):
        report(
            f"decoding a gzipped YW {title}",
            f"{ours * 1e3:.1f} ms, wradlib {peer * 1e3:.1f} ms: {peer / ours:.1f} times as fast",
        )

    def load() -> None:
        groups.add_group(groups.prepare_composite(read_frame(path), (path,), groups.Options()), QgsProject.instance())

    report("from a file to five styled layers", f"{medians(load, rounds=11)[0]:.2f} s")
    report("added to QGIS's start", f"{_start_cost() * 1e3:.0f} ms")


def _draw(step: int, steps: int = 1) -> None:
    """All of Germany, in all six layers, as large as the map is on a screen of 1366 x 768."""
    settings, start = QgsMapSettings(), minutes(2021, 7, 1) + 5 * step
    settings.setLayers(QgsProject.instance().layerTreeRoot().layerOrder())
    settings.setDestinationCrs(QgsCoordinateReferenceSystem("EPSG:25832"))
    settings.setOutputSize(QSize(1060, 640))
    settings.setExtent(QgsRectangle(200_000, 5_200_000, 1_000_000, 6_150_000))
    settings.setIsTemporal(True)
    settings.setTemporalRange(qt_range(start, start + 5 * steps))
    settings.setExpressionContext(QgsExpressionContext([QgsExpressionContextUtils.mapSettingsScope(settings)]))
    job = QgsMapRendererParallelJob(settings)
    job.start()
    job.waitForFinished()


def playing() -> None:
    os.environ["RADKLIM_INFLATER"] = "zlib"
    month, random = archives.yw_month(), np.random.default_rng(1)

    def timed(title: str, steps: Iterable[int], length: int = 1) -> None:
        times = [seconds(partial(_draw, int(step), length)) for step in steps]
        median, most, slowest = np.percentile(times, (50, 95, 100)) * 1e3
        report(title, f"median {median:.0f} ms, 95 % within {most:.0f} ms, slowest {slowest:.0f} ms")

    def first_picture() -> None:
        groups.add_group(
            groups.prepare_series([str(month)], Selection(), groups.Options(), SILENT), QgsProject.instance()
        )
        _draw(0)

    def play() -> None:
        report("first picture of a YW month", f"{seconds(first_picture):.2f} s")
        timed("next step, across midnight too", range(1, 320))
        timed("any step of a visited day", random.integers(0, 288, 40))
        timed("next hour's sum in a visited day", range(0, 288, 12), 12)
        report("sum of a day that has not been visited", f"{seconds(partial(_draw, 288 * 8, 288)):.2f} s")
        timed("jump to the last step of a new day", [288 * day + 287 for day in (20, 5, 27, 12, 16)])
        for step in range(0, 31 * 288, 16):
            _draw(step)

    report("memory added by playing through the month", f"{added_mb(play)} MB")
