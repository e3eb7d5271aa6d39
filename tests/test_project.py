"""Rules for the project as a whole."""

import ast
import configparser
import graphlib
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import make_zip
import radklim_plugin
import translations
from radklim_plugin.core.base import i18n
from support import ROOT

PACKAGE = ROOT / "radklim_plugin"
CORE = ["base", "model", "formats", "loggers", "reading", "store", "sample", "analysis", "exports", "questions"]
ORDER = [*(f"core/{name}" for name in CORE), "host", "layers", "report", "algorithms", "gui", "."]
MODULES = [path for path in PACKAGE.rglob("*.py") if path.name != "__init__.py"]


def imports(path):
    """Our modules as paths and all others as top-level names, also those inside functions or only for types."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module.split(".")[0]
        elif isinstance(node, ast.ImportFrom):
            base = path.parents[node.level - 1].joinpath(*(node.module or "").split("."))
            yield from ((base / alias.name if base.is_dir() else base).with_suffix(".py") for alias in node.names)


def rank(path):
    return ORDER.index(path.parent.relative_to(PACKAGE).as_posix())


def test_imports_point_only_to_earlier_folders():
    assert {rank(path) for path in MODULES} == set(range(len(ORDER)))
    pairs = [(path, target) for path in MODULES for target in imports(path) if isinstance(target, Path)]
    assert [(path, target) for path, target in pairs if target not in MODULES or rank(target) > rank(path)] == []


def test_there_is_no_import_circle():
    graph = {path: [target for target in imports(path) if isinstance(target, Path)] for path in MODULES}
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) == len(MODULES)


def test_only_what_qgis_ships_is_imported_and_the_core_needs_no_qgis():
    for path in MODULES:
        allowed = {"numpy", "osgeo", *sys.stdlib_module_names}
        allowed |= {"xarray"} if path.name == "xarray_engine.py" else set() if "core" in ORDER[rank(path)] else {"qgis"}
        assert {name for name in imports(path) if isinstance(name, str)} <= allowed, path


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
    with i18n.speaking("de"):
        for source, translation in german.items():
            assert translation and i18n.tr(source) == translation, source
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
    assert {"Composite", "RadklimError", "open_rain", "read_composite"} <= set(radklim_plugin.__all__)
    assert all(getattr(radklim_plugin, name) for name in radklim_plugin.__all__)
