import os
import shutil
import subprocess
import sys
import threading
import zipfile

import pytest
from hypothesis import HealthCheck, settings

import windows_rule
from support import ROOT

os.environ["PROJ_NETWORK"] = "OFF"
windows_rule.enforce()
if sys.platform == "win32" and "WINEPREFIX" in os.environ:
    del sys.modules["_winapi"].CopyFile2  # Wine 8 lacks it, and shutil can do without

settings.register_profile(
    "quick", max_examples=25, derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def no_thread_outlives_its_test():
    yield
    assert not [thread.name for thread in threading.enumerate() if thread.name.startswith("radklim")]


def pytest_addoption(parser):
    parser.addoption("--fuzz-rounds", type=int, default=400)
    parser.addoption("--fuzz-seed", type=int, default=1)
    parser.addoption("--play-minutes", type=int, default=240, help="5 plays every step of the month")


@pytest.fixture
def plugin(qgis_app):
    """Loaded as qgis_process loads it, with an empty project."""
    from qgis.core import QgsProject, QgsRuleBasedRenderer, QgsVectorLayer
    from qgis.PyQt import sip

    from radklim_plugin.plugin import Plugin

    loaded = Plugin(None)
    loaded.initProcessing()
    yield loaded
    layers = QgsProject.instance().mapLayers().values()
    renderers = [layer.renderer() for layer in layers if isinstance(layer, QgsVectorLayer)]
    roots = [renderer.rootRule() for renderer in renderers if isinstance(renderer, QgsRuleBasedRenderer)]
    # Such a rule corrupts the heap when its layer goes, which shows only now and then, and elsewhere.
    made_in_python = [rule.label() for root in roots for rule in (root, *root.children()) if sip.ispycreated(rule)]
    QgsProject.instance().clear()
    loaded.unload()
    assert not made_in_python


@pytest.fixture(scope="session")
def installed_wheel(tmp_path_factory):
    """The folder into which the project's wheel is unpacked."""
    source, site = tmp_path_factory.mktemp("source"), tmp_path_factory.mktemp("site")
    shutil.copytree(ROOT / "radklim_plugin", source / "radklim_plugin")
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    subprocess.run(
        [sys.executable, "-m", "build", "--wheel", "--no-isolation", source], check=True, capture_output=True
    )
    with zipfile.ZipFile(next((source / "dist").glob("*.whl"))) as wheel:
        wheel.extractall(site)
    return site
