"""From the times of a gauge's rows to equal steps."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..base.i18n import duration, tr
from ..model.gauges import Gauge
from ..model.timeline import check_period
from ..model.times import DAY, Period
from .description import Description, doubt_at

_STEPS = np.array([minutes for minutes in range(1, DAY + 1) if DAY % minutes == 0])
_USUAL_STEPS = np.array([1, 2, 3, 5, 6, 10, 15, 20, 30, 60, 120, 180, 360, 720, DAY])
#: A drifting clock keeps its rows within this share of a step from their usual distance.
_DRIFT = 0.3


class Spans(NamedTuple):
    """For each row, the end and the length of its interval in minutes."""

    ends: np.ndarray
    lengths: np.ndarray


def usual_distance(seconds: np.ndarray) -> float:
    """Return the minutes that mostly lie between two times; infinite if there is only one."""
    distances = np.diff(np.unique(seconds))
    return float(np.median(distances)) / 60 if len(distances) else math.inf


def _misfit(line: int, step: int) -> Exception:
    text = tr("Its time does not fit steps of {step}. It may drift, or each row may be a tip of the bucket.")
    return doubt_at(line, text.format(step=duration(step)))


def _on_the_step(seconds: np.ndarray, lines: np.ndarray, described: Description, say: Callable[[str], object]) -> Spans:
    """Put each stamp of a clock that drifts onto the nearest step."""
    usual = usual_distance(seconds) if len(seconds) > 1 else described.step
    step = int(_USUAL_STEPS[np.abs(np.log(_USUAL_STEPS / usual)).argmin()])
    in_steps = np.diff(seconds) / (60 * step)
    odd = np.flatnonzero((np.abs(in_steps - in_steps.round()) > _DRIFT) | (in_steps < 0.5))
    if not described.moves_stamps or (len(odd) > 0.05 * len(seconds) and not described.vouches):
        off = np.flatnonzero(seconds % (60 * step) != np.bincount(seconds % (60 * step)).argmax())
        raise _misfit(lines[off[0] if len(off) else 0], step)
    # Readings by hand lie around some hour of the day, and a logger's around the full step.
    phase = round(float(np.median(seconds % (60 * step))) / 3600) * 60 % step if step > 60 else 0
    ends = np.floor((seconds / 60 - phase) / step + 0.5).astype(np.int64) * step + phase
    text = tr("Its times drift, and are put onto steps of {step}, by {seconds} s at most.")
    say(text.format(step=duration(step), seconds=int(np.abs(ends * 60 - seconds).max())))
    return Spans(ends, np.full(len(ends), step))


def _runs(distances: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return where each run of equal distances begins, and how long it is."""
    begins = np.flatnonzero(np.diff(distances, prepend=-1))
    return begins, np.diff(begins, append=len(distances))


def _own_lengths(distances: np.ndarray, step: int) -> np.ndarray:
    """Return the length of the interval between each two rows: the step, unless the logger has changed it there."""
    begins, counts = _runs(distances)
    # In a long table, rows that are missing at random make short runs too.
    needed = np.where(distances[begins] >= 4 * step, 2, 3 if len(distances) < 200 else 8)
    is_regime = (counts >= needed) & (DAY % distances[begins] == 0)
    return np.repeat(np.where(is_regime, distances[begins], step), counts)


def spans_of(
    seconds: np.ndarray, lines: np.ndarray, stamps_end: bool, described: Description, say: Callable[[str], object]
) -> Spans:
    """Return the intervals of rows whose times rise."""
    minutes = np.floor(seconds / 60 + 0.5).astype(np.int64)
    distances = np.diff(minutes)
    if not len(distances) and not described.step:
        raise doubt_at(lines[0], tr("One time alone does not tell how long a step is."))
    is_exact = bool((np.abs(seconds - 60 * minutes) <= 1).all() and distances.all())
    if is_exact and (described.lists_only_rain or not len(distances)):
        step = int(np.gcd.reduce([*np.unique(distances), DAY, described.step]))
        spans = Spans(minutes, np.full(len(minutes), step))
    elif is_exact and not (distances % (step := _most_frequent(distances))).any():
        if DAY % step:
            raise _misfit(lines[1], int(_STEPS[step >= _STEPS].max()))
        between = _own_lengths(distances, step)
        if (between != step).any() and not (described.vouches or described.step):
            row = int(np.argmax(between != step))
            text = tr("The step changes: here the rows are {one} apart, elsewhere {other}. Give the result's step.")
            raise doubt_at(lines[row], text.format(one=duration(int(between[row])), other=duration(step)))
        spans = Spans(minutes, np.append(between[0], between) if stamps_end else np.append(between, between[-1]))
    else:
        spans = _on_the_step(seconds, lines, described, say)
    return spans if stamps_end else Spans(spans.ends + spans.lengths, spans.lengths)


def _most_frequent(distances: np.ndarray) -> int:
    """Return the usual distance, or a finer one that the logger keeps for a while."""
    begins, counts = _runs(distances)
    lengths, frequency = np.unique(distances, return_counts=True)
    return int(min(lengths[frequency.argmax()], distances[begins[counts >= 3]].min(initial=DAY * 366)))


def in_steps(spans: Spans, mm: np.ndarray, wanted: int) -> tuple[int, np.ndarray, np.ndarray, float]:
    """Add intervals up to steps of the wanted length, or else of the longest among them.

    Returns:
        The step, each step's end and depth, and the mm that lie in steps which the intervals do not fill.
    """
    lengths = np.unique(spans.lengths)
    step = wanted or int(np.lcm.reduce(lengths))
    if len(lengths) == 1 and step == lengths[0] and np.diff(spans.ends).all():
        return step, spans.ends, mm, 0.0
    check_period(Period(int(spans.ends[0]) - step, int(spans.ends[-1])), step)
    longest = spans.lengths.argmax()
    phase = int(spans.ends[longest] % math.gcd(step, int(spans.lengths[longest])))
    slots = -(-(spans.ends - phase) // step)
    fits = ~np.isnan(mm) & (spans.ends - spans.lengths >= (slots - 1) * step + phase)
    distinct, numbers = np.unique(slots, return_inverse=True)
    filled = np.bincount(numbers, spans.lengths * fits) >= step
    depths = np.where(filled, np.bincount(numbers, np.where(fits, mm, 0)), np.nan).round(6)
    return step, distinct * step + phase, depths, float(np.nansum(mm) - np.nansum(depths))


def in_coarser_steps(gauge: Gauge, step: int) -> Gauge:
    """Return a gauge in steps of this length, which must be a multiple of its own; as it is for 0."""
    if step in (0, gauge.step):
        return gauge
    gauge.axis.multiple(step)
    _, ends, mm, _ = in_steps(Spans(gauge.ends, np.full(len(gauge.ends), gauge.step)), gauge.mm, step)
    return replace(gauge, step=step, ends=ends, mm=mm)
