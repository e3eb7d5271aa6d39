"""The code for each of the formats that `formats.py` lists."""

from __future__ import annotations

from . import csv_table, csv_wide, md, swmm, uvf, zrxp
from .series_export import Writer

WRITERS = {
    "csv": Writer(csv_table.write),
    "csv_de": Writer(csv_table.write),
    "csv_wide": Writer(csv_wide.write),
    "csv_wide_de": Writer(csv_wide.write),
    "swmm": Writer(swmm.write, swmm.notes),
    "uvf": Writer(uvf.write),
    "md": Writer(md.write),
    "zrxp": Writer(zrxp.write),
}
