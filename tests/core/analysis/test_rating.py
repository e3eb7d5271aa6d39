import math

import numpy as np
import pytest

from radklim_plugin.core.analysis.events import Search, annual_maxima_of, find_events
from radklim_plugin.core.analysis.rating import Verdict, warning_level
from radklim_plugin.core.base.errors import RadklimError
from radklim_plugin.core.formats.kostra import read_table
from radklim_plugin.core.model.frames import Kind
from radklim_plugin.core.model.grids import grid_of
from radklim_plugin.core.model.places import Place
from radklim_plugin.core.model.series import Series
from radklim_plugin.core.model.timeline import Axis
from radklim_plugin.core.model.times import UTC, minutes
from support import one, write, zipped

PLACE = Place.at(13.4, 52.52)
BERLIN = [14.8, 19.0, 21.6, 25.0, 29.9, 35.0, 38.3, 42.7, 48.9]


@pytest.fixture
def berlin():
    return read_table(one("kostra/*D00060*")).mean(np.array([105190]), np.ones(1))[0]


SAVED_AGAIN = {
    "zipped": lambda text: zipped([("t.csv", text)]),
    "Excel": lambda text: (
        b"\xef\xbb\xbf"
        + text.replace("\n083", "\n83").replace("\n000000", "\n0").replace(",0;", ";").replace("\n", "\r\n").encode()
    ),
    "English": lambda text: text.replace(",", ".").replace(";", ",").encode(),
    "quoted": lambda text: "\n".join(
        ",".join(f'"{cell}"' for cell in line.split(";")) for line in text.split()
    ).encode(),
    "Unicode text": lambda text: ("sep=\t\n" + text.replace(";", "\t")).encode("utf-16"),
}


@pytest.mark.parametrize("how", SAVED_AGAIN)
def test_tables_saved_again_give_the_same_values(tmp_path, how):
    table = read_table(write(tmp_path / "t", SAVED_AGAIN[how](one("kostra/*D00060*").read_text())))
    assert table.cells.tolist() == [83144, 105190, 160126, 203167]
    assert table.at(np.array([105190])).depths.tolist() == [BERLIN]
    assert np.isnan(table.at(np.array([0, -1, 299299])).depths).all()


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("14,8", "14. Aug", "Line 4, column HN_001A"),
        ("14,8", "44422", "impossible"),
        (";", ",", "columns instead"),
        ("HN_002A", "x", "lacks"),
    ],
)
def test_spoiled_tables_name_the_cause(tmp_path, old, new, cause):
    with pytest.raises(RadklimError, match=f"t.csv: .*{cause}"):
        read_table(write(tmp_path / "t.csv", one("kostra/*D00060*").read_text().replace(old, new).encode()))


def test_sri_at_and_on_both_sides_of_every_limit(berlin):
    limits = [14.8, 21.6, 29.9, 35.0, 38.3, 42.7, 48.9, 58.68, 68.46, 78.24, 107.58, 136.92]
    for sri, limit in enumerate(limits, 1):
        counts = round(limit * 100)
        assert [Verdict.of((counts + step) / 100, berlin).sri for step in (-1, 0, 1)] == [sri - 1, sri, sri]


def test_return_period(berlin):
    assert [Verdict.of(mm, berlin).years for mm in BERLIN] == [1, 2, 3, 5, 10, 20, 30, 50, 100]
    assert [Verdict.of(mm, berlin).bound for mm in (14.79, 14.8, 48.9, 48.91)] == ["<", "", "", ">"]
    verdict = Verdict.of(32.45, berlin)
    assert verdict.years == pytest.approx(math.sqrt(200))
    logs, spread = np.log([1, 2, 3, 5, 10, 20, 30, 50, 100]), np.array([16, 18, 20, 21, 22, 23, 24, 24, 25]) / 100
    assert verdict.low == pytest.approx(math.exp(np.interp(32.45, BERLIN * (1 + spread), logs)))
    assert verdict.high == pytest.approx(math.exp(np.interp(32.45, BERLIN * (1 - spread), logs)))


@pytest.mark.parametrize(
    ("hours", "limits"),
    [
        (1, (15, 25, 40)),
        (6, (20, 35, 60)),
        (12, (25, 40, 70)),
        (24, (30, 50, 80)),
        (48, (40, 60, 90)),
        (72, (60, 90, 120)),
    ],
)
def test_warning_levels(hours, limits):
    depths = [limit + step for limit in limits for step in (-0.01, 0, 0.01)]
    assert warning_level(hours * 60, depths).tolist() == [0, 2, 2, 2, 2, 3, 3, 3, 4]


def record(mm, first):
    """Hourly depths; NaN is a gap."""
    mm, axis = np.array(mm, float), Axis(60, 50)
    kind, nothing = Kind("RW", "2017.002", grid_of(1100, 900), 60, 1), np.zeros(len(mm), bool)
    return Series(
        "a", kind, axis, axis.after(first), np.nan_to_num(mm) * 10, np.isfinite(mm) * 1.0, nothing, nothing, nothing
    )


def test_only_known_dry_time_separates_events(berlin):
    nan = np.nan
    series = record([0, 0, 1, 0, 2, 0, 0, 30, nan, nan, nan, 0, 5, 0, 0, 16, 0, 0], 0)
    events = find_events(PLACE, series, Search(dry_minutes=120), {60: berlin})
    assert [
        (e.mm, (e.end - e.start) // 60, e.peak_mm, e.lower_bound, e.warning_level, e.verdict.sri) for e in events
    ] == [
        (35, 6, 30, True, 3, 3),
        (16, 1, 16, False, 2, 1),
        (3, 3, 2, False, 0, 0),
    ]
    assert events[0].coverage == 0.5
    for search, count in (
        (Search(120, min_depth=16), 2),
        (Search(120, min_warning_level=3), 1),
        (Search(120, min_years=1), 2),
    ):
        assert len(find_events(PLACE, series, search, {60: berlin})) == count


def test_annual_maxima_belong_to_the_year_in_which_they_end():
    rows = list(annual_maxima_of(PLACE, record([1, 9, 4, 0], minutes(2020, 12, 31, 22)), [60, 120], UTC))
    assert [(row.year, row.minutes, row.mm) for row in rows] == [
        (2020, 60, 9),
        (2020, 120, 10),
        (2021, 60, 4),
        (2021, 120, 13),
    ]
    assert [row.coverage for row in rows[1:3]] == [2 / 8784, 2 / 8760]


def test_the_kostra_grid_agrees_with_proj_and_with_known_cells():
    from osgeo import osr

    from radklim_plugin.core.formats.kostra_grid import index_of, position

    angles, source, target = (
        np.random.default_rng(1).uniform((2, 44), (22, 57), (500, 2)),
        *map(osr.SpatialReference, ["", ""]),
    )
    source.ImportFromEPSG(4258)
    target.ImportFromEPSG(3035)
    north, east, _ = np.array(osr.CoordinateTransformation(source, target).TransformPoints(angles[:, ::-1].copy())).T
    np.testing.assert_allclose(position(*angles.T), [(east - 36e5) / 5000, (38e5 - north) / 5000], atol=1e-6, rtol=0)
    columns, rows = position(np.array([13.40, 9.99, 11.575]), np.array([52.52, 53.55, 48.137]))
    assert index_of(rows, columns).tolist() == [105190, 83144, 203167]


def test_a_dry_corner_of_a_catchment_does_not_separate_events():
    series = record([5, 0, 0, 0, 5], 0)
    assert len(find_events(PLACE, series, Search(dry_minutes=120), {})) == 2
    series.coverage = np.array([1, 0.01, 0.01, 0.01, 0.5])
    assert len(find_events(PLACE, series, Search(dry_minutes=120), {})) == 1
