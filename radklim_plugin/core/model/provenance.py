"""What a product's run means, and how to cite it."""

from __future__ import annotations

from ..base.i18n import later, tr
from . import times
from .frames import BEST, BY_DWD, BY_USER, OPERATIONAL, SYNTHETIC, Kind

#: The published data sets, with the year by which section 5 of DWD's format description cites each.
_DOIS = {("RW", "2016.003"): "2018a", ("RW", "2017.002"): "2018b", ("YW", "2017.002"): "2018c"}
_MEANINGS = {
    BEST: later("RADKLIM and the operational RADOLAN after it differ in method, and are no homogeneous series."),
    BY_DWD: later("Measured by DWD's rain gauges."),
    BY_USER: later("Measured by rain gauges, as given in a table."),
    SYNTHETIC: later("A synthetic storm, made by this plugin. This rain never fell."),
    OPERATIONAL: later(
        "Operational RADOLAN, computed in real time. Its method has changed over the years, "
        "so it is no homogeneous series."
    ),
    "2014.002": later(
        "First reprocessing, 2001 to 2016, never published: one method for all years, and smooth transitions "
        "where radars overlap."
    ),
    "2016.003": later(
        "Second reprocessing, 2001 to 2016: adds digitised and daily gauges and filters implausible adjustments. "
        "Radar gaps are no longer filled from gauges."
    ),
    "2017.002": later(
        "Third reprocessing, from 2001 and extended every year: corrects for distance from the radar and for "
        "shading. Each radar is used out to 128 km, whatever the header says."
    ),
}
_CATEGORIES = {
    "0": later("A reprocessing run of category 0, as DWD uses for tests and for published runs."),
    "1": later("A verification run."),
    "2": later("A run of a reprocessing ensemble."),
}


def doi(kind: Kind) -> str:
    run = kind.seam.run if kind.seam else kind.run
    return f"10.5676/DWD/RADKLIM_{kind.product}_V{run}" if (kind.product, run) in _DOIS else ""


def credit(kind: Kind) -> str:
    """Return the source line. DWD asks for its German words in every language."""
    others = {SYNTHETIC: tr("Synthetic data"), BY_USER: tr("Own measurements")}
    source = others.get(kind.run, "Quelle: Deutscher Wetterdienst")
    if kind.label:  # a model storm is nobody's measurement
        return kind.label if kind.run == BY_USER else f"{kind.label}. {source}"
    return source


def licence(kind: Kind) -> str:
    return "" if kind.run in (SYNTHETIC, BY_USER) else "CC BY 4.0"


def citation(kind: Kind) -> str:
    return ", ".join(filter(None, [credit(kind), licence(kind), doi(kind) and f"DOI {doi(kind)}"]))


def reference(kind: Kind) -> str:
    """Return the entry for a list of references, for a data set that has one."""
    run = kind.seam.run if kind.seam else kind.run
    if not (year := _DOIS.get((kind.product, run))):
        return ""
    what = "Niederschlagsstundensummen" if kind.product == "RW" else "5-Minuten-Niederschlagsraten"
    return (
        f"Winterrath, T., et al., {year}: RADKLIM Version {run}: Reprozessierte, mit Stationsdaten angeeichte "
        f"Radarmessungen (RADOLAN), {what} ({kind.product}). DOI: {doi(kind)}."
    )


def meaning(kind: Kind) -> str:
    text = tr(_MEANINGS.get(kind.run) or _CATEGORIES.get(kind.run[5:6]) or later("An unknown run."))
    if kind.radklim and kind.product == "RW":
        text += " " + tr(
            "RADKLIM RW is cut to Germany and a margin, so missing cells inside a radar's range need not be an outage."
        )
    if kind.forecast:
        text += " " + tr("This is a forecast and no observation.")
    return text


def regridding(kind: Kind, zone: times.Zone) -> str:
    """Return the sentence that says which steps come from the other lattice; nothing if none does."""
    if not (span := kind.regridded):
        return ""
    text = tr("From {start} to {end} there are steps on another of DWD's grids, which are taken by nearest cell.")
    return text.format(start=zone.show(span.start), end=zone.show(span.end))


def tags(kind: Kind) -> dict[str, str]:
    """Return the metadata that every output file carries."""
    tags = {
        "product": kind.product,
        "run": kind.run,
        "source": credit(kind),
        "licence": licence(kind),
        "doi": doi(kind),
    }
    if kind.seam:
        tags["operational_from"] = times.iso(kind.seam.end)
    if kind.regridded:
        tags["nearest_cell_from"], tags["nearest_cell_to"] = map(times.iso, (kind.regridded.start, kind.regridded.end))
    if kind.forecast:
        tags["forecast"] = "yes"
    return {key: value for key, value in tags.items() if value}
