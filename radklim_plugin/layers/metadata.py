"""What a layer says about itself: metadata, credit and interval."""

from __future__ import annotations

from collections.abc import Sequence

from qgis.core import Qgis, QgsAbstractMetadataBase, QgsMapLayer, QgsRasterLayer

from ..core.model import provenance
from ..core.model.frames import Kind
from ..core.model.times import UTC, Zone
from ..host.signals import inert
from ..host.time_zones import from_qt, qt_range

#: A layer's property: its product and its period, as text for a map's title.
SUBJECT = "radklim/subject"


def describe(
    layer: QgsMapLayer,
    kind: Kind,
    start: int,
    end: int,
    lines: Sequence[str],
    details: Sequence[str] = (),
    zone: Zone = UTC,
) -> None:
    """Fill in a layer's metadata. `lines` also show in its tool tip, `details` only among its properties."""
    metadata = layer.metadata()
    metadata.setType("dataset")
    metadata.setAbstract(inert("\n".join([*lines, provenance.citation(kind)])))
    metadata.setHistory([inert(text) for text in (provenance.meaning(kind), *details)])
    metadata.setRights([provenance.credit(kind)])
    metadata.setLicenses(list(filter(None, [provenance.licence(kind)])))
    if doi := provenance.doi(kind):
        metadata.setIdentifier(f"doi:{doi}")
        metadata.setLinks([QgsAbstractMetadataBase.Link("DOI", "WWW:LINK", f"https://doi.org/{doi}")])
    metadata.setCrs(layer.crs())
    extent = metadata.extent()
    extent.setTemporalExtents([qt_range(start, end)])
    metadata.setExtent(extent)
    layer.setMetadata(metadata)
    layer.setCustomProperty(SUBJECT, [kind.title, zone.span(start, end)])
    layer.serverProperties().setAttribution(provenance.credit(kind))


def set_interval(layer: QgsMapLayer, start: int, end: int) -> None:
    """Note the layer's time for users who want the Temporal Controller to hide it. Until then it is always drawn."""
    properties = layer.temporalProperties()
    modes = Qgis.RasterTemporalMode if isinstance(layer, QgsRasterLayer) else Qgis.VectorTemporalMode
    properties.setMode(modes.FixedTemporalRange)
    properties.setFixedTemporalRange(qt_range(start, end))
    properties.setIsActive(False)


def band_spans(layer: QgsRasterLayer) -> list[tuple[int, int]]:
    """Return the start and end of each band of a raster that the Temporal Controller plays."""
    return sorted(
        (from_qt(span.begin()), from_qt(span.end())) for span in layer.temporalProperties().fixedRangePerBand().values()
    )
