"""Synthetic weather that does not repeat: mostly dry, with fronts and showers that drift over real frames' gaps."""

from __future__ import annotations

import shutil
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime, timedelta
from functools import lru_cache, partial
from pathlib import Path

import archives
import numpy as np

from radklim_plugin.core.base.progress import SILENT
from radklim_plugin.core.model import cells, times
from radklim_plugin.core.model.frames import Kind
from radklim_plugin.core.model.grids import Window, grid_of
from radklim_plugin.core.reading.listing import Input
from radklim_plugin.core.reading.selection import Selection
from radklim_plugin.core.sample.years import MadeSteps
from radklim_plugin.core.store.writer import writing_store

KIND = Kind("YW", "2017.002", grid_of(1100, 900), 5, 2)
TOWN = Window(157, 458, 30, 30)


@lru_cache
def _field(seed: int, rows: int, columns: int) -> np.ndarray:
    """Noise with the spectrum of rain, whose edges meet."""
    frequency = np.hypot(np.fft.fftfreq(rows)[:, None], np.fft.rfftfreq(columns)) + 0.003
    noise = np.random.default_rng(seed).standard_normal((rows, columns))
    field = np.fft.irfft2(np.fft.rfft2(noise) / frequency**1.6)
    return (field / field.std()).astype(np.float32)


def _counts(excess: np.ndarray) -> np.ndarray:
    return np.minimum(np.expm1(1.6 * np.maximum(excess, 0)) * 7, 2000).astype(np.uint16)


def _day(day: int) -> Path:
    start, path = datetime(2021, 7, day + 1), archives.CACHE / "weather" / f"YW2017.002_202107{day + 1:02d}.tar.gz"
    thresholds = np.random.default_rng(7).choice([4.5, 3.5, 2.6, 2.0, 1.2], 33)
    gaps = np.frombuffer(archives.real_frames("radklim_dry")[0][-2 * 990_000 :], "<u2").reshape(1100, 900)
    gaps = gaps & cells.MISSING << 12 != 0

    def member(index: int) -> tuple[str, bytes]:
        step = 288 * day + index
        field = np.roll(_field(1, 1100, 900), (step * 2 // 3, 3 * step), (0, 1))
        field += np.roll(_field(2, 1100, 900), (-step // 5, 2 * step), (0, 1))
        words = _counts(field / np.float32(2**0.5) - np.float32(np.interp(step / 288, range(33), thresholds)))
        words[gaps] = cells.MISSING_WORD
        name, data = archives.restamped("radklim_dry", 0, start + timedelta(minutes=5 * index))
        return name, data[: -words.nbytes] + words.astype("<u2").tobytes()

    return archives.write_tar(path, "w:gz", map(member, range(288)))


def month() -> Path:
    with ThreadPoolExecutor(2) as pool:
        paths = list(pool.map(_day, range(31)))
    members = ((path.name, path.read_bytes()) for path in paths)
    return archives.write_tar(archives.CACHE / "weather-month" / "YW2017.002_202107.tar", "w", members)


def _town_month(count: int, dice: np.random.Generator, repeating: bool) -> np.ndarray:
    """Return so many steps of the town's cells, with an outage and a little clutter."""
    if repeating:
        frames = [np.frombuffer(data[-2 * 990_000 :], "<u2") for data in archives.real_frames("radklim_yw")]
        return np.resize(TOWN.cut(np.reshape(frames, (12, 1100, 900)), KIND.grid.whole), (count, 30, 30))
    steps, field = np.arange(count), _field(3, 1024, 4096)
    views = np.lib.stride_tricks.sliding_window_view(field, TOWN.shape)
    row, column = dice.integers(0, 4000, 2)
    drifting = views[(row + steps // 3) % views.shape[0], (column + 3 * steps) % views.shape[1]]
    weather = np.interp(steps, np.arange(0, count + 72, 72), dice.standard_normal(-(-count // 72) + 1))
    words = _counts(0.7 * drifting + (0.8 * weather - 1.35).astype(np.float32)[:, None, None])
    words[:, 3, 7] |= ((words[:, 3, 7] > 0) * (cells.CLUTTER << 12)).astype(np.uint16)
    outage = dice.integers(count)
    words[outage : outage + 30] = cells.MISSING_WORD
    return words


def _town_year(year: int, repeating: bool) -> Iterator[tuple[int, np.ndarray]]:
    dice = np.random.default_rng(year)
    for start in (times.minutes(year, month, 1) for month in range(1, 13)):
        yield start + 5, _town_month((times.next_month(start) - start) // 5, dice, repeating)


def decades(repeating: bool = False) -> Path:
    """A store of 30 x 30 km and 25 years of YW. `repeating` fills it with the same real hour of rain instead."""
    folder = archives.CACHE / f"decades-{'repeating' if repeating else 'weather'}.zarr"
    if not folder.exists():
        shutil.rmtree(draft := folder.with_suffix(".part"), ignore_errors=True)
        archives.CACHE.mkdir(parents=True, exist_ok=True)
        with writing_store(str(draft), lambda _: TOWN, SILENT) as writer:
            for year in range(2001, 2026):
                writer.extend(Input(Selection(), [MadeSteps(KIND, TOWN, partial(_town_year, year, repeating))]), SILENT)
        draft.rename(folder)
    return folder
