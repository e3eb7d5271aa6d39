"""An algorithm's outputs: checking their names, writing them, and presenting them when they are loaded."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property, partial
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsMapLayer,
    QgsProcessingContext,
    QgsProcessingLayerPostProcessorInterface,
    QgsProcessingUtils,
    QgsProject,
)
from qgis.PyQt import sip

from ..core.base.errors import Cancelled, HeldOpenError, RadklimError
from ..core.base.files import Staging, check_writable
from ..core.base.i18n import some, tr
from ..core.base.progress import Monitor
from ..core.exports import netcdf
from ..core.exports.rasters import writer_for
from ..core.model import times
from ..core.model.raster import Raster, masked
from ..core.model.table import Column, Table
from ..core.model.timeline import Timeline
from ..core.questions.climatology import Statistic
from ..host.gui_thread import in_gui_thread
from ..host.open_files import layers_on
from ..host.vector_files import announce_change
from ..host.warping import reprojected
from ..layers.field_titles import title_fields
from ..layers.recipes import Recipe
from ..layers.results import VARIABLES, Presenter, Title
from ..layers.style_files import Destination, FileStyle, Gaps, Marks, is_temporary, save_style
from ..layers.tree import leave_our_group, name_distinctly
from ..report.sheet import offer_pdf
from ..report.waiting import laying_out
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
    layer.setCustomProperty(VARIABLES, sources)
    present(layer)


class Outputs:
    def __init__(self, given: Arguments) -> None:
        self._given, self._context = given, given.context
        self.writing = given.monitor.part(READING, 1)
        self.results: dict[str, Any] = {}
        #: What the user is told once all files are in their places.
        self.announcements: list[Callable[[], None]] = []
        #: For a netCDF file with several variables, the source of each.
        self._variables: dict[str, list[str]] = {}
        self._paths: set[str] = set()
        #: Each raster as it has been written.
        self._rasters: dict[str, Raster] = {}
        self.protection = Protection(given)
        #: All files of the run appear together, when its work has ended.
        self.staging = Staging(self.protection.check_file)

    def checked(self, path: str) -> str:
        """Return the path, unless it cannot be written or is one of the inputs."""
        self.protection.check_file(path)
        if os.path.normcase(os.path.abspath(path)) in self._paths:
            raise RadklimError("Two outputs have this name. Choose another for one of them.").about(path)
        self._paths.add(os.path.normcase(os.path.abspath(path)))
        try:
            check_writable(path)
        except HeldOpenError:
            self._name_layers_on(path)
            raise
        return path

    def _name_layers_on(self, path: str) -> None:
        """Raise if it is QGIS itself that holds the file open."""
        project = self._context.project() or QgsProject.instance()
        if names := in_gui_thread(partial(layers_on, path, project), self._given.monitor):
            raise RadklimError(
                "It is loaded in QGIS as {layers}. Remove that from the project, or choose another file name.",
                layers=some([tr("“{name}”", name=name) for name in names], 3),
            ).about(path)

    def announce(self) -> None:
        for announcement in self.announcements:
            announcement()

    def print_pages(self, path: str, lay_out: Callable[[str, Monitor], None]) -> None:
        """Write a PDF. `lay_out` is called in the GUI's thread, with the temporary name to write to."""
        self.with_layouts(path, partial(lay_out, self.staging.path_for(path)))

    def with_layouts(self, name: str, work: Callable[[Monitor], None]) -> None:
        """Do work on print layouts in the GUI's thread, with progress and cancel."""

        def with_progress() -> None:
            with laying_out(name, self._given.monitor) as alive:
                work(alive)

        in_gui_thread(with_progress, self._given.monitor)

    def file(self, name: str = "OUTPUT", temporary_suffix: str = "") -> str:
        """Return a file's path. One that the user has not named gets `temporary_suffix`, if there is one."""
        path = str(self._given.value(name, "FileOutput"))
        if temporary_suffix and Path(QgsProcessingUtils.tempFolder(self._given.context)) in Path(path).parents:
            path = os.path.splitext(path)[0] + temporary_suffix
        self.results[name] = self.checked(path)
        return path

    def pdf(self, name: str = "OUTPUT") -> str:
        if not (path := self.file(name)).lower().endswith(".pdf"):
            raise RadklimError("A report is a PDF: the name must end in .pdf.").about(path)
        self.announcements.append(partial(offer_pdf, os.path.abspath(path)))
        return path

    def folder(self, name: str = "OUTPUT") -> str:
        self.results[name] = path = str(self._given.value(name, "FileOutput"))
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
            self._rasters[path] = raster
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
        show, columns = self.covering(table.timeline) if table.timeline else None, table.columns

        def present(layer: QgsMapLayer) -> None:
            title_fields(layer, columns)
            if show:
                show.plain(layer)
            if style:
                style(layer, show)

        whole_title = show.title(title) if show else Title(title)
        save = partial(self._save_style, style=FileStyle(whole_title, Gaps(), present))
        self.results[output.name] = destination = output.write(table, self.staging, save)
        if load and (project := self._context.project()) and not self._context.willLoadLayerOnCompletion(destination):
            self._context.addLayerToLoadOnCompletion(
                destination, QgsProcessingContext.LayerDetails("", project, output.name)
            )
        self._when_loaded(destination, whole_title, present)

    def covering(self, timeline: Timeline) -> Presenter:
        """Set the outputs that say what the answer covers, and return what presents its layers."""
        if self._given.algorithm.outputDefinition("STEPS_ABSENT"):
            self.results.update(
                COVERED_START=times.iso(timeline.start),
                COVERED_END=times.iso(timeline.end),
                STEPS_ABSENT=timeline.absent,
            )
        return Presenter(timeline, self._given.zone, self._given.min_coverage, self.origin(timeline))

    def origin(self, timeline: Timeline) -> Recipe | None:
        """Return the recipe of the radar data that an answer was made from."""
        given, kind = self._given, timeline.kind
        if not given.paths:
            return None
        period = timeline.start, timeline.end
        return Recipe("values", tuple(given.paths), kind.product, kind.run, given.clutter_missing, period=period)

    def on_loading(
        self, path: str, title: Title, present: Present, order: int = 0, statistic: Statistic | None = None
    ) -> None:
        """Say how a raster is shown: in the project if it is loaded, and by a style beside its file."""
        if sources := self._variables.get(path):
            self._load_instead(path, sources[0])
            self._when_loaded(sources[0], title, partial(_present_variables, present, sources), order)
            return
        if path and not is_temporary(path):  # counting its gaps takes time
            gaps = Gaps.of(self._rasters[path], self._marks(statistic))
            self._save_style(Destination(path), FileStyle(title, gaps, present))
        self._when_loaded(path, title, present, order)

    def _load_instead(self, path: str, source: str) -> None:
        """QGIS cannot load a file of several variables by its path."""
        to_load = self._context.layersToLoadOnCompletion()
        if path in to_load:
            to_load[source] = to_load.pop(path)
            self._context.setLayersToLoadOnCompletion(to_load)

    def _marks(self, statistic: Statistic | None) -> Marks | None:
        min_coverage = self._given.min_coverage
        if statistic is None or statistic.needs_coverage:
            return Marks(min_coverage)
        return Marks(0, lower_bounds=False) if statistic.incomplete else None

    def _save_style(self, destination: Destination, style: FileStyle) -> None:
        monitor = self._given.monitor
        if not is_temporary(destination.path):
            in_gui_thread(partial(save_style, destination, style, self.staging, monitor), monitor)
            self.announcements.append(partial(self._announce_change, destination.path))

    def _announce_change(self, path: str) -> None:
        """Tell QGIS of a file once it has its name. The run has succeeded by then, whatever is cancelled."""
        with suppress(Cancelled):
            in_gui_thread(partial(announce_change, path), self._given.monitor)

    def _when_loaded(self, destination: str, title: Title, present: Present, order: int = 0) -> None:
        if destination and self._context.willLoadLayerOnCompletion(destination):
            details = self._context.layerToLoadOnCompletionDetails(destination)
            details.name = str(title)
            details.forceName = True
            details.layerSortKey = order
            details.setPostProcessor(processor := _PostProcessor(present))
            sip.transferto(processor, processor)  # the context owns it, but does not keep Python's half alive
