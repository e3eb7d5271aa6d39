"""Rules for the project as a whole."""

import ast
import configparser
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import make_zip
import radklim_plugin
import translations
from radklim_plugin.core import text
from support import ROOT

ORDER = ["core", "raster", "layers", "algorithms", "gui"]


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from ((0, alias.name.split(".")[0]) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.level, (node.module or "").split(".")[0]


def test_imports_point_only_to_earlier_folders_and_to_what_qgis_ships():
    package = ROOT / "radklim_plugin"
    assert {path.parent.name for path in package.glob("*/__init__.py")} == set(ORDER)
    for rank, folder in enumerate(ORDER):
        allowed = {"numpy", "msvcrt", *sys.stdlib_module_names, *["osgeo", "qgis"][:rank]}
        for path in (package / folder).rglob("*.py"):
            depth = len(path.relative_to(package / folder).parts)
            for level, name in imports(path):
                assert 0 < level <= depth or name in (ORDER[:rank] if level else allowed), (path, name)


def test_loading_the_plugin_leaves_the_heavy_modules_for_later():
    code = """
import sys, radklim_plugin.plugin, radklim_plugin.gui.desktop
print(*(module.__file__ for name, module in sys.modules.items() if name.startswith("radklim_plugin")), sep="\\n")
"""
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True, check=True)
    loaded = [Path(line) for line in done.stdout.splitlines()]
    assert ROOT / "radklim_plugin" / "algorithms" / "provider.py" in loaded
    heavy = re.compile(r"^(import numpy|from osgeo)", re.MULTILINE)
    assert not [path for path in loaded if heavy.search(path.read_text(encoding="utf-8"))]


def test_german_is_complete_and_compiled(plugin):
    german, fields = translations.translations(), re.compile(r"\{\w+\}")
    assert list(german) == translations.templates()
    with text.speaking("de"):
        for source, translation in german.items():
            assert translation and text.tr(source) == translation, source
            assert set(fields.findall(source)) == set(fields.findall(translation)), source


def test_a_string_that_lost_its_marker_does_not_lose_its_german_silently(monkeypatch):
    assert not translations.unmarked(translations.translations())
    monkeypatch.setattr(translations, "_MARKERS", ("tr",))
    assert "DWD's colours" in translations.unmarked(translations.translations())


def test_the_zip_follows_the_rules_of_the_plugin_repository(tmp_path):
    with zipfile.ZipFile(make_zip.build(tmp_path / "radklim.zip")) as archive:
        names, metadata = archive.namelist(), configparser.ConfigParser()
        metadata.read_string(archive.read("radklim/metadata.txt").decode())
    general = metadata["general"]
    assert {name.split("/")[0] for name in names} == {"radklim"}
    assert {"radklim/LICENSE", "radklim/i18n/radklim_de.qm", f"radklim/{general['icon']}"} <= set(names)
    assert not [name for name in names if re.search(r"/\.|/tests/|\.pyc$", name)]
    assert f'version = "{general["version"]}"' in (ROOT / "pyproject.toml").read_text(encoding="utf-8")


def test_public_names_stay():
    assert {"Composite", "RadklimError", "read_composite"} <= set(radklim_plugin.__all__)
    assert all(getattr(radklim_plugin, name) for name in radklim_plugin.__all__)
