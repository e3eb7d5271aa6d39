from datetime import datetime
from zoneinfo import ZoneInfo

import pytest

from radklim_plugin.core.model.recent import recent_period
from radklim_plugin.host.time_zones import zone_named
from support import minute


@pytest.mark.parametrize(
    ("key", "now", "start", "end"),
    [
        ("yesterday", (2026, 3, 30, 0, 30), (2026, 3, 29), (2026, 3, 30)),
        ("month", (2026, 1, 1, 0, 30), (2025, 12, 1), (2026, 1, 1)),
        ("24 hours", (2026, 7, 2, 10, 34), (2026, 7, 1, 10, 30), (2026, 7, 2, 10, 30)),
    ],
)
def test_recent_periods_follow_the_zones_calendar(key, now, start, end):
    now, start, end = (minute(datetime(*parts, tzinfo=ZoneInfo("Europe/Berlin"))) for parts in (now, start, end))
    assert recent_period(key, now, zone_named("Europe/Berlin")) == (start, end)
