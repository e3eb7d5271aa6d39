import numpy as np
import pytest

from radklim_plugin.core.analysis.doubts import doubts_of, widened
from radklim_plugin.core.model.frames import Kind
from radklim_plugin.core.model.grids import grid_of
from radklim_plugin.core.model.series import Series
from radklim_plugin.core.model.timeline import Axis


def month(*gaps):
    """Thirty days of hours, with 20 mm in each of the hours 300 to 302."""
    series = Series.blank("", Kind("RW", "2017.002", grid_of(1100, 900), 60, 1), Axis(60, 50), 0, 720)
    series.counts[300:303], series.coverage[:] = 200, 1
    series.coverage[np.r_[gaps].astype(int) if gaps else []] = 0
    return series


@pytest.mark.parametrize(
    ("gaps", "matters", "stands_for"),
    [
        ((), False, 1),
        ((10,), False, 719 / 720),
        ((303,), True, 1),
        ((304,), False, 719 / 720),
        ((slice(0, 73),), True, 1),
    ],
)
def test_in_a_long_period_only_some_gaps_matter(gaps, matters, stands_for):
    doubts = doubts_of(month(*gaps), (300, 301))
    assert (doubts.gap, doubts.stands_for, doubts.event) == (matters, pytest.approx(stands_for), (300, 303))


def test_a_view_is_widened_only_where_it_cuts_an_event():
    assert widened(month(), 301, 400) == (299, 400)
    assert widened(month(), 200, 302) == (200, 304)
    assert widened(month(), 303, 400) == (303, 400)
