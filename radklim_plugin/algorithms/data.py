"""The toolbox's section "Data": convert, sites, inventory, download and store."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from qgis.core import (
    Qgis,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterFolderDestination,
    QgsProcessingParameterRasterDestination,
)

from ..core.base.errors import RadklimError
from ..core.base.i18n import later, tr
from ..host.signals import notices
from . import parameters
from .base import Algorithm

if TYPE_CHECKING:
    from .arguments import Arguments
    from .outputs import Outputs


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
            parameters.target()[0],
            QgsProcessingParameterRasterDestination("OUTPUT", tr("Composite")),
        ]

    def work(self, given: Arguments, out: Outputs) -> None:
        from ..core.model.raster import composite_raster, value_and_flags
        from ..core.model.timeline import timeline_of
        from ..core.reading.single import only_frame
        from ..layers.results import Title, present_composite

        path, rain = out.raster(), given.rain
        frame = only_frame(rain.open(given.monitor), rain.paths[0], given.monitor)
        raster = composite_raster(frame, value_and_flags(frame, rain.clutter_missing))
        out.write_rasters((path, raster))
        header = frame.header
        title = Title(f"{header.kind.title} {rain.zone.span(header.start, header.end)}")
        origin = out.origin(timeline_of(header))
        out.on_loading(path, title, lambda layer: present_composite(layer, header, rain.zone, origin))


class Masks(Algorithm):
    key, section, title = "masks", "data", later("Masks as polygons")
    manual = (
        later(
            "Gives the missing, cluttered and gauge-filled cells of one composite as polygons in EPSG:25832, for "
            "hatching, clipping and areas. Each patch is a feature with its number of cells."
        ),
        later("To take one step out of an archive, give its start and end."),
    )

    def definitions(self) -> list[Any]:
        polygons = parameters.table(tr("Masks"), Qgis.ProcessingSourceType.VectorPolygon)
        return [*parameters.source(), *parameters.period(), parameters.extent(), polygons]

    def work(self, given: Arguments, out: Outputs) -> None:
        from ..core.questions import columns, masks
        from ..core.reading.single import only_frame
        from ..layers.vector_styles import style_masks
        from .tables import outlines

        output, rain = out.table(columns.MASKS, outlines(given.context.transformContext())), given.rain
        frame = only_frame(rain.open(given.monitor), rain.paths[0], given.monitor)
        table = masks.mask_polygons(frame, given.area(), given.monitor)
        out.write_table(output, table, tr("Masks"), lambda layer, _: style_masks(layer))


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

    def work(self, given: Arguments, out: Outputs) -> None:
        from ..core.model import times
        from ..core.questions import about_data, columns
        from ..layers.vector_styles import style_site_table
        from .tables import POINTS

        day, output = given.text("DATE"), out.table(columns.SITES, POINTS)
        table = about_data.site_table(times.moment(times.parse_time(day)).date() if day else None)
        out.write_table(
            output, table, f"{tr('Radar sites')} {day}".strip(), lambda layer, _: style_site_table(layer, not day)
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

    def work(self, given: Arguments, out: Outputs) -> None:
        from ..core.questions import about_data, columns

        output = out.table(columns.INVENTORY)
        out.write_table(output, about_data.inventory(given.rain, given.reading), tr("Inventory"))


class Download(Algorithm):
    key, section, title = "download", "data", later("Download from DWD")
    manual = (
        later(
            "Gets RW (hourly), YW (5 minutes) or SF (daily) for a period. Without a run it takes RADKLIM with its "
            "supplements as far as that reaches, and operational RADOLAN after it. Each product and run gets a "
            "subfolder. Whole files are not fetched again, and broken transfers resume."
        ),
    )

    def definitions(self) -> list[Any]:
        return [
            parameters.product(to_download=True, optional=False),
            parameters.run(),
            *parameters.period(optional=False),
            parameters.base_url(),
            QgsProcessingParameterFolderDestination("OUTPUT", tr("Folder")),
        ]

    def work(self, given: Arguments, out: Outputs) -> None:
        from ..host import downloads

        downloads.fetch_all(
            downloads.order_for(given.base_url, given.selection, given.monitor), out.folder(), given.monitor
        )


class Store(Algorithm):
    key, section, title = "store", "data", later("Keep an area as a store")
    manual = (
        later(
            "Cuts an area out of the input into a compact store for long series. Every tool takes the store as input "
            "and gives the same results, far faster. It is a Zarr folder that xarray opens too."
        ),
        later(
            "An existing store is extended, and an interrupted run goes on where it stopped. To fill it straight from "
            "DWD without keeping the archives, leave the input empty and give product and start. "
            "Without an end it reaches up to now."
        ),
        later(
            "With the run “best” it holds RADKLIM and the RADOLAN after it. Run the same again to bring it up to "
            "date: a new year of RADKLIM then takes the place of RADOLAN."
        ),
    )

    def definitions(self) -> list[Any]:
        return [
            parameters.source(optional=True)[0],
            QgsProcessingParameterBoolean("DOWNLOAD", tr("Fill it straight from DWD's server"), False),
            parameters.product(to_download=True),
            parameters.run(),
            *parameters.period(),
            parameters.extent(),
            parameters.base_url(),
            QgsProcessingParameterFolderDestination(
                "OUTPUT", tr("Store (a new or empty folder, or a store to extend)")
            ),
        ]

    def work(self, given: Arguments, out: Outputs) -> None:
        from ..core.store.writer import writing_store
        from ..host.store_download import fill_store

        folder, downloading, monitor = out.folder(), given.flag("DOWNLOAD"), given.monitor
        if downloading and given.paths:
            raise RadklimError("Give either an input or the download, not both.")
        with writing_store(folder, given.area(), monitor) as writer:
            if downloading:
                fill_store(writer, given.base_url, given.selection, monitor)
            else:
                writer.extend(given.rain.open(monitor), monitor)
            monitor.info(writer.summary(given.zone))
            monitor.info(tr("Drop its folder on QGIS, or give it as input: {folder}", folder=folder))
        out.announcements.append(lambda: notices.stored.emit(folder))
