"""Two hours of a synthetic thunderstorm in the YW format."""

from __future__ import annotations

import gzip
import io
import tarfile

import numpy as np

from ..formats.binary import encode
from ..model import cells, radar_sites, times
from ..model.frames import SYNTHETIC, Kind
from ..model.grids import EARTH_RADIUS_KM, grid_of

STEPS = 24
KIND = Kind("YW", SYNTHETIC, grid_of(1100, 900), 5, 2)
HOURLY = Kind("RW", SYNTHETIC, KIND.grid, 60, 1)
_FIRST_END = times.minutes(2017, 6, 15, 15, 5)
SPAN = _FIRST_END - 5, _FIRST_END + 5 * (STEPS - 1)
PEAK = _FIRST_END + 55
_RADAR_OUT = "umd"
#: Column, row, width and peak in mm per step; the cells drift to the north-east.
_STORM_CELLS = ((330, 470, 9, 7.5), (352, 425, 7, 4.0), (300, 540, 8, 3.0), (420, 270, 10, 5.0), (560, 200, 8, 3.5))


def _texture(dice: np.random.Generator) -> np.ndarray:
    """Noise with the clumpy spectrum of rain fields."""
    rows, columns = KIND.grid.whole.shape
    frequency = np.hypot(np.fft.fftfreq(rows)[:, None], np.fft.rfftfreq(columns)) + 0.004
    field = np.fft.irfft2(np.fft.rfft2(dice.standard_normal((rows, columns))) / frequency**1.5)
    return (field / field.std()).astype(np.float32)


def _seen(radars: list[radar_sites.Site]) -> np.ndarray:
    longitude, latitude = (np.radians(angle).astype(np.float32) for angle in KIND.grid.centres(KIND.grid.whole))
    seen = np.zeros(longitude.shape, bool)
    cosine = np.cos(latitude)
    for site in radars:
        lam = np.float32(np.radians(site.longitude))
        phi = np.float32(np.radians(site.latitude))
        haversine = np.sin((latitude - phi) / 2) ** 2 + cosine * np.cos(phi) * np.sin((longitude - lam) / 2) ** 2
        seen |= haversine <= np.sin(64 / EARTH_RADIUS_KM) ** 2
    return seen


def _radars() -> list[radar_sites.Site]:
    return [site for site in radar_sites.operating(times.moment(_FIRST_END).date()) if site.code != _RADAR_OUT]


def storm_words(steps: range = range(STEPS)) -> np.ndarray:
    """Return these steps' words. One radar is out, and a part of its area is filled from gauges."""
    dice = np.random.default_rng(2017)
    texture = _texture(dice)
    seen = _seen(_radars())
    y = np.arange(1100, dtype=np.float32)[:, None]
    x = np.arange(900, dtype=np.float32)
    filled = ~seen & (np.hypot(x - 545, y - 690) < 70)
    cluttered = (np.roll(texture, 300, 0) > 1.5) & (dice.random(seen.shape) < 0.06)
    flags = np.select([filled, cluttered], [cells.SECONDARY, cells.CLUTTER])
    made = []
    for step in steps:
        east = x - 1.6 * step
        north = y - 0.8 * step
        front = np.exp(-(((east - 345 + 0.3 * (north - 470)) / 60) ** 2)) * np.exp(-(((north - 480) / 300) ** 2))
        noise = np.roll(texture, (round(0.8 * step), round(1.6 * step)), (0, 1))
        depth = np.maximum(0.28 * front * np.exp(0.9 * noise) - 0.05, 0)
        for column, row, width, peak in _STORM_CELLS:
            shape = np.exp(-(((east - column) / (1.6 * width)) ** 2)) * np.exp(-(((north - row) / width) ** 2))
            depth += peak * float(np.sin(np.pi * (step + 2) / (STEPS + 3))) * shape * np.exp(0.15 * noise)
        depth *= min(step, STEPS - 1 - step, 3) / 3  # so that the period does not cut the event
        counts = np.minimum(np.rint(depth * 100), 2000).astype(np.int32)
        made.append(np.where(seen | filled, cells.join(counts, flags.astype(np.uint8)), cells.MISSING_WORD))
    return np.array(made, np.uint16)


def composite(words: np.ndarray, end: int, kind: Kind = KIND) -> bytes:
    return gzip.compress(encode(kind, end, words, tuple(site.code for site in _radars())), 3, mtime=0)


def archive(words: np.ndarray) -> bytes:
    """Return all steps as a tar."""
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w") as tar:
        for start, step in zip(range(*SPAN, 5), words):
            data = composite(step, start + 5)
            entry = tarfile.TarInfo(f"synthetic-yw-{times.moment(start):%y%m%d%H%M}.bin.gz")
            entry.size = len(data)
            tar.addfile(entry, io.BytesIO(data))
    return buffer.getvalue()


def hour(words: np.ndarray) -> bytes:
    """Return the hour that ends at 16:50 as one composite in the RW format."""
    counts = np.rint(cells.split(words[10:22])[0].sum(axis=0) / 10).astype(np.int32)
    hourly = np.where(
        cells.flagged(words[0], cells.MISSING), cells.MISSING_WORD, cells.join(counts, cells.flags_of(words[0]))
    )
    return composite(hourly, SPAN[0] + 110, HOURLY)
