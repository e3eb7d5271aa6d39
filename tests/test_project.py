"""Rules for the project as a whole."""

import ast
import configparser
import re
import subprocess
import sys
import zipfile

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
    for rank, folder in enumerate(ORDER):
        allowed = {"numpy", "msvcrt", *sys.stdlib_module_names, *["osgeo", "qgis"][:rank]}
        for path in (ROOT / "radklim_plugin" / folder).glob("*.py"):
            for level, name in imports(path):
                assert level == 1 or name in (ORDER[:rank] if level else allowed), (path, name)


def test_loading_the_plugin_leaves_the_heavy_modules_for_later():
    code = "import sys, radklim_plugin.plugin, radklim_plugin.gui.desktop; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True, check=True
    ).stdout.split()
    assert "radklim_plugin.algorithms.provider" in loaded and "radklim_plugin.core.stream" not in loaded
    assert "radklim_plugin.core.grids" not in loaded and "radklim_plugin.raster" not in loaded


def test_german_is_complete_and_compiled(plugin):
    german, fields = translations.translations(), re.compile(r"\{\w+\}")
    assert list(german) == translations.templates()
    with text.speaking("de"):
        for source, translation in german.items():
            assert translation and text.tr(source) == translation, source
            assert set(fields.findall(source)) == set(fields.findall(translation)), source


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
