"""Design rain, from synthetic tables that are as large as DWD's."""

from __future__ import annotations

from functools import partial

import archives
import numpy as np
from measuring import medians, process, report
from qgis.core import QgsFeature, QgsGeometry, QgsPointXY, QgsVectorLayer

from radklim_plugin.core.base.progress import SILENT
from radklim_plugin.core.formats.kostra import DURATIONS, YEARS, Kostra
from radklim_plugin.core.model.places import Place
from radklim_plugin.core.questions.design_rain import design_rain_at


def _tables() -> str:
    """90,000 rows, of which 15,876 have values, in DWD's 28 columns."""
    folder = archives.CACHE / "kostra"
    folder.mkdir(parents=True, exist_ok=True)
    head = ";".join(["INDEX_RC", *(f"{kind}_{years:03d}A" for years in YEARS for kind in ("HN", "RN", "UC"))])
    for minutes in DURATIONS:
        known = ";".join(f"{(15 + 7 * np.log(years)) * (minutes / 60) ** 0.3:.1f};99.9;20" for years in YEARS)
        missing = ";".join(["-99.9;-99.9;-99"] * len(YEARS))
        rows = [
            f"{1000 * row + column:06d};{known if 100 <= row < 226 and 100 <= column < 226 else missing}"
            for row, column in np.ndindex(300, 300)
        ]
        (folder / f"D{minutes:05d}.csv").write_text("\n".join([head, *rows, ""]).replace(".", ","))
    return str(folder)


def design_rain() -> None:
    folder, points = _tables(), QgsVectorLayer("Point?crs=EPSG:4326", "sites", "memory")
    for x, y in np.random.default_rng(1).uniform((8, 48), (13, 52), (1000, 2)).tolist():
        feature = QgsFeature()
        feature.setGeometry(QgsGeometry.fromPointXY(QgsPointXY(x, y)))
        points.dataProvider().addFeatures([feature])
    click, many = medians(
        lambda: design_rain_at([Place.at(10, 50)], Kostra(folder), DURATIONS, SILENT),
        partial(process, "designrain", FEATURES=points, KOSTRA=folder, OUTPUT=str(archives.CACHE / "design.gpkg")),
    )
    report("the design rain of a first click", f"{click:.2f} s")
    report("the design rain of 1,000 places, as a GeoPackage", f"{many:.1f} s")
