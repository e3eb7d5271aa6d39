"""DWD's station files, where their conventions changed."""

import pytest

from radklim_plugin.core.base.errors import RadklimError
from radklim_plugin.core.base.progress import SILENT
from radklim_plugin.core.formats.dwd_gauges import read_product, read_stands
from radklim_plugin.core.loggers.description import Description
from radklim_plugin.core.model import times
from radklim_plugin.core.reading.gauges import read_gauges
from support import write, zipped


def test_days_before_april_2001_are_left_out():
    lines = ["STATIONS_ID;MESS_DATUM;RS;eor", "1;20010331;4.0;eor", "1;20010401;5.0;eor"]
    (gauge,) = read_product("produkt_nieder_tag.txt", [line.split(";") for line in lines], times.Period(), SILENT)
    assert (gauge.ends.tolist(), gauge.mm.tolist()) == ([times.minutes(2001, 4, 2) + 350], [5.0])


@pytest.mark.parametrize(
    "row",
    ["1;2014081001;3;1", "1;2014081001;3  12.5;1;eor", "1;2014081099;3;12.5;1;eor", "1;0014081001;3;12.5;1;eor"],
    ids=["cut in its depth", "lost a delimiter", "hour 99", "year 14"],
)
def test_a_damaged_row_is_refused(row):
    lines = ["STATIONS_ID;MESS_DATUM;QN_8;R1;RS_IND;eor", "1;2014081000;3;0.0;0;eor", row]
    with pytest.raises(RadklimError, match=r"produkt\.txt: Line 3 cannot be read"):
        read_product("produkt.txt", [line.split(";") for line in lines], times.Period(), SILENT)


def test_a_cut_row_of_the_portal_is_a_gap_wherever_the_product_is_named():
    lines = ["SDO_ID;Zeitstempel;Wert;Produkt_Code", "1;2014081000;0.5;OBS_DEU_PT1H_RR", "1;2014081001;1"]
    (gauge,) = read_product("data.csv", [line.split(";") for line in lines], times.Period(), SILENT)
    assert gauge.mm.tolist() == [0.5]


@pytest.mark.parametrize("latitude", ["514041", "nan"])
def test_a_position_beside_the_earth_is_refused(latitude):
    lines = ["Stations_id;Geogr.Breite;Geogr.Laenge;von_datum;bis_datum", f"1303;{latitude};6.9677;18970801;"]
    with pytest.raises(RadklimError, match="Line 2 cannot be read"):
        read_stands("Metadaten_Geographie.txt", [line.split(";") for line in lines])


def test_a_period_holds_the_step_that_ends_with_it_and_not_the_one_before():
    period = times.Period(60, 120)
    assert [period.holds(end) for end in (60, 65, 120, 125)] == [False, True, True, False]


@pytest.mark.parametrize("folder", ["Regen", "Regen_aktuell", "Projekt_Akten", "rain_now"])
def test_historical_beats_recent_whatever_the_folder_is_called(tmp_path, folder):
    for name, mm in ("stundenwerte_RR_00001_19950901_20231231_hist.zip", 12.5), ("stundenwerte_RR_00001_akt.zip", 11):
        rows = f"STATIONS_ID;MESS_DATUM;QN_8;R1;eor\n1;2023081001;3;{mm};eor\n"
        write(tmp_path / folder / name, zipped([("produkt_rr_stunde_00001.txt", rows.encode())]))
    (gauge,) = read_gauges([str(tmp_path)], times.Period(), Description(), times.UTC, SILENT)
    assert gauge.mm.tolist() == [12.5]
