"""Loggers' tables: read rightly, or refused with the cause and read rightly once they are described."""

import csv
import random
import zipfile
from collections import defaultdict
from datetime import datetime, timedelta, timezone
from zoneinfo import ZoneInfo

import pytest
from osgeo import ogr

from qgis_support import Refused, process
from support import one, write

pytestmark = pytest.mark.usefixtures("plugin")


def brought(tmp_path, path, **described):
    """Each gauge's mm by the end of its steps, as any algorithm reads them back from the plain file."""
    result = process("gauges", GAUGES=path, OUTPUT=tmp_path / "plain.csv", **{"GAUGE_TIMEZONE": "UTC", **described})
    with open(result["OUTPUT"], encoding="utf-8") as file:
        written = by_gauge({**row, "mm": float(row["mm"]) if row["mm"] else None} for row in csv.DictReader(file))
    assert by_gauge(process("series", GAUGES=result["OUTPUT"])["rows"]) == written
    return written


def by_gauge(rows):
    found = defaultdict(dict)
    for row in rows:
        found[row["id"]][row["end"][:16]] = row["mm"] and round(row["mm"], 5)
    return found


def totals(found):
    return {name: round(sum(filter(None, steps.values())), 3) for name, steps in found.items()}


def read(path, zone="UTC", **more):
    return by_gauge(process("series", GAUGES=path, GAUGE_TIMEZONE=zone, **more)["rows"])


def text_file(tmp_path, text, name="a.csv"):
    return write(tmp_path / name, text.encode())


def every(minutes, values, title="mm", start=datetime(2021, 7, 14, 12)):
    rows = [f"{start + timedelta(minutes=minutes * n):%d.%m.%Y %H:%M};{value}" for n, value in enumerate(values)]
    return "\n".join([f"Zeit;{title}", *rows])


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("daily_running_total.csv", [20.2]),
        ("unit_in_head.csv", {"Musterdorf": 16.5}),
        ("inches.csv", [16.485]),
        ("dwd_portal.csv", {"1303": 13.8}),
        ("zone_in_title.csv", {"Musterhaus": 13.8}),
        ("campbell.dat", {"Klaerwerk": 13.8}),
        ("rate_beside_depth.csv", [13.8]),
        ("state_network.txt", {"40000001": 13.8, "40000002": 16.5}),
        ("dwd_saved_by_r.csv", {"1048": 13.8}),
        ("place_names.csv", dict.fromkeys(["Ansbach", "Feuchtwangen", "Bad Windsheim", "Templin", "Berlin"], 4.4)),
        ("sentinel.csv", [4.4]),
        ("two_stations.csv", {"Nord": 3, "Süd": 7}),
        ("month_names.csv", [4.4]),
        ("days_across_clock_change.csv", [4.4]),
        ("dates_from_1904.xlsx", [4.4]),
        ("hour_24.xlsx", [48]),
        ("short_time_format.xlsx", [4.4]),
    ],
)
def test_tables_that_say_enough(name, expected):
    found = totals(read(one(f"made/gauge_tables/{name}"), "Europe/Berlin"))
    assert (found if isinstance(expected, dict) else list(found.values())) == pytest.approx(expected, abs=0.03)


@pytest.mark.parametrize(
    ("name", "end", "mm"),
    [
        ("zone_in_title.csv", "2021-07-14T11:00", 5.8),
        ("sentinel.csv", "2021-07-14T12:15", None),
        ("dates_from_1904.xlsx", "2021-07-14T12:20", 2.5),
        ("short_time_format.xlsx", "2021-07-14T12:20", 2.5),
        ("hour_24.xlsx", "2021-07-16T00:00", 1),
        ("dwd_saved_by_r.csv", "2021-07-14T12:50", 5.8),
    ],
)
def test_their_times(name, end, mm):
    (steps,) = read(one(f"made/gauge_tables/{name}")).values()
    assert steps[end] == mm


@pytest.mark.parametrize(
    ("name", "cause", "described", "total", "first"),
    [
        ("tips_in_one_minute.csv", "Line 3: Line 2 has the same time", {"VALUES": "tips"}, 24, "2021-07-14T12:05"),
        ("tips_in_one_minute.csv", "same time", {"VALUES": "tips", "UNIT_MM": 0.2}, 24, "2021-07-14T12:05"),
        ("year_first.csv", "Line 2: .*which number is the day", {"DATE_ORDER": "ymd"}, 4.4, "2021-07-14T12:00"),
        ("step_changes.csv", "Line 2: The step changes", {"STEP": "1 h"}, 26.5, "2021-07-14T09:00"),
    ],
)
def test_what_is_refused_is_read_once_it_is_described(tmp_path, name, cause, described, total, first):
    with pytest.raises(Refused, match=f"{name}: .*{cause}.*radklim:gauges"):
        read(path := one(f"made/gauge_tables/{name}"))
    (steps,) = (found := brought(tmp_path, path, **described)).values()
    assert (list(totals(found).values()), min(steps)) == ([total], first)


@pytest.mark.parametrize("values", ["auto", "total"])
def test_a_sliding_hour_gives_no_depths(tmp_path, values):
    with pytest.raises(Refused, match=r"sliding sum|no running total"):
        brought(tmp_path, one("made/gauge_tables/rolling_hour.csv"), VALUES=values)


def test_the_real_loggers(tmp_path):
    assert totals(read(one("loggers/campbell*"))) == {"Science Centre AWS": 51.562}
    with pytest.raises(Refused, match="counts tips"):
        read(one("loggers/hobo*"))
    (steps,) = brought(tmp_path, one("loggers/hobo*"), VALUES="tips", UNIT_MM=0.2, STEP="1 h").values()
    assert sum(steps.values()) == pytest.approx(792 * 0.2) and steps["2019-04-10T11:00"] == 0.4


def test_a_table_without_a_zone_is_not_taken_for_utc(tmp_path):
    path = text_file(tmp_path, every(5, [1, 0]))
    for given in ({}, {"TIMEZONE": "UTC", "GAUGE_TIMEZONE": "stated"}):
        with pytest.raises(Refused, match="which time zone"):
            process("series", GAUGES=path, **given)
    assert min(read(text_file(tmp_path, "Zeitbezug:;MEZ\n" + every(5, [1, 0])))["a"]) == "2021-07-14T11:00"


def test_dry_holds_only_for_the_days_of_the_table(tmp_path):
    path = text_file(tmp_path, every(5, [1, 2]))
    (steps,) = read(path, "MEZ", GAUGE_GAPS="dry", START="2021-07-12", END="2021-07-16").values()
    known = [end for end, mm in steps.items() if mm is not None]
    assert (known[0], known[-1], len(known)) == ("2021-07-13T23:05", "2021-07-14T23:00", 288)


@pytest.mark.parametrize(
    ("levels", "minutes", "depths"),
    [
        ([0, 1, 3, 3, 3, 3, 4, 9, 9], 5, [1, 2, 0, 0, 0, 1, 5, 0]),
        ([80, 80, 79.9, 80, 82, 85, 85, 85, 85, 86, 3, 4], 5, [0, 0, 0, 2, 3, 0, 0, 0, 1, None, 1]),
        (
            [50, 50, 51, 52, 52, 52, 52, 52, 53, 0, 53, 54, 54, 54, 54, 54, 55],
            5,
            [0, 1, 1, 0, 0, 0, 0, 1, None, None, 1, 0, 0, 0, 0, 1],
        ),
        ([2, 5, 5, 5, 5, 5, 5, 1, 1, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 0], 120, [3, 0, 0, 0, 0, 0, 1, 0, 2, *[0] * 10]),
    ],
)
def test_a_total_that_dips_is_emptied_drops_out_or_is_reset_in_the_rain(tmp_path, levels, minutes, depths):
    with pytest.raises(Refused, match="running total"):
        read(path := text_file(tmp_path, every(minutes, levels)))
    assert list(brought(tmp_path, path, VALUES="total")["a"].values()) == depths


def test_drizzle_that_looks_like_a_total_and_a_depth_that_no_rain_reaches(tmp_path):
    drizzle = [0.1, 0.1, 0.1, 0.1, 0.2, 0.2, 0.2, 0.2, 0.3]
    with pytest.raises(Refused, match="running total"):
        read(path := text_file(tmp_path, every(5, drizzle)))
    assert list(brought(tmp_path, path, VALUES="depth")["a"].values()) == drizzle
    with pytest.raises(Refused, match=r"Line 3: 327\.6 mm in 5 min"):
        read(path := text_file(tmp_path, every(5, [1, 327.6, 0])))
    assert list(brought(tmp_path, path, VALUES="depth")["a"].values()) == [1, None, 0]


def test_stamps_that_drift_are_put_onto_the_step(tmp_path):
    rows = [f"14.07.2021 12:{clock};{mm}" for clock, mm in (("00:07", 1), ("05:12", 0), ("09:51", 2), ("15:20", 0))]
    with pytest.raises(Refused, match="drift"):
        read(path := text_file(tmp_path, "\n".join(["Zeit;mm", *rows])))
    assert brought(tmp_path, path)["a"] == {
        f"2021-07-14T12:{n:02d}": mm for n, mm in ((0, 1), (5, 0), (10, 2), (15, 0))
    }


def test_two_files_are_two_gauges_unless_they_name_the_same(tmp_path):
    for year, start in (("x", datetime(2021, 7, 14)), ("y", datetime(2021, 7, 15))):
        text_file(tmp_path, every(5, [1, 0], start=start), f"{year}/regen.csv")
        text_file(tmp_path, "Station: Nord\n" + every(5, [2, 0], start=start), f"{year}/nord.csv")
    assert totals(read(tmp_path)) == {"regen": 1, "regen (y)": 1, "Nord": 4}


def test_zrxp_states_its_zone_unit_and_gaps_and_holds_other_quantities(tmp_path):
    blocks = [("Nord", "N", "mm/h", (6, -777)), ("Wehr", "W", "m", (1.2, 1.3)), ("Süd", "N", "mm", (0.5, 0))]
    lines = ["#ZRXPVERSION3014.03|*|TZUTC+1|*|"]
    for name, quantity, unit, values in blocks:
        lines.append(
            f"#SANR1|*|SNAME{name}|*|CNAME{quantity}|*|CUNIT{unit}|*|RINVAL-777|*|LAYOUT(timestamp,value,status)|*|"
        )
        lines += [f"2021071412{minute}00 {value} 200" for minute, value in zip((10, 20), values)]
    result = process("series", GAUGES=text_file(tmp_path, "\n".join(lines), "a.zrx"))
    ends = "2021-07-14T11:10", "2021-07-14T11:20"
    assert by_gauge(result["rows"]) == {"Nord": dict(zip(ends, (1, None))), "Süd": dict(zip(ends, (0.5, 0)))}
    assert "passed over" in result["log"]


def test_a_workbooks_limit_counts_unpacked_bytes(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(129 * 2**20))
    with pytest.raises(Refused, match="Unpacked it is larger than 128 MB"):
        read(tmp_path / "a.xlsx")


#: Titles, and what a row then has for its time.
CLOCKS = [
    (["Zeit"], lambda t: [f"{t:%d.%m.%Y %H:%M}"]),
    (["Datum", "Uhrzeit"], lambda t: [f"{t:%d.%m.%y}", f"{t:%H:%M:%S}"]),
    (["Date", "Time"], lambda t: [f"{t:%m/%d/%Y}", f"{t:%I:%M %p}"]),
    (["timestamp"], lambda t: [t.isoformat()]),
    (["Zeitstempel"], lambda t: [f"{t:%Y%m%d%H%M}"]),
    (["when"], lambda t: [f"{t:%d %b %Y %H:%M}"]),
    (["Zeit"], lambda t: [f"{(t.replace(tzinfo=None) - datetime(1899, 12, 30)) / timedelta(days=1):.8f}"]),
    (["time"], lambda t: [str(int(t.timestamp()))]),
    (["Jahr", "Monat", "Tag", "Stunde", "Minute"], lambda t: list(map(str, t.timetuple()[:5]))),
]
#: A title, and the number for a step's mm and the total up to it, in steps of ten minutes.
MEANINGS = [
    ("Niederschlag [mm]", lambda mm, _: mm),
    ("Tempelhof (mm)", lambda mm, _: mm),
    ("Regenhöhe in l/m²", lambda mm, _: mm),
    ("RR 1/10 mm", lambda mm, _: mm * 10),
    ("Rain (in)", lambda mm, _: mm / 25.4),
    ("Intensität mm/h", lambda mm, _: mm * 6),
    ("N [mm/min]", lambda mm, _: mm / 10),
    ("Regenspende l/(s*ha)", lambda mm, _: mm * 6 / 0.36),
    ("Niederschlag kumuliert (mm)", lambda _, total: total + 312),
    ("Yearly Rain(mm)", lambda _, total: total),
]
OTHERS = ["Temperatur [°C]", "Luftfeuchte", "Wind km/h", "ET - mm", "Batt_V", "Max Rain Rate mm/h"]


@pytest.mark.parametrize("seed", range(60))
def test_known_rain_is_read_back_from_any_dialect(tmp_path, seed):
    chance = random.Random(seed)
    (clock_titles, clock), (title, number) = CLOCKS[seed % len(CLOCKS)], MEANINGS[seed % len(MEANINGS)]
    zone_name = chance.choice(["UTC", "MEZ", "Europe/Berlin"])
    zone = ZoneInfo({"MEZ": "Etc/GMT-1"}.get(zone_name, zone_name))
    start = chance.choice([datetime(2021, 10, 30, 20), datetime(2021, 3, 27, 20), datetime(2021, 7, 14)])
    ends = [start.replace(tzinfo=timezone.utc) + timedelta(minutes=10 * n) for n in range(60)]
    depths = [0, *(chance.choice([0, 0, 0.1, 0.4, 2.5, 7.3]) for _ in ends[1:])]
    others, mark = chance.sample(OTHERS, chance.randint(0, 3)), chance.choice(";,\t")
    rows = [
        [
            *clock(end.astimezone(zone)),
            *(f"{chance.random() * 30:.1f}" for _ in others),
            f"{number(mm, sum(depths[: n + 1])):.7f}",
        ]
        for n, (end, mm) in enumerate(zip(ends, depths))
    ]
    if mark == ";" and chance.random() < 0.7:
        rows = [[cell.replace(".", ",") if cell.count(".") == 1 else cell for cell in row] for row in rows]
    is_stated = chance.random() < 0.5
    above = [["Export vom 01.12.2021 08:00"], *([["Zeitzone", zone_name]] if is_stated else []), []]
    table = [*above, [*clock_titles, *others, title], *rows[:: chance.choice([1, 1, -1])]]
    text = chance.choice(["\n", "\r\n"]).join(mark.join(row) for row in table)
    path = write(tmp_path / "a.txt", text.encode(chance.choice(["utf-8", "utf-8-sig", "cp1252", "utf-16"])))
    (steps,) = read(path, "UTC" if is_stated else zone_name).values()
    assert [steps[f"{end:%Y-%m-%dT%H:%M}"] for end in ends[1:]] == pytest.approx(depths[1:], abs=1e-3)


def workbook(path, sheets):
    """Each sheet is rows of text."""
    book = ogr.GetDriverByName(path.suffix[1:].upper()).CreateDataSource(str(path))
    for name, (titles, *rows) in sheets.items():
        sheet = book.CreateLayer(name)
        for title in titles:
            sheet.CreateField(ogr.FieldDefn(title))
        for cells in rows:
            row = ogr.Feature(sheet.GetLayerDefn())
            for column, text in enumerate(cells):
                row[column] = text
            sheet.CreateFeature(row)
    return path


def hours(day, *depths):
    return [("Datum", "Niederschlag [mm]"), *((f"{day} {n + 1:02d}:00", mm) for n, mm in enumerate(depths))]


NOTES = [("Kläranlage Süd",), ("abgelesen vom Bauhof",)]
DAYS = [("Tag", "Tagessumme [mm]"), ("31.01.2021", "3,5"), ("01.02.2021", "7")]


@pytest.mark.parametrize("suffix", ["xlsx", "ods"])
def test_a_sheet_for_each_month_is_one_gauge_and_notes_and_summaries_are_none(tmp_path, suffix):
    sheets = {"Info": NOTES, "Feb": hours("01.02.2021", "4", "0", "3"), "Jan": hours("31.01.2021", "1", "0", "2,5")}
    path = workbook(tmp_path / f"Süd.{suffix}", {**sheets, "Tage": DAYS})
    found = read(path)
    assert totals(found) == {"Süd": 10.5} and found["Süd"]["2021-01-31T12:00"] is None
    assert "not read: Info, Tage" in process("series", GAUGES=path, GAUGE_TIMEZONE="UTC")["log"]


def test_sheets_of_the_same_time_are_gauges_of_their_names(tmp_path):
    sheets = {"Nord": hours("01.02.2021", "4", "0", "3"), "Süd": hours("01.02.2021", "1", "0", "2,5")}
    assert totals(read(workbook(tmp_path / "a.xlsx", sheets))) == {"Nord": 7, "Süd": 3.5}


def test_a_fault_in_a_later_sheet_is_refused_with_that_sheets_name(tmp_path):
    sheets = {"Jan": hours("31.01.2021", "1", "0", "2,5"), "Feb": hours("01.02.2021", "4", "0", "viel", "3")}
    with pytest.raises(Refused, match=r"a\.xlsx \[Feb\].*viel"):
        read(workbook(tmp_path / "a.xlsx", sheets))
