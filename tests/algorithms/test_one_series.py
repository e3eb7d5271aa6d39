"""Any period as one series: the download's choice, the number of reads, and a store through its life."""

import random
import shutil
from collections import Counter

import numpy as np
import pytest

from dwd_server import RECENT, RW, serving
from qgis_support import Refused, point, process
from radklim_plugin import open_rain
from radklim_plugin.core.formats.filenames import hint_of
from radklim_plugin.core.formats.opendata import Catalogue, Listed
from radklim_plugin.core.model.times import Period, minutes
from radklim_plugin.core.reading.sources import FileSource
from support import BERLIN, ROOT, at, folder_of, grid, gz, member, tar, write

pytestmark = pytest.mark.usefixtures("plugin")
TOWN = "13.3,13.5,52.4,52.6 [EPSG:4326]"


def radklim(hour, tenths):
    return member(at(50 + 60 * hour), grid(tenths), "RW")


def radolan(hour, tenths, version=3):
    name, data = member(at(50 + 60 * hour), grid(tenths, 900), "RW", "", version=version)
    return name + "-wgs84" * (version == 5), data


def rows(path, **more):
    found = process("series", INPUT=path, POINT=point(BERLIN), **more)["rows"]
    return {row["end"]: (row["mm"], row["run"]) for row in found if row["mm"] is not None}


def store(path, *members):
    source = folder_of(path.parent / f"in{len(list(path.parent.iterdir()))}", members)
    return process("store", INPUT=source, RUN="best", EXTENT=TOWN, OUTPUT=path)


@pytest.mark.parametrize("name", ["sum", "series"])
@pytest.mark.parametrize(("last_version", "most"), [(3, 1), (5, 2)])
def test_uniform_input_is_read_once_and_a_mix_twice(tmp_path, monkeypatch, name, last_version, most):
    reads, read = Counter(), FileSource.read
    monkeypatch.setattr(FileSource, "read", lambda self, request: reads.update([self.name]) or read(self, request))
    folder = folder_of(tmp_path, [*(radolan(hour, 1) for hour in range(6)), radolan(6, 1, last_version)])
    process(name, INPUT=folder, POINT=point(BERLIN))
    assert len(reads) == 7 and max(reads.values()) == most


@pytest.mark.parametrize(("has_hdf5_archive", "folders"), [(True, 1), (False, 2)])
def test_the_download_takes_one_lattice_if_one_covers_the_period(has_hdf5_archive, folders):
    archives = ["YW-261228.tar.gz", *(["YW-hdf5-261228.tar.gz"] if has_hdf5_archive else [])]
    latest = [f"raa01-yw_10000-26122900{minute:02d}-dwd---bin.hdf5" for minute in range(0, 35, 5)]

    def listing(url):
        names = archives if url.endswith("recent/") else latest if url.endswith("/yw/") else []
        return dict.fromkeys(names, Listed(1, ""))

    period = Period(minutes(2026, 12, 28, 22), minutes(2026, 12, 29, 2))
    order = Catalogue("http://127.0.0.1/", listing).order("YW", "operational", period)
    assert len(order.folders) == folders and order.published_until == minutes(2026, 12, 29, 0, 30)


def served(*members):
    return {f"{RECENT}{name}.gz": gz(data) for name, data in members}


def test_hours_that_dwd_has_not_published_yet_are_no_gap(tmp_path):
    period = {"START": "2021-07-13 23:50", "END": "2021-07-14 12:00"}
    with serving(served(radolan(0, 10), radolan(1, 20))) as server:
        given = {"PRODUCT": "RW", "BASE_URL": server.url, **period}
        process("download", OUTPUT=tmp_path / "files", **given)
        process("store", DOWNLOAD=True, EXTENT=TOWN, OUTPUT=tmp_path / "store", **given)
    for name in ("files", "store"):
        result = process("sum", INPUT=tmp_path / name, **period)
        assert (result["COVERED_END"], result["STEPS_ABSENT"]) == (
            "2021-07-14T01:50:00Z",
            0,
        ) and "ends there" in result["log"]
    folder_of(tmp_path / "files", [radolan(3, 1)])
    assert process("sum", INPUT=tmp_path / "files", **period)["STEPS_ABSENT"] == 9


def test_an_update_fetches_only_what_was_damaged_or_has_been_corrected(tmp_path, monkeypatch):
    files = served(*(radolan(hour, 10) for hour in range(4)))
    broken = sorted(files)[1]
    with serving({**files, broken: files[broken][:200]}) as server:

        def update():
            server.requests.clear()
            given = {"PRODUCT": "RW", "START": "2021-07-14", "BASE_URL": server.url, "EXTENT": TOWN}
            process("store", DOWNLOAD=True, OUTPUT=tmp_path / "town", **given)
            return [path for path, _ in server.requests if not path.endswith("/")]

        assert len(update()) == 4 and update() == [broken]
        server.files[broken] = files[broken]
        assert update() == [broken] and update() == []
        server.changed = "02-Jul-2026"
        assert len(update()) == 4 and update() == []


def test_at_most_three_months_are_on_disk(tmp_path, monkeypatch):
    months = {
        f"{RW}2021/RW2017.002_2021{month:02d}.tar.gz": gz(tar([radklim(24 * 30 * (month - 7), month)]))
        for month in range(2, 10)
    }
    counts, read = [], FileSource.read
    monkeypatch.setattr(
        FileSource, "read", lambda *given: counts.append(len(list(tmp_path.rglob("RW2*")))) or read(*given)
    )
    with serving(months) as server:
        given = {"PRODUCT": "RW", "START": "2021-02-01", "END": "2021-09-30", "BASE_URL": server.url}
        log = process("store", DOWNLOAD=True, EXTENT=TOWN, OUTPUT=tmp_path / "town", **given)["log"]
    assert (
        max(counts) <= 3
        and "Time left" in log
        and np.nansum(open_rain(tmp_path / "town").series(BERLIN).values) == pytest.approx(4.4)
    )


def test_an_edition_that_has_not_been_synced_is_not_forgotten(tmp_path):
    store(town := tmp_path / "town", radolan(0, 98), radolan(1, 98))
    store(town, radklim(0, 74))
    (town / "editions").rename(tmp_path / "late")
    store(town, radolan(2, 1))
    with pytest.raises(Refused, match="lost or damaged"):
        rows(town)
    (tmp_path / "late").rename(town / "editions")
    assert [mm for mm, _ in rows(town).values()] == [7.4, 9.8, 0.1]


def test_a_later_day_of_radklim_hides_no_radolan_before_it(tmp_path):
    store(town := tmp_path / "town", radolan(-5, 5), radklim(0, 10), radolan(1, 20), radolan(30, 30), radolan(72, 99))
    store(town, radklim(72, 40))
    runs = "operational", "2017.002", "operational", "operational", "2017.002"
    assert list(rows(town).values()) == list(zip([0.5, 1, 2, 3, 4], runs))


@pytest.mark.parametrize("seed", range(5))
def test_in_any_order_a_store_answers_as_its_archives_do(tmp_path, seed):
    chance, files = random.Random(seed), []
    makers = radklim, radolan, lambda *step: radolan(*step, 5)
    for number, (make, hour) in enumerate(
        chance.sample([(make, hour) for make in makers for hour in (0, 1, 2, 40, 41)], 9)
    ):
        name, data = make(hour, number + 1)
        twins = [(name, data), *([(name + "-again", make(hour, 99)[1])] if chance.random() < 0.3 else [])]
        files.append(folder_of(tmp_path / "in" / str(number), twins))
    for folder in files:
        process("store", INPUT=folder, RUN="best", EXTENT=TOWN, OUTPUT=tmp_path / "town")
    assert rows(tmp_path / "town") == rows(tmp_path / "in", RUN="best")


def test_empty_time_costs_no_files_and_lost_ones_are_noticed(tmp_path):
    import xarray

    source = folder_of(tmp_path / "in", [radklim(0, 10), radklim(720, 20)])
    process("store", INPUT=source, OUTPUT=tmp_path / "all")
    assert sum(path.is_file() for path in (tmp_path / "all").rglob("*")) < 300
    cell = xarray.open_zarr(tmp_path / "all").precipitation[[0, 300, 720], 500, 500]
    np.testing.assert_allclose(cell, [1, np.nan, 2])
    (tmp_path / "all" / "status" / "45").unlink()
    assert "are lost" in process("series", INPUT=tmp_path / "all", POINT=point(BERLIN))["log"]


def test_a_supplement_does_not_stretch_a_store(tmp_path):
    source = folder_of(tmp_path / "in", [radklim(0, 10), radklim(2, 30)])
    write(source / "RW2017.002_Supplement.tar.gz", gz(tar([radklim(-9000, 5), radklim(1, 20)])))
    process("store", INPUT=source, EXTENT=TOWN, OUTPUT=tmp_path / "town")
    assert open_rain(tmp_path / "town").series(BERLIN).values.tolist() == [1, 2, 3]


def test_the_withdrawn_netcdf_files_are_refused_and_years_are_hints(tmp_path):
    with pytest.raises(Refused, match="withdrawn"):
        process("sum", INPUT=write(tmp_path / "YW2017.002_2021_netcdf.tar.gz", gz(tar([("readme", b"x")]))))
    assert hint_of("RW2017.002_2006_netcdf.tar.gz").ends == Period(minutes(2006, 1, 1), minutes(2007, 1, 1))


@pytest.mark.parametrize("version", ["2", "store-3"])
def test_a_released_store_opens_and_takes_a_later_hour(tmp_path, version):
    import xarray

    path = shutil.copytree(ROOT / "tests/released" / version / "editions.zarr", tmp_path / "a.zarr")
    process("store", INPUT=folder_of(tmp_path / "in", [radolan(20_000, 80)]), OUTPUT=path)
    with pytest.warns(UserWarning, match="no homogeneous series"):
        values = open_rain(path).series((10, 51)).values
    assert values[~np.isnan(values)].tolist() == [1, 2, 4, 8] and "radklim" in xarray.open_zarr(path).warning
