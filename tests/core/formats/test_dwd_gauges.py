"""DWD's station files, where their conventions changed."""

from radklim_plugin.core.base.progress import SILENT
from radklim_plugin.core.formats.dwd_gauges import read_product
from radklim_plugin.core.model import times


def test_days_before_april_2001_are_left_out():
    lines = ["STATIONS_ID;MESS_DATUM;RS;eor", "1;20010331;4.0;eor", "1;20010401;5.0;eor"]
    (gauge,) = read_product("produkt_nieder_tag.txt", [line.split(";") for line in lines], times.Period(), SILENT)
    assert (gauge.ends.tolist(), gauge.mm.tolist()) == ([times.minutes(2001, 4, 2) + 350], [5.0])


def test_a_period_holds_the_step_that_ends_with_it_and_not_the_one_before():
    period = times.Period(60, 120)
    assert [period.holds(end) for end in (60, 65, 120, 125)] == [False, True, True, False]
