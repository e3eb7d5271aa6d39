"""A site's design rain in words and cells of text, for the sheet and for the dialog."""

from __future__ import annotations

from ..analysis.design_storms import litres
from ..base.i18n import duration, number, tr
from ..formats.kostra_grid import ROW_FACTOR
from .design_rain import DesignRain, Site, partly_covered

#: Duration and return period of the yields that drainage plans quote.
KEY_FIGURES = ((5, 2), (5, 5), (5, 30), (5, 100))


def location(found: DesignRain, site: Site) -> list[str]:
    """Return the lines that say where the values hold."""
    row, column = divmod(int(site.cells[0]), ROW_FACTOR)
    lines = [tr("KOSTRA cell {cell} (row {row}, column {column})", cell=site.cell, row=row, column=column)]
    if not site.place.is_area:
        longitude, latitude = (number(angle, 5) for angle in site.place.first_point)
        lines.insert(0, tr("{latitude}° N, {longitude}° E (WGS 84)", latitude=latitude, longitude=longitude))
    return [*lines, *filter(None, [found.spread(site), partly_covered(site)])]


def cells(found: DesignRain, site: Site, quantity: str) -> list[list[str]]:
    """Return the table of "mm", "litres" or "tolerance" with its titles. A star marks what is interpolated."""
    table = found.of(site)

    def text(row: int, column: int) -> str:
        minutes = found.durations[row]
        mm = round(float(table.mm[row, column]), 2)
        if quantity == "tolerance":
            return number(table.tolerance[row, column], 0)
        value = mm if quantity == "mm" else litres(mm, minutes)
        star = "*" if found.is_interpolated(minutes, found.years[column]) else ""
        return number(value, 1) + star

    titles = [tr("Duration"), *(f"{number(years)} a" for years in found.years)]
    rows = [
        [duration(minutes), *(text(row, column) for column in range(len(found.years)))]
        for row, minutes in enumerate(found.durations)
    ]
    return [titles, *rows]


def key_figures(found: DesignRain, site: Site) -> list[str]:
    """Return those of the quoted yields that the tables have, whichever return periods are shown."""
    if 5 not in found.tables:
        return []
    own = DesignRain([site], {5: found.tables[5]}, [5], [years for _, years in KEY_FIGURES]).of(site).mm[0]
    return [
        f"r({minutes},{years}) = {number(litres(round(float(mm), 2), minutes), 1)} l/(s·ha)"
        for (minutes, years), mm in zip(KEY_FIGURES, own)
    ]
