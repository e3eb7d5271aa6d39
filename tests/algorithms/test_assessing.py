import csv
import math
import os

import pytest
from qgis.core import QgsCoordinateReferenceSystem, QgsProject

from qgis_support import features, pages_of, point, process, value_at
from support import BERLIN, folder_of, one, storm

pytestmark = pytest.mark.usefixtures("plugin")
AREA = "POLYGON((13.2 52.4,13.6 52.4,13.6 52.6,13.2 52.6,13.2 52.4))"


def berlin(minutes):
    """KOSTRA's depths by years, read without the plugin."""
    with one(f"kostra/*D{minutes:05d}.csv").open(encoding="utf-8-sig") as file:
        row = next(row for row in csv.DictReader(file, delimiter=";") if row["INDEX_RC"] == "105190")
    return {int(name[3:6]): float(text.replace(",", ".")) for name, text in row.items() if name.startswith("HN_")}


def hour_of(mm):
    counts = round(mm * 100)
    return [(counts // 12 + (index < counts % 12)) / 100 for index in range(12)]


def assess(folder, depths, name="assess", **more):
    given = {"POINT": point(BERLIN)} if name != "assessmap" and "FEATURES" not in more else {}
    return process(name, INPUT=folder_of(folder, storm(depths)), KOSTRA=one("kostra"), **{**given, **more})


@pytest.mark.parametrize(
    ("years", "factor", "sri"),
    [
        *((y, 1, s) for s, y in enumerate((1, 3, 10, 20, 30, 50, 100), 1)),
        *((100, f, s) for s, f in enumerate((1.2, 1.4, 1.6, 2.2, 2.8), 8)),
    ],
)
def test_storms_at_and_on_both_sides_of_every_class_limit(tmp_path, years, factor, sri):
    limit = berlin(60)[years] * factor
    folder = folder_of(tmp_path, storm([mm for change in (-0.01, 0, 0.01) for mm in hour_of(limit + change)]))
    found = []
    for hour in range(3):
        given = {
            "INPUT": folder,
            "KOSTRA": one("kostra"),
            "DURATIONS": "60",
            "START": f"2021-07-14 {hour}:00",
            "END": f"2021-07-14 {hour + 1}:00",
        }
        (row,) = process("assess", POINT=point(BERLIN), **given)["rows"]
        mapped = process("assessmap", EXTENT="13.3,13.5,52.45,52.6 [EPSG:4326]", OUTPUT_SRI="TEMPORARY_OUTPUT", **given)
        assert value_at(mapped["OUTPUT_SRI"], *BERLIN) == [row["sri"], row["sri"], 60, 1]
        found.append(row["sri"])
    assert found == [sri - 1, sri, sri]


def test_the_table(tmp_path):
    depths = berlin(60)
    mm = round((depths[20] + depths[30]) / 2, 2)
    result = assess(tmp_path, [0, *hour_of(mm), 0])
    rows = {row["duration"]: row for row in result["rows"]}
    hour = rows[60]
    assert list(rows) == [5, 10, 15, 20, 30, 45, 60] and "10 min, 15 min" in result["log"]
    assert (hour["mm"], hour["start"], hour["end"]) == (mm, "2021-07-14T00:05:00Z", "2021-07-14T01:05:00Z")
    assert hour["return_period"] == pytest.approx(math.sqrt(20 * 30), abs=0.05)
    assert hour["return_period_low"] < 20 and hour["return_period_high"] > 30
    assert (hour["sri"], hour["warning_level"], hour["governing"], hour["lower_bound"]) == (4, 3, True, False)
    assert (rows[5]["bound"], rows[5]["lower_bound"], rows[5]["governing"], rows[10]["sri"]) == ("<", True, False, None)


def test_gaps_catchments_and_places_without_kostra(tmp_path):
    named = ("Berlin", AREA), ("Wald", "POLYGON((13 52.7,13.05 52.7,13.05 52.72,13 52.7))")
    result = assess(tmp_path, [None, 0, *[3] * 5, None, *[3] * 6], DURATIONS="60", **features("EPSG:4326", *named))
    city, forest = result["rows"]
    assert city["lower_bound"] and city["window_coverage"] == pytest.approx(11 / 12)
    assert city["mm"] < city["cell_mm"] == 33 and "values for only" in city["note"]
    assert forest["sri"] is None and "no values" in forest["note"] and "no values for the place “Wald”" in result["log"]


def test_events_and_annual_maxima(tmp_path):
    depths = [0] * 7 + [1, 2] + [0] * 7 + hour_of(berlin(60)[10]) + [0] * 7
    large, small = assess(tmp_path, depths, "events", DRY_TIME=30, MIN_DEPTH=0)["rows"]
    assert (large["rank"], large["duration"], large["return_period"], large["sri"]) == (1, 60, 10, 3)
    assert (small["mm"], small["peak_mm"], small["peak_start"], small["lower_bound"]) == (
        3,
        2,
        "2021-07-14T00:40:00Z",
        False,
    )
    assert len(assess(tmp_path, depths, "events", DRY_TIME=40, MIN_DEPTH=0)["rows"]) == 1
    assert not assess(tmp_path, depths, "events", DRY_TIME=30, MIN_RETURN_PERIOD=11)["rows"]
    result = process("annualmaxima", INPUT=tmp_path, POINT=point(BERLIN), DURATIONS="60")
    (year,) = result["rows"]
    assert "maxima may be far off: 2021." in result["log"]
    assert (year["year"], year["mm"], year["coverage"]) == (
        2021,
        berlin(60)[10],
        pytest.approx(35 / (365 * 288), abs=1e-8),
    )


REPORTS = {
    "storm": (
        hour_of(40),
        {"TITLE": "Groß-Gerau [% 1+1 %] <b>Süd</b>"},
        ["Mindestens Starkregenindex 5 von 12", "Groß-Gerau [% 1+1 %] <b>Süd</b>"],
    ),
    "dry": ([0] * 12, {"LANGUAGE": "en"}, ["No rain measured", "10.5676/DWD/RADKLIM_YW_V2017.002"]),
    "blind": (
        [1] * 3,
        {"POINT": point((8, 50))},
        ["Nicht beurteilbar: keine Radardaten", "nicht, dass es trocken war"],
    ),
    "gaps": (
        [2, None, None, 5, 3, None, 1],
        {
            "TITLE": "Überörtlicher Abwasserzweckverband Nordostuckermark " * 5,
            "END": "2021-07-21",
            "TIMEZONE": "Europe/Berlin",
            "area": True,
        },
        ["unvollständig", "Lücken: 14.07.2021 02:05–02:15 MESZ", "7 d", "Bemessungsniederschläge"],
    ),
}


@pytest.mark.parametrize("case", REPORTS)
def test_report(tmp_path, case):
    depths, more, phrases = REPORTS[case]
    more = {**more, **features("EPSG:4326", ("a", AREA))} if more.get("area") else more
    path = assess(tmp_path / "in", depths, "report", OUTPUT=tmp_path / "Bericht ä.pdf", **more)["OUTPUT"]
    pages = pages_of(path)
    assert len(pages) == 2
    text = " ".join(pages)
    for phrase in phrases:
        assert "".join(phrase.split()) in "".join(text.split())
    assert not QgsProject.instance().mapLayers() and len(os.listdir(tmp_path)) == 2


def test_a_reports_layout_survives_saving(tmp_path):
    assess(tmp_path / "in", hour_of(40), "report", ADD_LAYOUT=True, OUTPUT=tmp_path / "a.pdf")
    project = QgsProject.instance()
    assert project.write(str(tmp_path / "a.qgz")) and project.read()
    layers = project.layoutManager().layouts()[0].itemById("map").layers()
    assert all(layer.isValid() for layer in layers) and value_at(layers[-1].source(), *BERLIN)[0] == 5


def test_a_mean_of_a_small_part_of_the_area_is_not_called_a_lower_bound(tmp_path):
    area = features("EPSG:4326", ("wide", "POLYGON((12.4 52,14.4 52,14.4 53,12.4 53,12.4 52))"))
    (row,) = assess(tmp_path, hour_of(30), DURATIONS="60", **area)["rows"]
    assert row["coverage"] < 0.6 and "may also be too high" in row["note"] and "Lower bound" not in row["note"]
    assert "KOSTRA has values for only 0.1 % of the area" in row["note"]  # one cell of 25 km² in 15,000


@pytest.mark.parametrize("typed", ["52.52, 13.40", "13.4,52.52", "391440,5820070 [EPSG:25833]"])
def test_a_place_as_users_type_it(tmp_path, typed):
    QgsProject.instance().setCrs(QgsCoordinateReferenceSystem("EPSG:25832"))
    (row,) = assess(tmp_path, hour_of(30), DURATIONS="60", POINT=typed)["rows"]
    assert row["mm"] == pytest.approx(30)
