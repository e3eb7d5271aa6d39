"""Real files, and synthetic ones written without the plugin's encoder."""

import atexit
import gzip
import io
import os
import shutil
import tarfile
import tempfile
import zipfile
from datetime import datetime, timedelta, timezone
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from radklim_plugin.core.analysis.place_means import PlaceMeans
from radklim_plugin.core.analysis.sums import Sum
from radklim_plugin.core.base.progress import SILENT, Monitor
from radklim_plugin.core.model.footprints import Footprint
from radklim_plugin.core.model.frames import Kind
from radklim_plugin.core.model.grids import Window, grid_of
from radklim_plugin.core.model.places import Place
from radklim_plugin.core.model.timeline import stretches
from radklim_plugin.core.model.times import Period
from radklim_plugin.core.questions.opening import open_input
from radklim_plugin.core.reading.listing import Input
from radklim_plugin.core.reading.one_pass import reduce
from radklim_plugin.core.reading.selection import Selection
from radklim_plugin.core.sample.years import MadeSteps
from radklim_plugin.core.store.writer import writing_store

ROOT = Path(__file__).resolve().parents[1]
DATA = Path(os.environ.get("RADKLIM_DATA", ROOT.parent / "shared" / "data"))
MISSING = 0x29C4
T0 = datetime(2021, 7, 14, tzinfo=timezone.utc)


def real(pattern):
    """The real files that match; CI must have them."""
    found = sorted(DATA.glob(pattern))
    if not found:
        reason = f"no real DWD file {pattern} in {DATA}"
        pytest.fail(reason) if os.environ.get("CI") else pytest.skip(reason)
    return found


def one(pattern):
    return real(pattern)[0]


def minute(time):
    return int(time.timestamp()) // 60


def at(minutes):
    return T0 + timedelta(minutes=minutes)


def grid(value=0, rows=1100):
    """Words with the south row first."""
    return np.full((rows, 900), value, "<u2")


def composite(stamp, words=None, product="YW", run="2017.002", sites="boo,ess,tur", extra="", version=3):
    words = grid() if words is None else words
    interval, precision = {"YW": (5, "E-02"), "RW": (60, "E-01"), "SF": (1440, "E-01")}[product]
    tail = (
        f"VS{version:2d}SW   2.18.3PR {precision}INT{interval:4d}U0GP{words.shape[0]:4d}x{words.shape[1]:4d}"
        f"{extra}MF 00000000{'VR' + run if run else ''}MS{len(sites) + 2:3d}<{sites}>\x03"
    )
    length = 17 + 9 + len(tail) + words.nbytes
    return f"{product}{stamp:%d%H%M}10000{stamp:%m%y}BY{length:7d}{tail}".encode() + words.astype("<u2").tobytes()


def dwd_name(stamp, product="YW", run="2017.002"):
    return f"raa01-{product.lower()}{run or ''}_10000-{stamp:%y%m%d%H%M}-dwd---bin"


def member(stamp, words=None, product="YW", run="2017.002", **more):
    return dwd_name(stamp, product, run), composite(stamp, words, product, run, **more)


def gz(data):
    return gzip.compress(data, 1)


def tar(members, **options):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w", **options) as archive:
        for name, data in members:
            entry = tarfile.TarInfo(name)
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))
    return buffer.getvalue()


def zipped(members, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method, compresslevel=1) as archive:
        for name, data in members:
            archive.writestr(name, data)
    return buffer.getvalue()


def write(path, data):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(data)
    return path


def folder_of(path, members):
    for name, data in members:
        write(path / f"{name}.gz", gz(data))
    return path


def wradlib_read(path):
    """Values with the north row first and NaN where missing, and wradlib's attributes."""
    import bz2

    wradlib = pytest.importorskip("wradlib")

    data = Path(path).read_bytes()
    data = gzip.decompress(data) if data[:2] == b"\x1f\x8b" else bz2.decompress(data) if data[:3] == b"BZh" else data
    values, attributes = wradlib.io.read_radolan_composite(io.BytesIO(data), missing=-9999)
    return np.where(values == -9999, np.nan, values)[::-1], attributes


class Log(Monitor):
    """Keeps what it is told, and cancels after so many reports of progress."""

    def __new__(cls, cancel_at=None):
        lines, fractions = [], []
        log = super().__new__(
            cls, fractions.append, lines.append, lines.append, lambda: len(fractions) >= (cancel_at or np.inf)
        )
        log.lines, log.fractions = lines, fractions
        return log

    @property
    def text(self):
        return "\n".join(self.lines)


def run(paths, make, start="", end="", product="", run="", **options):
    paths = paths if isinstance(paths, list) else [paths]
    return reduce(open_input(paths, Selection(Period.parse(start, end), product, run)), make, **options)


def total(paths, **options):
    """One cell's summed counts, and the timeline."""
    reducer, timeline = run(paths, Sum, **options)
    return int(reducer.totals(timeline).counts[500, 400]), timeline


def steps(values, first=0):
    """Uniform YW steps from T0 on; None leaves a step out."""
    return [member(at(5 * index), grid(value)) for index, value in enumerate(values, first) if value is not None]


def patch_steps(cube, product="YW", start=T0, absent=(), corner=(500, 400)):
    """Steps that are missing but for a small patch of words, whose south-west cell is `corner`."""
    made = []
    for index, patch in enumerate(cube):
        if index not in absent:
            words = grid(MISSING)
            words[corner[0] : corner[0] + patch.shape[0], corner[1] : corner[1] + patch.shape[1]] = patch
            made.append(member(start + timedelta(minutes=index * (5 if product == "YW" else 60)), words, product))
    return made


BERLIN = 13.40, 52.52
#: The wettest cell of the real YW hour, and its mm.
ALLGAEU = 10.37526, 47.80366
ALLGAEU_DEPTHS = [2.97, 2.02, 2.39, 6.69, 3.45, 3.98, 1.07, 0.68, 0.73, 0.49, 0.96, 0.35]


def cell_of(longitude, latitude):
    """Row from the south and column on the RADKLIM grid, by DWD's printed formula."""
    lam, phi = np.radians(longitude - 10), np.radians(latitude)
    radius = 6370.04 * (1 + np.sin(np.radians(60))) / (1 + np.sin(phi)) * np.cos(phi)
    return int(-radius * np.cos(lam) + 4758.644724), int(radius * np.sin(lam) + 443.462167)


def synthetic(members):
    """The same steps of YW, with a header that says that they are synthetic."""
    swap = (b"SW   2.18.3", b"SWsynthetic"), (b"VR2017.002MS ", b"MS ")
    made = []
    for number, (_, data) in enumerate(members):
        data = data.replace(*swap[0], 1).replace(*swap[1], 1)
        made.append((f"synthetic-{number}", data[:19] + b"%7d" % len(data) + data[26:]))
    return made


#: KOSTRA-DWD-2020's depths for an hour in Berlin, by return period, and their uncertainties in percent.
BERLIN_HOUR = dict(zip((1, 2, 3, 5, 10, 20, 30, 50, 100), (14.8, 19.0, 21.6, 25.0, 29.9, 35.0, 38.3, 42.7, 48.9)))
BERLIN_UNCERTAINTY = 16, 18, 20, 21, 22, 23, 24, 24, 25


def design_tables(folder, durations, cell=(105, 190)):
    """Synthetic tables for 50 km around a cell, by default Berlin's: its hourly depths times (D / 60 min) ** 0.3."""
    head = ";".join(["INDEX_RC", *(f"{name}_{years:03d}A" for name in ("HN", "UC") for years in BERLIN_HOUR)])
    for minutes in durations:
        depths = [mm * (minutes / 60) ** 0.3 for mm in BERLIN_HOUR.values()]
        tail = ";".join(f"{value:.1f}" for value in (*depths, *BERLIN_UNCERTAINTY))
        lines = [f"{1000 * row + column:06d};{tail}" for row, column in np.add(list(np.ndindex(21, 21)), cell) - 10]
        write(folder / f"synthetic_D{minutes:05d}.csv", "\n".join([head, *lines, ""]).encode())
    return folder


def storm(depths, place=BERLIN, product="YW", start=None):
    """Synthetic steps from T0 on, with these mm within 2 km of the place and less around. None leaves a step out."""
    distance = np.hypot(*np.mgrid[-40:41, -40:41] * [[[1]], [[0.6]]])
    shape = np.exp(-(np.maximum(distance - 3, 0) ** 2) / 60) * (100 if product == "YW" else 10)
    row, column = cell_of(*place)
    absent = [index for index, mm in enumerate(depths) if mm is None]
    cube = [np.rint(shape * (mm or 0)).astype("<u2") for mm in depths]
    return patch_steps(cube, product, start or at(0 if product == "YW" else 50), absent, (row - 40, column - 40))


@cache
def _lasting_folder():
    folder = tempfile.mkdtemp(prefix="radklim-tests-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder)


@cache
def synthetic_kostra():
    return design_tables(_lasting_folder() / "kostra", [5, 60, 1440])


@cache
def kostra_under_storms():
    """The real cell 049125, laid under the synthetic storms' town."""
    for path in real("kostra_22/*"):
        head, values = path.read_text().splitlines()[:2]
        cells = np.add(list(np.ndindex(21, 21)), (185, 139)) - 10
        lines = [f"{1000 * row + column:06d};{values.partition(';')[2]}" for row, column in cells]
        write(_lasting_folder() / "storms" / path.name, "\n".join([head, *lines, ""]).encode())
    return _lasting_folder() / "storms"


@cache
def synthetic_hour():
    """A folder of synthetic YW for 2017-08-16 00:55 to 01:55, with a storm of ALLGAEU_DEPTHS at ALLGAEU."""
    members = storm(ALLGAEU_DEPTHS, ALLGAEU, start=datetime(2017, 8, 16, 0, 55))
    return folder_of(_lasting_folder() / "yw", members)


def yw_month(days):
    """A tar of daily tar.gz in DWD's shape, quickly: the real frames are compressed once and stamped anew."""
    frames = [gzip.decompress(path.read_bytes()) for path in real("radklim_yw/*")]
    packed = [gz(frame[17:] + bytes(-len(frame) % 512)) for frame in frames]

    def day(number):
        parts = []
        for index in range(288):
            stamp = datetime(2021, 7, number) + timedelta(minutes=5 * index)
            entry = tarfile.TarInfo(dwd_name(stamp))
            entry.size = len(frames[index % 12])
            parts += [gz(entry.tobuf() + f"YW{stamp:%d%H%M}10000{stamp:%m%y}".encode()), packed[index % 12]]
        return f"YW2017.002_202107{number:02d}.tar.gz", b"".join([*parts, gz(bytes(1024))])

    return tar(map(day, range(1, days + 1)))


class Cells(Place):
    """A place that is given as its cells and their shares."""

    def __init__(self, rows, columns, shares=1):
        super().__init__("a", np.zeros((1, 2)))
        self.arrays = [np.atleast_1d(values) for values in (rows, columns, shares)]

    def footprint(self, grid):
        return Footprint(self.id, *self.arrays)


def series_of(paths, place, **options):
    reducer, timeline = run(paths, lambda scope: PlaceMeans(scope, [place]), **options)
    return reducer.result(timeline).whole(0)


def store_of(folder, words, year=2001, product="RW", absent=(), corner=None):
    """A store of these words (steps x rows x columns) from New Year on. Its south-west cell is Berlin's."""
    kind = Kind(product, "2017.002", grid_of(1100, 900), *{"RW": (60, 1), "YW": (5, 2)}[product])
    window = Window(*(corner or cell_of(*BERLIN)), *words.shape[1:])
    first, there = minute(datetime(year, 1, 1)) + min(kind.minutes, 50), ~np.isin(np.arange(len(words)), absent)
    parts = [(first + low * kind.minutes, words[low:high].astype(np.uint16)) for low, high in stretches(there)]
    source = MadeSteps(kind, window, lambda: parts)
    with writing_store(str(folder), lambda _: window, SILENT) as writer:
        writer.extend(Input(Selection(), [source]), SILENT)
    return folder


def mutations(data, chance):
    for _ in range(chance.randint(1, 3)):
        position = (
            min(int(chance.expovariate(1 / 150)), len(data))
            if chance.random() < 0.6
            else chance.randrange(len(data) + 1)
        )
        junk = chance.choice(
            [b"", b"\0", b"\x03", b"9", b" ", b"-", b"999999999", chance.randbytes(chance.randint(1, 8))]
        )
        data = data[:position] + junk + data[position + chance.choice([0, len(junk), len(junk), 1, 10**9]) :]
    return data
