"""Starts QGIS in a throwaway profile with the plugin installed from its zip. Usage: run.py [FILE]"""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import make_zip

_SETTINGS = """[PythonPlugins]
radklim=true
processing=true
MetaSearch=false
db_manager=false
grassprovider=false

[core]
httpsfeedqgisorg\\disabled=true
NewsFeed\\httpsfeedqgisorg\\disabled=true

[app]
askToSaveMemoryLayers=false
news-feed\\items\\httpsfeedqgisorg\\disabled=true

[fonts]
downloadMissingFonts=false

[plugins]
automatically-check-for-updates=false

[qgis]
checkVersion=false
showTips=false
askToSaveProjectChanges=false
"""


def command(folder: Path, script: Path, language: str = "") -> list[str]:
    """Makes a profile in the folder and gives the command that runs the script in it."""
    profile = folder / "profiles" / "default"
    with zipfile.ZipFile(make_zip.build(folder / "radklim.zip")) as archive:
        archive.extractall(profile / "python" / "plugins")
    (profile / "QGIS").mkdir(exist_ok=True)
    locale = f"\n[locale]\noverrideFlag=true\nuserLocale={language}\n" if language else ""
    for name in ("QGIS3.ini", "QGIS4.ini"):
        (profile / "QGIS" / name).write_text(_SETTINGS + locale, encoding="utf-8")
    program = shutil.which("qgis") or next(map(str, Path("/Applications").glob("QGIS*.app/Contents/MacOS/QGIS")), None)
    if not program:
        sys.exit("Install the QGIS desktop, 3.40 or later, and run this again.")
    return [program, "--nologo", "--noversioncheck", "--profiles-path", str(folder), "--code", str(script)]


def main(file: str = "") -> int:
    file, scripts = os.path.abspath(os.path.expanduser(file)) if file else "", make_zip.ROOT / "scripts"
    with tempfile.TemporaryDirectory(prefix="radklim-") as folder:
        if sys.platform == "linux" and not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
            sys.path.append(str(make_zip.ROOT))
            from picture import render

            return render(file, Path(folder), make_zip.ROOT / "build" / "map.png")
        environment = {**os.environ, "RADKLIM_FILE": file, "RADKLIM_SCRIPTS": str(scripts)}
        return subprocess.call(command(Path(folder), scripts / "first_map.py"), env=environment)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:2]))
