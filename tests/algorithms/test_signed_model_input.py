"""Gaps, series of events and the copy of a model, proved by SWMM's engine."""

import csv
import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from swmm.toolkit import solver

from qgis_support import Refused, bands, point, process
from support import BERLIN, at, cell_of, folder_of, one, steps, store_of

pytestmark = pytest.mark.usefixtures("plugin")


def simulated(path):
    path = Path(path)
    solver.swmm_run(str(path), str(path.with_suffix(".rpt")), str(path.with_suffix(".out")))
    return path.with_suffix(".rpt").read_text("latin-1")


def depth(report, name):
    return float(re.search(rf"{name} +([\d.]+)", report.partition("Subcatchment Runoff Summary")[2])[1])


def case(tmp_path, name, edit=lambda text: text):
    folder = shutil.copytree(one(f"made/swmm/{name}"), tmp_path / "Netz ä", copy_function=shutil.copyfile)
    folder.chmod(0o755)
    (folder / "m.inp").write_text(edit((folder / "m.inp").read_text()))
    (tmp_path / "out").mkdir()
    places = {"FEATURES": folder / "places.geojson", "ID_FIELD": "name"}
    return {"INPUT": one("radklim_yw"), "SWMM_MODEL": folder / "m.inp", "OUTPUT": tmp_path / "out/rain.dat", **places}


def rain(tmp_path, counts):
    return {"INPUT": folder_of(tmp_path / "in", steps(counts)), "POINT": point(BERLIN)}


def depths_in(path):
    return [float(line.split()[-1]) for line in Path(path).read_text().splitlines() if not line.startswith(";")]


@pytest.mark.parametrize("name", ["hydrographs", "relative_files", "saved_runoff", "second_storm"])
def test_each_copy_runs_elsewhere_on_the_radars_rain(tmp_path, name):
    result = process("export", **case(tmp_path, name))
    report = simulated(result["OUTPUT_MODEL"])
    assert depth(report, "Nord") == pytest.approx(25.78, abs=0.006)
    changed = r";Radar_Nord VOLUME" if name == "second_storm" else "Nord Radar_Nord"
    assert re.search(rf"Line \d+: .* → {changed}", (tmp_path / "out/rain.dat.txt").read_text("utf-8-sig"))
    if name == "hydrographs":  # a fifth of the mean rain on 10 ha, in 10^6 litres
        expected = 0.2 * (25.78 + depth(report, "Sued")) / 2 * 0.1
        assert float(re.search(r"RDII Produced \.+ +[\d.]+ +([\d.]+)", report)[1]) == pytest.approx(expected, abs=0.003)


def test_a_subcatchment_that_keeps_its_gauge_keeps_its_file_and_its_station(tmp_path):
    def edit(text):
        text = text.replace("Sued Radar_Sued J1", "Rest Radar_Nord J1").replace("\nSued ", "\nRest ")
        return text.replace("[OPTIONS]", "[OPTIONS]\nIGNORE_RAINFALL YES")

    given = case(tmp_path, "second_storm", edit)
    old = (given["SWMM_MODEL"].parent / "storm1.dat").read_text().splitlines()
    report = simulated(process("export", **given)["OUTPUT_MODEL"])
    assert depth(report, "Nord") == pytest.approx(25.78, abs=0.006)
    assert depth(report, "Rest") == pytest.approx(
        sum(float(line.split()[-1]) for line in old if "Nord" in line), abs=0.01
    )


def test_a_place_without_data_is_dry_only_on_the_users_word(tmp_path):
    given = case(tmp_path, "place_without_data")
    with pytest.raises(Refused, match="Sued"):
        process("export", **given)
    copy = process("export", GAPS="dry", **given)["OUTPUT_MODEL"]
    assert depth(simulated(copy), "Sued") == 0 and "taken as dry" in Path(copy).read_text()


def test_the_period_is_set_on_request(tmp_path):
    given = case(tmp_path, "hydrographs", lambda text: text.replace("08/16/2017", "AUG-16-2016"))
    assert "misses the rain" in process("export", **given)["log"]
    copy = process("export", SET_PERIOD=True, **given)["OUTPUT_MODEL"]
    assert depth(simulated(copy), "Nord") == pytest.approx(25.78, abs=0.006)


def test_a_gap_that_matters_is_refused_with_its_time_and_nothing_is_written(tmp_path):
    with pytest.raises(Refused, match=r"00:05–00:15 UTC.* 5.0 mm.*interpolate"):
        process("export", OUTPUT=tmp_path / "a.dat", **rain(tmp_path, [100, None, None, 400]))
    assert not list(tmp_path.glob("a.*"))


def test_the_storm_with_a_gap_at_its_peak_floods_again_once_that_is_interpolated(tmp_path):
    given = {"INPUT": one("made/storms/gap_at_peak*"), "SWMM_MODEL": one("made/storms/sewer.inp"), "ID_FIELD": "name"}
    given.update(FEATURES=one("made/storms/subcatchments*"), OUTPUT=tmp_path / "a.dat", SET_PERIOD=True)
    with pytest.raises(Refused, match="20:45–21:00 UTC"):
        process("export", **given)
    for method, mm, floods in ("dry", 33, False), ("interpolate", 51, True):
        report = simulated(process("export", GAPS=method, **given)["OUTPUT_MODEL"])
        assert depth(report, "S1") == pytest.approx(mm, abs=1)
        assert (float(re.search(r"Flooding Loss \.+ +[\d.]+ +([\d.]+)", report)[1]) > 0) == floods


def test_a_harmless_gap_passes_is_listed_and_costs_a_longer_step_no_rain(tmp_path):
    given = rain(tmp_path, [100, 0, None, None, None, 0])
    assert depths_in(process("export", STEP=30, OUTPUT=tmp_path / "a.dat", **given)["OUTPUT"]) == [1]
    process("export", OUTPUT=tmp_path / "a.dat", **given)
    assert "00:10–00:25 UTC: missing" in (tmp_path / "a.dat.txt").read_text("utf-8-sig")


def test_each_way_of_filling_is_recorded(tmp_path):
    given = rain(tmp_path, [100, None, None, 400])
    rows = ["id,start,end,mm,longitude,latitude"]
    for name, east, depths in ("near", 13.41, [9, 7, "", 9]), ("far", 13.9, [9, 9, 8, 9]):
        rows += [
            f"{name},{at(5 * n):%FT%H:%MZ},{at(5 * n + 5):%FT%H:%MZ},{mm},{east},52.5" for n, mm in enumerate(depths)
        ]
    (tmp_path / "gauges.csv").write_text("\n".join(rows))
    for method, expected, source in (
        ("dry", [1, 0, 0, 4], "taken as dry"),
        ("interpolate", [1, 2, 3, 4], "interpolated"),
        ("gauge", [1, 7, 8, 4], "gauge far"),
    ):
        asked = {"GAPS": method, "FILL_GAUGES": tmp_path / "gauges.csv", **given}
        log = process("export", OUTPUT=tmp_path / "a.dat", **asked)["log"]
        assert depths_in(tmp_path / "a.dat") == expected and source in (tmp_path / "a.dat").read_text()
        assert f"Filled steps: 2, with {sum(expected) - 5}" in log
        process("export", OUTPUT=tmp_path / "a.csv", **asked)
        filled = [row["filled"] for row in csv.DictReader((tmp_path / "a.csv").read_text().splitlines())]
        assert filled[::3] == ["", ""] and filled[2] == source


def test_independent_readers_take_files_with_comments(tmp_path):
    import zrxp
    from talsimpy import Timeseries

    for suffix in "uvf", "zrx":
        process(
            "export", GAPS="interpolate", OUTPUT=tmp_path / f"a.{suffix}", **rain(tmp_path / suffix, [100, None, 300])
        )
        assert "interpolated" in (tmp_path / f"a.{suffix}").read_text()
    assert list(Timeseries.read_file(tmp_path / "a.uvf").nodes.values()) == [1, 2, 3]
    assert zrxp.read(tmp_path / "a.zrx")[0].data["value"].astype(float).tolist() == [1, 2, 3]


def test_more_than_half_an_hour_is_not_interpolated(tmp_path):
    with pytest.raises(Refused, match="longer than 30 minutes"):
        process("export", GAPS="interpolate", OUTPUT=tmp_path / "a.dat", **rain(tmp_path, [100, *[None] * 7, 100]))


def test_the_grid_of_steps_is_filled_on_request(tmp_path):
    given = {"INPUT": folder_of(tmp_path / "in", steps([100, None, None, 400, *[None] * 7, 0])), "INTERVAL": "step"}
    given["EXTENT"] = "13.39,13.41,52.51,52.53 [EPSG:4326]"
    for method, expected in ("auto", [np.nan] * 3), ("dry", [0, 0, 0]), ("interpolate", [2, 3, np.nan]):
        result = process("aggregate", GAPS=method, OUTPUT=tmp_path / f"{method}.tif", **given)
        np.testing.assert_array_equal(np.array(bands(result["OUTPUT"]))[[1, 2, 7], 0, 0], expected)
    assert "filled cells: 2" in result["log"]


def test_md_keeps_to_its_steps_and_line_lengths(tmp_path):
    given = rain(tmp_path, [100] * 12)
    with pytest.raises(Refused, match="no step of 45 min"):
        process("export", STEP=45, OUTPUT=tmp_path / "a.reg", **given)
    process("export", STEP=720, MIN_COVERAGE=0, OUTPUT=tmp_path / "a.reg", **given)
    assert (tmp_path / "a.reg").read_text().splitlines()[5][20:] == "12000    0"


@pytest.mark.parametrize("suffix", ["gpkg", "csv"])
def test_only_the_chosen_events_are_written_and_routed(tmp_path, suffix):
    given = case(tmp_path, "hydrographs")
    counts = {12: 1500, 60: 200, 110: 2000}
    given["INPUT"] = folder_of(tmp_path / "in", steps([counts.get(n, 0) for n in range(120)]))
    asked = {name: given[name] for name in ("INPUT", "FEATURES", "ID_FIELD")}
    events = process("events", DRY_TIME=60, OUTPUT=tmp_path / f"events.{suffix}", **asked)["OUTPUT"]
    copy = process("export", EVENTS=events, DRY_TIME=60, **given)["OUTPUT_MODEL"]
    lines = [line for line in given["OUTPUT"].read_text().splitlines() if line.startswith("Nord")]
    assert len(lines) == 25 + 22 and "Nord 2021 07 14 09 10 20" in lines
    assert depth(simulated(copy), "Nord") == 35
    assert "[EVENTS]\n07/14/2021 00:00 07/14/2021 02:05\n07/14/2021 08:10 07/14/2021 10:00" in Path(copy).read_text()


def echo_among_storms(tmp_path):
    """Twelve storms of 50 mm, two hours apart, and after them 40 mm in one cell alone."""
    storms = np.zeros((13 * 24, 5, 5), "<u2")
    storms[3:-24:24] = 2500
    storms[4:-24:24] = 2500
    storms[-12, 2, 2] = 4000
    store = store_of(tmp_path / "in", storms, product="YW", corner=[index - 2 for index in cell_of(*BERLIN)])
    return {"INPUT": store, "POINT": point(BERLIN)}


def mm_in(path):
    return sum(float(line.split()[-1]) for line in path.read_text().splitlines() if not line.startswith(";"))


def test_a_lone_echo_is_a_gap_that_matters_in_a_models_rain(tmp_path):
    given = echo_among_storms(tmp_path)
    with pytest.raises(Refused, match=r"lone echo of 40\.0 mm.*GAPS"):
        process("export", OUTPUT=tmp_path / "a.dat", **given)
    for method in "dry", "interpolate":
        process("export", OUTPUT=tmp_path / "a.dat", GAPS=method, **given)
        assert mm_in(tmp_path / "a.dat") == 600 and "lone echo of 40.0 mm" in (tmp_path / "a.dat").read_text()
    process("export", OUTPUT=tmp_path / "a.zrx", **given)
    assert (tmp_path / "a.zrx").read_text("latin-1").count(" -777") == 1


def test_a_lone_echo_gets_into_a_model_by_way_of_a_table(tmp_path):
    process("export", OUTPUT=tmp_path / "a.csv", **echo_among_storms(tmp_path))
    process("export", GAUGES=tmp_path / "a.csv", OUTPUT=tmp_path / "a.dat")
    assert mm_in(tmp_path / "a.dat") == 640
