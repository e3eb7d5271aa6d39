"""Algorithms about the data itself: convert, sites and inventory."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from qgis.core import Qgis, QgsProcessingParameterCrs, QgsProcessingParameterRasterDestination

from ..core.base.i18n import later, tr
from . import parameters
from .base import Algorithm

if TYPE_CHECKING:
    from .run import Run


class Convert(Algorithm):
    key, section, title = "convert", "data", later("Convert a composite to GeoTIFF")
    manual = (
        later(
            "Writes one composite as a compressed GeoTIFF. Band 1 is the value in mm or dBZ. Band 2 adds up the flags: "
            "1 filled from gauges, 2 missing, 4 negative, 8 clutter."
        ),
        later(
            "It keeps DWD's grid unless you choose a target CRS. Then each pixel of 250 m takes the value of the "
            "nearest cell."
        ),
        later("To take one step out of an archive, give its start and end."),
    )

    def definitions(self) -> list[Any]:
        return [
            *parameters.source(),
            *parameters.period(),
            parameters.clutter(),
            QgsProcessingParameterCrs("TARGET_CRS", tr("Target CRS"), optional=True),
            QgsProcessingParameterRasterDestination("OUTPUT", tr("Composite")),
        ]

    def work(self, run: Run) -> None:
        from ..core.exports.geotiff import composite_raster, value_and_flags
        from ..core.reading.single import only_frame
        from ..host.warping import reprojected
        from ..layers.results import present_composite

        path = run.raster_path("OUTPUT")
        frame = only_frame(run.input(), run.paths[0], run.monitor)
        raster = composite_raster(frame, value_and_flags(frame, run.clutter_missing))
        if run.given("TARGET_CRS"):
            target, context = run.value("TARGET_CRS", "Crs"), run.context.transformContext()
            raster = reprojected(raster, target, context, run.monitor.part(0, 0.9))
        run.write_rasters([(path, raster)])
        header = frame.header
        title = f"{header.kind.title} {run.zone.span(header.start, header.end)}"
        run.on_loading(path, title, lambda layer: present_composite(layer, header))


class Sites(Algorithm):
    key, section, title = "sites", "data", later("Radar sites")
    manual = (
        later(
            "DWD's radar sites as points, one for each operating period, as of October 2018. With a date, only those "
            "that operated on that day; first and last days both count."
        ),
    )

    def definitions(self) -> list[Any]:
        return [
            parameters.time("DATE", tr("Operating on")),
            parameters.table(tr("Radar sites"), Qgis.ProcessingSourceType.VectorPoint),
        ]

    def work(self, run: Run) -> None:
        from ..core.model import radar_sites, times
        from ..layers.vector_styles import style_site_table
        from .tables import Table

        day = run.text("DATE")
        chosen = radar_sites.operating(times.moment(times.parse_time(day)).date()) if day else radar_sites.SITES
        columns = "code:text wmo:int name:text start:date end:date dual_pol:flag backup:flag note:text"
        rows = [(*site.fields().values(), site.longitude, site.latitude) for site in chosen]
        run.on_loading(
            Table(run, columns, points=True).write(rows), f"{tr('Radar sites')} {day}".strip(), style_site_table
        )


class Inventory(Algorithm):
    key, section, title = "inventory", "data", later("Inventory of steps")
    manual = (
        later(
            "Reads all of the input and lists every expected step with its start and end in UTC, its file and its "
            "status: ok, absent, damaged, or conflict if two files differ."
        ),
    )

    def definitions(self) -> list[Any]:
        return [*parameters.source(), *parameters.period(), parameters.table(tr("Inventory"))]

    def work(self, run: Run) -> None:
        from ..core.analysis import inventory
        from .tables import Table

        table = Table(run, "start:time end:time status:text source:text")
        reducer, timeline = run.reduce(inventory.Inventory)
        written = table.write((start, end, status.word, name) for start, end, status, name in reducer.rows(timeline))
        show = run.presenter(timeline)
        run.on_loading(written, show.title(tr("Inventory")), show.plain)
