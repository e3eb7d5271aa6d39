"""Districts by interval and against their normal, on synthetic years whose sums are known."""

from datetime import datetime

import numpy as np
import pytest
from qgis.core import (
    QgsCoordinateTransformContext,
    QgsProcessingOutputLayerDefinition,
    QgsProperty,
    QgsRemappingSinkDefinition,
    QgsVectorFileWriter,
    QgsVectorLayer,
)

from qgis_support import Refused, features, process
from radklim_plugin.algorithms.values import as_text
from radklim_plugin.core.model.grids import Window, grid_of
from support import BERLIN, MISSING, cell_of, folder_of, grid, member, store_of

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


def test_rows_name_their_interval_on_the_users_clock_and_hold_their_steps_to_the_minute(given):
    asked = {"START": "2004-01-01", "END": "2004-01-31", "TIMEZONE": "Europe/Berlin"}
    (month,) = rows(given, INTERVAL="month", **asked)
    assert month["period"] == "2004-01"
    assert (as_text(month["start"]), as_text(month["end"])) == ("2003-12-31T22:50:00Z", "2004-01-31T22:50:00Z")
    assert rows(given, INTERVAL="day", DAY_START="06:50", **asked)[1]["period"] == "2004-01-01"
    assert [year["period"] for year in rows(given, INTERVAL="hydrological_year")][:2] == ["2001", "2002"]


def test_a_normal_is_the_same_whether_or_not_the_period_holds_its_years(given):
    asked = {"INTERVAL": "month", "REFERENCE": "2001-2003"}
    found = [rows(given, START=start, **asked)[-12:] for start in ("2001-01-01", "2002-06-10", "2004-01-01")]
    assert found[0] == found[1] == found[2]


@pytest.mark.parametrize("suffix", ["gpkg", "csv", "xlsx"])
def test_districts_of_a_geopackage_by_month_can_be_appended_to_last_months(given, tmp_path, suffix):
    """The districts' own key, fid, repeats from month to month."""
    districts, table = str(tmp_path / "districts.gpkg"), str(tmp_path / f"months.{suffix}")
    source = features("EPSG:4326", ("Süd", given["area"]))["FEATURES"]
    QgsVectorFileWriter.writeAsVectorFormatV3(
        source, districts, QgsCoordinateTransformContext(), QgsVectorFileWriter.SaveVectorOptions()
    )
    asked = {"INPUT": given["INPUT"], "FEATURES": districts, "INTERVAL": "month", "REFERENCE": "2001-2003"}
    process("zonal", START="2004-01-01", END="2004-02-29", OUTPUT=table, **asked)
    fields = QgsVectorLayer(table).fields()
    mapping = QgsRemappingSinkDefinition()  # as "Append to Layer" makes it
    mapping.setDestinationFields(fields)
    mapping.setDestinationWkbType(QgsVectorLayer(table).wkbType())
    mapping.setFieldMap({name: QgsProperty.fromField(name) for name in fields.names() if name != "fid"})
    target = QgsProcessingOutputLayerDefinition(table)
    target.setRemappingDefinition(mapping)
    process("zonal", START="2004-03-01", END="2004-03-31", OUTPUT=target, **asked)
    found = [(row["period"], float(row["mean_mm"])) for row in QgsVectorLayer(table).getFeatures()]
    assert found == [("2004-01", 124), ("2004-02", 116), ("2004-03", 124)]


def test_radolan_against_a_normal_of_radklim_says_so(tmp_path):
    def hour(year, counts, run):
        return member(datetime(year, 7, 1, 12, 50), grid(counts), "RW", run)

    files = folder_of(tmp_path / "a", [hour(2020, 20, "2017.002"), hour(2021, 40, "2017.002"), hour(2022, 60, "")])
    area = features("EPSG:4326", ("a", "POLYGON((13.4 52.5, 13.5 52.5, 13.4 52.6, 13.4 52.5))"))
    for year, reference, percent, mixed in ((2022, "2020-2021", 200, True), (2021, "2020", 200, False)):
        period = {"START": f"{year}-07-01 11:50", "END": f"{year}-07-01 12:50"}
        found = process("zonal", INPUT=files, REFERENCE=reference, **period, **area)
        (row,) = found["rows"]
        assert row["percent"] == pytest.approx(percent)
        assert ("RADOLAN is compared" in row["note"]) == ("RADOLAN is compared" in found["log"]) == mixed
