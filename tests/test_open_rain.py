"""The public way to ask from Python. These tests need neither QGIS nor GDAL."""

import os
import subprocess
import sys
from datetime import datetime, timedelta

import numpy as np
import pytest

from radklim_plugin import RadklimError, open_rain, read_composite
from support import ROOT, at, folder_of, one, real, steps, wradlib_read

WETTEST = 10.37526, 47.80366
SERIES = [2.97, 2.02, 2.39, 6.69, 3.45, 3.98, 1.07, 0.68, 0.73, 0.49, 0.96, 0.35]


def test_the_published_values_of_the_real_hour():
    rain = open_rain(one("radklim_yw"))
    hour, series = rain.sum(), rain.series(WETTEST)
    assert np.nansum(hour.values, dtype=float) == pytest.approx(227_083.6, abs=0.06)
    assert np.count_nonzero(hour.coverage == 1) == 609_368
    assert (hour.start.isoformat(), hour.end - hour.start) == ("2017-08-16T00:55:00+00:00", timedelta(hours=1))
    assert hour.geotransform == pytest.approx((-443.462167, 1, 0, -3658.644724, 0, -1))
    maxima = {minutes: found.values[927, 473] for minutes, found in rain.maximum([60, 15]).items()}
    assert maxima == pytest.approx({15: 14.12, 60: 25.78})
    assert series.values.tolist() == SERIES
    assert (str(series.starts[0]), str(series.ends[-1])) == ("2017-08-16T00:55", "2017-08-16T01:55")
    assert read_composite(one("radklim_yw/*")).header["VR"] == "2017.002"


@pytest.mark.parametrize("start", ["14.07.2021 02:05", datetime(2021, 7, 14, 2, 5), at(5)])
def test_a_period_in_berlin_time_with_a_gap(tmp_path, start):
    rain = open_rain(str(folder_of(tmp_path, steps([1, 2, None, 8]))), start, timezone="Europe/Berlin")
    with pytest.warns(UserWarning, match="02:05–02:20 MESZ. Steps: 3, of which absent: 1") as warned:
        np.testing.assert_array_equal(rain.series(WETTEST).values, [0.02, np.nan, 0.08])
    assert warned[0].filename == __file__


def polygon(*corners):
    return {"type": "Polygon", "coordinates": [corners]}


@pytest.mark.parametrize(
    ("ask", "cause"),
    [
        (lambda path: open_rain(path / "gone"), "does not exist"),
        (lambda path: open_rain(None), "at least one"),
        (lambda path: open_rain([]), "at least one"),
        (lambda path: open_rain(path, start=5), "no date"),
        (lambda path: open_rain(path, timezone="Mars"), "must be one of"),
        (lambda path: open_rain(path).sum("most"), "0 to 100"),
        (lambda path: open_rain(path).maximum([7]), "no multiple"),
        (lambda path: open_rain(path).maximum(None), "no list of durations"),
        (lambda path: open_rain(path).series((52.52, 13.4)), "longitude, then latitude"),
        (lambda path: open_rain(path).series("Berlin"), "A place is"),
        (lambda path: open_rain(path).series({"type": "LineString", "coordinates": [(9, 50), (9, 51)]}), "A place is"),
        (lambda path: open_rain(path).series(polygon((10, 50), (11, 51), (11, 50), (10, 51))), "invalid"),
        (lambda path: open_rain(path).series((0, 40)), "area of the input"),
    ],
)
def test_bad_input_raises_our_error(tmp_path, ask, cause):
    with pytest.raises(RadklimError, match=cause):
        ask(folder_of(tmp_path, steps([1])))


WITH_NUMPY_ALONE = """
import sys

class OnlyNumpy:
    def find_spec(name, path=None, target=None):
        if name.split(".")[0] not in (*sys.stdlib_module_names, "numpy", "radklim_plugin", "tzdata") and name[0] != "_":
            raise ModuleNotFoundError(name)

sys.meta_path.insert(0, OnlyNumpy)
import radklim_plugin

site, store, archive, hdf5 = sys.argv[1:]
assert radklim_plugin.__file__.startswith(site)
square = {"type": "Polygon", "coordinates": [[(10, 51), (10.001, 51), (10, 51.001), (10, 51)]]}
for path in (store, archive):
    rain = radklim_plugin.open_rain(path, "2021-07-14 02:00", timezone="Europe/Berlin")
    print(rain.series(square).values.tolist(), round(float(rain.sum(0).values[2, 2]), 2))
try:
    radklim_plugin.open_rain(hdf5).sum()
except radklim_plugin.RadklimError as error:
    print(error.cause)
"""


def test_the_wheel_needs_numpy_alone(tmp_path, installed_wheel):
    released = ROOT / "tests" / "released" / "1"
    paths = installed_wheel, released / "store.zarr", released / "steps.tar.bz2", one("hdf5/*")
    environment = {**os.environ, "PYTHONPATH": str(installed_wheel)}
    command = [sys.executable, "-c", WITH_NUMPY_ALONE, *paths]
    done = subprocess.run(command, env=environment, cwd=tmp_path, capture_output=True, text=True)
    expected = [*["[0.1, nan, 10.0] 10.1"] * 2, "Reading this needs GDAL's Python bindings."]
    assert done.stdout.splitlines() == expected, done.stderr


def test_arrays_of_a_composite_outlive_it_and_later_reads():
    first, *others = real("radklim_yw/*")
    row, expected = read_composite(first).values[784], wradlib_read(first)[0][784]
    for path in others:
        read_composite(path)
    np.testing.assert_allclose(row, expected, rtol=1e-6)
