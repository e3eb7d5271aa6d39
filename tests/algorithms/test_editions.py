"""Several editions and runs as one series. RADKLIM's ASCII and netCDF files are made here, by their descriptions."""

import csv
import io
import random
import shutil

import numpy as np
import pytest
from osgeo import gdal
from qgis.core import Qgis, QgsPointXY, QgsProject

from dwd_server import RECENT, RW, serving
from qgis_support import Refused, features, pages_of, point, process, value_at
from radklim_plugin import open_rain
from radklim_plugin.core.analysis.inventory import Inventory
from radklim_plugin.core.base.errors import RadklimError
from radklim_plugin.core.base.progress import SILENT
from radklim_plugin.core.model.grids import grid_of, project
from radklim_plugin.core.model.places import Place
from radklim_plugin.core.model.times import UTC, moment
from radklim_plugin.core.questions.opening import read_frame
from radklim_plugin.core.reading.selection import Selection
from radklim_plugin.core.store.manifest import read_schema
from radklim_plugin.layers import groups, playback
from radklim_plugin.layers.probe import Probe
from radklim_plugin.layers.recipes import recipe_of
from radklim_plugin.xarray_engine import RadklimBackend
from support import (
    BERLIN,
    MISSING,
    ROOT,
    at,
    cell_of,
    folder_of,
    grid,
    gz,
    member,
    mutations,
    one,
    run,
    synthetic_kostra,
    tar,
    write,
)

pytestmark = pytest.mark.usefixtures("plugin")
PLACE = point(BERLIN)


def spot(mm):
    """Millimetres with the south row first: rain in Berlin's cell alone, and a missing first row."""
    values = np.zeros((1100, 900), np.float32)
    values[cell_of(*BERLIN)], values[0] = mm, np.nan
    return values


def ascii_grid(values, form="%.1f"):
    text = io.BytesIO()
    text.write(b"ncols 900\nnrows 1100\nxllcorner -443462\nyllcorner -4758645\ncellsize 1000\nNODATA_value -9999.0\n")
    np.savetxt(text, np.nan_to_num(values[::-1], nan=-9999), form)
    return text.getvalue()


def netcdf(path, depths, first, units="kg m-2", metres=1000):
    import xarray

    axes = {
        "time": np.datetime64(f"2021-07-14T{first}") + np.arange(len(depths)) * np.timedelta64(5, "m"),
        "y": (-4758.144724 + np.arange(1100)) * metres,
        "x": (-442.962167 + np.arange(900)) * metres,
    }
    rain = xarray.Dataset({"RR": (("time", "y", "x"), np.array([spot(mm) for mm in depths]), {"units": units})}, axes)
    rain.to_netcdf(path, encoding={"RR": {"_FillValue": 999.0, "zlib": True}})
    return path


def depths(**given):
    return [row["mm"] for row in process("series", POINT=PLACE, **given)["rows"]]


def test_binary_counts_before_netcdf_and_ascii(tmp_path):
    folder = folder_of(tmp_path / "in", [member(at(0), grid(123)), member(at(15), grid(MISSING))])
    made = netcdf(tmp_path / "YW_2017.002_20210714.nc", [9, 2.34], "00:00")
    write(folder / "YW2017.002_2021_netcdf_supplement.tar.gz", gz(tar([(f"2021/{made.name}", made.read_bytes())])))
    day = tar(
        (f"YW_2017.002_20210714_00{minute:02d}.asc", ascii_grid(spot(mm))) for minute, mm in ((5, 2.3), (15, 0.5))
    )
    write(folder / "YW2017.002_202107_asc.tar", tar([("YW_2017.002_20210714_asc.tar.gz", gz(day))]))
    assert depths(INPUT=folder) == [1.23, 2.34, None, 0.5]
    result = process("maximum", INPUT=folder, DURATIONS="10", MIN_COVERAGE=0)
    assert value_at(result["OUTPUT"], *BERLIN)[0] == pytest.approx(3.57) and "Conflict" not in result["log"]
    assert open_rain(folder).series(BERLIN).values[1] == pytest.approx(2.34)


def test_what_contradicts_the_description_is_refused(tmp_path):
    assert depths(INPUT=netcdf(tmp_path / "YW_2017.002_20210714.nc", [1.5], "00:00", metres=1)) == [1.5]
    for path, cause in (
        (netcdf(tmp_path / "YW_2017.002_20210715.nc", [1], "00:00", units="mm/h"), "not millimetres"),
        (netcdf(tmp_path / "RW_2017.002_202107.nc", [1], "00:00"), "times are not those"),
        (write(tmp_path / "YW_2017.002_20210716.nc", b"CDF\1" + bytes(99)), "20210716.nc"),
    ):
        with pytest.raises(Refused, match=cause):
            depths(INPUT=path)
    tenths = write(tmp_path / "RW_2017.002_20210714_0050.asc", ascii_grid(spot(15), "%d"))
    with pytest.raises(Refused, match="not millimetres"):
        process("convert", INPUT=tenths)


def operational(minutes, tenths, version=3):
    """An hour on the 900 x 900 grid; with version 5 it lies on WGS 84."""
    return member(at(minutes), grid(tenths, 900), "RW", "", version=version)


@pytest.fixture
def seam(tmp_path):
    """RADKLIM lacks its second hour. RADOLAN has all five."""
    radklim = [member(at(50 + 60 * hour), grid(10 + hour), "RW") for hour in (0, 2)]
    return folder_of(tmp_path / "in", [*radklim, *(operational(50 + 60 * hour, 200 + hour) for hour in range(5))])


def test_best_takes_radolan_only_after_radklims_last_step(seam, tmp_path):
    with pytest.raises(Refused, match="“best” joins"):
        depths(INPUT=seam)
    result = process("series", INPUT=seam, RUN="best", POINT=PLACE)
    runs = ["2017.002"] * 3 + ["operational"] * 2
    assert [(row["mm"], row["run"]) for row in result["rows"]] == list(zip([1, None, 1.2, 20.3, 20.4], runs))
    assert "RADOLAN from 2021-07-14 02:50 UTC" in result["log"] and "no homogeneous series" in result["log"]
    assert depths(INPUT=seam, RUN="best", END="2021-07-14 02:00") == [1, None]
    process("export", INPUT=seam, RUN="best", POINT=PLACE, OUTPUT=tmp_path / "a.csv")
    assert [row["run"] for row in csv.DictReader((tmp_path / "a.csv").read_text().splitlines())] == runs


def test_maps_and_reports_run_across_the_seam(seam, tmp_path):
    given = {"INPUT": seam, "RUN": "best", "START": "2021-07-14 01:50", "END": "2021-07-14 03:50"}
    assert value_at(process("maximum", DURATIONS="120", **given)["OUTPUT"], *BERLIN) == pytest.approx([21.5, 1])
    assert value_at(process("sum", MIN_COVERAGE=0, **given)["OUTPUT"], 10, 55.3) == pytest.approx([1.2, 0.5])
    report = process("report", POINT=PLACE, KOSTRA=synthetic_kostra(), OUTPUT=tmp_path / "a.pdf", **given)["OUTPUT"]
    assert "RADOLAN ab 14.07.2021 02:50 UTC" in pages_of(report)[0]


def test_a_cell_keeps_its_place_on_the_joint_grid(tmp_path):
    words, (row, column) = grid(0, 900), cell_of(*BERLIN)
    words[row - 100, column + 80] = 77  # that grid begins 100 km further north and 80 km further west
    folder = folder_of(tmp_path, [member(at(50), grid(0), "RW"), member(at(110), words, "RW", "")])
    assert depths(INPUT=folder, RUN="best") == [0, 7.7]


def test_series_run_across_both_lattices_and_maps_take_the_nearest_cell(tmp_path):
    hours = [member(at(50), grid(10), "RW"), operational(110, 20), operational(170, 40, version=5)]
    given = {"INPUT": folder_of(tmp_path, hours), "RUN": "best"}
    area = features("EPSG:4326", ("a", "POLYGON((13.3 52.4, 13.5 52.4, 13.5 52.6, 13.3 52.4))"))
    (row,) = process("assess", KOSTRA=synthetic_kostra(), DURATIONS="180", **area, **given)["rows"]
    assert (row["mm"], row["coverage"], row["run"]) == (7, 1, "2017.002+operational")
    result = process("sum", **given)
    assert value_at(result["OUTPUT"], *BERLIN) == [7, 1] and "From 2021-07-14 01:50 UTC to" in result["log"]
    assert gdal.Open(result["OUTPUT"]).GetMetadataItem("nearest_cell_from") == "2021-07-14T01:50:00Z"
    report = process(
        "report", POINT=PLACE, KOSTRA=synthetic_kostra(), OUTPUT=tmp_path / "a.pdf", LANGUAGE="en", **given
    )
    assert "nearest cell" in pages_of(report["OUTPUT"])[0]


def test_the_nearest_cell_is_the_one_that_gdal_finds(tmp_path):
    name, data = member(at(110), (np.arange(810_000) % 2001).astype("<u2").reshape(900, 900), "RW", "", version=5)
    alone = process("sum", INPUT=write(tmp_path / "alone" / name, data))["OUTPUT"]
    joined = process("sum", INPUT=folder_of(tmp_path / "in", [operational(50, 0), (name, data)]))["OUTPUT"]
    longitudes, latitudes = grid_of(900, 900).centres(grid_of(900, 900).whole)
    for cell in ((100, 100), (450, 300), (800, 820), (333, 777)):
        place = longitudes[cell], latitudes[cell]
        assert value_at(joined, *place) == value_at(alone, *place)


def test_a_real_hdf5_step_and_a_binary_one_of_another_precision(tmp_path):
    real = one("hdf5_ry/*")
    values = open_rain(real).sum()
    name, data = member(values.end, grid(25, 900), run="", version=5)
    folder = folder_of(tmp_path, [(name.replace("yw", "ry"), b"RY" + data[2:])])
    total = open_rain([real, folder]).sum()
    assert total.values.shape == values.values.shape
    both = total.coverage == 1
    assert both.sum() > 500_000 and np.allclose(total.values[both], values.values[both] + 0.25, atol=1e-5)


TOWN = "13.3,13.5,52.4,52.6 [EPSG:4326]"


@pytest.fixture
def decades(tmp_path):
    """An hour of RADKLIM, then RADOLAN on the sphere, then on WGS 84. RADOLAN also has RADKLIM's hour."""
    hours = [member(at(50), grid(10), "RW"), operational(50, 99), operational(110, 20), operational(170, 40, version=5)]
    return folder_of(tmp_path / "in", hours)


def test_a_store_holds_every_edition_and_radklim_replaces_radolan(decades, tmp_path):
    store = tmp_path / "town"
    with pytest.raises(Refused, match="“best” joins"):
        process("store", INPUT=decades, EXTENT=TOWN, OUTPUT=store)
    process("store", INPUT=decades, RUN="best", EXTENT=TOWN, OUTPUT=store)

    def rows():
        return [(row["mm"], row["run"]) for row in process("series", INPUT=store, POINT=PLACE)["rows"]]

    assert rows() == [(1, "2017.002"), (2, "operational"), (4, "operational")]
    total = open_rain(store, end="2021-07-14 02:00").sum()
    assert total.values.size < 1000 and np.all(total.values == 3)
    write(decades / (later := member(at(110), grid(11), "RW"))[0], later[1])
    process("store", INPUT=decades, RUN="best", EXTENT=TOWN, OUTPUT=store)
    assert rows() == [(1, "2017.002"), (1.1, "2017.002"), (4, "operational")]
    shutil.rmtree(next(store.glob("editions/*wgs84*")))
    with pytest.raises(Refused, match="store that input again"):
        rows()
    process("store", INPUT=decades, RUN="best", OUTPUT=store)
    assert rows()[-1] == (4, "operational")


def test_a_store_of_version_1_takes_another_edition(tmp_path):
    store = shutil.copytree(next((ROOT / "tests/released/1").glob("*.zarr")), tmp_path / "old.zarr")
    before, kind = open_rain(store).sum(min_coverage=0), read_schema(str(store)).kind
    end = read_schema(str(store)).span(0).end + 2 * kind.minutes
    later = member(moment(end).replace(tzinfo=None), grid(0, 900), kind.product, "")
    process("store", INPUT=folder_of(tmp_path / "in", [later]), RUN="best", OUTPUT=store)
    after = open_rain(store, end=before.end).sum(min_coverage=0)
    assert np.array_equal(after.values, before.values, equal_nan=True) and open_rain(store).sum().end > before.end


def test_one_repeated_command_keeps_a_store_up_to_date(tmp_path):
    def month(name, *hours):
        return {f"{RW}2021/{name}": gz(tar(hours))}

    files = month("RW2017.002_202106.tar.gz", member(at(-13 * 1440 - 10), grid(10), "RW"))
    for name, data in (operational(50, 20), operational(110, 40, version=5)):
        files[f"{RECENT}{name}.gz"] = gz(data)
    with serving(files) as server:
        given = {"DOWNLOAD": True, "PRODUCT": "RW", "RUN": "best", "START": "2021-06-01", "BASE_URL": server.url}

        def update():
            server.requests.clear()
            process("store", EXTENT=TOWN, OUTPUT=tmp_path / "town", **given)
            fetched = [path for path, _ in server.requests if not path.endswith("/")]
            return len(fetched), [mm for mm in depths(INPUT=tmp_path / "town", END="2021-07-15") if mm]

        assert update() == (3, [1, 2, 4])
        assert update() == (0, [1, 2, 4])
        server.files.update(
            month("RW2017.002_202107.tar.gz", member(at(50), grid(21), "RW"), member(at(110), grid(41), "RW"))
        )
        assert update() == (1, [1, 2.1, 4.1])


def test_the_layer_through_time_and_its_plot_cross_every_seam(decades):
    draft = groups.prepare_series([str(decades)], Selection(run="best"), groups.Options(), SILENT)
    nodes = groups.add_group(draft, QgsProject.instance()).findLayers()
    layer = next(node.layer() for node in nodes if recipe_of(node.layer()).view == "values")
    recipe, spot_on_map = recipe_of(layer), QgsPointXY(*project(*BERLIN))
    shown, source = [], playback.of(recipe)
    for start in range(recipe.span[0], recipe.span[1], 60):
        playback.canvas_frame = start, start
        value = layer.dataProvider().identify(spot_on_map, Qgis.RasterIdentifyFormat.Value).results()[1]
        shown.append((value, source.caption(source.step(), None, UTC).splitlines()[-1].split()[0]))
    playback.canvas_frame = None
    assert shown == [(1, "RADKLIM"), (2, "RADOLAN"), (4, "RADOLAN")] and "RADOLAN from" in draft.name
    probe = Probe(recipe, Place.at(*BERLIN))
    probe.read(SILENT)
    assert probe.data.values().tolist() == [1, 2, 4]
    QgsProject.instance().clear()


@pytest.mark.parametrize("version", [3, 5])
def test_a_step_of_another_grid_is_drawn_where_it_fell(tmp_path, version):
    name, data = member(at(50), (np.arange(810_000) % 4001).astype("<u2").reshape(900, 900), "RW", "", version=version)
    frame, x, y = read_frame(str(write(tmp_path / name, data))), *project(*BERLIN)
    (word,) = frame.words_at(grid_of(1100, 900), np.array([x]), np.array([y]))[0]
    assert word / 10 == pytest.approx(open_rain(tmp_path / name).series(BERLIN).values[0])


def test_xarray_joins_all_grids(decades):
    import xarray

    with pytest.warns(UserWarning, match="nearest cell"):
        whole = xarray.open_dataset(decades, engine=RadklimBackend, run="best").precipitation
    assert (whole[:, 500, 500].values.tolist(), float(whole[2, 500, 500])) == ([1, 2, 4], 4)
    rain = xarray.open_dataset(decades, engine=RadklimBackend, run="best", end="2021-07-14 02:00")
    row, column = cell_of(*BERLIN)
    cell = rain.precipitation[:, 1099 - row, column]
    assert (cell.values.tolist(), float(cell[1]), rain.operational_from[:16]) == ([1, 2], 2, "2021-07-14T00:50")


def test_convert_takes_the_step_that_counts(decades):
    result = process("convert", INPUT=decades, RUN="best", START="2021-07-13 23:50", END="2021-07-14 00:50")
    assert value_at(result["OUTPUT"], *BERLIN)[0] == 1


def test_fuzzed_editions_raise_only_our_errors(tmp_path, pytestconfig):
    chance, outcomes = random.Random(pytestconfig.getoption("--fuzz-seed")), set()
    seeds = {
        "YW_2017.002_20210714.nc": netcdf(tmp_path / "seed.nc", [1, 2], "00:00").read_bytes(),
        "YW_2017.002_20210714_0005.asc": ascii_grid(spot(2.3)),
    }
    for _ in range(pytestconfig.getoption("--fuzz-rounds") // 8):
        name = chance.choice(list(seeds))
        try:
            run(write(tmp_path / name, mutations(seeds[name], chance)), Inventory)
            outcomes.add("read")
        except RadklimError as error:
            outcomes.add(error.template)
    assert len(outcomes) > 2


def test_a_damaged_last_file_of_radklim_is_a_gap_and_other_products_do_not_move_the_seam(seam):
    name, data = member(at(170), grid(12), "RW")
    write(next(seam.glob(name + "*")), data[:20])
    write(seam / (later := member(at(9000)))[0], later[1])
    assert depths(INPUT=seam, RUN="best", PRODUCT="RW") == [1, None, None, 20.3, 20.4]


def test_a_coarser_edition_keeps_its_large_values_and_its_ceiling_is_named(tmp_path):
    name, fine = member(at(170), grid(5), "RW")
    hours = [
        member(at(50), grid(600), "RW"),
        member(at(110), grid(249 | 0x8000), "RW"),
        member(at(230), grid(4095), "RW"),
    ]
    given = {"INPUT": folder_of(tmp_path / "in", [*hours, (name, fine.replace(b"E-01", b"E-02", 1))]), "POINT": PLACE}
    result = process("series", **given)
    assert [row["mm"] for row in result["rows"]] == [60, 24.9, 0.05, 409.5]
    assert [row["at_ceiling"] for row in process("annualmaxima", DURATIONS="60", **given)["rows"]] == [True]
    given.update(KOSTRA=synthetic_kostra(), END="2021-07-14 03:00", DURATIONS="60", LANGUAGE="en")
    assert "60.0 mm in 1 h" in pages_of(process("report", OUTPUT=tmp_path / "a.pdf", **given)["OUTPUT"])[0]


def test_a_place_that_only_one_lattice_has(decades):
    result = process("series", INPUT=decades, RUN="best", POINT=point((10, 55.3)))
    assert result["rows"][0]["mm"] == 1 and "does not reach there" in result["log"]


def test_a_store_loses_no_edition_to_a_read_error_or_to_a_stray_chain(decades, tmp_path):
    store, given = tmp_path / "among/town", {"RUN": "best", "EXTENT": TOWN}
    process("store", INPUT=decades, END="2021-07-14 01:00", OUTPUT=store, **given)
    stray = folder_of(tmp_path / "stray", [operational(120, 77)])
    assert "left out: 1" in process("store", INPUT=stray, OUTPUT=store, **given)["log"]
    process("store", INPUT=decades, OUTPUT=store, **given)
    chunk = next(store.glob("editions/*wgs84*/status/0"))
    chunk.rename(tmp_path / "kept")
    chunk.mkdir()
    with pytest.raises(Refused, match="status"):
        process("store", INPUT=decades, OUTPUT=store, **given)
    chunk.rmdir()
    (tmp_path / "kept").rename(chunk)
    rows = process("series", INPUT=store.parent, POINT=PLACE)["rows"]
    assert [(row["mm"], row["run"][:4]) for row in rows] == [(1, "2017"), (2, "oper"), (4, "oper")]


def test_in_a_store_binary_counts_before_netcdf_in_any_order(tmp_path):
    binary, other = (
        folder_of(tmp_path / "in", [member(at(0), grid(100))]),
        netcdf(tmp_path / "YW_2017.002_20210714.nc", [7, 2], "00:00"),
    )
    for number, order in enumerate(([binary, other], [other, binary], [[binary, other], other])):
        for source in order:
            process("store", INPUT=source, EXTENT=TOWN, OUTPUT=tmp_path / str(number))
        assert depths(INPUT=tmp_path / str(number)) == [1, 2]


def test_xarray_takes_the_lattice_whose_steps_count(tmp_path):
    import xarray

    name, data = operational(50, 40, version=5)
    folder = folder_of(tmp_path, [operational(50, 20), ("other-" + name, data)])
    rain = xarray.open_dataset(folder, engine=RadklimBackend).precipitation
    np.testing.assert_array_equal(rain[0], open_rain(folder).sum().values)


def test_the_released_store_with_editions_opens():
    with pytest.warns(UserWarning, match="no homogeneous series"):
        assert open_rain(ROOT / "tests/released/2/editions.zarr").series((10, 51)).values.tolist() == [1, 2, 4]
