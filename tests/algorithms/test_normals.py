"""Districts by interval and against their normal, on synthetic years whose sums are known."""

import numpy as np
import pytest
from qgis.core import QgsVectorLayer

from qgis_support import Refused, features, process
from radklim_plugin.core.model.grids import Window, grid_of
from support import BERLIN, MISSING, cell_of, store_of

pytestmark = pytest.mark.usefixtures("plugin")
HOURS = np.arange("2001-01-01T00:50", "2005-01-01", 60, "datetime64[m]")
YEAR, MONTH = HOURS.astype("datetime64[Y]").astype(int) + 1970, HOURS.astype("datetime64[M]").astype(int) % 12 + 1


@pytest.fixture(scope="module")
def given(tmp_path_factory):
    """Each noon has as many mm as the year is after 2000. February 2002 is missing, and one noon is clutter."""
    words = np.where(np.arange(len(HOURS)) % 24 == 12, 10 * (YEAR - 2000), 0)
    words[(YEAR == 2002) & (MONTH == 2)] = MISSING
    words[np.flatnonzero((YEAR == 2004) & (MONTH == 1))[12]] |= 0x8000
    x, y = (angle.item() for angle in grid_of(1100, 900).centres(Window(*cell_of(*BERLIN), 1, 1)))
    area = f"POLYGON(({x} {y}, {x + 0.001} {y}, {x} {y + 0.001}, {x} {y}))"
    return {"INPUT": store_of(tmp_path_factory.mktemp("years") / "a", words[:, None, None]), "area": area}


def rows(given, **asked):
    return process("zonal", INPUT=given["INPUT"], **features("EPSG:4326", ("a", given["area"])), **asked)["rows"]


def test_each_month_has_its_normal_of_the_years_with_enough_data(given):
    january, february = rows(given, START="2004-01-01", END="2004-02-29", INTERVAL="month", REFERENCE="2001 – 2003")
    names = "mean_mm", "normal_mm", "normal_years", "percent", "clutter_share"
    assert [january[name] for name in names] == pytest.approx([124, 62, 3, 200, 1 / 31])
    assert [february[name] for name in names] == pytest.approx([116, 56, 2, 100 * 116 / 56, 0])
    assert (january["reference"], february["reference"]) == ("2001-2003", "2001, 2003")
    assert january["end"] == february["start"] and "2004" in str(february["end"])


def test_a_part_of_a_year_and_a_leap_day(given):
    (part,) = rows(given, START="2004-03-01", END="2004-03-10", REFERENCE="2001-2003")
    assert (part["mean_mm"], part["normal_mm"]) == pytest.approx((40, 20))
    days = rows(given, START="2004-02-28", END="2004-03-01", INTERVAL="day", REFERENCE="2003")
    assert [day["normal_years"] for day in days] == [1, 0, 1] and days[0]["normal_mm"] == pytest.approx(3)


def test_hydrological_years_run_from_november(given):
    first, _, third, fourth, last = rows(given, INTERVAL="hydrological_year")
    assert [third["mean_mm"], fourth["mean_mm"]] == pytest.approx([61 * 2 + 304 * 3, 61 * 3 + 305 * 4])
    assert first["coverage"] < 0.9 and last["coverage"] < 0.2


def test_a_reference_that_cannot_be_had_is_refused(given):
    for reference, asked, cause in (
        ("1991-2000", {"INTERVAL": "month"}, "no data in the years"),
        ("2001-2003", {}, "at most a year"),
        ("normal", {}, "names no years"),
    ):
        with pytest.raises(Refused, match=cause):
            rows(given, REFERENCE=reference, **asked)


def test_a_shapefile_takes_the_rows(given, tmp_path):
    area = features("EPSG:4326", ("a", given["area"]))
    process("zonal", INPUT=given["INPUT"], START="2004-01-01", OUTPUT=tmp_path / "a.shp", **area)
    (row,) = QgsVectorLayer(str(tmp_path / "a.shp")).getFeatures()
    assert row["mean_mm"] == pytest.approx(366 * 4) and row["end"] == "2004-12-31T23:50:00Z"
