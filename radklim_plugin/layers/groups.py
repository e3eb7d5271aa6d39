"""The groups of layers that the plugin loads. `prepare_*` may run in any thread, `add_group` in the GUI's."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date

import numpy as np
from qgis.core import (
    Qgis,
    QgsLayerTreeGroup,
    QgsMapLayer,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)

from ..core.base.errors import RadklimError
from ..core.base.i18n import duration, tr
from ..core.base.progress import Monitor
from ..core.formats.header import explain
from ..core.model import provenance, radar_sites
from ..core.model.frames import Frame, Header
from ..core.model.grids import Grid, Window, grid_of
from ..core.questions.opening import open_input
from ..core.reading.player import Player
from ..core.reading.selection import Selection
from ..host.signals import notices
from ..host.time_zones import zone_named
from ..host.transforms import native_crs
from . import captions, memory_files, playback, styles, tree, vector_styles
from .caption_text import unit_text
from .metadata import describe, set_interval
from .recipes import MASKS, TIME_PROVIDER, VECTOR_VIEWS, Recipe


@dataclass(frozen=True)
class Options:
    clutter_missing: bool = False
    #: The masks, "sites" and "rings" that are wanted.
    views: tuple[str, ...] = (*MASKS, "sites")
    palette: str = "dwd"
    zone: str = "UTC"


@dataclass
class GroupDraft:
    """A group before it has layers. It holds nothing that needs freeing but `player`."""

    name: str
    recipe: Recipe
    #: From the top of the legend down.
    views: list[str]
    options: Options = field(default_factory=Options)
    header: Header | None = None
    frame: Frame | None = None
    player: Player | None = None
    #: What sets its layers' names apart from those of other groups.
    label: str = ""
    #: For sites: the one day whose sites are shown.
    day: date | None = None
    #: For a caption that needs no player: the intervals that may be on show, and its second line.
    spans: Sequence[tuple[int, int]] = ()
    source_line: str = ""
    #: For the metadata.
    lines: list[str] = field(default_factory=list)
    details: list[str] = field(default_factory=list)


def _shape(recipe: Recipe, header: Header, window: Window) -> Recipe:
    kind = header.kind
    grid = kind.grid.rows, kind.grid.columns, kind.grid.wgs84
    return replace(
        recipe,
        grid=grid,
        window=tuple(window),
        step=kind.minutes,
        unit=kind.unit,
        range_km=radar_sites.range_km(header),
    )


def _ordered(wanted: Sequence[str]) -> list[str]:
    """Masks lie over the rain. Those of cells that carry rain too are only outlines."""
    order = "caption", "sites", "rings", "clutter", "secondary", "missing", "values"
    return [view for view in order if view in wanted]


def prepare_composite(frame: Frame, paths: tuple[str, ...], options: Options, run: str = "") -> GroupDraft:
    """Return the group for one composite or one sum. It is found again in `paths`, and a sum by `run`."""
    header, kind = frame.header, frame.header.kind
    recipe = Recipe("values", paths, kind.product, kind.run, options.clutter_missing, header.end)
    if frame.incomplete is not None:
        recipe = replace(recipe, since=header.start, run=run or kind.run)
    has_sites = bool(radar_sites.states(header.sites, header.start))
    views = [view for view in options.views if has_sites or view not in VECTOR_VIEWS]
    flags = np.bitwise_or.reduce(frame.flags(), axis=None)
    views = [view for view in views if view not in ("clutter", "secondary") or flags & memory_files.MASK_FLAGS[view]]
    span = zone_named(options.zone).span(header.start, header.end)
    draft = GroupDraft(
        f"{kind.title} {span}",
        _shape(recipe, header, frame.window),
        _ordered([*views, "caption", "values"]),
        options,
        header,
        frame,
    )
    draft.label = f"{kind.product} {span}"
    draft.lines = list(filter(None, [f"{kind.title}, {span}", frame.name]))
    draft.spans = [(header.start, header.end)]
    draft.source_line = f"{kind.title} · {unit_text(kind.unit, kind.minutes)} · {provenance.credit(kind)}"
    draft.details = [f"{name}: {value}" for name, value in explain(header)]
    if header.text:
        draft.details.append(tr("Header: {text}", text=header.text))
    if ceiling := frame.cells_at_ceiling():
        draft.lines.append(
            tr("Cells at the format's ceiling (at least this much, or an artefact): {count}.", count=ceiling)
        )
    if unknown := radar_sites.unknown(header.sites):
        draft.lines.append(tr("Foreign or unknown radars: {codes}.", codes=", ".join(unknown)))
    return draft


def prepare_series(paths: Sequence[str], selection: Selection, options: Options, monitor: Monitor) -> GroupDraft:
    player = Player(open_input(paths, selection, monitor), options.clutter_missing, hasty=True)
    try:
        header, overview = player.opening(monitor)
        player.step_at(header.start, monitor)
    except BaseException:
        player.close()
        raise
    kind, period = header.kind, selection.period
    recipe = Recipe("values", tuple(paths), kind.product, kind.run, options.clutter_missing)
    recipe = replace(recipe, span=(overview.start, overview.end, header.start), period=(period.start, period.end))
    span = zone_named(options.zone).span(overview.start, overview.end)
    never_filled = kind.radklim and kind.run >= "2016.003"
    views = _ordered(
        [*(view for view in options.views if view != "secondary" or not never_filled), "caption", "values"]
    )
    draft = GroupDraft(
        f"{kind.title} {span}", _shape(recipe, header, overview.window), views, options, header, player=player
    )
    draft.lines = [f"{kind.title}, {span}", tr("Step: {step}", step=duration(kind.minutes))]
    draft.label = f"{kind.product} {span}"
    draft.details = list(paths[:20])
    return draft


def prepare_sites(range_km: int, day: date | None = None) -> GroupDraft:
    views = ["sites", "rings"][: 2 if range_km else 1]
    label = str(day or "")
    name = " ".join(filter(None, [tr("DWD's radar sites"), label]))
    return GroupDraft(name, Recipe("sites", range_km=range_km), views, label=label, day=day)


def prepare_centres(grid: Grid) -> GroupDraft:
    recipe = Recipe("centres", grid=(grid.rows, grid.columns, grid.wgs84))
    return GroupDraft(tr("Cell centres {grid}", grid=grid.name), recipe, ["centres"])


def _name(draft: GroupDraft, view: str) -> str:
    if view == "values" and draft.header:
        kind = draft.header.kind
        if kind.reflectivity:
            return tr("Reflectivity (dBZ)")
        if draft.recipe.span:  # what a frame holds depends on its length
            return tr("Forecast precipitation") if kind.forecast else tr("Precipitation")
        if kind.forecast:
            return tr("Forecast precipitation (mm in {step})", step=duration(kind.minutes))
        return tr("Precipitation (mm in {step})", step=duration(kind.minutes))
    if view in MASKS:
        return tr(styles.MASK_TITLES[view])
    return {
        "caption": tr("Time and absent steps") if draft.recipe.span else tr("Caption"),
        "sites": tr("Radar sites"),
        "rings": tr("Radar range ({km} km)", km=draft.recipe.range_km),
        "centres": tr("Longitude and latitude (degrees)"),
    }[view]


def _pass_over_when_identifying(layer: QgsMapLayer) -> None:
    flags = QgsMapLayer.LayerFlag
    layer.setFlags(QgsMapLayer.LayerFlags(flags.Removable | flags.Searchable))  # on Qt 6, | gives a plain int


def _raster_layer(draft: GroupDraft, recipe: Recipe) -> QgsRasterLayer:
    quick = QgsRasterLayer.LayerOptions(False)
    quick.skipCrsValidation = True
    layer = QgsRasterLayer(recipe.source, _name(draft, recipe.view), TIME_PROVIDER if recipe.span else "gdal", quick)
    layer.setCrs(native_crs(grid_of(*recipe.grid)))
    if not layer.isValid():
        raise RadklimError("QGIS cannot open the layer “{name}”.", name=layer.name())
    if recipe.view in MASKS:
        styles.style_mask(layer, recipe.view, with_incomplete=not recipe.span and recipe.since is not None)
        _pass_over_when_identifying(layer)
    elif draft.header:
        styles.style_values(layer, draft.header.kind.minutes, draft.options.palette, recipe.unit)
    else:
        layer.setCustomProperty(tree.LEGEND_HEAD, tr("Longitude"))
    if recipe.span:
        layer.temporalProperties().setMode(Qgis.RasterTemporalMode.TemporalRangeFromDataProvider)
    return layer


def _vector_layer(draft: GroupDraft, recipe: Recipe) -> QgsVectorLayer:
    layer = QgsVectorLayer(recipe.source, _name(draft, recipe.view), "ogr", QgsVectorLayer.LayerOptions(False))
    layer.setReadOnly(True)  # edits would be lost with the memory
    if recipe.view == "caption" and recipe.span:
        captions.style_series_caption(layer, draft.options.zone)
    elif recipe.view == "caption":
        captions.style_fixed_caption(layer, draft.spans, draft.source_line, draft.options.zone)
    elif recipe.paths:
        vector_styles.style_sites(layer, 'radklim_site_state("source", "number")' if recipe.span else "state")
    else:
        vector_styles.style_site_table(layer, through_time=draft.day is None)
        if day := draft.day:  # by a filter that users can change
            began = f"\"start\" <= '{day}'"
            if day < radar_sites.WALLDORF_SINCE:
                began += " AND \"code\" <> 'fri'"
            layer.setSubsetString(f'{began} AND ("end" IS NULL OR "end" >= \'{day}\')')
    if recipe.view != "sites":
        _pass_over_when_identifying(layer)
    if recipe.span:
        layer.temporalProperties().setMode(Qgis.VectorTemporalMode.RedrawLayerOnly)
    return layer


def _layer(draft: GroupDraft, view: str, project: QgsProject) -> QgsMapLayer:
    recipe = draft.recipe.showing(view)
    memory_files.build(recipe, draft.frame)
    layer = _vector_layer(draft, recipe) if view in VECTOR_VIEWS else _raster_layer(draft, recipe)
    if header := draft.header:
        start, end = recipe.span[:2] or (header.start, header.end)
        describe(layer, header.kind, start, end, draft.lines, draft.details, zone_named(draft.options.zone))
        if not recipe.span:
            set_interval(layer, start, end)
        layer.temporalProperties().setIsActive(bool(recipe.span))
    tree.name_distinctly(layer, ", ".join(filter(None, [layer.name(), draft.label])), project)
    return layer


def add_caption(draft: GroupDraft, group: QgsLayerTreeGroup, project: QgsProject) -> None:
    """Put the caption of a result on top of its group."""
    tree.add(project.addMapLayer(_layer(draft, "caption", project), False), group, 0, expanded=False)


def add_group(draft: GroupDraft, project: QgsProject) -> QgsLayerTreeGroup:
    """Make the layers, and add them as a group to the project."""
    if draft.player:
        playback.of(draft.recipe, draft.player)
    layers = [_layer(draft, view, project) for view in draft.views]
    project.addMapLayers(layers, False)
    group = tree.new_group(
        project, draft.name, mark=tree.SITES_MAP if draft.views[0] == "sites" and not draft.header else tree.RAIN_MAP
    )
    for view, layer in zip(draft.views, layers):
        tree.add(layer, group, expanded=view in ("values", *MASKS))
    if draft.recipe.span and draft.header:
        notices.span.emit(*draft.recipe.span[:2], draft.header.kind.minutes)
    return group
