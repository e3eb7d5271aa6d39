"""DWD's real gauges, and tables as people save them."""

import csv
import gzip
import random
import zipfile
from collections import Counter
from datetime import datetime, timedelta

import numpy as np
import pytest
from osgeo import gdal, ogr
from qgis.core import QgsVectorLayer

from qgis_support import Refused, features, pages_of, point, process, rows_of
from radklim_plugin.core.base.errors import RadklimError
from radklim_plugin.core.base.progress import SILENT
from radklim_plugin.core.exports import swmm_model
from radklim_plugin.core.formats import kostra
from radklim_plugin.core.loggers.description import Description, Values
from radklim_plugin.core.model.places import Place
from radklim_plugin.core.model.times import Period
from radklim_plugin.core.model.zones import zone_from
from radklim_plugin.core.questions.gauges import Gauges
from radklim_plugin.core.reading.gauges import read_gauges
from radklim_plugin.core.sample import town
from support import BERLIN, folder_of, mutations, one, real, storm, synthetic_kostra, write, zipped

pytestmark = pytest.mark.usefixtures("plugin")
DEPTHS = [0, 0.4, 12.5, None, 0.1, 0]
ENDS = [datetime(2021, 7, 14, 0, 5) + timedelta(minutes=5 * n) for n in range(6)]


def expected(radar):
    with one("gauges/expected_radar_gauge_pairs.csv").open() as file:
        return {row["station"]: row for row in csv.DictReader(file) if row["radar"].startswith(radar)}


def test_the_real_pairs_of_radar_and_gauges():
    result = process("compare", INPUT=one("radklim_rw"), GAUGES=one("gauges/hourly_trimmed"))
    found = {row["id"]: (row["radar_mm"], row["gauge_mm"]) for row in result["rows"] if row["steps"]}
    assert found == {
        name: (float(row["radar_mm"]), float(row["gauge_mm"])) for name, row in expected("radklim_rw").items()
    }
    assert "no independent check" in result["log"]


def test_an_hour_that_the_radar_has_only_in_part_is_no_pair():
    given = {"INPUT": one("radklim_yw"), "GAUGES": one("gauges/hourly_trimmed")}
    assert {row["steps"] for row in process("compare", **given)["rows"]} == {0}  # the real frames begin at 00:55
    rows = process("series", GAUGES=given["GAUGES"], START="2017-08-16 00:50", END="2017-08-16 01:50")["rows"]
    assert {row["id"]: row["mm"] for row in rows} == {
        name: float(row["gauge_mm"]) for name, row in expected("radklim_yw").items()
    }


def test_days_and_ten_minutes_have_their_true_intervals():
    (day,) = process("series", GAUGES=one("gauges/produkt_nieder_tag*"), START="2017-08-16", END="2017-08-16")["rows"]
    assert (day["start"], day["end"], day["mm"]) == ("2017-08-15T05:50:00Z", "2017-08-16T05:50:00Z", 7.2)
    path = one("gauges/produkt_zehn_min*")
    lines = [line.split(";") for line in gzip.decompress(path.read_bytes()).decode().splitlines() if ";202308" in line]
    rows = process("series", GAUGES=path, START="2023-07-31 23:50", END="2023-08-31 23:50")["rows"]
    assert sum(row["mm"] or 0 for row in rows) == pytest.approx(sum(max(float(line[4]), 0) for line in lines))
    assert sum(row["mm"] is not None for row in rows) == sum(float(line[4]) >= 0 for line in lines)


def test_annual_maxima_of_a_whole_station():
    with zipfile.ZipFile(path := one("gauges/hourly_whole/*")) as archive:
        text = archive.read(next(name for name in archive.namelist() if name.startswith("produkt"))).decode()
    wettest = max(float(line.split(";")[3]) for line in text.splitlines() if ";2014" in line)
    rows = process("annualmaxima", GAUGES=path, DURATIONS="60")["rows"]
    assert next(row["mm"] for row in rows if row["year"] == 2014) == wettest


def test_a_row_of_minutes_stands_for_each_and_a_value_beats_a_gap(tmp_path):
    head = "STATIONS_ID;MESS_DATUM_BEGINN;MESS_DATUM_ENDE;QN;RS_01;eor\r\n"
    rows = "3;202107140004;202107140004;3;-999;eor\r\n3;202107140001;202107140002;3;0.04;eor\r\n"
    rows += "3;202107140004;202107140004;3;0.5;eor"
    found = process("series", GAUGES=write(tmp_path / "produkt_ein_min_rr.txt", (head + rows).encode()))["rows"]
    assert [row["mm"] for row in found] == [0.04, 0.04, None, 0.5]


def product(path, *rows, column="RWS_10"):
    lines = [f"STATIONS_ID;MESS_DATUM;QN;{column};eor", *(f"3;{stamp};3;{mm};eor" for stamp, mm in rows)]
    return write(path, "\r\n".join(lines).encode())


@pytest.mark.parametrize(
    ("stamp", "end"), [("199907141200", "1999-07-14T11:00:00Z"), ("200007141200", "2000-07-14T12:00:00Z")]
)
def test_minute_data_before_2000_is_in_mez(tmp_path, stamp, end):
    (row,) = process("series", GAUGES=product(tmp_path / "produkt.txt", (stamp, 1)))["rows"]
    assert row["end"] == end


def test_historical_beats_recent_which_beats_now(tmp_path):
    stamps = "202107141200", "202107141210", "202107141220"
    for count, (name, mm) in enumerate({"hist": 1, "akt": 2, "now": 3}.items(), 1):
        product(tmp_path / f"produkt_{name}.txt", *((stamp, mm) for stamp in stamps[:count]))
    assert [row["mm"] for row in process("series", GAUGES=tmp_path)["rows"]] == [1, 2, 3]


def test_a_gauge_that_has_moved_is_compared_with_the_cell_of_its_time(tmp_path):
    product(tmp_path / "dwd" / "produkt.txt", ("202107140000", 1), ("202107140005", 1), column="RS_05")
    product(tmp_path / "dwd" / "produkt_2.txt", ("202107132355", 1), column="RS_05")
    head = "Stations_id;Stationshoehe;Geogr.Breite;Geogr.Laenge;von_datum;bis_datum;Stationsname\n"
    stands = "3;50;52.52;13.40;20000101;20210713;Alt\n3;50;52.30;13.00;20210714;;Neu\n"
    write(tmp_path / "dwd" / "Metadaten_Geographie_00003.txt", (head + stands).encode())
    radar = folder_of(tmp_path / "in", storm([4, 4, 4], start=datetime(2021, 7, 13, 23, 50)))
    result = process("compare", INPUT=radar, GAUGES=tmp_path / "dwd", OUTPUT_SERIES=tmp_path / "a.gpkg")
    assert [row["radar_mm"] for row in rows_of(QgsVectorLayer(result["OUTPUT_SERIES"]))] == [4, 4, 0]


def table(head, line, shift=0, comma=False, encoding="utf-8", tail=""):
    def depth(mm):
        return "" if mm is None else str(mm).replace(".", "," if comma else ".")

    lines = [line.format(t=end + timedelta(minutes=shift), mm=depth(mm)) for end, mm in zip(ENDS, DEPTHS)]
    return "\r\n".join([head, *lines, tail]).encode(encoding)


SAVED = {
    "clean": (table("# Exported: 2022-11-11\ntime,mm", "{t:%Y-%m-%d %H:%M},{mm}"), {"TIMEZONE": "UTC"}),
    "no titles": (table("", "{t:%Y-%m-%dT%H:%M:%SZ}\t{mm}"), {"TIMEZONE": "MEZ"}),
    "german excel": (
        table(
            "Kläranlage Süd;;;\r\nErstellt;01.08.2021;;\r\n;;;\r\nDatum;Uhrzeit;Höhe [mm];Temperatur",
            "{t:%d.%m.%Y;%H:%M:%S};{mm};17,5",
            120,
            True,
            "cp1252",
            "Summe;;13;",
        ),
        {"TIMEZONE": "Europe/Berlin"},
    ),
    "starts and ids": (
        table("Station;Zeit;Wert", "17;{t:%d.%m.%y %H:%M};{mm}", -5, True, "utf-16"),
        {"GAUGE_STAMP": "start", "GAUGE_TIMEZONE": "UTC", "TIMEZONE": "MEZ"},
    ),
    "american": (
        table("when,rain", '{t:%m/%d/%Y %I:%M %p},"{mm}"', comma=True, encoding="utf-8-sig"),
        {"GAUGE_TIMEZONE": "UTC"},
    ),
}


@pytest.mark.parametrize("case", SAVED)
def test_a_table_as_people_save_it(tmp_path, case):
    rows = process("series", GAUGES=write(tmp_path / "Süd.CSV", SAVED[case][0]), **SAVED[case][1])["rows"]
    assert [(row["end"], row["mm"]) for row in rows] == [(f"{end.isoformat()}Z", mm) for end, mm in zip(ENDS, DEPTHS)]


def test_a_workbook_with_a_column_for_each_gauge_and_our_own_export(tmp_path):
    book = ogr.GetDriverByName("XLSX").CreateDataSource(str(tmp_path / "a.xlsx"))
    sheet = book.CreateLayer("Regen")
    for name, kind in ("Zeit", ogr.OFTDateTime), ("Nord", ogr.OFTReal), ("Süd", ogr.OFTReal):
        sheet.CreateField(ogr.FieldDefn(name, kind))
    for end, mm in zip(ENDS, DEPTHS):
        row = ogr.Feature(sheet.GetLayerDefn())
        row["Zeit"], row["Nord"], row["Süd"] = end.isoformat(), 0.0, mm
        sheet.CreateFeature(row)
    book = sheet = row = None
    rows = process("series", GAUGES=tmp_path / "a.xlsx", TIMEZONE="UTC")["rows"]
    assert [(row["id"], row["mm"]) for row in rows] == [("Nord", 0)] * 6 + [("Süd", mm) for mm in DEPTHS]
    for key in "csv", "csv_de", "csv_wide_de":
        process("export", GAUGES=tmp_path / "a.xlsx", FORMAT=key, TIMEZONE="UTC", OUTPUT=tmp_path / "b.csv")
        assert process("series", GAUGES=tmp_path / "b.csv", TIMEZONE="MEZ")["rows"] == rows
        assert "Wetterdienst" not in (tmp_path / "b.csv").read_text("utf-8-sig")
    with pytest.raises(Refused, match="is an input"):
        process("export", GAUGES=tmp_path / "b.csv", OUTPUT=tmp_path / "b.csv")


def test_local_time_across_both_changes_of_the_clocks(tmp_path):
    for day, hours, first in (
        ("31.10.2021", (1, 2, 2, 3), "2021-10-30T23"),
        ("28.03.2021", (0, 1, 3, 4), "2021-03-27T23"),
    ):
        text = "Zeit;mm\n" + "".join(f"{day} {hour}:30;{mm}\n" for hour, mm in zip(hours, (4, 1, 3, 2)))
        rows = process("series", GAUGES=write(tmp_path / "a.csv", text.encode()), TIMEZONE="Europe/Berlin")["rows"]
        assert [row["mm"] for row in rows] == [4, 1, 3, 2] and rows[0]["end"].startswith(first)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("t,mm\n03/04/2021 10:00,1\n03/04/2021 10:05,0", "Line 2: .* which number is the day"),
        ("t;Impulse\n03.04.2021 10:00;1\n03.04.2021 10:05;0", "Line 1: .*counts tips"),
        ("t;mm\n" + "".join(f"03.04.2021 10:{n}0;{n * n}\n" for n in range(6)), "Line 3: .*running total"),
        ("t;mm\n03.04.2021 10:00;1\n03.04.2021 10:05;viel", "Line 3: “viel” is no depth"),
        ("t,mm\n03.04.2021 10:00,1,5\n03.04.2021 10:05,0,2", "Line 2: It has more cells"),
        ("t;mm\n03.04.2021 10:00;1\n03.04.2021 10:05;0\n03.04.2021 10:05;2", "Line 4: Line 3 has the same time"),
        ("t;mm\n03.04.2021 10:00;1\n31.04.2021 10:05;0", "Line 3: .*impossible"),
        ("t;mm\n31.10.2021 01:30;1\n31.10.2021 02:30;1\n31.10.2021 03:30;0", "Line 3: .*occurs twice"),
        ("\0\1\2", "no rows with a date|no table"),
    ],
)
def test_what_is_ambiguous_is_named(tmp_path, text, cause):
    with pytest.raises(Refused, match=rf"a\.csv: .*({cause})"):
        process("series", GAUGES=write(tmp_path / "a.csv", text.encode()), TIMEZONE="Europe/Berlin")


def test_an_own_gauge_is_rated_compared_and_reported(tmp_path):
    text = "Zeit;Rathaus [mm]\n" + "".join(f"14.07.2021 0{n // 6}:{n % 6}0;8\n" for n in range(7, 13))
    given = {"GAUGES": write(tmp_path / "a.csv", text.encode()), "GAUGE_GAPS": "dry", "END": "2021-07-14 03:00"}
    given |= {"START": "2021-07-14", "GAUGE_TIMEZONE": "UTC", "KOSTRA": synthetic_kostra()}
    with pytest.raises(Refused, match="no position: Rathaus"):
        process("assess", **given)
    spot = features("EPSG:4326", ("rathaus", "POINT(13.4 52.52)"), ("Bauhof", "POINT(8 50)"), kind="Point")
    (row,) = process("assess", DURATIONS="60", **spot, **given)["rows"]
    assert (row["id"], row["mm"], row["sri"], row["lower_bound"]) == ("Rathaus", 48, 6, False)
    assert [row["mm"] for row in process("events", **given)["rows"]] == [48]

    given["INPUT"] = folder_of(tmp_path / "in", storm([0] * 12 + [3] * 11 + [None] + [0] * 12))
    result = process("compare", POINT=point(BERLIN), DURATIONS="30", OUTPUT_MAXIMA=tmp_path / "b.gpkg", **given)
    assert [result["rows"][0][key] for key in ("radar_mm", "gauge_mm", "steps", "ratio", "correlation")] == [
        30,
        40,
        17,
        0.75,
        1,
    ]
    (maxima,) = rows_of(QgsVectorLayer(result["OUTPUT_MAXIMA"]))
    assert (maxima["radar_mm"], maxima["gauge_mm"]) == (18, 24) and "independent" not in result["log"]
    with pytest.raises(Refused, match="Where does the gauge stand"):
        process("report", POINT=point(BERLIN), OUTPUT=tmp_path / "a.pdf", **given)
    second = pages_of(process("report", OUTPUT=tmp_path / "a.pdf", **spot, **given)["OUTPUT"])[-1]
    assert "Regenmessers „Rathaus“" in second and "Radar ≥6,0 ≥12,0 ≥18,0 ≥30,0" in second
    assert "Regenmesser 8,0 16,0 24,0 48,0" in second and "Regenmesser* 8,0 16,0 24,0 40,0" in second


def test_fuzzed_gauges_design_depths_and_models_raise_only_our_errors(tmp_path, pytestconfig):
    chance, outcomes = random.Random(pytestconfig.getoption("--fuzz-seed")), Counter()
    own = "Logger 7\nDatum;Uhrzeit;Süd [mm];Nord [mm]\n" + "".join(
        f"31.10.2021;0{n // 6}:{n % 6}0;0,{n % 7};1\n" for n in range(9)
    )
    write(tmp_path / "seed.csv", own.replace("Logger 7\n", "").encode())
    gdal.VectorTranslate(str(tmp_path / "seed.xlsx"), str(tmp_path / "seed.csv"))
    with zipfile.ZipFile(station := real("gauges/hourly_trimmed/*")[0]) as archive:
        members = [(name, archive.read(name)) for name in archive.namelist()]

    def gauges(path):
        berlin = zone_from("Europe/Berlin")
        described = Description(berlin, values=chance.choice(list(Values)), moves_stamps=True)
        found = Gauges.of(read_gauges([path], Period(), described, berlin, SILENT), Period(), berlin, [], SILENT)
        for place in found.places:
            found.read_series([place], lambda _: None, SILENT).whole(0).values()

    def mutated(data):
        return lambda: mutations(data, chance)

    seeds = [
        ("a.csv", gauges, mutated(own.encode("cp1252"))),
        ("a.csv", gauges, mutated(town.gauge(np.ones((24, 480, 360), np.uint16)))),
        ("a.xlsx", gauges, mutated((tmp_path / "seed.xlsx").read_bytes())),
        (station.name, gauges, mutated(station.read_bytes())),
        (
            station.name,
            gauges,
            lambda: zipped(
                (name, mutations(data, chance) if chance.random() < 0.5 else data) for name, data in members
            ),
        ),
        ("D00060.csv", kostra.read_table, mutated(one("kostra/*D00060.csv").read_bytes())),
        ("a.inp", lambda path: swmm_model.Model(path).match([Place.at(10, 50, "Nordost")]), mutated(town.swmm_model())),
    ]
    for _ in range(pytestconfig.getoption("--fuzz-rounds")):
        name, read, make = chance.choice(seeds)
        try:
            read(str(write(tmp_path / name, make())))
            outcomes["read"] += 1
        except RadklimError as error:
            outcomes[error.template] += 1
    assert outcomes["read"] > 20 and len(outcomes) > 10
