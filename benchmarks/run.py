"""Speed beside wradlib or a floor, in one run. Arguments choose among the SECTIONS."""

from __future__ import annotations

import os
import platform
import subprocess
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
os.environ["QT_QPA_PLATFORM"] = "offscreen"
SECTIONS = (
    "layers",
    "sums",
    "floors",
    "maxima",
    "command_line",
    "decades",
    "memory_of_years",
    "event_series",
    "design_rain",
    "districts",
    "addresses",
    "memory",
    "playing",
    "store",
    "gauges",
    "filling",
)


def main(sections: list[str]) -> None:
    if len(sections) != 1:  # a process for each, so that none inherits another's memory
        print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}", flush=True)
        for section in sections or SECTIONS:
            subprocess.run([sys.executable, __file__, section], check=True)
        return
    import decades
    import design
    import filling
    import gauge_tables
    import maps
    import measuring
    import reducers

    with measuring.plugin_loaded():
        next(
            getattr(module, sections[0])
            for module in (maps, decades, reducers, gauge_tables, filling, design)
            if hasattr(module, sections[0])
        )()


if __name__ == "__main__":
    main(sys.argv[1:])
