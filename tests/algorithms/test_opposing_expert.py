"""The storms on which a verdict's first page once failed, and a town's events."""

import csv
import re
from datetime import datetime, timedelta

import numpy as np
import pytest
from qgis.core import QgsPointXY, QgsRectangle, QgsVectorLayer
from qgis.PyQt.QtGui import qGray

import dwd_server
from qgis_support import bands, features, pages_of, point, process, rows_of
from radklim_plugin.layers.styles import sri_colour
from support import BERLIN, at, cell_of, folder_of, grid, gz, kostra_under_storms, member, one, storm, synthetic_kostra

pytestmark = pytest.mark.usefixtures("plugin")


def given(name, **more):
    places = {"FEATURES": one("made/storms/addresses*"), "ID_FIELD": "Adresse", "DESIGN_RETURN_PERIOD": 5}
    return {
        "INPUT": one(f"made/storms/{name}.tar.gz"),
        "KOSTRA": kostra_under_storms(),
        "TIMEZONE": "Europe/Berlin",
        **places,
        **more,
    }


def answers(tmp_path, name, **more):
    result = process("assess", OUTPUT_PLACES=tmp_path / f"{name}.gpkg", **given(name, **more))
    return {row["id"]: row for row in rows_of(QgsVectorLayer(result["OUTPUT_PLACES"]))}


def first_page(tmp_path, name, language="en", **more):
    asked = given(name, AREA=one("made/storms/town*"), LANGUAGE=language, **more)
    return pages_of(process("report", OUTPUT=tmp_path / f"{name}-{language}.pdf", **asked)["OUTPUT"])[0]


def test_days_of_drizzle_load_no_sewer(tmp_path):
    assert {row["exceeded"] for row in answers(tmp_path, "steady_rain", DURATIONS="60,120,4320").values()} == {"no"}
    page = first_page(tmp_path, "steady_rain")
    assert "exceeded at 0 of 30" in page and "that of a longer rain" in page


def test_hours_cannot_clear_a_burst(tmp_path):
    exceeded = [name for name, row in answers(tmp_path, "burst_yw").items() if row["exceeded"] == "yes"]
    hours = answers(tmp_path, "burst_rw")
    assert len(exceeded) == 9 and all(hours[name]["exceeded"] != "no" for name in exceeded)
    assert "cannot be judged under 1 h" in first_page(tmp_path, "burst_rw")
    page = first_page(tmp_path, "burst_yw", "de")
    assert "9 von 30" in page and "bei " in page
    shares = re.findall(r"([\d,]+) %", page.partition("Flächenanteile")[2].partition("Gebietsmittel")[0])
    assert sum(float(share.replace(",", ".")) for share in shares) == pytest.approx(100)


def test_a_lone_echo_is_no_heavy_rain_anywhere(tmp_path):
    page = first_page(tmp_path, "lone_echo")
    assert "No rain measured" in page and "false echo" in page and "extreme" not in page.partition("each radar cell")[0]
    town = {**given("lone_echo"), "FEATURES": one("made/storms/town*"), "ID_FIELD": None}
    assert [(row["isolated"], row["heavy_share"]) for row in process("events", **town)["rows"]] == [(True, 0)]
    assert any(row["isolated"] for row in process("assess", **town)["rows"])
    assert process("zonal", **town)["rows"][0]["isolated"]
    result = process("assessmap", MASK=town["FEATURES"], OUTPUT_SRI="TEMPORARY_OUTPUT", **town)
    assert np.nanmax(bands(result["OUTPUT_SRI"])[0]) == 0 and "lone echoes" in result["log"]


def test_a_point_under_a_lone_echo_cannot_be_judged(tmp_path):
    words = grid(0)
    words[cell_of(*BERLIN)] = 4000
    asked = {
        "INPUT": folder_of(tmp_path, [member(at(5 * n), words * (n == 3)) for n in range(24)]),
        "POINT": point(BERLIN),
    }
    rows = process("assess", KOSTRA=synthetic_kostra(), DURATIONS="5,60", DESIGN_RETURN_PERIOD=5, **asked)["rows"]
    assert {(row["isolated"], row["exceeded"]) for row in rows} == {(True, "unknown")}
    assert [row["isolated"] for row in process("events", **asked)["rows"]] == [True]


def test_a_period_that_ends_as_the_storm_begins_is_cut(tmp_path):
    page = first_page(tmp_path, "storm", END="2026-07-14 22:20")
    assert "Cannot be judged" in page and "Ask again" in page
    assert "but just outside it" in first_page(tmp_path, "storm", "en", END="2026-07-14 21:30")


def test_a_gap_in_dry_weather_is_harmless_and_one_that_matters_is_named(tmp_path):
    assert "unknown" not in {row["exceeded"] for row in answers(tmp_path, "gap_in_dry_time").values()}
    assert re.search(r"Gaps: 2026-07-14 22:\d\d", first_page(tmp_path, "gap_at_peak"))


def test_a_certificate_names_its_own_claim_and_no_other(tmp_path):
    process("report", OUTPUT=None, OUTPUT_FOLDER=tmp_path / "Nachweise", **given("burst_yw"))
    names = [path.stem for path in (tmp_path / "Nachweise").iterdir()]
    pages = pages_of(tmp_path / "Nachweise" / "Mühlweg 2.pdf")
    assert len(names) == 30 and len(pages) <= 2 and "nr: 2" in pages[0] and "3 × 3" in pages[0]
    assert [name for name in names if re.search(rf"{name}\b", " ".join(pages))] == ["Mühlweg 2"]


def test_the_days_before_come_from_rw(tmp_path, monkeypatch):
    monkeypatch.setattr("radklim_plugin.host.settings.own_folder", lambda name: str(tmp_path / name))
    monkeypatch.setattr("radklim_plugin.core.questions.beyond.ANTECEDENT_DAYS", 1)
    hours = [member(at(-10 - 60 * hour), grid(5, 900), "RW", "") for hour in range(24)]
    asked = {
        "INPUT": folder_of(tmp_path / "in", storm([0, 5, 9, 0])),
        "POINT": point(BERLIN),
        "KOSTRA": synthetic_kostra(),
    }
    with dwd_server.serving({f"{dwd_server.RECENT}{name}.gz": gz(data) for name, data in hours}) as server:
        result = process(
            "report", DOWNLOAD_ANTECEDENT=True, BASE_URL=server.url, LANGUAGE="en", OUTPUT=tmp_path / "a.pdf", **asked
        )
    assert "RADOLAN RW: The 1 days before the event brought 12.0 mm" in " ".join(pages_of(result["OUTPUT"]))


def test_each_index_is_darker_than_the_one_before():
    assert (np.diff([qGray(sri_colour(sri).rgb()) for sri in range(13)]) < -10).all()


def test_a_cloudburst_on_a_part_of_a_town_outranks_a_wet_day(tmp_path):
    wet_day = [member(at(50 + 60 * hour), grid(15), "RW") for hour in range(20)]
    dry = [member(at(50 + 60 * hour), grid(0), "RW") for hour in (*range(20, 26), 27)]
    burst, (row, column) = grid(0), cell_of(*BERLIN)
    burst[row - 1 : row + 2, column - 1 : column + 2] = 620
    town = features("EPSG:4326", ("a", "POLYGON((13.3 52.47, 13.5 52.47, 13.5 52.57, 13.3 52.57, 13.3 52.47))"))
    asked = {"INPUT": folder_of(tmp_path, [*wet_day, *dry, member(at(50 + 60 * 26), burst, "RW")]), **town}
    for kostra in ({}, {"KOSTRA": synthetic_kostra()}):
        first, second = process("events", **asked, **kostra)["rows"]
        assert (first["cell_mm"], first["cell_duration"], second["mm"]) == (62, 60, 30) and first["mm"] < 5
    assert first["cell_sri"] >= 7 and first["heavy_share"] == pytest.approx(9 / 150, rel=0.15)


def test_each_event_of_dwds_catalogue_is_found_in_the_ahr_flood():
    catalogue = list(csv.DictReader(one("made/ahr_2021_catrare.csv").read_text().splitlines()))
    boxes = [
        (
            row["id"],
            QgsRectangle.fromCenterAndSize(QgsPointXY(float(row["lon"]), float(row["lat"])), 0.14, 0.09).asWktPolygon(),
        )
        for row in catalogue
    ]
    found = process("events", INPUT=one("made/ahr_2021/*"), **features("EPSG:4326", *boxes))["rows"]
    for row in catalogue:
        start = datetime.fromisoformat(row["start_utc"])
        end = start + timedelta(hours=int(row["duration_h"]))
        own = [event for event in found if event["id"] == row["id"] and not event["isolated"]]
        assert any(event["start"] < end.isoformat() and start.isoformat() < event["end"] for event in own), row["id"]
