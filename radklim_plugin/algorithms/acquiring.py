"""Algorithms that get data and keep it: download and store."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from qgis.core import QgsProcessingParameterBoolean, QgsProcessingParameterFolderDestination

from ..core.base.errors import RadklimError
from ..core.base.i18n import later, tr
from . import parameters
from .base import Algorithm

if TYPE_CHECKING:
    from ..core.formats.opendata import Order
    from .run import Run


def _order(run: Run) -> Order:
    from ..host.downloads import catalogue

    selection = run.selection
    order = catalogue(run.base_url, run.monitor).order(selection.product, selection.run, selection.period)
    run.monitor.info(order.summary())
    for warning in order.warnings:
        run.monitor.warn(warning)
    return order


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
            parameters.text("PRODUCT", tr("Product: RW, YW or SF"), "RW", optional=False),
            parameters.text("RUN", tr("Run: 2017.002 or operational")),
            *parameters.period(optional=False),
            parameters.base_url(),
            QgsProcessingParameterFolderDestination("OUTPUT", tr("Folder")),
        ]

    def work(self, run: Run) -> None:
        from ..host.downloads import fetch_all

        folder = run.results["OUTPUT"] = run.value("OUTPUT", "FileOutput")
        fetch_all(_order(run), folder, run.monitor)


class Store(Algorithm):
    key, section, title = "store", "data", later("Keep an area as a store")
    manual = (
        later(
            "Cuts an area out of the input into a compact store for long series. Every tool takes the store as input "
            "and gives the same results, far faster. It is a Zarr folder that xarray opens too."
        ),
        later(
            "An existing store is extended, and an interrupted run goes on where it stopped. To fill it straight from "
            "DWD without keeping the archives, leave the input empty and give product, start and end."
        ),
    )

    def definitions(self) -> list[Any]:
        paths, _, run = parameters.source(optional=True)
        return [
            paths,
            QgsProcessingParameterBoolean("DOWNLOAD", tr("Fill it straight from DWD's server"), False),
            parameters.text("PRODUCT", tr("Product: RW, YW or SF")),
            run,
            *parameters.period(),
            parameters.extent(),
            parameters.base_url(),
            QgsProcessingParameterFolderDestination(
                "OUTPUT", tr("Store (a new or empty folder, or a store to extend)")
            ),
        ]

    def work(self, run: Run) -> None:
        from ..core.store.writer import writing_store
        from ..host.store_download import fill_store

        folder = run.results["OUTPUT"] = run.value("OUTPUT", "FileOutput")
        downloading = run.value("DOWNLOAD", "Boolean")
        if downloading and run.paths:
            raise RadklimError("Give either an input or the download, not both.")
        with writing_store(folder, run.window_on(), run.monitor) as writer:
            if downloading:
                fill_store(writer, _order(run), run.selection.period, run.monitor)
            else:
                writer.extend(run.input(), run.monitor)
            run.monitor.info(writer.summary(run.zone))
            run.monitor.info(tr("Drop its folder on QGIS, or give it as input: {folder}", folder=folder))
