import pytest

from radklim_plugin.core.base.errors import RadklimError
from radklim_plugin.core.model.times import MEZ, UTC, Period, iso, parse_time
from radklim_plugin.core.model.zones import zone_from


@pytest.mark.parametrize(
    "text",
    [
        "2021-07-14 08:00",
        " 14.7.2021  8:00 Uhr",
        "14.07.2021, 08:00:00",
        "2021-07-14T06:00Z",
        "2021-07-14t07:00:00.000+01:00",
        "20210714T0100-05",
    ],
)
def test_dates_as_users_type_them(text):
    assert iso(parse_time(text, zone_from("Europe/Berlin"))) == "2021-07-14T06:00:00Z"


def test_bare_dates_and_mez():
    period = Period.parse("14.07.2021", "2021-07-14", MEZ)
    assert (iso(period.start), iso(period.end)) == ("2021-07-13T23:00:00Z", "2021-07-14T23:00:00Z")
    assert parse_time("2021-07-14 24:00", UTC) == parse_time("2021-07-15", UTC)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("gestern", "no date"),
        ("07/14/2021", "no date"),
        ("31.02.2021", "impossible"),
        ("28.03.2021 02:30", "does not exist"),
        ("31.10.2021 02:30", "twice"),
    ],
)
def test_refused_dates(text, cause):
    with pytest.raises(RadklimError, match=cause):
        parse_time(text, zone_from("Europe/Berlin"))
