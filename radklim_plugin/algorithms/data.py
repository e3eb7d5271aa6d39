"""The toolbox's section "Data": convert, sites, inventory and download."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, ClassVar

from qgis.core import (
    Qgis,
    QgsProcessingParameterFolderDestination,
    QgsProcessingParameterRasterDestination,
)

from ..core.base.i18n import later, tr
from ..core.questions import columns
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
    usual = "INPUT START END TARGET_CRS"
    example = "--INPUT=synthetic-hour.bin.gz --OUTPUT=hour.tif"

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
    usual = "INPUT START END EXTENT"
    example = '--INPUT=synthetic-hour.bin.gz --EXTENT="8,9.5,50,51 [EPSG:4326]" --OUTPUT=masks.gpkg'
    tables: ClassVar = {"OUTPUT": columns.MASKS}

    def definitions(self) -> list[Any]:
        polygons = parameters.table(tr("Masks"), Qgis.ProcessingSourceType.VectorPolygon)
        return [*parameters.source(), *parameters.period(), parameters.extent(), polygons]

    def work(self, given: Arguments, out: Outputs) -> None:
        from ..core.questions import masks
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
    usual = "DATE"
    example = "--DATE=2017-06-15 --OUTPUT=sites.gpkg"
    hints: ClassVar = {
        "DATE": later("Without a date, all sites are given."),
    }
    tables: ClassVar = {"OUTPUT": columns.SITES}

    def definitions(self) -> list[Any]:
        return [
            parameters.time("DATE", tr("Operating on")),
            parameters.table(tr("Radar sites"), Qgis.ProcessingSourceType.VectorPoint),
        ]

    def work(self, given: Arguments, out: Outputs) -> None:
        from ..core.model import times
        from ..core.questions import about_data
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
    usual = "INPUT START END"
    example = "--INPUT=synthetic-storm.tar --OUTPUT=inventory.csv"
    tables: ClassVar = {"OUTPUT": columns.INVENTORY}

    def definitions(self) -> list[Any]:
        return [*parameters.source(), *parameters.period(), parameters.table(tr("Inventory"))]

    def work(self, given: Arguments, out: Outputs) -> None:
        from ..core.questions import about_data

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
    usual = "PRODUCT RUN START END"
    example = "--PRODUCT=RW --START=2001-01-01 --END=2001-01-01 --OUTPUT=downloads"
    hints: ClassVar = {
        "PRODUCT": later("YW shows cloudbursts, and is far larger than RW."),
        "RUN": later("RADKLIM is reprocessed and homogeneous. RADOLAN reaches up to the last hours."),
        "START": later("Such as 2021-07-14 06:00 or 14.07.2021 06:00."),
    }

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
