"""Each task on the synthetic sample, the manual's examples, and cancelling each kind of work."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from datetime import datetime
from pathlib import Path

import numpy as np
import pytest
import tool_pages
from qgis.core import Qgis, QgsVectorLayer
from qgis.PyQt.QtCore import QUrl

import translations
from dwd_server import RW, serving
from qgis_support import Feedback, Refused, bands, pages_of, process
from radklim_plugin import read_composite
from radklim_plugin.algorithms.provider import ALGORITHMS
from radklim_plugin.core.base.i18n import speaking
from radklim_plugin.core.base.progress import SILENT
from radklim_plugin.core.model import crs
from radklim_plugin.core.model.grids import grid_of
from radklim_plugin.core.sample import names
from radklim_plugin.core.sample.folder import write_sample
from support import ROOT, gz, member, tar

PAGES = {path: path.read_text("utf-8") for path in [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]}


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    write_sample(str(folder := tmp_path_factory.mktemp("sample")), SILENT)
    return folder


@pytest.fixture
def sample(made, tmp_path, monkeypatch, plugin):
    """A copy, as the working folder."""
    monkeypatch.chdir(shutil.copytree(made, tmp_path / "sample"))
    return tmp_path / "sample"


def examples(language):
    return [block for text in PAGES.values() for block in re.findall(rf"(?s)```{language}\n(.*?)```", text)]


LINES = {line for block in examples("sh") for line in block.splitlines() if line.startswith("qgis_process run")}
COMMANDS = [shlex.split(line)[2:] for line in sorted(LINES)]


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command[0])
def test_the_manuals_command_line_runs_and_has_the_columns_that_its_page_names(sample, command):
    name, *arguments = command
    given = dict(argument[2:].split("=", 1) for argument in arguments)
    (kind,) = (kind for kind in ALGORITHMS if name == f"radklim:{kind.key}")
    given.update({output: f"{output}.gpkg" for output in kind.tables if output not in given})
    month = gz(tar([member(datetime(2001, 1, 1, 0, 50), product="RW")]))
    with serving({f"{RW}2001/RW2017.002_200101.tar.gz": month}) as server:
        process(name, BASE_URL=server.url, **given)
    assert all(os.path.exists(path) for key, path in given.items() if key.startswith("OUTPUT"))
    own_fields = set(QgsVectorLayer(given.get("FEATURES", "")).fields().names())
    for output, columns in kind.tables.items():
        found = set(QgsVectorLayer(given[output]).fields().names())
        assert found and found - own_fields - {"fid"} <= {column.name for column in columns}


def test_each_tools_page_is_what_its_declarations_say(plugin):
    pages = tool_pages.pages()
    assert len(pages) == 2 * (len(ALGORITHMS) + 1)
    assert pages == {path: text for path, text in PAGES.items() if path.parent.name in ("tools", "werkzeuge")}


@pytest.mark.parametrize("kind", ALGORITHMS, ids=lambda kind: kind.key)
def test_a_dialog_shows_few_fields_and_its_help_opens_its_own_page(plugin, kind):
    algorithm = kind().create()
    inputs = [each for each in algorithm.parameterDefinitions() if not each.isDestination()]
    shown = [each.name() for each in inputs if not each.flags() & Qgis.ProcessingParameterFlag.Advanced]
    assert sorted(shown) == sorted(kind.usual.split()) and len(shown) <= 8
    assert [each.name() for each in inputs if not each.help()] == []
    for language, example in (("en", "Example"), ("de", "Beispiel")):
        with speaking(language):
            page = Path(QUrl(algorithm.helpUrl()).toLocalFile()).read_text("utf-8")
            assert example in page and f"radklim:{kind.key} " in page and "make pages" not in page


@pytest.mark.parametrize(("page", "column"), [("glossary", 1), ("de/glossar", 0)])
def test_the_glossarys_german_is_the_plugins(page, column):
    german = " ".join(translations.translations().values()).lower()
    rows = [line.strip("| ").split(" | ") for line in PAGES[ROOT / "docs" / f"{page}.md"].splitlines()[6:]]
    stems = [row[column].lower().split()[0][:-2] for row in rows]
    assert len(rows) > 20 and [stem for stem in stems if stem not in german] == []


@pytest.mark.parametrize("number", range(len(examples("python"))))
def test_the_manuals_python_runs(sample, installed_wheel, number):
    (sample / "example.py").write_text(examples("python")[number], "utf-8")
    environment = {**os.environ, "PYTHONPATH": str(installed_wheel)}
    done = subprocess.run([sys.executable, "example.py"], env=environment, capture_output=True, text=True)
    assert done.returncode == 0 and done.stdout, done.stderr


def test_the_manuals_ways_to_write_a_place_all_mean_one_cell(sample):
    row = next(line for line in PAGES[ROOT / "docs/algorithms.md"].splitlines() if line.startswith("- **A place**"))
    typed = re.findall(r"`(\d[^`]+)`", row)
    found = {process("series", INPUT="synthetic-storm.tar", POINT=text)["rows"][9]["mm"] for text in typed}
    assert len(typed) >= 4 and len(found) == 1 and found.pop() > 1


def test_the_manuals_crs_is_the_plugins():
    assert "".join(examples("text")[0].split()) == crs.wkt(grid_of(1100, 900))


def test_the_manuals_links_lead_somewhere():
    def anchors(text):
        return {re.sub(r"[^\w\- ]", "", title).lower().replace(" ", "-") for title in re.findall(r"(?m)^#+ (.*)", text)}

    for page, text in PAGES.items():
        for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
            target = (page.parent / file).resolve() if file else page
            assert target.exists() and (not anchor or anchor in anchors(PAGES[target])), (page.name, file, anchor)


@pytest.mark.parametrize("page", ["tutorial", "tasks", "de/einstieg", "de/aufgaben"])
def test_the_manual_calls_things_what_the_plugin_calls_them(page):
    """Our own labels are bold; QGIS's are in italics."""
    german = translations.translations()
    labels = {text.replace("&", "").rstrip("…") for text in (german.values() if "de/" in page else german)}
    bold = re.findall(r"\*\*(.+?)\*\*", PAGES[ROOT / "docs" / f"{page}.md"])
    named = {part.rstrip("…") for text in bold for part in text.split(" → ")} - {"Raster", "RADKLIM"}
    assert len(named) > 5 and named - labels == set()


def test_the_samples_model_runs_on_its_storm(sample):
    from swmm.toolkit import solver

    given = {"INPUT": "synthetic-storm.tar", "FEATURES": "districts.geojson", "ID_FIELD": "name"}
    result = process("export", SWMM_MODEL="sewer.inp", OUTPUT=sample / "rain.dat", **given)
    solver.swmm_run(result["OUTPUT_MODEL"], "run.rpt", "run.out")
    summary = (sample / "run.rpt").read_text("latin-1").partition("Subcatchment Runoff Summary")[2]
    for row in process("zonal", **given)["rows"]:
        assert float(re.search(rf"{row['id']} +([\d.]+)", summary)[1]) == pytest.approx(row["mean_mm"], abs=0.006)
    assert "simulation period" not in result["log"]


def test_a_report_sets_a_gauge_beside_its_own_cell_and_marks_what_is_made_up(sample):
    given = {"INPUT": "synthetic-storm.tar", "GAUGES": "gauge.csv", "FEATURES": "addresses.geojson", "ID_FIELD": "name"}
    (pair,) = process("compare", **given)["rows"]
    given.update(KOSTRA="synthetic-design-depths", LANGUAGE="en", OUTPUT=sample / "a.pdf")
    pages = pages_of(process("report", **given)["OUTPUT"])
    assert all("design depths are synthetic" in page for page in pages) and "By KOSTRA" not in pages[0]
    assert f"{pair['radar_mm']:.1f} Gauge" in " ".join(pages) and "cell in which the gauge stands" in " ".join(pages)


def test_the_samples_hour_is_the_sum_of_its_steps(sample):
    total = bands(
        process("sum", INPUT="synthetic-storm.tar", START="2017-06-15 15:50", END="2017-06-15 16:50")["OUTPUT"]
    )
    hour = read_composite("synthetic-hour.bin.gz")
    np.testing.assert_allclose(hour.values, total[0], atol=0.0501)
    assert (hour.flags & 8).any()


def test_the_design_rain_works_on_the_sample_and_says_that_it_is_synthetic(sample):
    given = {"FEATURES": "districts.geojson", "ID_FIELD": "name", "KOSTRA": names.DESIGN_DEPTHS}
    rows = process("designrain", **given)["rows"]
    assert len(rows) == 4 * 22 * 9 and "synthetic" in rows[0]["source"]
    process("designstorm", RETURN_PERIOD=5, SWMM_MODEL="sewer.inp", OUTPUT=sample / "storm.dat", **given)
    assert "Synthetic data" in (sample / "storm.dat.txt").read_text("utf-8-sig")


YEARS = {"INPUT": "synthetic-20-years.zarr"}
PLACES = {"FEATURES": "addresses.geojson", "ID_FIELD": "name"}


@pytest.mark.parametrize("percent", [0, 50, 80])
@pytest.mark.parametrize(
    ("name", "suffix", "given"),
    [
        *(("climatology", "tif", {**YEARS, "STATISTIC": key}) for key in ("exceedances", "return_level")),
        ("statistics", "gpkg", {**YEARS, **PLACES}),
        ("series", "csv", {**YEARS, **PLACES}),
        ("zonal", "gpkg", {**YEARS, "FEATURES": "districts.geojson"}),
        ("compare", "gpkg", {"INPUT": "synthetic-storm.tar", "GAUGES": "gauge.csv", **PLACES}),
    ],
)
def test_a_cancelled_run_leaves_the_earlier_file(sample, name, suffix, given, percent):
    (sample / "out").mkdir()
    (path := sample / "out" / f"result.{suffix}").write_text("earlier")
    with pytest.raises(Refused, match="Cancelled"):
        process(name, Feedback(cancel_at=percent), OUTPUT=path, **given)
    assert os.listdir(path.parent) == [path.name] and path.read_text() == "earlier"
