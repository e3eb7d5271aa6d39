import bz2
import gzip
import tarfile
from datetime import datetime, timedelta, timezone

import numpy as np
import pytest

from radklim_plugin import RadklimError, read_composite
from radklim_plugin.core.formats.header import explain, parse_header
from radklim_plugin.core.sample import storm
from support import T0, composite, grid, gz, one, real, wradlib_read, write


def utc(*parts):
    return datetime(*parts, tzinfo=timezone.utc)


@pytest.mark.parametrize(
    ("pattern", "missing", "clutter", "secondary", "total", "largest", "cell", "centre"),
    [
        ("radklim_yw/*0055*", 380_632, 4028, 0, 18_430.79, 6.8, (784, 671), (12.93804, 48.95980)),
        ("radklim_rw/*", 554_836, 1037, 0, 69_637.4, 6.2, (581, 731), (13.88620, 50.65232)),
        ("radolan_other/*rw_1*", 179_061, 0, 23_032, 422_251.4, 38.6, (569, 488), (9.53718, 49.98385)),
        ("radolan_other/*ew_*", 615_884, 0, 71_278, 503_246.1, 38.6, (819, 638), (9.53718, 49.98385)),
        ("radolan_other/*sf_1*", 163_034, 0, 39_201, 3_800_573.7, 78.1, (88, 674), (12.24826, 54.10554)),
        ("radolan_other/*rw_sample*", 142_268, 0, 38_881, 11_533.6, 10.9, (868, 577), (10.66909, 47.45820)),
        ("hdf5/*", 619_904, 0, 0, 2927.88, 6.308, (568, 472), None),
    ],
)
def test_real_files_have_their_published_values(pattern, missing, clutter, secondary, total, largest, cell, centre):
    found = read_composite(one(pattern))
    assert np.isnan(found.values).sum() == np.count_nonzero(found.flags & 2) == missing
    assert (np.count_nonzero(found.flags & 8), np.count_nonzero(found.flags & 1)) == (clutter, secondary)
    assert np.nansum(found.values, dtype=float) == pytest.approx(total, abs=0.03)
    assert found.values[cell] == np.nanmax(found.values) == np.float32(largest)
    if centre:
        assert [angle[cell] for angle in found.cell_centres()] == pytest.approx(centre, abs=6e-6)


@pytest.mark.parametrize("folder", ["radklim_yw", "radklim_rw", "radolan_rw", "radolan_other"])
def test_every_cell_agrees_with_wradlib(folder):
    for path in real(f"{folder}/*"):
        expected, attributes = wradlib_read(path)
        found = read_composite(path)
        if found.unit == "dBZ":
            expected = np.where(expected == 249, np.nan, expected / 2 - 32.5)
        np.testing.assert_allclose(found.values, expected, atol=1e-4, err_msg=path.name)
        assert found.product == attributes["producttype"]
        assert len(found.sites) == len(attributes["radarlocations"])


@pytest.mark.parametrize(
    ("pattern", "start", "minutes", "run", "forecast"),
    [
        ("radklim_yw/*0055*", utc(2017, 8, 16, 0, 55), 5, "2017.002", False),
        ("radklim_rw/*", utc(2017, 12, 31, 7, 50), 60, "2017.002", False),
        ("radolan_other/*w1*", utc(2014, 8, 4, 5, 50), 7 * 1440, "operational", False),
        ("radolan_other/RQ*", utc(2022, 10, 18, 7, 0), 60, "operational", True),
        ("hdf5/*", utc(2026, 7, 3, 6, 50), 60, "operational", False),
    ],
)
def test_true_start_and_end(pattern, start, minutes, run, forecast):
    found = read_composite(one(pattern))
    assert (found.start, found.end, found.run, found.forecast) == (
        start,
        start + timedelta(minutes=minutes),
        run,
        forecast,
    )


@pytest.mark.parametrize(
    ("pattern", "west", "north"),
    [("radolan_other/RQ*", -523.696835, -3772.088862), ("hdf5/*", -543.696835, -3622.088862)],
)
def test_operational_version_5_lies_on_wgs84(pattern, west, north):
    found = read_composite(one(pattern))
    assert found.geotransform == pytest.approx((west, 1, 0, north, 0, -1), abs=1e-6)
    assert "6378137" in found.crs_wkt


def test_version_5_of_radklim_stays_on_the_sphere(tmp_path):
    assert "6370040" in read_composite(write(tmp_path / "a", composite(T0, version=5))).crs_wkt


def test_ascii_grid_is_in_mm_and_in_place(tmp_path):
    with tarfile.open(one("ascii/*")) as archive:
        data = archive.extractfile("RW_20221018-0050.asc").read()
    found = read_composite(write(tmp_path / "rw_20221018-0050.ASC", data.replace(b"\n", b"\r\n")))
    assert np.isnan(found.values).sum() == 127_735
    assert np.nansum(found.values, dtype=float) == pytest.approx(162_738.7, abs=0.03)
    np.testing.assert_allclose(np.nan_to_num(found.values * 10, nan=-1), np.loadtxt(data.splitlines()[6:]), atol=1e-4)
    assert (found.end, found.geotransform[0]) == (utc(2022, 10, 18, 0, 50), pytest.approx(-523.462167))
    for name, cause in (("rain.asc", "only in its name"), ("RW_2017.002_20221018_0050.asc", "fits no grid")):
        with pytest.raises(RadklimError, match=cause):
            read_composite(write(tmp_path / name, data))


def test_all_four_flags(tmp_path):
    words = grid()
    words[0, :7] = [2500, 0x2005, 0x1007, 0x4009, 0x800B, 0x89BA, 2490]
    path = write(tmp_path / "Größe ä.txt", bz2.compress(composite(T0, words)))
    found = read_composite(path)
    np.testing.assert_allclose(found.values[-1, :7], [25, np.nan, 0.07, -0.09, 0.11, np.nan, 24.9], rtol=1e-6)
    assert found.flags[-1, :7].tolist() == [0, 2, 1, 4, 8, 10, 0]
    assert np.isnan(read_composite(path, clutter_missing=True).values[-1, 4])


def test_unknown_tokens_and_token_letters_in_text(tmp_path):
    data = composite(T0, sites="deasb,GP 1x1,VR1999.001", extra="XY 12AB", run="")
    header = parse_header(data[:4096])
    assert (header.kind.grid.columns, header.kind.run, header.sites[0]) == (900, "operational", "asb")
    assert ("XY?", "12AB") in explain(header)


def test_ten_wide_length_and_days():
    text = b"RV180700100001022BY   2640195VS 5SW P300001HPR E-02INT   5GP1200x1100VV 015MF 00000008MS  2<>\x03"
    header = parse_header(text)
    assert (header.tokens["BY"], header.tokens["SW"], header.end - header.stamp, header.sites) == (
        "2640195",
        "P300001H",
        15,
        (),
    )
    assert parse_header(text.replace(b"INT   5", b"INT  31U1")).kind.minutes == 31 * 1440


GOOD = composite(T0)
BAD = {
    "is empty": b"",
    "header is cut off": GOOD[:60],
    "data is cut off": GOOD[:-2],
    "3 bytes longer": GOOD + b"abc",
    "compressed data is cut off": gz(GOOD)[:3000],
    "checksum is wrong": gz(GOOD)[:-8] + bytes(8),
    "compressed data is broken": gz(GOOD)[:10] + b"\xff" * 99,
    "1100 x 901 cells is unknown": GOOD.replace(b"x 900", b"x 901"),
    "2021-07-32 00:00 is impossible": b"YW32" + GOOD[4:],
    "its grid needs": GOOD.replace(b"BY198", b"BY197"),
    "lacks INT": GOOD.replace(b"INT", b"XYZ"),
    "web page": b"\n<!DOCTYPE html><title>404</title>",
    "no radar composite": b"Dear reader",
    "more than 64 MB": gzip.compress(bytes(2**24), 1) * 300,
    "limit for one file": gz(GOOD) + gzip.compress(bytes(2**24), 1) * 300,
}


@pytest.mark.parametrize("cause", BAD)
def test_bad_files_name_file_and_cause(tmp_path, cause):
    with pytest.raises(RadklimError, match=f"schlecht.bin: .*{cause}"):
        read_composite(write(tmp_path / "schlecht.bin", BAD[cause]))


@pytest.mark.parametrize(("pattern", "cause"), [("refused/*pg*", "run-length"), ("refused/*w3*", "6527 bytes longer")])
def test_real_refused_files(pattern, cause):
    with pytest.raises(RadklimError, match=cause):
        read_composite(one(pattern))


def test_wradlib_reads_our_synthetic_storm(tmp_path):
    name, data = "synthetic.gz", storm.composite(storm.storm_words(range(10, 11))[0], storm.PEAK - 5)
    expected, attributes = wradlib_read(write(tmp_path / name, data))
    found = read_composite(tmp_path / name)
    np.testing.assert_allclose(found.values, expected, atol=1e-5)
    assert attributes["radolanversion"] == "synthetic"
    assert 3 < np.nanmax(found.values) < 15
    assert set(np.unique(found.flags)) == {0, 1, 2, 8}
