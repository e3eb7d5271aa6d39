"""An algorithm's outputs: checking their names, writing them, and presenting them when they are loaded."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from typing import Any

from qgis.core import QgsMapLayer, QgsProcessingContext, QgsProcessingLayerPostProcessorInterface, QgsProject
from qgis.PyQt import sip

from ..core.base.errors import RadklimError
from ..core.base.files import Staging, check_writable
from ..core.exports import geotiff
from ..core.model import times
from ..core.model.raster import Raster
from ..core.model.table import Column, Table
from ..core.model.timeline import Timeline
from ..layers.field_titles import title_fields
from ..layers.results import Presenter
from ..layers.tree import leave_our_group, name_distinctly
from .arguments import READING, Arguments
from .protection import Protection
from .tables import NO_GEOMETRY, Geometry, TableOutput

Present = Callable[[QgsMapLayer], None]


class _PostProcessor(QgsProcessingLayerPostProcessorInterface):
    def __init__(self, present: Callable[[QgsMapLayer], None]) -> None:
        super().__init__()
        self._present = present

    def postProcessLayer(self, layer: QgsMapLayer, context: QgsProcessingContext, feedback: Any) -> None:
        leave_our_group(layer)
        name_distinctly(layer, layer.name(), layer.project() or QgsProject.instance())
        self._present(layer)


class Outputs:
    def __init__(self, given: Arguments) -> None:
        self._given, self._context = given, given.context
        self.writing = given.monitor.part(READING, 1)
        self.results: dict[str, Any] = {}
        #: What must wait for the GUI thread.
        self.last_step: Callable[[], None] | None = None
        self._paths: set[str] = set()
        self.protection = Protection(given)
        #: All files of the run appear together, when its work has ended.
        self.staging = Staging(self.protection.check_file)

    def checked(self, path: str) -> str:
        """Return the path, unless it cannot be written or is one of the inputs."""
        self.protection.check_file(path)
        if os.path.normcase(os.path.abspath(path)) in self._paths:
            raise RadklimError("Two outputs have this name. Choose another for one of them.").about(path)
        self._paths.add(os.path.normcase(os.path.abspath(path)))
        check_writable(path)
        return path

    def file(self, name: str = "OUTPUT") -> str:
        self.results[name] = path = self.checked(self._given.value(name, "FileOutput"))
        return path

    def folder(self) -> str:
        self.results["OUTPUT"] = path = str(self._given.value("OUTPUT", "FileOutput"))
        return path

    def raster(self, name: str = "OUTPUT") -> str:
        """Return the raster's path; it is empty for an optional output that is not wanted."""
        if path := self._given.value(name, "OutputLayer"):
            geotiff.check_name(path)
            self.results[name] = self.checked(path)
        return str(path)

    def table(self, columns: Sequence[Column], geometry: Geometry = NO_GEOMETRY) -> TableOutput:
        return TableOutput(self._given, columns, geometry, self.checked, self.protection)

    def write_rasters(self, *rasters: tuple[str, Raster]) -> None:
        wanted = [(path, raster) for path, raster in rasters if path]
        for index, (path, raster) in enumerate(wanted):
            part = self.writing.part(index / len(wanted), (index + 1) / len(wanted))
            geotiff.write_geotiff(self.staging, path, raster, part)

    def write_table(
        self, output: TableOutput, table: Table, title: str, style: Callable[[QgsMapLayer, Any], None] | None = None
    ) -> None:
        """Product and period are added to the title. `style` gets the loaded layer and its `Presenter`."""
        self.results["OUTPUT"] = destination = output.write(table, self.staging)
        show, columns = self.covering(table.timeline) if table.timeline else None, table.columns

        def present(layer: QgsMapLayer) -> None:
            title_fields(layer, columns)
            if show:
                show.plain(layer)
            if style:
                style(layer, show)

        self.on_loading(destination, show.title(title) if show else title, present)

    def covering(self, timeline: Timeline) -> Presenter:
        """Set the outputs that say what the answer covers, and return what presents its layers."""
        if self._given.algorithm.outputDefinition("STEPS_ABSENT"):
            self.results.update(
                COVERED_START=times.iso(timeline.start),
                COVERED_END=times.iso(timeline.end),
                STEPS_ABSENT=timeline.absent,
            )
        return Presenter(timeline, self._given.zone, self._given.min_coverage)

    def on_loading(self, destination: str, title: str, present: Present, order: int = 0) -> None:
        if destination and self._context.willLoadLayerOnCompletion(destination):
            details = self._context.layerToLoadOnCompletionDetails(destination)
            details.name, details.forceName, details.layerSortKey = title, True, order
            details.setPostProcessor(processor := _PostProcessor(present))
            sip.transferto(processor, processor)  # the context owns it, but does not keep Python's half alive
