"""A synthetic cloudburst of 60 mm in an hour over part of a town, asked about in every misleading way."""

import math
import re

import numpy as np
import pytest
from qgis.core import QgsField, QgsVectorLayer
from qgis.PyQt.QtCore import QMetaType

from qgis_support import Feedback, Refused, features, pages_of, point, process, rows_of
from radklim_plugin.core.formats.kostra import DURATIONS
from support import BERLIN, at, cell_of, design_tables, folder_of, patch_steps, storm, synthetic

pytestmark = pytest.mark.usefixtures("plugin")
BURST = [0] * 12 + [5] * 12 + [0] * 12
TOWN = "POLYGON((13.0 52.35, 13.5 52.35, 13.55 52.6, 13.1 52.65, 13.0 52.35))"
DRY = 12.9, 52.25
#: KOSTRA's real depths in Berlin for an hour and 20 and 30 years, from which the synthetic tables are made.
HOUR = {20: 35.0, 30: 38.3}


@pytest.fixture(scope="module")
def kostra(tmp_path_factory):
    return design_tables(tmp_path_factory.mktemp("kostra"), DURATIONS)


@pytest.fixture
def ask(tmp_path, kostra):
    def ask(name, depths=BURST, members=None, **more):
        given = {"INPUT": folder_of(tmp_path / "in", members or storm(depths)), "KOSTRA": kostra}
        given |= {} if {"FEATURES", "AREA"} & set(more) else {"POINT": point(BERLIN)}
        if name != "report":
            return process(name, **given | more)
        return pages_of(process(name, **given | more, OUTPUT=tmp_path / "report.pdf")["OUTPUT"])

    return ask


def addresses(count):
    spots = np.random.default_rng(1).uniform((13.15, 52.42), (13.48, 52.58), (count - 2, 2)).tolist()
    named = [(f"Überörtliche Straße {n}", f"POINT({x} {y})") for n, (x, y) in enumerate([BERLIN, DRY, *spots], 1)]
    return features("EPSG:4326", *named, kind="Point")


def town():
    return features("EPSG:4326", ("Stadt", TOWN))["FEATURES"]


def hour(result):
    return next(row for row in result["rows"] if row["duration"] == 60)


def test_the_design_storm_is_interpolated_and_has_a_tolerance(ask):
    row = hour(ask("assess", DESIGN_RETURN_PERIOD=math.sqrt(600)))
    assert row["design_mm"] == pytest.approx((HOUR[20] + HOUR[30]) / 2)
    assert (row["exceeded"], row["within_tolerance"], row["cut_off"], row["clutter_share"]) == ("yes", False, False, 0)
    row = hour(ask("assess", [0] * 12 + [HOUR[30] / 12] * 12 + [0] * 12, DESIGN_RETURN_PERIOD=30))
    assert (row["exceeded"], row["within_tolerance"]) == ("no", True)
    assert hour(ask("assess"))["exceeded"] is None
    with pytest.raises(Refused, match="from 1 to 100"):
        ask("assess", **{**addresses(2), "DESIGN_FIELD": "name"})


@pytest.mark.parametrize(
    ("depths", "exceeded", "cut_off"),
    [
        ([0, 0, 1, 1, 0, 0], "no", False),
        ([0, 0, None, None, None, 0, 1, 0], "no", False),  # 15 minutes between dry steps
        ([0, 0, None, None, None, None, 0, 1, 0], "unknown", False),
        ([0, 1, None, 0, 0], "unknown", False),
        ([1, 0, 0, 0], "unknown", True),
        ([0.99, 0, 0, 0], "no", False),
        ([0, 0, 0.5, 0.5], "unknown", True),
    ],
)
def test_no_needs_whole_data(ask, depths, exceeded, cut_off):
    rows = ask("assess", depths, DESIGN_RETURN_PERIOD=5)["rows"]
    assert {(row["exceeded"], row["cut_off"]) for row in rows} == {(exceeded, cut_off)}
    assert [row["cut_off"] for row in ask("events", depths, MIN_DEPTH=0)["rows"]] == [cut_off]


def test_a_dry_place_has_no_governing_duration_and_an_absent_hour_is_no_maximum(ask, tmp_path):
    rows = ask("assess", [0, *[None] * 12, 0, 0])["rows"]
    assert not any(row["governing"] or row["start"] for row in rows)
    row = hour(ask("assess", [0, *[None] * 12, 0, 0, 2, *[0] * 11]))
    assert (row["mm"], row["window_coverage"]) == (2, 1)


def test_each_address_comes_back_once_with_its_own_fields(ask, tmp_path):
    given = addresses(3)
    layer = given["FEATURES"]
    layer.dataProvider().addAttributes([QgsField("T", QMetaType.Type.QString)])
    layer.updateFields()
    layer.dataProvider().changeAttributeValues({1: {1: "30,0"}})
    more = {"DESIGN_RETURN_PERIOD": 100, "DESIGN_FIELD": "T", "TIMEZONE": "Europe/Berlin"}
    places = QgsVectorLayer(ask("assess", **given, **more, OUTPUT_PLACES=tmp_path / "Orte.gpkg")["OUTPUT_PLACES"])
    hit, dry, _ = rows_of(places)
    assert [hit[key] for key in ("name", "T", "duration", "mm", "sri")] == ["Überörtliche Straße 1", "30,0", 60, 60, 8]
    assert (hit["design_mm"], hit["exceeded"], hit["local_time"]) == (HOUR[30], "yes", "2021-07-14 03:00–04:00 MESZ")
    assert (dry["duration"], dry["sri"], dry["exceeded"], dry["verdict"]) == (None, None, "no", "below")
    assert "design storm exceeded" in [item.label() for item in places.renderer().legendSymbolItems()]


def test_a_multipoint_is_several_places(ask):
    given = features("EPSG:4326", ("Hof", f"MULTIPOINT({BERLIN[0]} {BERLIN[1]}, {DRY[0]} {DRY[1]})"), kind="MultiPoint")
    assert [(row["id"], row["mm"]) for row in ask("assess", DURATIONS="60", **given)["rows"]] == [
        ("Hof/1", 60),
        ("Hof/2", 0),
    ]
    assert "Starkregen an 1 von 2" in ask("report", **given)[0]


@pytest.mark.parametrize("language", ["de", "en"])
def test_a_town_is_judged_by_its_worst_cell(ask, language):
    given = {**addresses(200), "DESIGN_RETURN_PERIOD": 30}
    exceeded = sum(row["exceeded"] == "yes" and row["governing"] for row in ask("assess", **given)["rows"])
    first, *rest = ask("report", AREA=town(), AUTHOR="Tiefbauamt", TITLE="Groß-Musterstadt", LANGUAGE=language, **given)
    german = "Starkregenindex 8 von 12: extremer", f"an {exceeded} von 200 Orten überschritten", "Gebietsmittel"
    english = "index 8 of 12: extreme", f"exceeded at {exceeded} of 200", "Mean over the area"
    assert 20 < exceeded < 180 and all(words in first for words in (german if language == "de" else english))
    shares = re.findall(r"([\d.,]+) % ", first)
    assert sum(float(share.replace(",", ".")) for share in shares) == pytest.approx(100, abs=0.5)
    assert all(f"Straße {n} " in " ".join(rest) for n in range(1, 201))
    row, column = cell_of(*BERLIN)
    for words in "105190", f" {row} ", f" {column} ", "Tiefbauamt", "Winterrath", "Prötzel, 34 km", "l/(s·ha)":
        assert words in " ".join(rest)
    assert "Memmingen" not in " ".join(rest)


def test_a_polygon_alone_gives_two_pages(ask):
    first, _ = ask("report", FEATURES=town(), END="2021-07-21")
    assert "Mindestens Starkregenindex 8" in first and "kein starkregen" not in first.lower()


@pytest.mark.parametrize("rain", [0, 0.1])
@pytest.mark.parametrize("place", ["point", "town"])
def test_an_absent_storm_cannot_be_judged(ask, rain, place):
    depths = [0, rain, 0] * 4 + [None] * 12 + [0] * 12
    first = ask("report", depths, DESIGN_RETURN_PERIOD=3, **({"AREA": town()} if place == "town" else {}))[0]
    assert "Nicht beurteilbar" in first
    assert not re.search("kein Starkregen|Kein Niederschlag|nicht überschritten|trocken", first, re.IGNORECASE)


def test_a_cut_event_is_offered_whole_and_the_advice_works(ask):
    first = ask("report", START="2021-07-14 01:30", LANGUAGE="en")[0]
    assert "At least heavy-rain index" in first and "begins or ends during the rain" in first
    start, end = re.search(r"Ask again from (.*?) to (.*? UTC)", first).groups()
    for name in "assess", "events":
        assert f"from {start} to {end}" in ask(name, START="2021-07-14 01:30")["log"]
    first = ask("report", START=start, END=end, LANGUAGE="en")[0]
    assert "Heavy-rain index 8 of 12" in first and "Uncertain" not in first


def test_what_was_not_rated_is_said(ask, tmp_path):
    first = ask("report", KOSTRA=design_tables(tmp_path / "two", [5, 180]))[0]
    assert "Mindestens Starkregenindex" in first and "nur für 5 min, 3 h vor" in first
    first = ask("report", DURATIONS="180")[0]
    assert "Mindestens Stark" not in first and "nur die gewählten Dauerstufen: 3 h" in first


def test_a_lonely_clutter_cell_is_no_storm(ask):
    cube, (row, column) = np.zeros((36, 21, 21), "<u2"), cell_of(*BERLIN)
    cube[12:24, 10, 10] = 500 | 0x8000
    members = patch_steps(cube, corner=(row - 10, column - 10))
    first = ask("report", members=members)[0]
    assert "wahrscheinlich kein Regen" in first and "Nachbarzellen haben 0,0 bis 0,0 mm" in first
    assert "von 12" not in first
    assert hour(ask("assess", members=members))["clutter_share"] == 1
    assert ask("events", members=members)["rows"][0]["clutter_share"] == 1


def test_the_rain_of_the_days_before(ask):
    hours = [0] * (22 * 24)
    hours[-4], hours[-4 - 30], hours[-4 - 20 * 24 - 5] = 40, 10, 5  # the storm, and rain 2 and 21 days before it
    cube = np.ones((len(hours), 3, 3), "<u2") * np.array(hours, "<u2")[:, None, None] * 10
    row, column = cell_of(*BERLIN)
    members = patch_steps(cube, "RW", at(50), corner=(row - 1, column - 1))
    first, second = ask("report", members=members, START="2021-08-04 12:00", LANGUAGE="en")
    assert f"brought 15.0 mm (coverage 100 %); {10 * 0.9**2 + 5 * 0.9**21:.1f} mm" in second
    assert "Steps of 1 h hide shorter bursts" in first


def test_synthetic_data_says_so_on_every_page(ask):
    for page in ask("report", members=synthetic(storm(BURST)), **addresses(3)):
        assert "Dieser Regen ist nie gefallen" in page and "DOI" not in page and "CC BY" not in page


def test_places_far_apart_and_a_cancel(ask, tmp_path):
    named = ("Sylt", "POINT(8.3 54.9)"), ("Berlin", "POINT(13.4 52.52)"), ("Rom", "POINT(12.5 41.9)")
    given = features("EPSG:4326", *named, kind="Point")
    first = ask("report", **given)[0]
    assert "Nr. 2, Berlin" in first and "An 2 von 3 Orten nicht beurteilbar" in first
    more = {"INPUT": tmp_path / "in", "KOSTRA": design_tables(tmp_path / "one", [60]), "OUTPUT": tmp_path / "no.pdf"}
    with pytest.raises(Refused, match="Cancelled"):
        process("report", Feedback(60), **given, **more)
    assert not (tmp_path / "no.pdf").exists()
