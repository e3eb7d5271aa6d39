"""Seeded mutations of valid files. A reader gives a sound result, or an error of ours that names the file."""

import contextlib
import json
import random
import re
import shutil
import zipfile
from collections import Counter
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from radklim_plugin.core.base.errors import NothingFoundError, RadklimError
from radklim_plugin.core.base.files import Staging
from radklim_plugin.core.base.progress import SILENT
from radklim_plugin.core.exports import swmm_period
from radklim_plugin.core.exports.formats import format_of
from radklim_plugin.core.exports.series_export import Export
from radklim_plugin.core.exports.swmm_model import Model
from radklim_plugin.core.exports.writers import WRITERS
from radklim_plugin.core.formats import kostra
from radklim_plugin.core.formats.gauge_catalogue import GaugeCatalogue
from radklim_plugin.core.formats.opendata import Catalogue, Listed
from radklim_plugin.core.loggers.description import DateOrder, Description, Values
from radklim_plugin.core.model import times
from radklim_plugin.core.model.gauges import Gauge
from radklim_plugin.core.model.places import Place
from radklim_plugin.core.model.times import UTC, Period
from radklim_plugin.core.model.zones import zone_from
from radklim_plugin.core.questions.at_places import series_at
from radklim_plugin.core.questions.event_series import series_of_events
from radklim_plugin.core.questions.gauges import Gauges
from radklim_plugin.core.questions.inputs import Rain
from radklim_plugin.core.reading.gauges import read_gauges
from radklim_plugin.core.store.manifest import MANIFEST, SPARE, read_schema
from support import BERLIN, ROOT, mutations, one, real, store_of, write, zipped

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

ODD_NUMBERS = [
    *("nan", "inf", "-inf", "1e999", "-1e999", "1e99", "1e-99", "1e308", "-1", "-0", "0", "0,0,0", "1_0"),
    *("9" * 30, "9" * 400, "9" * 5000, "²", "٣", "", '"', "0x10", "1/0"),
]
ODD_DATES = [
    *("0000-00-00", "0001-01-01 00:00", "9999-12-31 23:59", "1900-01-01 00:00", "2199-12-31 24:00", "30.02.2021"),
    *("2021-07-14 25:61", "2021-03-28 02:30", "2021-10-31 02:30", "2021-07-14T12:00+99:00", "13/13/13", "24:00"),
    *("0001010100", "9999123123", "2014081099", "201408100099", "19000101", "21991231", "12/31/9999"),
]
ENCODINGS = ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850", "cp037", "utf-7"]
ZRXP = (
    "#ZRXPVERSION2300.100|*|TZUTC+1|*|\n#SANR4711|*|SNAMESüd|*|CUNITmm|*|RINVAL-777|*|\n#LAYOUT(timestamp,value)|*|\n"
    + "".join(f"2021071412{5 * row:02d}00 0.{row * 7 % 10}\n" for row in range(9))
).encode()


def with_odd_cell(data, chance):
    """Replace a word, a number or a date."""
    cells = list(re.finditer(chance.choice([rb"[^;,\s\"<>|]+", rb"\d[\d.,]*", rb"\d[\d./:T -]{5,}\d"]), data))
    if not cells:
        return data
    low, high = chance.choice(cells).span()
    return data[:low] + chance.choice(ODD_NUMBERS + ODD_DATES).encode() + data[high:]


def with_moved_lines(data, chance):
    """Swap, repeat, drop or empty a line."""
    lines = data.splitlines(keepends=True) or [b""]
    this, that = (chance.randrange(len(lines)) for _ in range(2))
    if chance.random() < 0.3:
        lines[this], lines[that] = lines[that], lines[this]
    else:
        lines[this] = chance.choice([b"", b"\n", b";;;\n", lines[this] * 2, lines[that], lines[this].rstrip()])
    return b"".join(lines)


def with_flipped_bit(data, chance):
    changed = bytearray(data or b" ")
    changed[chance.randrange(len(changed))] ^= 1 << chance.randrange(8)
    return bytes(changed)


def cut_short(data, chance):
    return data[: chance.randrange(len(data) + 1)]


def in_another_encoding(data, chance):
    return data.decode("utf-8-sig", "replace").encode(chance.choice(ENCODINGS), "replace")


def damaged(data, chance):
    return chance.choice([with_flipped_bit, with_flipped_bit, cut_short, mutations])(data, chance)


def edited(data, chance):
    changes = [with_odd_cell, with_odd_cell, with_odd_cell, with_moved_lines, with_moved_lines, damaged]
    for _ in range(chance.choice([1, 1, 2, 4])):
        data = chance.choice(changes)(data, chance)
    return in_another_encoding(data, chance) if chance.random() < 0.1 else data


def with_edited_member(path, chance):
    """Return a sound zip in which one file is changed, mostly the largest."""
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    (name,) = chance.choices(list(members), [len(data) + 200 for data in members.values()])
    return zipped({**members, name: edited(members[name], chance)}.items())


@contextlib.contextmanager
def naming(path):
    try:
        yield
    except NothingFoundError:  # it is about all files together
        raise
    except RadklimError as error:
        assert path.name in str(error), error.template
        raise


def sound_gauges(path, described=None):
    """Return a file's gauges, and check what any gauge must hold to."""
    berlin = zone_from("Europe/Berlin")
    with naming(path):
        gauges = read_gauges([str(path)], Period(), described or Description(berlin), berlin, SILENT)
    for gauge in gauges:
        assert (np.diff(gauge.ends) > 0).all() and not (np.diff(gauge.ends) % gauge.step).any()
        assert times.minutes(1700, 1, 1) < gauge.ends[0] and gauge.ends[-1] < times.minutes(2201, 1, 1)
        assert not ((gauge.mm < 0) | (gauge.mm > 25_000)).any()
        assert all(abs(stand.longitude) <= 180 and abs(stand.latitude) <= 90 for stand in gauge.stands)
    return gauges


def depths_in(path):
    """Return the mm by gauge and end of step."""
    gauges = sound_gauges(path)
    return {(gauge.id, end): mm for gauge in gauges for end, mm in zip(gauge.ends.tolist(), gauge.mm.tolist())}


def any_description(chance):
    berlin = zone_from("Europe/Berlin")
    if chance.random() < 0.4:
        return Description(berlin)
    return Description(
        chance.choice([berlin, UTC]),
        stamps_end=chance.random() < 0.7,
        lists_only_rain=chance.random() < 0.3,
        values=chance.choice(list(Values)),
        unit_mm=chance.choice([None, 0.1]),
        step=chance.choice([0, 0, 5, 60, 1440]),
        date_order=chance.choice([DateOrder.AUTO, *DateOrder]),
        moves_stamps=chance.random() < 0.5,
    )


def text_table(folder, chance):
    tables = [path for path in real("made/gauge_tables/*") if path.suffix != ".xlsx" and path.stem != "expected"]
    lines = chance.choice([*tables, *real("loggers/*")]).read_bytes().splitlines(keepends=True)
    sound_gauges(write(folder / "table.csv", edited(b"".join(lines[:60]), chance)), any_description(chance))


def zrxp_table(folder, chance):
    blocks = ZRXP + ZRXP.replace("Süd".encode(), b"Nord")
    sound_gauges(write(folder / "table.zrx", edited(blocks, chance)), any_description(chance))


def workbook(folder, chance):
    seed = chance.choice(real("made/gauge_tables/*.xlsx"))
    sound_gauges(write(folder / "table.xlsx", with_edited_member(seed, chance)), any_description(chance))


def station_zip(folder, chance):
    seed = chance.choice(real("gauges/hourly_trimmed/*"))
    sound_gauges(write(folder / seed.name, with_edited_member(seed, chance)))


def damaged_zip(folder, chance):
    """A zip has checksums, so whatever is read from one is right."""
    seed = chance.choice([one("made/gauge_tables/hour_24.xlsx"), one("gauges/hourly_trimmed/*")])
    found = depths_in(write(folder / seed.name, damaged(seed.read_bytes(), chance)))
    np.testing.assert_equal(found, depths_in(seed))


def station_file_that_lost_a_part(folder, chance):
    """Rows end in "eor", so the loss of a row's end or of a delimiter shows."""
    rows = [f"  216;20140810{hour:02d};    3;  1{hour}.5;   1;-999;eor\r\n" for hour in range(6)]
    data = "".join(["STATIONS_ID;MESS_DATUM;QN_8;  R1;RS_IND;WRTR;eor\r\n", *rows]).encode()
    whole = depths_in(write(folder / "produkt.txt", data))
    lost = chance.choice([found.start() for found in re.finditer(b";", data)][6:])
    rest = chance.choice([cut_short(data, chance), data[:lost] + data[lost + 1 :]])
    assert depths_in(write(folder / "produkt.txt", rest)).items() <= whole.items()


def station_list(folder, chance):
    """The server's list of stations, and the names of their files."""
    lines = one("gauges/RR_Stundenwerte_Beschreibung_Stationen.txt").read_bytes().splitlines(keepends=True)[:6]
    names = b"stundenwerte_RR_00003_19950901_20110401_hist.zip\nstundenwerte_RR_00003_akt.zip\n"
    listed = edited(b"".join(lines), chance).decode("latin-1").splitlines()
    files = [*edited(names, chance).decode("latin-1").split(), "RR_Beschreibung_Stationen.txt"]
    server = Catalogue("http://127.0.0.1/", lambda _: dict.fromkeys(files, Listed(1, "")))
    catalogue = GaugeCatalogue(server, "http://127.0.0.1/", lambda _: listed)
    found = catalogue.order(60, [Place.at(6.1, 50.8)], 20, Period.parse("2010-07-01", "2010-07-02"))
    assert all(np.allclose(place.first_point, (6.1, 50.8), atol=0.3) for place in found.places)


def design_table(folder, chance):
    path = write(folder / "D00060.csv", edited(one("kostra/*D00060.csv").read_bytes(), chance))
    with naming(path):
        table = kostra.read_table(str(path))
    assert ((table.values >= 0) & (table.values < 2000)).all() and (np.diff(table.cells) > 0).all()


def damaged_design_zip(folder, chance):
    seed = one("kostra/*D00060.csv")
    method = chance.choice([zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
    path = write(folder / "D00060.zip", damaged(zipped([(seed.name, seed.read_bytes())], method), chance))
    with naming(path):
        table = kostra.read_table(str(path))
    np.testing.assert_equal(table.values, kostra.read_table(str(seed)).values)


NEW_YEAR = times.minutes(2001, 1, 1)
#: Of four hours from New Year on. No two steps are alike.
DEPTHS = np.arange(1, 49) / 100


def two_gauges():
    ends = NEW_YEAR + 5 * np.arange(1, len(DEPTHS) + 1)
    gauges = [Gauge(name, "gauges.csv", 5, ends, DEPTHS * factor) for name, factor in (("Nord", 1), ("Sued", 2))]
    return Gauges.of(gauges, Period(), UTC, [], SILENT)


def sewer_model(folder, chance):
    path = write(folder / "model.inp", edited(chance.choice(real("made/swmm/*/m.inp")).read_bytes(), chance))
    gauges = two_gauges()
    with naming(path):
        model = Model(str(path))
        model.match(gauges.places)
        found = model.with_mean(series_at(gauges, gauges.places, 0, 90, SILENT))
        export = Export(found, str(folder / "rain.dat"), format_of("rain.dat", "auto"), UTC, SILENT)
        model.connect(replace(export, taken_ids=model.taken_ids()), str(folder / "copy" / "model.inp"), SILENT)
        model.misfit(export)
        swmm_period.set_period(model.text, export)
    mean = found.whole(len(found.places) - 1).values()
    assert ((mean > DEPTHS - 1e-9) & (mean < 2 * DEPTHS + 1e-9)).all()
    copy = Model(str(write(folder / "copy" / "model.inp", model.text.content())))
    assert model.text.changes() and copy.misfit(export) == ""


@cache
def radar_at_berlin(folder):
    store = store_of(folder / "store", np.rint(DEPTHS * 100).reshape(-1, 1, 1), product="YW")
    return Rain([str(store)]), [Place.at(*BERLIN)]


def event_rows(folder, chance):
    """Events may be shorter than a step, overlap, or lie beside the input. A row that is written has its own rain."""
    gauges = two_gauges()
    rain, places = chance.choice([(gauges, gauges.places[:1]), radar_at_berlin(folder)])
    events = []
    for _ in range(chance.randint(1, 3)):
        start = NEW_YEAR + chance.choice([1, 5]) * chance.randint(-10, 55)
        cells = [times.iso(start), times.iso(start + chance.choice([1, 5, 7, 30, 60]))]
        if chance.random() < 0.1:
            cells[chance.randrange(2)] = chance.choice(ODD_DATES + ODD_NUMBERS) or "?"
        events.append(Period.parse(*cells))
    margin, step = chance.choice([0, 0, 3, 20, 240]), chance.choice([0, 0, 5, 15, 60])
    found = series_of_events(rain, places, events, margin, step, 100, SILENT)
    export = Export(found, str(folder / "rain.csv"), format_of("rain.csv", "auto"), UTC, SILENT)
    if sum(map(len, found.spans)) > 10_000:
        return
    with Staging() as staging:
        export.write(WRITERS["csv"], staging)
    written = Counter()
    for start, end, mm, _ in export.rows(0):
        steps = range((start - NEW_YEAR) // 5, (end - NEW_YEAR) // 5)
        written.update(steps)
        assert end - start == (step or 5)
        is_inside = steps.start >= 0 and steps.stop <= len(DEPTHS)
        assert mm == pytest.approx(DEPTHS[steps].sum() if is_inside else np.nan, nan_ok=True)
    assert set(written.values()) == {1}
    for event in events:
        inside = [index for index in range(len(DEPTHS)) if event.holds(NEW_YEAR + 5 * index + 5)]
        assert all(index in written for index in inside)


def with_odd_json(data, chance):
    """Replace one value, at any depth, by one of another type."""
    document = parent = json.loads(data)
    key = chance.choice(list(parent))
    while isinstance(parent[key], dict) and parent[key] and chance.random() < 0.8:
        parent = parent[key]
        likely = [name for name in parent if "radklim" in name or name == ".zattrs"]
        key = chance.choice(likely if likely and chance.random() < 0.7 else list(parent))
    parent[key] = chance.choice([None, [], {}, "", "x", 0, 1, 2, -1, 2.5, True, float("nan"), float("inf"), 10**30])
    return json.dumps(document).encode()


def manifest(folder, chance):
    """A damaged manifest gives way to its copy, or is refused. It never describes another store."""
    seed, store = ROOT / "tests/released/store-3/editions.zarr", folder / "rain.zarr"
    if not store.exists():
        shutil.copytree(seed, store)
    whole = (seed / MANIFEST).read_bytes()
    change = chance.choice([edited, with_odd_json])
    data = b"[" * 100_000 if chance.random() < 0.01 else change(whole, chance)
    write(store / MANIFEST, data)
    write(store / SPARE, chance.choice([whole, data]))
    with naming(store):
        schema = read_schema(str(store))
    assert replace(schema, from_spare=False) == read_schema(str(seed))


READERS = [
    *(text_table, zrxp_table, workbook, station_zip, damaged_zip, station_file_that_lost_a_part, station_list),
    *(design_table, damaged_design_zip, sewer_model, event_rows, manifest),
]


@pytest.mark.parametrize("case", READERS, ids=lambda case: case.__name__)
def test_fuzzed_input_is_read_soundly_or_refused(case, tmp_path, pytestconfig):
    outcomes = Counter()
    for number in range(pytestconfig.getoption("--fuzz-rounds") // 2):
        try:
            case(tmp_path, random.Random(f"{pytestconfig.getoption('--fuzz-seed')} {number}"))
            outcomes["read"] += 1
        except RadklimError as error:
            assert error.cause
            outcomes["refused"] += 1
    assert outcomes["read"] and outcomes["refused"]
