"""Sums, series, maxima and the store."""

from __future__ import annotations

import os
import shutil
import threading
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from importlib import import_module
from multiprocessing import get_context
from pathlib import Path

import archives
import numpy as np
import peers
import weather
from measuring import added_mb, medians, plugin_loaded, process, report, seconds
from osgeo import gdal
from qgis.core import (
    QgsCoordinateTransformContext,
    QgsFeature,
    QgsGeometry,
    QgsPointXY,
    QgsProcessingFeedback,
    QgsRectangle,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QTimer

from radklim_plugin.core.base.progress import SILENT
from radklim_plugin.core.formats.kostra import DURATIONS, YEARS
from radklim_plugin.core.model.places import Place
from radklim_plugin.core.questions.at_places import series_at
from radklim_plugin.core.questions.inputs import Rain
from radklim_plugin.host.features import Named, places_of
from radklim_plugin.host.transforms import wgs84
from radklim_plugin.layers.probe import Probe
from radklim_plugin.layers.recipes import Recipe

AREA = "15.537833,45.537833,-4601.644724,-4571.644724"  # 30 x 30 cells around the real frames' wettest
PLACE = QgsPointXY(10.37526, 47.80366)


def _use(inflater: str) -> None:
    os.environ["RADKLIM_INFLATER"] = inflater


def _catchment_series(month: Path) -> None:
    """1,000 circles of 100 km² and 128 corners all over Germany, from geometries to values."""
    centres = np.random.default_rng(1).uniform((7, 48), (14, 54), (1000, 2))
    named = [
        Named(str(n), QgsGeometry.fromPointXY(QgsPointXY(*centre)).buffer(0.064, 32))
        for n, centre in enumerate(centres)
    ]
    places = places_of(named, wgs84(), QgsCoordinateTransformContext(), SILENT)
    found = series_at(Rain([str(month)]), places, 0, 0, SILENT)
    for place in range(1000):
        found.whole(place).values()


def _cancel_delay(month: Path) -> float:
    feedback, asked = QgsProcessingFeedback(), []
    threading.Timer(3, lambda: (asked.append(time.perf_counter()), feedback.cancel())).start()
    process("maximum", feedback, INPUT=[month], DURATIONS="60,1440")
    return time.perf_counter() - asked[0]


def sums() -> None:
    _sums("a rainy YW month", archives.yw_month())
    _sums("a realistic YW month", weather.month())


def _sums(title: str, month: Path) -> None:
    results = {}

    def theirs() -> None:
        results["wradlib"] = np.nan_to_num(peers.wradlib_sum(month), nan=-9999)

    def ours(inflater: str) -> None:
        _use(inflater)
        results[inflater] = process("sum", INPUT=[month], MIN_COVERAGE=0)["OUTPUT"]

    with_zlib, peer, with_isal = medians(partial(ours, "zlib"), theirs, partial(ours, "isal"))
    for inflater, taken in {"zlib": with_zlib, "isal": with_isal}.items():
        np.testing.assert_allclose(gdal.Open(results[inflater]).ReadAsArray()[0], results["wradlib"], 1e-6)
        report(f"sum of {title}, {inflater}", f"{taken:.1f} s, wradlib {peer:.1f} s: {peer / taken:.1f} times as fast")


def floors() -> None:
    _use("zlib")
    days = archives.yw_month(10)
    for title, paths in {
        "10 days of YW archives": [days],
        "2 months of RW archives": archives.rw_months(),
        "1,152 YW .gz files": [archives.gz_folder("radklim_yw")],
        "1,152 operational RW .gz files": [archives.gz_folder("radolan_rw")],
    }.items():
        floor, ours = medians(partial(peers.inflate_only, paths), partial(process, "sum", INPUT=paths), rounds=7)
        report(f"sum against only inflating, {title}", f"{ours:.2f} s / {floor:.2f} s = {ours / floor:.2f}")
    floor, small, whole, series = medians(
        lambda: peers.inflate_only([days]),
        lambda: process("sum", INPUT=[days], EXTENT=AREA),
        lambda: process("sum", INPUT=[days]),
        lambda: _catchment_series(days),
    )
    report("sum of 30 x 30 km against only inflating", f"{small / floor:.2f}")
    report("series of 1,000 catchments against a sum", f"{series / whole:.2f}")
    report("from cancel to the end", f"{_cancel_delay(days):.2f} s")


def districts() -> None:
    """11,000 synthetic municipalities of 200 corners that tile Germany's box."""
    _use("zlib")
    month, layer = archives.yw_month(), QgsVectorLayer("Polygon?crs=EPSG:25832", "municipalities", "memory")
    for column, row in np.ndindex(100, 110):
        feature, x, y = QgsFeature(), 320_000 + 5500 * column, 5_300_000 + 6500 * row
        feature.setGeometry(QgsGeometry.fromRect(QgsRectangle(x, y, x + 5500, y + 6500)).densifyByCount(49))
        layer.dataProvider().addFeatures([feature])
    whole, zonal = medians(
        lambda: process("sum", INPUT=[month]), lambda: process("zonal", INPUT=[month], FEATURES=layer)
    )
    report("11,000 municipalities against a sum", f"{zonal:.1f} s / {whole:.1f} s = {zonal / whole:.2f}")


def design_tables(folder: Path) -> Path:
    """Synthetic tables of all durations."""
    folder.mkdir(parents=True, exist_ok=True)
    head = ["INDEX_RC", *(f"{kind}_{years:03d}A" for kind in ("HN", "UC") for years in YEARS)]
    for minutes in DURATIONS:
        values = ";".join(
            [*(f"{(15 + 7 * np.log(years)) * (minutes / 60) ** 0.3:.1f}" for years in YEARS), *["20"] * 9]
        )
        rows = [f"{1000 * (row + 100) + column + 100};{values}" for row, column in np.ndindex(126, 126)]
        (folder / f"D{minutes:05d}.csv").write_text("\n".join([";".join(head), *rows, ""]))
    return folder


def addresses() -> None:
    """A report on a town of 900 km² and 500 addresses, for a day of YW and synthetic tables of all durations."""
    day, folder = archives.yw_month(1), design_tables(archives.CACHE / "report")
    points, town = (QgsVectorLayer(f"{kind}?crs=EPSG:4326", kind, "memory") for kind in ("Point", "Polygon"))
    spots = np.random.default_rng(1).uniform((10.2, 47.67), (10.6, 47.94), (500, 2)).tolist()
    for layer, shapes in (
        (points, [f"POINT({x} {y})" for x, y in spots]),
        (town, [QgsRectangle(10.2, 47.67, 10.6, 47.94).asWktPolygon()]),
    ):
        for shape in shapes:
            feature = QgsFeature()
            feature.setGeometry(QgsGeometry.fromWkt(shape))
            layer.dataProvider().addFeatures([feature])
    ticks, timer = [], QTimer()
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    timer.start(10)
    given = {"FEATURES": points, "AREA": town, "KOSTRA": str(folder), "DESIGN_RETURN_PERIOD": 5}
    taken = seconds(lambda: process("report", INPUT=[day], OUTPUT=str(folder / "report.pdf"), **given))
    pause = np.diff([*ticks, time.perf_counter()]).max()
    report("a report on 500 addresses", f"{taken:.1f} s; the layout holds the window for at most {pause:.1f} s")
    points.setSubsetString("$id <= 200")
    taken = seconds(lambda: process("report", INPUT=[day], OUTPUT=None, OUTPUT_FOLDER=str(folder / "claims"), **given))
    report(f"{points.featureCount()} certificates", f"{taken:.1f} s")


def _sum(month: Path) -> None:
    process("sum", INPUT=[month])


def _week_maximum(month: Path) -> None:
    process("maximum", INPUT=[month], DURATIONS="10080")


def _all_maxima(month: Path) -> None:
    os.environ["RADKLIM_THREADS"] = "8"  # the most that a user gets by default
    process("maximum", INPUT=[month], DURATIONS=",".join(map(str, DURATIONS)))


def _time_and_memory(work: Callable[[Path], None], month: Path) -> str:
    import_module("radklim_plugin.algorithms.outputs")  # or the work would pay for it
    taken = []
    with plugin_loaded():
        added = added_mb(lambda: taken.append(seconds(partial(work, month))))
    return f"{taken[0]:.1f} s, {added} MB"


def in_new_process(work: Callable[[Path], None], data: Path) -> str:
    """Return its time and memory. In this process, memory that an earlier run has freed would be used again unseen."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(_time_and_memory, work, data).result()


def memory() -> None:
    _use("zlib")
    for title, work, periods in (
        ("sum", _sum, (2, 20)),
        ("1,000 series", _catchment_series, (2, 20)),
        ("maximum of 7 days on the whole grid", _week_maximum, (10, 31)),
        ("maxima of all 22 durations on 8 threads", _all_maxima, (10, 31)),
    ):
        for days in periods:
            report(f"{title}, {days} days", in_new_process(work, archives.yw_month(days)))


def store() -> None:
    year, folder = archives.yw_year(), archives.CACHE / "year.zarr"
    shutil.rmtree(folder, ignore_errors=True)
    summing = seconds(lambda: process("sum", INPUT=year))
    building = seconds(lambda: process("store", INPUT=year, EXTENT=AREA, OUTPUT=str(folder)))
    report(
        "store of 30 x 30 km and a year against a sum", f"{building:.0f} s / {summing:.0f} s = {building / summing:.2f}"
    )
    report("its size", f"{sum(file.stat().st_size for file in folder.rglob('*')) / 1e6:.1f} MB")
    probe = Probe(Recipe(paths=(str(folder),)), Place.at(PLACE.x(), PLACE.y()))
    place = f"{PLACE.x()},{PLACE.y()} [EPSG:4326]"
    reading, searching = medians(
        lambda: probe.read(SILENT), lambda: process("events", INPUT=[folder], POINT=place), rounds=7
    )
    steps, values = len(probe.data), []
    report(
        f"a cell's series of {steps:,} steps", f"{reading:.3f} s: {steps / reading / 1e6:.2f} million steps a second"
    )
    report("event search in it", f"{searching:.2f} s")
    days = archives.yw_month(4)
    peer = seconds(lambda: values.extend(frame[1099 - 927, 473] for frame in peers.wradlib_frames(days))) / len(values)
    np.testing.assert_allclose(probe.data.values(0, len(values)), values)
    report(
        "the same against wradlib on 4 days of archives, step for step", f"{peer * steps / reading:,.0f} times as fast"
    )
