"""The walks through the real QGIS desktop."""

import os
import subprocess
import sys
from datetime import datetime, timedelta, timezone

import pytest
from desktop_support import keep_pages, perform

import dwd_server
from support import (
    ROOT,
    design_tables,
    grid,
    gz,
    member,
    one,
    real,
    storm,
    synthetic,
    write,
    yw_month,
    zipped,
)

WALKS = ["open_restyle_print_and_reopen", "from_a_date_to_an_animation", "from_a_catchment_to_swmm"]
WALKS += ["from_a_click_to_the_report", "the_sample"]
MOUSE_WALKS = {
    "one_rain_on_show": "de",
    "play_the_flood_by_hours_and_days": "de",
    "dialogs_follow_their_input": "de",
    "from_the_browser_and_every_other_way_in": "de",
    "keep_a_style_and_move_the_data": "en",
    "from_a_district_to_a_map_and_a_report": "de",
    "cancel_a_long_report_while_it_is_laid_out": "de",
    "our_fields_in_the_batch_dialog_and_the_modeler": "de",
}
#: The walks that leave files for a colleague, and what that one does with them in a profile without the plugin.
HANDED_ON = {
    "keep_a_style_and_move_the_data": "a_colleague_opens_the_group",
    "from_a_district_to_a_map_and_a_report": "a_colleague_opens_the_district",
}
DEPTHS = [0, 0, 0.5, 1, 2, 3, 5, 7, 9, 6, 4, 2.5, 1.5, 1, 0.5, *[0] * 5, None, *[0] * 9, 3, 2, 0, 0, 0, 0]


@pytest.mark.parametrize("language", ["en", "de"])
@pytest.mark.parametrize("walk", WALKS)
def test_walk(tmp_path, walk, language):
    if "report" in walk:
        write(tmp_path / "Berlin.zip", zipped(synthetic(storm(DEPTHS))))
    perform(walk, tmp_path, language)


@pytest.mark.parametrize(("walk", "language"), MOUSE_WALKS.items())
def test_with_a_real_mouse(tmp_path, walk, language):
    design_tables(tmp_path / "kostra", [5, 10, 15, 20, 30, 45, 60], (209, 150))
    perform(walk, tmp_path, language := os.environ.get("RADKLIM_WALK_LANGUAGE", language), mouse=True)
    if walk in HANDED_ON:
        perform(HANDED_ON[walk], tmp_path / "beim Kollegen", language, mouse=True, plugin=False)


@pytest.mark.parametrize("language", ["en", "de"])
def test_the_tutorial(tmp_path, language):
    perform("the_tutorial", tmp_path, language, mouse=True)
    first, addresses, *evidence = keep_pages(tmp_path / "Bericht.pdf", f"{language}-tutorial-report")
    assert "Musterstadt" in first and "Probeallee 9" in addresses and "Rathaus" in " ".join(evidence)
    assert {"en": "design depths are synthetic", "de": "Bemessungshöhen sind synthetisch"}[language] in first


def test_the_how_tos(tmp_path):
    perform("the_how_tos", tmp_path, language := os.environ.get("RADKLIM_WALK_LANGUAGE", "de"), mouse=True)
    assert "2005" in keep_pages(tmp_path / "Statistik.pdf", f"{language}-statistics")[0]
    assert b"Radar_Nordost" in (tmp_path / "sewer_radar.inp").read_bytes()


def test_from_last_nights_storm_to_the_report(tmp_path):
    perform("from_last_nights_storm_to_the_report", tmp_path, os.environ.get("RADKLIM_WALK_LANGUAGE", "de"), mouse=True)
    text = " ".join(keep_pages(tmp_path / "Bericht.pdf", "last-night"))
    assert "Weg 29" in text and "Bauhof" in text and "MESZ" in text


def test_from_the_last_24_hours_to_the_report_and_this_years_total(tmp_path):
    """26 hours of 1 mm up to an hour or two ago. The last ten lie on WGS 84."""
    last = datetime.now(timezone.utc).replace(minute=50, second=0, microsecond=0) - timedelta(hours=2)
    files = {}
    for age in range(26):
        name, data = member(last - timedelta(hours=age), grid(10, 900), "RW", "", version=5 if age < 10 else 3)
        files[f"{dwd_server.RECENT}{name}.gz"] = gz(data)
    walk = "from_the_last_24_hours_to_the_report_and_this_years_total"
    perform(walk, tmp_path, "de", mouse=True, more_files=files)
    assert "nächstgelegene" in keep_pages(tmp_path / "Bericht.pdf", "today")[0]


@pytest.mark.parametrize("walk", ["fields_are_grey_while_they_are_of_no_use", "a_refusal_leads_on"])
def test_linked_fields(tmp_path, monkeypatch, walk):
    monkeypatch.setenv("STORMS", str(one("made/storms")))
    perform(walk, tmp_path, "de", mouse=True)


def test_from_a_click_to_the_design_rain(tmp_path, monkeypatch):
    monkeypatch.setenv("TABLES", str(one("kostra_22")))
    perform("from_a_click_to_the_design_rain", tmp_path, "de", mouse=True)
    assert "r(5,5)" in keep_pages(tmp_path / "Blatt.pdf", "design")[0]


def test_the_samples_districts_by_month_against_their_normal(tmp_path):
    perform("the_samples_districts_by_month_against_their_normal", tmp_path, "de", mouse=True)


def test_identify_properties_batch_and_modeler(tmp_path):
    perform("every_dialog_of_qgis", tmp_path)


def test_loading_and_removing_500_layers(tmp_path):
    perform("load_and_remove_500_layers", tmp_path)


@pytest.mark.parametrize(
    "work", ["running_work", "each_kind_of_work", "the_work_for_models", "the_work_of_our_own_dialogs"]
)
def test_removing_closing_unloading_and_quitting_while_work_runs(tmp_path, monkeypatch, work):
    monkeypatch.setenv("PYTHONMALLOC", "debug")  # so that C++ calling a freed Python object crashes every time
    write(tmp_path / "YW2017.002_202107.tar", yw_month(10))
    perform(f"interrupt_{work}", tmp_path)


def test_looping_keeps_the_memory_and_the_picture(tmp_path, monkeypatch):
    monkeypatch.setenv("WALK_SECONDS", "900")
    perform("loop_an_hour", tmp_path)


def test_playing_a_month(tmp_path, monkeypatch, pytestconfig):
    stride = pytestconfig.getoption("play_minutes")
    monkeypatch.setenv("WALK_STRIDE", str(stride))
    monkeypatch.setenv("WALK_SECONDS", str(280 + 31 * 1440 // stride))
    month = write(tmp_path / "YW2017.002_202107.tar", yw_month(31))
    try:
        perform("play_a_month", tmp_path)
    finally:
        month.unlink()


def test_make_run_without_a_display_renders_the_map_or_says_why_not():
    environment = {name: value for name, value in os.environ.items() if "DISPLAY" not in name and "CUSTOM" not in name}
    picture = ROOT / "build" / "map.png"
    picture.unlink(missing_ok=True)

    def start(file):
        command = [sys.executable, ROOT / "scripts" / "run.py", file]
        return subprocess.run(command, env=environment, capture_output=True, text=True, timeout=120)

    refused = start(real("refused/*pg*")[0])
    assert refused.returncode == 1 and "run-length" in refused.stderr and not picture.exists()
    assert start("").returncode == 0 and picture.stat().st_size > 100_000
