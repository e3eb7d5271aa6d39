"""How rare a depth of rain is: return period, heavy-rain index (SRI) and DWD's warning level."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..base.i18n import later, number, tr
from ..formats.kostra import YEARS, Design
from ..model.warning_levels import WARNING_DEPTHS

#: SRI 1 to 7 begin at these return periods, 8 to 12 at these multiples of the 100-year depth.
_SRI_YEARS = (1, 3, 10, 20, 30, 50, 100)
_SRI_FACTORS = (1.2, 1.4, 1.6, 2.2, 2.8)
#: Far below any measured difference and far above rounding, so that a depth on a class limit counts as on it.
SLACK = 1e-6
_CATEGORIES = (
    (8, later("extreme heavy rain")),
    (6, later("exceptional heavy rain")),
    (3, later("intense heavy rain")),
    (1, later("heavy rain")),
    (0, later("no heavy rain")),
)


def return_period(mm: Any, depths: np.ndarray) -> np.ndarray:
    """Return the years for these depths: linear in ln T between the table's points, and held to 1 to 100."""
    mm = np.asarray(mm, float)
    depths = np.broadcast_to(np.maximum.accumulate(depths, axis=-1), (*mm.shape, len(YEARS)))
    reached = (depths <= mm[..., None] + SLACK).sum(axis=-1)
    below = np.clip(reached - 1, 0, len(YEARS) - 2)
    low, high = (np.take_along_axis(depths, (below + step)[..., None], -1)[..., 0] for step in (0, 1))
    share = np.clip((mm - low) / np.maximum(high - low, SLACK), 0, 1)
    share = np.where(reached == len(YEARS), 1, share)
    years = np.array(YEARS, float)
    return np.round(years[below] * (years[below + 1] / years[below]) ** share, 6)


@dataclass
class Rating:
    """Arrays of the depths' shape; NaN where there is no depth or no KOSTRA value."""

    years: np.ndarray
    #: −1 below one year, 1 above a hundred, else 0.
    bound: np.ndarray
    sri: np.ndarray
    #: To the 100-year depth.
    ratio: np.ndarray


def rate(mm: Any, design: Design) -> Rating:
    mm = np.asarray(mm, float)
    depths = design.depths
    limits = [depths[..., YEARS.index(years)] for years in _SRI_YEARS] + [depths[..., -1] * f for f in _SRI_FACTORS]
    sri = np.sum([mm + SLACK >= limit for limit in limits], axis=0)
    bound = (mm - SLACK > depths[..., -1]).astype(int) - (mm + SLACK < depths[..., 0])
    ratio = mm / depths[..., -1]
    return Rating(return_period(mm, depths), bound, np.where(np.isnan(ratio), np.nan, sri), ratio)


def period_range(mm: Any, design: Design) -> tuple[np.ndarray, np.ndarray]:
    """Return the return periods if KOSTRA's depths were higher, and lower, by their stated uncertainty."""
    spread = design.depths * design.uncertainty / 100
    return return_period(mm, design.depths + spread), return_period(mm, design.depths - spread)


def design_depth(years: float, design: Design) -> tuple[float, float]:
    """Return KOSTRA's depth for a return period of 1 to 100 years, linear in ln T, and its uncertainty in mm."""
    depths = np.maximum.accumulate(design.depths)
    depth, spread = (np.interp(np.log(years), np.log(YEARS), mm) for mm in (depths, depths * design.uncertainty / 100))
    return float(depth), float(spread)


def rank_keys(rated: Rating | Verdict) -> tuple[Any, Any, Any]:
    """Return what orders all ratings: the SRI, then the return period, then the ratio to the 100-year depth."""
    return rated.sri, rated.years, np.round(rated.ratio, 11)


def outranks(rating: Rating, other: Rating) -> np.ndarray:
    """Tell where a rating is higher. A tie is not higher, and any rating is higher than none."""
    higher = np.zeros(np.shape(rating.sri), bool)
    for mine, theirs in reversed(list(zip(rank_keys(rating), rank_keys(other)))):
        higher = np.where(mine == theirs, higher, mine > theirs)
    return np.where(np.isnan(other.sri), ~np.isnan(rating.sri), higher)


class Governing:
    """Keeps the highest of ratings given in order of rising duration."""

    def __init__(self, shape: tuple[int, ...]) -> None:
        self.rating = Rating(*(np.full(shape, np.nan) for _ in range(4)))
        self.minutes = np.full(shape, np.nan)
        self.mm = np.full(shape, np.nan)

    def offer(self, minutes: int, mm: Any, rating: Rating) -> None:
        better = outranks(rating, self.rating)
        self.rating = Rating(*(np.where(better, vars(rating)[key], old) for key, old in vars(self.rating).items()))
        self.minutes = np.where(better, minutes, self.minutes)
        self.mm = np.where(better, mm, self.mm)


def warning_level(minutes: int, mm: Any) -> np.ndarray:
    """Return DWD's warning level, 0 below level 2, for one of the durations in WARNING_DEPTHS."""
    marked, severe, extreme = WARNING_DEPTHS[minutes]
    mm = np.asarray(mm, float)
    return np.select([mm - SLACK > extreme, mm - SLACK > severe, mm + SLACK >= marked], [4, 3, 2], 0)


def category(sri: int) -> str:
    return tr(next(name for lowest, name in _CATEGORIES if sri >= lowest))


def _bound_sign(bound: float) -> str:
    if bound < 0:
        return "<"
    return ">" if bound > 0 else ""


def years_text(years: float, bound: str = "") -> str:
    """Return a return period as text, rounded down so that it never shows a class limit that was not reached."""
    shown = np.floor(years * 10 + 1e-6) / 10 if years < 10 else np.floor(years + 1e-6)
    return f"{bound} {number(shown)}".strip()


@dataclass
class Verdict:
    """A depth against KOSTRA."""

    years: float
    bound: str
    low: float
    high: float
    sri: int
    #: To the 100-year depth.
    ratio: float

    @property
    def rank(self) -> tuple[float, ...]:
        return rank_keys(self)

    @classmethod
    def of(cls, mm: float, design: Design) -> Verdict | None:
        rating = rate(mm, design)
        if np.isnan(rating.sri):
            return None
        low, high = period_range(mm, design)
        bound = _bound_sign(float(rating.bound))
        return cls(float(rating.years), bound, float(low), float(high), int(rating.sri), float(rating.ratio))
