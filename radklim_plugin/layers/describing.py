"""What a layer says about itself: metadata, credit and interval."""

from __future__ import annotations

from collections.abc import Sequence

from qgis.core import Qgis, QgsAbstractMetadataBase, QgsMapLayer, QgsRasterLayer

from ..core import runs
from ..core.frames import Kind
from .notices import inert
from .zones import qt_range


def describe(
    layer: QgsMapLayer, kind: Kind, start: int, end: int, lines: Sequence[str], details: Sequence[str] = ()
) -> None:
    """`lines` also show in the layer's tool tip, `details` only among its properties."""
    metadata = layer.metadata()
    metadata.setType("dataset")
    metadata.setAbstract(inert("\n".join([*lines, runs.citation(kind)])))
    metadata.setHistory([inert(text) for text in (runs.meaning(kind), *details)])
    metadata.setRights([runs.credit(kind)])
    metadata.setLicenses(list(filter(None, [runs.licence(kind)])))
    if doi := runs.doi(kind):
        metadata.setIdentifier(f"doi:{doi}")
        metadata.setLinks([QgsAbstractMetadataBase.Link("DOI", "WWW:LINK", f"https://doi.org/{doi}")])
    metadata.setCrs(layer.crs())
    extent = metadata.extent()
    extent.setTemporalExtents([qt_range(start, end)])
    metadata.setExtent(extent)
    layer.setMetadata(metadata)
    layer.serverProperties().setAttribution(runs.credit(kind))


def set_interval(layer: QgsMapLayer, start: int, end: int, active: bool = True) -> None:
    properties = layer.temporalProperties()
    modes = Qgis.RasterTemporalMode if isinstance(layer, QgsRasterLayer) else Qgis.VectorTemporalMode
    properties.setMode(modes.FixedTemporalRange)
    properties.setFixedTemporalRange(qt_range(start, end))
    properties.setIsActive(active)
