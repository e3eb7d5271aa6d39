from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from radklim_plugin.core.model.times import parse_time
from radklim_plugin.core.model.zones import zone_from
from radklim_plugin.host.time_zones import zone_named


def test_qt_and_zoneinfo_give_the_same_berlin():
    zone = zone_named("Europe/Berlin")
    assert zone.changes[:112] == zone_from("Europe/Berlin").changes[:112]  # 1980 to 2035
    assert zone.offsets[:113] == zone_from("Europe/Berlin").offsets[:113]
    for time in range(parse_time("2000-01-01"), parse_time("2036-01-01"), 997):
        expected = datetime.fromtimestamp(time * 60, ZoneInfo("Europe/Berlin")).utcoffset()
        assert timedelta(minutes=zone.offset(time)) == expected
