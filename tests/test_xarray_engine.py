import os
import re
import subprocess
import sys
from datetime import datetime

import numpy as np
import pytest
import xarray

from radklim_plugin import RadklimError, read_composite
from radklim_plugin.core.analysis.sums import Sum
from radklim_plugin.core.reading import sources
from radklim_plugin.xarray_engine import RadklimBackend
from support import ROOT, at, folder_of, grid, gz, member, minute, one, real, run, steps, tar, write


def test_values_coordinates_and_flags():
    paths = real("radklim_yw/*")
    dataset, expected = xarray.open_dataset(paths[0].parent, engine=RadklimBackend), read_composite(paths[3])
    np.testing.assert_array_equal(dataset.precipitation[3], expected.values)
    np.testing.assert_array_equal(dataset.flags[3, 700:900:3, ::-2], expected.flags[700:900:3, ::-2])
    assert dataset.precipitation[::5, 927, 473].values.tolist() == pytest.approx([2.97, 3.98, 0.96])
    assert (float(dataset.lon[927, 473]), float(dataset.lat[927, 473])) == pytest.approx((10.37526, 47.80366), abs=1e-5)
    assert str(dataset.time_bounds.values[0, 0])[:16] == "2017-08-16T00:55"
    with pytest.raises(RadklimError, match="mixes"):
        xarray.open_dataset(one("radolan_other"), engine=RadklimBackend)


def test_lazy_with_a_chunk_for_each_archive(tmp_path, monkeypatch):
    days = [(f"YW2017.002_202107{14 + day}.tar.gz", gz(tar(steps([day + 1] * 2, 288 * day + 5)))) for day in range(4)]
    path = write(tmp_path / "YW2017.002_202107.tar", tar(days))
    read, original = [], sources.FileSource.read
    monkeypatch.setattr(
        sources.FileSource, "read", lambda source, request: read.append(source.name) or original(source, request)
    )
    dataset = xarray.open_dataset(path, engine=RadklimBackend, chunks={})
    assert len(read) == 2
    read.clear()
    cell = (
        xarray.open_dataset(path, engine=RadklimBackend)
        .precipitation[:, :2, :2]
        .chunk(time=dataset.precipitation.chunks[0])
    )
    read.clear()
    assert (float(cell[:, 0, 0].sum()), int(cell[:, 0, 0].size)) == (pytest.approx(0.2), 3 * 288 + 2)
    assert len(read) == len(set(read)) == 4


CLUSTER = """
import sys
sys.modules["qgis"] = sys.modules["osgeo"] = None
import numpy, xarray, radklim_plugin
from distributed import Client, LocalCluster

if __name__ == "__main__":
    assert radklim_plugin.__file__.startswith(sys.argv[1])
    cluster = LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)
    with cluster, Client(cluster):
        rain = xarray.open_dataset(sys.argv[2], engine="radklim", chunks={}).precipitation
        assert rain.data.npartitions == 2
        numpy.save("sum.npy", rain.sum("time").values)
"""


def test_the_installed_wheel_sums_on_a_dask_cluster_without_qgis_or_gdal(tmp_path, installed_wheel):
    script = write(tmp_path / "cluster.py", CLUSTER.encode())
    environment = {**os.environ, "PYTHONPATH": str(installed_wheel)}
    subprocess.run(
        [sys.executable, script, installed_wheel, one("radolan_rw")], check=True, cwd=tmp_path, env=environment
    )
    reducer, timeline = run(one("radolan_rw"), Sum)
    np.testing.assert_allclose(np.load(tmp_path / "sum.npy"), reducer.totals(timeline).counts[::-1] / 10, atol=1e-4)


def test_the_move_of_early_rw_from_minute_45_to_50_is_found(tmp_path):
    for month in range(3, 10):
        step = member(datetime(2005, month, 9, 0, 45 if month < 7 else 50), grid(10, 900), "RW", None)
        write(tmp_path / f"RW-2005{month:02d}.tar.gz", gz(tar([step])))
    assert float(xarray.open_dataset(tmp_path, engine=RadklimBackend).precipitation[:, 5, 5].sum()) == 7


def test_the_habits_of_xarray(tmp_path):
    def opened(**options):
        return xarray.open_dataset(folder_of(tmp_path, steps([1, 2, 4])), engine=RadklimBackend, **options)

    assert set(opened().data_vars) == {"precipitation", "flags"}
    assert opened(decode_times=False).time.values[0] == minute(at(5))
    assert opened(decode_times=False).time.units.startswith("minutes since 1970")
    assert {"lon", "crs", "time_bounds"} <= set(opened(decode_coords=False).data_vars)
    assert opened(decode_coords="all").precipitation.encoding["grid_mapping"] == "crs"
    assert opened(decode_cf=False).time.dtype.kind == "i"
    assert opened(mask_and_scale=False).precipitation[2, 0, 0] == np.float32(0.04)
    assert "flags" not in opened(drop_variables="flags")
    for start in (at(5), at(5).replace(tzinfo=None), np.datetime64("2021-07-14T00:05", "ns"), "14.07.2021 00:05"):
        assert opened(start=start, end=None).sizes["time"] == 2
    assert opened().precipitation.standard_name == "lwe_thickness_of_precipitation_amount"
    assert opened().precipitation.cell_methods == "time: sum"


def test_the_yearly_example_of_the_manual_keeps_the_last_step_in_its_year(tmp_path):
    stamps = {datetime(2020, 12, 31, 23, 50): 1, datetime(2020, 12, 31, 23, 55): 2, datetime(2021, 1, 1): 4}
    folder_of(tmp_path, [member(stamp, grid(100 * mm)) for stamp, mm in stamps.items()])
    (line,) = re.findall(r"yearly = (.*)", (ROOT / "docs" / "python.md").read_text(encoding="utf-8"))
    yearly = eval(line, {"rain": xarray.open_dataset(tmp_path, engine=RadklimBackend, chunks={}).precipitation})
    assert dict(zip(yearly.time.dt.year.values.tolist(), yearly[:, 0, 0].values.tolist())) == {2020: 3, 2021: 4}
