"""An algorithm's outputs: checking their names, writing them, and presenting them when they are loaded."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from functools import cached_property, partial
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsMapLayer,
    QgsProcessingContext,
    QgsProcessingLayerPostProcessorInterface,
    QgsProject,
)
from qgis.PyQt import sip

from ..core.base.errors import RadklimError
from ..core.base.files import Staging, check_writable
from ..core.exports import netcdf
from ..core.exports.rasters import writer_for
from ..core.model import times
from ..core.model.raster import Raster, masked
from ..core.model.table import Column, Table
from ..core.model.timeline import Timeline
from ..host.warping import reprojected
from ..layers.field_titles import title_fields
from ..layers.results import VARIABLES, Presenter
from ..layers.style_files import is_temporary, save_style
from ..layers.tree import leave_our_group, name_distinctly
from .arguments import READING, Arguments
from .parameters import PIXEL_METRES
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


def _present_variables(present: Present, sources: list[str], layer: QgsMapLayer) -> None:
    """A netCDF file holds a variable where a GeoTIFF has a band, and a layer can show only one."""
    layer.setDataSource(sources[0], layer.name(), "gdal")
    layer.setCustomProperty(VARIABLES, sources)
    present(layer)


class Outputs:
    def __init__(self, given: Arguments) -> None:
        self._given, self._context = given, given.context
        self.writing = given.monitor.part(READING, 1)
        self.results: dict[str, Any] = {}
        #: What must wait for the GUI thread.
        self.last_steps: list[Callable[[], None]] = []
        #: The names of the results that exist only after those steps.
        self.promised: set[str] = set()
        #: For a netCDF file with several variables, the source of each.
        self._variables: dict[str, list[str]] = {}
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

    def pdf(self, name: str = "OUTPUT") -> str:
        if not (path := self.file(name)).lower().endswith(".pdf"):
            raise RadklimError("A report is a PDF: the name must end in .pdf.").about(path)
        self.promised.add(name)
        return path

    def folder(self) -> str:
        self.results["OUTPUT"] = path = str(self._given.value("OUTPUT", "FileOutput"))
        return path

    def raster(self, name: str = "OUTPUT") -> str:
        """Return the raster's path; it is empty for an optional output that is not wanted."""
        if path := self._given.value(name, "OutputLayer"):
            writer_for(path)
            self.results[name] = self.checked(path)
            _ = self._target  # refused now, if at all, and not after the reading
        return str(path)

    def table(self, columns: Sequence[Column], geometry: Geometry = NO_GEOMETRY, name: str = "OUTPUT") -> TableOutput:
        return TableOutput(self._given, columns, geometry, self.checked, self.protection, name)

    @cached_property
    def _target(self) -> tuple[QgsCoordinateReferenceSystem, float] | None:
        """The CRS and the pixel size in metres to which rasters are reprojected."""
        given = self._given
        metres = given.number("PIXEL_SIZE") if given.algorithm.parameterDefinition("PIXEL_SIZE") else PIXEL_METRES
        if not given.has("TARGET_CRS") and metres != PIXEL_METRES:
            raise RadklimError("A pixel size needs a target CRS. Without one, the result keeps DWD's cells.")
        return (given.crs("TARGET_CRS"), metres) if given.has("TARGET_CRS") else None

    def write_rasters(self, *rasters: tuple[str, Raster]) -> None:
        """Mask, reproject and write those rasters that have a path."""
        wanted = [(path, raster) for path, raster in rasters if path]
        for index, (path, raster) in enumerate(wanted):
            part = self.writing.part(index / len(wanted), (index + 1) / len(wanted))
            raster = masked(raster, self._given.mask) if self._given.mask else raster
            if self._target:
                raster = reprojected(raster, *self._target, self._context.transformContext(), part.part(0, 0.2))
            writer_for(path)(self.staging, path, raster, part.part(0.2, 1))
            if path.lower().endswith(".nc") and len(names := netcdf.variables(raster)) > 1:
                self._variables[path] = [f'NETCDF:"{path}":{name}' for name in names]

    def write_table(
        self,
        output: TableOutput,
        table: Table,
        title: str,
        style: Callable[[QgsMapLayer, Any], None] | None = None,
        load: bool = False,
    ) -> None:
        """Product and period are added to the title. `style` gets the loaded layer and its `Presenter`.

        With `load`, the table is loaded into the project even if the user has not asked for that.
        """
        self.results[output.name] = destination = output.write(table, self.staging)
        if load and (project := self._context.project()) and not self._context.willLoadLayerOnCompletion(destination):
            self._context.addLayerToLoadOnCompletion(
                destination, QgsProcessingContext.LayerDetails("", project, output.name)
            )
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
        """Say how an output is shown: in the project if it is loaded, and by a style beside its file."""
        if sources := self._variables.get(destination):
            present = partial(_present_variables, present, sources)
        elif destination and not is_temporary(destination) and os.path.isabs(destination):
            self.last_steps.append(partial(save_style, destination, title, present, self._given.monitor))
        if destination and self._context.willLoadLayerOnCompletion(destination):
            details = self._context.layerToLoadOnCompletionDetails(destination)
            details.name, details.forceName, details.layerSortKey = title, True, order
            details.setPostProcessor(processor := _PostProcessor(present))
            sip.transferto(processor, processor)  # the context owns it, but does not keep Python's half alive
