"""Starts the real QGIS desktop under Xvfb for each walk, with the plugin from its zip in an empty profile."""

import gzip
import os
import shutil
import subprocess

import pytest

import dwd_server
import run as launcher
from qgis_support import pages_of
from support import (
    DATA,
    ROOT,
    gz,
    real,
    tar,
    write,
    zipped,
)

HERE = ROOT / "tests" / "desktop"
SYNTHETIC_WALKS = "the_sample", "the_tutorial", "the_how_tos"


def _need_a_desktop():
    if not (all(map(shutil.which, ("xvfb-run", "qgis", "openbox", "xdotool")))):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs xvfb-run, openbox, xdotool and the QGIS desktop")


def real_files_to_serve(folder):
    day = gz(tar((path.stem, gzip.decompress(path.read_bytes())) for path in real("radklim_yw/*")))
    month = write(folder / "YW2017.002_201708.tar", tar([("YW2017.002_20170816.tar.gz", day)]))
    files = {f"{dwd_server.YW}2017/{month.name}": month.read_bytes()}
    for path in real("kostra/*"):
        files[f"{dwd_server.KOSTRA}{path.name}.zip"] = zipped([(path.name, path.read_bytes())])
    return files


def perform(walk, folder, language="en", mouse=False, plugin=True, more_files=()):
    _need_a_desktop()
    folder.mkdir(exist_ok=True)
    files = {} if walk in SYNTHETIC_WALKS else real_files_to_serve(folder)
    with dwd_server.serving({**files, **dict(more_files)}) as server:
        environment = {
            **os.environ,
            **{"WALK": walk, "WALK_FOLDER": str(folder), "WALK_DATA": str(DATA), "WALK_SERVER": server.url},
            **{
                "WALK_LANGUAGE": language,
                "WALK_CODE": os.pathsep.join([str(HERE), str(HERE.parent), str(ROOT / "scripts")]),
            },
            **{"QT_QPA_PLATFORM": "xcb", "TZ": "America/New_York", "WALK_MOUSE": "1" * mouse},
        }
        environment.pop("QGIS_CUSTOM_CONFIG_PATH", None)
        command = [
            "xvfb-run",
            "-a",
            "-s",
            "-screen 0 1366x768x24",
            *(["sh", "-c", 'openbox & sleep 0.5; exec "$@"', "sh"] if mouse else []),
            *launcher.command(folder, HERE / "driver.py", language),
        ]
        if not plugin:
            shutil.rmtree(folder / "profiles" / "default" / "python" / "plugins" / "radklim")
        ended = subprocess.run(command, env=environment, cwd=folder, capture_output=True, text=True, errors="replace")
    print(ended.stdout[:3000], ended.stderr[:6000])
    outcome = (folder / "outcome.txt").read_text(encoding="utf-8")
    if outcome != "passed":
        pytest.fail(outcome, pytrace=False)
    assert ended.returncode == 0


def keep_pages(pdf, name):
    if pictures := os.environ.get("RADKLIM_SCREENSHOTS"):
        subprocess.run(["pdftoppm", "-png", "-r", "80", pdf, f"{pictures}/{name}"], check=True)
    return pages_of(pdf)
