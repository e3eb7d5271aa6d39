"""The files and servers for the newcomer's walks, and what those must have written."""

import csv
import json
import re
from datetime import datetime, timedelta, timezone
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from desktop_support import keep_pages, perform
from swmm.toolkit import solver

import dwd_server
from radklim_plugin.core.formats.kostra import DURATIONS
from support import (
    BERLIN,
    cell_of,
    design_tables,
    grid,
    gz,
    kostra_under_storms,
    member,
    one,
    real,
    store_of,
    tar,
    write,
    zipped,
)

TEN_MINUTES = "/climate_environment/CDC/observations_germany/climate/10_minutes/precipitation/"
ESSEN = 6.97, 51.41
#: The mm of each five minutes.
CLOUDBURST = [0.5, 1, 2, 4, 8, 9, 6, 4, 2, 1, 0.5, 0.5]


def walk(name, folder, **more):
    perform(name, folder, "de", mouse=True, **more)


def features(path, kind, shapes, field):
    listed = [
        {"type": "Feature", "properties": {"nr": number, field: name}, "geometry": {"type": kind, "coordinates": shape}}
        for number, (name, shape) in enumerate(shapes.items(), 1)
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": listed}), "utf-8")


def town_around(folder, longitude, latitude):
    corners = [(-0.03, -0.02), (0.03, -0.02), (0.04, 0.02), (-0.03, 0.015), (-0.03, -0.02)]
    ring = [(longitude + east, latitude + north) for east, north in corners]
    features(folder / "Gemeinde.geojson", "Polygon", {"Großau": [ring]}, "GEN")


def kostra_to_serve(tables):
    names = {path: "StatRR_KOSTRA-DWD-2020_" + path.name.rpartition("_")[2] for path in tables}
    return {f"{dwd_server.KOSTRA}{name}.zip": zipped([(name, path.read_bytes())]) for path, name in names.items()}


def test_a_map_for_each_of_colognes_districts(tmp_path):
    walk("a_map_for_each_of_colognes_districts", tmp_path)
    first, second = keep_pages(tmp_path / "Atlas.pdf", "atlas")
    assert "Worringen" in first and "Marienburg" in second and "Deutscher Wetterdienst" in second


def last_night():
    """Return the mm of each five minutes by their start, up to an hour ago. The storm was nine hours ago."""
    now = datetime.now(timezone.utc).replace(minute=0, second=0, microsecond=0)
    steps = {now - timedelta(minutes=5 * age): 0 for age in range(26 * 12, 11, -1)}
    return steps | {now - timedelta(hours=9, minutes=-5 * number): mm for number, mm in enumerate(CLOUDBURST)}


def radar_to_serve(steps):
    row, column = np.add(cell_of(*ESSEN), (-100, 80))  # on RADOLAN's grid
    bell = np.exp(-(np.maximum(np.hypot(*(np.indices((900, 900)) - [[[row]], [[column]]])) - 2, 0) ** 2) / 40)
    files, days = {}, {}
    for start, mm in steps.items():
        name, data = member(start, np.rint(100 * mm * bell).astype("<u2"), "YW", "")
        files[f"/weather/radar/radolan/yw/{name}.gz"] = packed = gz(data)
        if start.date() < max(steps).date():
            days.setdefault(f"YW-{start:%y%m%d}.tar.gz", []).append((f"{name}.gz", packed))
    return files | {f"{dwd_server.GRIDS}5_minutes/radolan/recent/{name}": gz(tar(day)) for name, day in days.items()}


def gauge_to_serve(steps):
    ends = [start + timedelta(minutes=5) for start in steps if start.minute % 10 and start > min(steps)]
    depths = [sum(steps[end - timedelta(minutes=back)] for back in (5, 10)) for end in ends]
    rows = "".join(f"1303;{end:%Y%m%d%H%M};3;{mm * 0.9:.2f};eor\n" for end, mm in zip(ends, depths))
    product = zipped([("produkt_zehn_now_rr.txt", f"STATIONS_ID;MESS_DATUM;QN;RWS_10;eor\n{rows}".encode())])
    stations = re.sub(rb" 202\d{5} ", f" {max(ends):%Y%m%d} ".encode(), one("gauges/RR_Stundenwerte*").read_bytes())
    return {
        f"{TEN_MINUTES}now/10minutenwerte_nieder_01303_now.zip": product,
        f"{TEN_MINUTES}now/zehn_now_rr_Beschreibung_Stationen.txt": stations,
    }


def station_table(steps):
    """A hobby station's day total, which starts anew at midnight."""
    lines, total = ["Zeit;Außentemperatur (°C);Regenrate (mm/h);Tagesregen (mm)"], 0
    for start, mm in steps.items():
        end = (start + timedelta(minutes=5)).astimezone(ZoneInfo("Europe/Berlin"))
        total = mm + total * (f"{end:%H%M}" != "0005")
        numbers = f"7.5;{12 * mm:.1f};{total:.1f}".replace(".", ",")
        lines.append(f"{end:%d.%m.%Y %H:%M};{numbers}")
    return "\r\n".join(lines).encode("cp1252")


def test_from_last_night_to_a_claimants_certificate(tmp_path):
    steps = last_night()
    town_around(tmp_path, *ESSEN)
    claims = {f"Mühlenweg {number}": (6.96 + number / 200, 51.41) for number in range(1, 7)}
    features(tmp_path / "Schäden.geojson", "Point", claims, "Anschrift")
    write(tmp_path / "Wetterstation.csv", station_table(steps))
    tables = design_tables(tmp_path / "tables", DURATIONS, (129, 101)).iterdir()
    served = {**radar_to_serve(steps), **gauge_to_serve(steps), **kostra_to_serve(tables)}
    walk("from_last_night_to_a_claimants_certificate", tmp_path, more_files=served)
    first, *others = keep_pages(tmp_path / "Rat.pdf", "council")
    assert "Mindestens" not in first and "an 6 von 6 Orten" in first
    assert "Großau" in first and "Mühlenweg 6" in " ".join(others) and "„1303“" in " ".join(others)
    (certificate,) = (tmp_path / "Nachweise").iterdir()
    text = " ".join(keep_pages(certificate, "certificate"))
    assert "Mühlenweg 3" in text and "38,5" in text and "widerspricht" not in text and "Mühlenweg 4" not in text


@pytest.fixture
def storms(monkeypatch):
    monkeypatch.setenv("STORMS", str(one("made/storms")))
    monkeypatch.setenv("TABLES", str(kostra_under_storms()))


def rain_on_s1(model):
    solver.swmm_run(str(model), str(report := model.with_suffix(".rpt")), str(model.with_suffix(".out")))
    return float(re.search(r"S1 +([\d.]+)", report.read_text("latin-1").partition("Runoff Summary")[2])[1])


def test_a_model_on_a_storm_with_a_gap_and_on_euler(tmp_path, storms):
    walk("a_model_on_a_storm_with_a_gap_and_on_euler", tmp_path)
    assert rain_on_s1(tmp_path / "sewer_radar.inp") == pytest.approx(33.3 + 6.6, abs=0.1), (
        "the radar's rain, and the gauge's in the gap"
    )
    assert rain_on_s1(tmp_path / "Euler" / "sewer_radar.inp") == pytest.approx(20.7, abs=0.02), "KOSTRA's hour"


def test_a_kostra_sheet_from_an_empty_project(tmp_path):
    walk("a_kostra_sheet_from_an_empty_project", tmp_path, more_files=kostra_to_serve(real("kostra_22/*")))
    (sheet,) = keep_pages(tmp_path / "Blatt.pdf", "site")
    assert "Neubau Dünenweg 4" in sheet and "049125" in sheet


def test_a_towns_store_across_the_change_of_grid(tmp_path, monkeypatch):
    """Its store has synthetic showers up to last night. The server has the hours since, the last on WGS 84."""
    last = datetime.now(timezone.utc).replace(minute=50, second=0, microsecond=0) - timedelta(hours=2)
    hours = (last - datetime(2001, 1, 1, 0, 50, tzinfo=timezone.utc)) // timedelta(hours=1) - 20
    chance = np.random.default_rng(1)
    showers = chance.gamma(0.5, 20, hours) * (chance.random(hours) < 0.06)
    words = np.rint(showers[:, None, None] * chance.uniform(0.9, 1.1, (9, 9))).astype(np.uint16)
    store_of(tmp_path / "Stadt", words, corner=[index - 4 for index in cell_of(*BERLIN)])
    town_around(tmp_path, *BERLIN)
    files = {}
    for age in range(21):
        storm = grid(450 * (age in (9, 10)), 900)
        name, data = member(last - timedelta(hours=age), storm, "RW", "", version=5 if age < 10 else 3)
        files[f"{dwd_server.RECENT}{name}.gz"] = gz(data)
    monkeypatch.setenv("TABLES", str(design_tables(tmp_path / "tables", [60, 120, 360, 720, 1440])))
    monkeypatch.setenv("THIS_YEAR", year := str((last - timedelta(hours=11)).year))
    walk("a_towns_store_across_the_change_of_grid", tmp_path, more_files=files)
    assert "Großau" in keep_pages(tmp_path / "Statistik.pdf", "town-statistics")[0]
    with open(tmp_path / "Monate.csv", encoding="utf-8-sig") as file:
        january, *_ = csv.DictReader(file)
    assert (january["id"], january["period"]) == ("Großau", f"{year}-01") and float(january["normal_mm"]) > 30


def test_the_report_and_the_district_in_batch_and_modeler(tmp_path, storms):
    walk("the_report_and_the_district_in_batch_and_modeler", tmp_path)
    batch, model = (keep_pages(tmp_path / f"{name}.pdf", name)[0] for name in ("storm", "Modell"))
    assert "Starkregen" in batch and "S1" in model
