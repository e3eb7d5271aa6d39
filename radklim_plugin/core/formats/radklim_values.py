"""What RADKLIM's ASCII and netCDF editions share: millimetres, with the binary edition's grid and stamps."""

from __future__ import annotations

import numpy as np

from ..base.errors import RadklimError
from ..base.i18n import number
from ..model import cells
from ..model.frames import Kind
from ..model.grids import grid_of

_MOST_MM = 998


def radklim_kind(product: str, run: str) -> Kind:
    return Kind(product, run, grid_of(1100, 900), *{"RW": (60, 1), "YW": (5, 2)}[product])


def end_of(kind: Kind, stamp: int) -> int:
    """Return the end of a step. A YW stamp is its start."""
    if stamp % kind.minutes != 50 % kind.minutes:
        raise RadklimError("Its times are not those of RADKLIM: RW at minute 50, YW every five minutes.")
    return stamp + 5 if kind.minutes == 5 else stamp


def not_millimetres(kind: Kind) -> RadklimError:
    return RadklimError(
        "Its values are not millimetres in steps of {step}, as RADKLIM's are.", step=number(kind.measure(1))
    )


def words_of(kind: Kind, mm: np.ndarray, missing: np.ndarray) -> np.ndarray:
    exact = np.where(missing, 0, mm) * 10**kind.decimals
    counts = np.rint(exact)
    if not (exact.min() >= 0 and exact.max() <= _MOST_MM * 10**kind.decimals and np.abs(exact - counts).max() < 0.05):
        raise not_millimetres(kind)
    return cells.join(counts.astype(np.int32), missing * np.uint8(cells.MISSING))
