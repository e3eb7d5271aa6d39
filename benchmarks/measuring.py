"""Clocks, memory and a way to run the algorithms as users do."""

from __future__ import annotations

import os
import statistics
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from qgis.core import QgsApplication, QgsProcessingContext, QgsProcessingFeedback, QgsProject

from radklim_plugin.plugin import Plugin


@contextmanager
def plugin_loaded() -> Iterator[None]:
    with tempfile.TemporaryDirectory() as profile:
        application = QgsApplication([], True, profile)
        application.initQgis()
        plugin = Plugin(None)
        plugin.initProcessing()
        yield
        QgsProject.instance().clear()
        plugin.unload()
        application.exitQgis()


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def medians(*works: Callable[[], object], rounds: int = 3) -> list[float]:
    """Taken in turns, so that a drifting machine affects all alike."""
    rounds = min(rounds, int(os.environ.get("RADKLIM_BENCH_ROUNDS", rounds)))
    return [statistics.median(times) for times in zip(*([seconds(work) for work in works] for _ in range(rounds)))]


def report(what: str, result: str) -> None:
    print(f"{what:64} {result}", flush=True)


def process(name: str, feedback: QgsProcessingFeedback | None = None, **parameters: Any) -> dict[str, Any]:
    algorithm = QgsApplication.processingRegistry().createAlgorithmById(f"radklim:{name}")
    parameters = {
        "OUTPUT": "TEMPORARY_OUTPUT",
        **parameters,
        "INPUT": [str(path) for path in parameters.get("INPUT", ())],
    }
    return algorithm.run(parameters, QgsProcessingContext(), feedback or QgsProcessingFeedback(), {}, False)[0]


def _resident() -> int:
    with open("/proc/self/statm") as file:
        return int(file.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")


def added_mb(work: Callable[[], object]) -> int:
    """The most memory that the process held during the work, above what it held before. Linux only."""
    samples, done = [_resident()], threading.Event()

    def watch() -> None:
        while not done.wait(0.02):
            samples.append(_resident())

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        work()
    finally:
        done.set()
        watcher.join()
    return (max(samples) - samples[0]) // 10**6
