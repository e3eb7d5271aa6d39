import re

import pytest

from radklim_plugin.core.base.errors import RadklimError
from radklim_plugin.core.model.times import iso, parse_time
from radklim_plugin.core.model.typed import parse_durations, parse_minutes, parse_point


@pytest.mark.parametrize(
    ("text", "minutes"), [("30", 30), ("30 min", 30), ("1H", 60), ("1,5 Std.", 90), ("1h30", 90), ("2 Tage", 2880)]
)
def test_lengths_of_time(text, minutes):
    assert parse_minutes(text) == minutes


@pytest.mark.parametrize(
    ("text", "minutes"), [("15,60", [15, 60]), ("30 min, 1h", [30, 60]), ("15 60", [15, 60]), ("1.5h; 1d", [90, 1440])]
)
def test_lists_of_durations(text, minutes):
    assert parse_durations(text) == minutes


@pytest.mark.parametrize("text", ["1,5h", "1 h 30 min", "1 week", "0", "0.5"])
def test_durations_that_are_unclear_are_refused(text):
    with pytest.raises(RadklimError, match=re.escape(text)):
        parse_durations(text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("47,8; 10,37", (47.8, 10.37, "")),
        ("47,8 10,37", (47.8, 10.37, "")),
        ("(47,8, 10,37)", (47.8, 10.37, "")),
        ("47.8,10.37", (47.8, 10.37, "")),
        ("N 47,8 E 10,37", (10.37, 47.8, "EPSG:4326")),
        ("47.8° S, 10.37° W", (-10.37, -47.8, "EPSG:4326")),
        ("30.5,-4586 [USER:100000]", (30.5, -4586, "USER:100000")),
    ],
)
def test_places(text, expected):
    assert parse_point(text) == expected


@pytest.mark.parametrize("text", ["47,8,10", "47.8", "47 N 10 N", ""])
def test_places_that_are_unclear_are_refused(text):
    with pytest.raises(RadklimError, match="is no place"):
        parse_point(text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [("16.08.2017 00:00+02:00", "15T22"), ("2017-08-16T00:00-01:00", "16T01"), ("2017-08-16 00:00:00-01:00", "16T01")],
)
def test_offsets_are_no_ranges(text, expected):
    assert iso(parse_time(text)) == f"2017-08-{expected}:00:00Z"


@pytest.mark.parametrize("text", ["16.08.2017 00:00-01:00", "2017-08-16 00:00-01:00", "16.08.2017 22-02"])
def test_ranges_are_no_offsets(text):
    with pytest.raises(RadklimError, match="looks like a range"):
        parse_time(text)
