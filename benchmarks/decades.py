"""Maxima on the whole grid, and 25 years from a store; each on rain that repeats and on weather that does not."""

from __future__ import annotations

import math
import os
import subprocess
import tempfile
from functools import partial
from pathlib import Path

import archives
import weather
from measuring import medians, process, report
from qgis.core import QgsFeature, QgsGeometry, QgsPointXY, QgsRectangle, QgsVectorLayer
from reducers import PLACE, design_tables, in_new_process

from radklim_plugin import open_rain
from radklim_plugin.core.formats.kostra import DURATIONS


def maxima() -> None:
    os.environ["RADKLIM_INFLATER"] = "zlib"
    for title, given in (
        ("4 rainy days", {"INPUT": [archives.yw_month(10)], "END": "2021-07-04"}),
        ("a realistic month", {"INPUT": [weather.month()]}),
    ):
        whole, three, sixteen = medians(
            partial(process, "sum", **given),
            partial(process, "maximum", DURATIONS="15,60,1440", **given),
            partial(process, "maximum", DURATIONS=",".join(map(str, DURATIONS[:16])), **given),
        )
        for count, taken in ((3, three), (16, sixteen)):
            report(
                f"maxima of {count} durations against a sum, {title}",
                f"{taken:.1f} s / {whole:.1f} s = {taken / whole:.2f}",
            )


def command_line() -> None:
    """The usual size of a question, with QGIS's start and all files and styles."""
    with tempfile.TemporaryDirectory(dir=archives.CACHE) as folder:
        Path(folder, "radklim").symlink_to(archives.ROOT)
        environment = {"QGIS_PLUGINPATH": folder, "QGIS_CUSTOM_CONFIG_PATH": folder, "RADKLIM_INFLATER": "zlib"}

        def call(*arguments: str) -> None:
            subprocess.run(
                ["qgis_process", *arguments], env=os.environ | environment, cwd=folder, capture_output=True, check=True
            )

        call("plugins", "enable", "radklim")
        days, durations = f"--INPUT={archives.yw_month(2)}", "--DURATIONS=" + ",".join(map(str, DURATIONS[:16]))
        whole, sixteen = medians(
            partial(call, "run", "radklim:sum", days, "--OUTPUT=sum.tif"),
            partial(call, "run", "radklim:maximum", days, durations, "--OUTPUT=most.tif", "--OUTPUT_TIME=when.tif"),
        )
    report(
        "maxima of 16 durations against a sum, 2 rainy days, qgis_process",
        f"{sixteen:.1f} s / {whole:.1f} s = {sixteen / whole:.2f}",
    )


def _catchment(square_kilometres: float = 580) -> QgsVectorLayer:
    """A circle."""
    layer, feature = QgsVectorLayer("Polygon?crs=EPSG:25832", "catchment", "memory"), QgsFeature()
    feature.setGeometry(
        QgsGeometry.fromPointXY(QgsPointXY(602_500, 5_294_800)).buffer(
            1000 * math.sqrt(square_kilometres / math.pi), 32
        )
    )
    layer.dataProvider().addFeatures([feature])
    return layer


def _decades(title: str, store: Path) -> None:
    folder, cell = archives.CACHE / "report", {"INPUT": [store], "POINT": f"{PLACE.x()},{PLACE.y()} [EPSG:4326]"}
    rated = {"KOSTRA": str(design_tables(folder)), **cell}
    works = {
        "a cell's series": lambda: open_rain(store).series((PLACE.x(), PLACE.y())),
        "the same exported as CSV": partial(process, "export", OUTPUT=str(folder / "export.csv"), **cell),
        "the same as a table in CSV": partial(process, "series", OUTPUT=str(folder / "series.csv"), **cell),
        "events of 580 km²": partial(process, "events", INPUT=[store], FEATURES=_catchment(), KOSTRA=str(folder)),
        "events of 100 km²": partial(process, "events", INPUT=[store], FEATURES=_catchment(100), KOSTRA=str(folder)),
        "a report for a point": partial(process, "report", OUTPUT=str(folder / "point.pdf"), **rated),
        "statistics for a cell": partial(process, "statistics", OUTPUT_CHART=str(folder / "chart.pdf"), **rated),
        "400 polygons by month, with a normal": partial(_monthly_table, store),
        "a sum": partial(process, "sum", INPUT=[store]),
        "return_level": partial(process, "climatology", INPUT=[store], STATISTIC="return_level"),
    }
    taken = dict(zip(works, medians(*works.values())))
    for name, seconds in taken.items():
        report(f"{name}, {title}", f"{seconds:.2f} s")
    for name in ("return_level", "400 polygons by month, with a normal"):
        report(f"{name} against a sum, {title}", f"{taken[name] / taken['a sum']:.2f}")


def _return_level(store: Path, end: str) -> None:
    process("climatology", INPUT=[store], END=end, STATISTIC="return_level")


def _statistics(store: Path, end: str) -> None:
    process("statistics", INPUT=[store], END=end, POINT=f"{PLACE.x()},{PLACE.y()} [EPSG:4326]")


def memory_of_years() -> None:
    for work in (_return_level, _statistics, _monthly_table):
        for year in (2012, 2025):
            measured = in_new_process(partial(work, end=f"{year}-12-31"), weather.decades())
            report(f"{work.__name__.strip('_')}, {year - 2000} years", measured)


def _squares(count: int, side: int = 300) -> QgsVectorLayer:
    """Rows of 20 around the store's centre. The side is in metres."""
    squares = QgsVectorLayer("Polygon?crs=EPSG:25832", "subcatchments", "memory")
    for index in range(count):
        x = 602_500 + (index % 20 - 10) * side
        y = 5_294_800 + (index // 20 - count // 40) * side
        feature = QgsFeature()
        feature.setGeometry(QgsGeometry.fromRect(QgsRectangle(x, y, x + side, y + side)))
        squares.dataProvider().addFeatures([feature])
    return squares


def _monthly_table(store: Path, end: str = "") -> None:
    """400 polygons that cover the store."""
    asked = {"FEATURES": _squares(400, 1350), "INTERVAL": "month", "REFERENCE": "2001-2010"}
    process("zonal", INPUT=[store], END=end, OUTPUT=str(archives.CACHE / "months.gpkg"), **asked)


def event_series() -> None:
    folder, store = archives.CACHE / "report", weather.decades()
    folder.mkdir(exist_ok=True)
    events = QgsVectorLayer(
        process("events", INPUT=[store], POINT=f"{PLACE.x()},{PLACE.y()} [EPSG:4326]", OUTPUT=str(folder / "e.gpkg"))[
            "OUTPUT"
        ]
    )
    events.setSubsetString('"rank" <= 50')
    given = {"INPUT": [store], "FEATURES": _squares(500), "EVENTS": events, "GAPS": "dry"}
    (taken,) = medians(partial(process, "export", OUTPUT=str(folder / "events.dat"), **given))
    report(f"{events.featureCount()} events for 500 subcatchments from 25 years, for SWMM", f"{taken:.1f} s")


def decades() -> None:
    os.environ["RADKLIM_INFLATER"] = "zlib"
    _decades("25 years of weather", weather.decades())
    _decades("25 years of one rainy hour", weather.decades(repeating=True))
