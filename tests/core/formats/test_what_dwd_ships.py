import subprocess
import sys
import tarfile
from contextlib import closing

import pytest

from radklim_plugin import RadklimError, read_composite
from radklim_plugin.core.analysis.sums import Sum
from radklim_plugin.core.base.progress import SILENT
from radklim_plugin.core.formats.kostra import Kostra
from radklim_plugin.core.model import radar_sites
from radklim_plugin.core.model.timeline import Status
from radklim_plugin.core.model.times import iso
from radklim_plugin.core.questions.opening import open_input
from radklim_plugin.core.reading.player import Player
from support import ROOT, T0, composite, folder_of, grid, gz, one, run, steps, tar, total, write, zipped


def summed(paths, **options):
    reducer, timeline = run(paths, Sum, **options)
    return timeline.kind.measure(reducer.totals(timeline).counts), timeline


@pytest.mark.parametrize(
    ("folder", "total_mm", "largest", "start"),
    [("hdf5_ry", 48_289.87, 30.861, "2025-06-04T16:25"), ("made/yw_hdf5", 60_776.78, 3.16, "2026-11-21T11:35")],
)
def test_five_minute_hdf5_is_a_rate(folder, total_mm, largest, start):
    mm, timeline = summed(one(folder))
    assert (mm.sum(), mm.max()) == pytest.approx((total_mm, largest), abs=0.005)
    assert (iso(timeline.start)[:16], timeline.count, timeline.warnings) == (start, 2, [])


@pytest.mark.parametrize("order", [1, -1])
def test_an_rv_archive_gives_its_observation_and_marks_its_forecasts(tmp_path, order):
    with tarfile.open(one("hdf5_rv/*")) as packed:
        members = [(entry.name, packed.extractfile(entry).read()) for entry in packed]
    path = write(tmp_path / "rv.tar.gz", gz(tar(members[::order])))
    mm, timeline = summed(path)
    assert (mm.sum(), timeline.count) == (pytest.approx(2437.48, abs=0.01), 1)
    assert "also holds forecasts" in timeline.warnings[0]
    with closing(Player(open_input([path]))) as player:
        header, overview = player.opening()
        assert (header.kind.forecast, len(overview.status), list(player.warnings)) == (False, 1, timeline.warnings)
    assert not read_composite(path).forecast
    mm, timeline = summed(path, start="2025-09-23 09:40")
    assert (mm.sum(), timeline.kind.forecast) == (pytest.approx(2410.95, abs=0.01), True)


WITHOUT_DRIVERS = """
import sys, numpy
from osgeo import gdal, gdal_array
for driver in sys.argv[2].split():
    gdal.GetDriverByName(driver).Deregister()
from radklim_plugin import RadklimError, read_composite
try:
    print(round(numpy.nansum(read_composite(sys.argv[1]).values, dtype=float), 1))
except RadklimError as error:
    print(error)
"""


@pytest.mark.parametrize(("lacking", "expected"), [("HDF5", "303883.9"), ("HDF5 netCDF", "gdal-hdf5")])
def test_hdf5_without_its_driver(lacking, expected):
    command = [sys.executable, "-c", WITHOUT_DRIVERS, one("hdf5_rw/*"), lacking]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert expected in done.stdout, done.stderr


def test_products_that_are_no_rain_and_unknown_ones(tmp_path):
    with pytest.raises(RadklimError, match="FX holds reflectivity"):
        summed(one("made/FX*"))
    with pytest.raises(RadklimError, match="single radar site"):
        summed(write(tmp_path / "dx", b"DX021655109080608BY54213VS 2CO0CD2CS0EP0.30.30.40.50.50.40.40.4MS  0\x03"))
    mm, timeline = summed(write(tmp_path / "qq", b"QQ" + composite(T0, grid(5))[2:]))
    assert (mm[0, 0], timeline.warnings) == (
        0.05,
        ["The product QQ is unknown. Its values are taken for millimetres of rain."],
    )


def test_july_2005():
    mm, timeline = summed(one("radolan_2005"))
    assert (mm.sum(), timeline.count, timeline.absent, timeline.warnings) == (pytest.approx(945_747.7), 4, 0, [])
    with closing(Player(open_input([one("radolan_2005")]))) as player:
        header, overview = player.opening()
        assert (overview.status.tolist(), player.warnings) == ([Status.OK] * 4, {})
    assert set(radar_sites.states(header.sites, header.start).values()) == {"contributed"}


def test_early_rw_as_loose_files(tmp_path):
    with tarfile.open(one("radolan_2005/*")) as packed:
        for entry in packed:
            write(tmp_path / entry.name, packed.extractfile(entry).read())
    assert summed(tmp_path, start="2005-07-01 00:00", end="2005-07-01 03:45")[1].absent == 0
    with closing(Player(open_input([tmp_path]))) as player:
        header, _ = player.opening()
        assert [player.step_at(header.start + 60 * hour).status for hour in range(4)] == [Status.OK] * 4


def test_foreign_files_among_the_data(tmp_path):
    members = steps([1, 2, 4])
    folder_of(tmp_path, steps([8], 3))
    write(tmp_path / f"{steps([8], 3)[0][0]}.gz.properties", b"compressed_size=1")
    write(tmp_path / "a.tar.gz", gz(tar([members[0], ("film.mp4", bytes(65 * 2**20 + 1)), *members[1:]])))
    counts, timeline = total(tmp_path)
    assert (counts, timeline.warnings) == (15, [])


def test_other_editions_of_kostra(tmp_path):
    assert list(Kostra(str(one("made/kostra_with_ascii_zip"))).load([60], SILENT)) == [60]
    write(tmp_path / "GIS_KOSTRA-DWD-2020_D00060.zip", zipped([("a.shp", b"")]))
    for folder, cause in ((tmp_path, "folder “tab”"), (one("kostra_2010R"), "KOSTRA-DWD-2010R, which is superseded")):
        with pytest.raises(RadklimError, match=cause):
            Kostra(str(folder))
