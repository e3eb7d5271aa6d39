"""The rules of docs/statistics.md, each at its limit."""

from datetime import datetime

import numpy as np
import pytest

from radklim_plugin.core.analysis.climate import Season
from radklim_plugin.core.analysis.extremes import Sample, fitted_durations, is_usable
from radklim_plugin.core.analysis.pooling import Pools
from radklim_plugin.core.base.progress import SILENT
from radklim_plugin.core.model.grids import everywhere
from radklim_plugin.core.model.places import Place
from radklim_plugin.core.model.times import UTC
from radklim_plugin.core.questions.climatology import Question, climatology
from radklim_plugin.core.questions.inputs import Rain
from radklim_plugin.core.questions.statistics import statistics
from support import BERLIN, store_of


def hour_of(*date):
    return (datetime(*date) - datetime(2001, 1, 1)).days * 24


@pytest.mark.parametrize(
    ("days", "usable"),
    [
        ({3: 31, 10: 31, 4: 110}, True),
        ({3: 31, 10: 31, 4: 109, 2: 28, 11: 30}, False),
        ({4: 64, 9: 64}, True),
        ({4: 64, 9: 63, 3: 31}, False),
    ],
)
def test_a_year_needs_172_days_from_march_to_october_or_128_from_april_to_september(days, usable):
    assert is_usable(days, rain=1) == usable
    assert not is_usable(days, rain=0)


@pytest.mark.parametrize(("first_wet", "count"), [((2001, 5, 1), 0), ((2001, 6, 1), 1), ((2001, 10, 1), 0)])
def test_a_window_lies_wholly_within_the_season(tmp_path, first_wet, count):
    """Two hours of 10 mm around midnight reach the threshold only together."""
    words = np.zeros((365 * 24, 1, 1), int)
    words[hour_of(*first_wet) - 1 : hour_of(*first_wet) + 1] = 100
    rain = Rain([str(store_of(tmp_path / "a", words))])
    question = Question(rain, Season(frozenset(range(5, 10)), UTC), everywhere, 0, 120, 15, 2, 10, SILENT)
    assert climatology("exceedances", question).statistic.values.item() == count


def test_no_window_starts_before_the_season(tmp_path):
    """Were the first to begin in April, it would hold only May's first hour, and leave room for a second."""
    words = np.zeros((365 * 24, 1, 1), int)
    words[hour_of(2001, 5, 1) : hour_of(2001, 5, 1) + 2] = 200
    rain = Rain([str(store_of(tmp_path / "a", words))])
    question = Question(rain, Season(frozenset(range(5, 10)), UTC), everywhere, 0, 120, 15, 2, 10, SILENT)
    assert climatology("exceedances", question).statistic.values.item() == 1


def test_a_place_alone_has_the_range_that_simulation_has_checked(tmp_path):
    chance, words = np.random.default_rng(3), np.zeros((hour_of(2013, 1, 1), 1, 1), int)
    days = np.arange(len(words) // 24)
    words[days * 24 + 12, 0, 0] = chance.gumbel(20, 30, len(days)).clip(0)
    years = np.split(words[:, 0, 0] / 10, [hour_of(year, 1, 1) for year in range(2002, 2013)])
    durations = fitted_durations(60)
    maxima = [[np.convolve(year, np.ones(minutes // 60)).max() for year in years] for minutes in durations]
    sample = Sample(np.array([maxima]), durations, 60)
    expected = Pools.alone(sample, sample.fit()).depths(60, 20)[:, 0]
    rain = Rain([str(store_of(tmp_path / "a", words))])
    (depth,) = statistics(rain, [Place.at(*BERLIN)], [60], [20], None, SILENT, radius=0).places[0].depths
    assert [depth.mm, depth.mm_low, depth.mm_high] == pytest.approx(expected, abs=0.006)
    assert depth.mm == pytest.approx(sample.fit().depth(60, 20).item(), abs=0.006)


@pytest.mark.parametrize(("level", "mm", "count"), [(2, 15.0, 1), (3, 25.0, 0), (3, 25.1, 1)])
def test_warning_level_two_is_reached_and_the_higher_ones_are_exceeded(tmp_path, level, mm, count):
    words = np.zeros((365 * 24, 1, 1), int)
    words[hour_of(2001, 6, 1)] = round(mm * 10)
    rain = Rain([str(store_of(tmp_path / "a", words))])
    question = Question(rain, Season(frozenset(range(5, 10)), UTC), everywhere, 0, 60, None, level, 10, SILENT)
    assert climatology("exceedances", question).statistic.values.item() == count


def test_a_season_counts_with_seven_tenths_of_its_data(tmp_path):
    words = np.ones((hour_of(2011, 1, 1), 1, 2), int)
    words[[hour_of(year, 6, 20) for year in range(2001, 2011)]] = np.arange(100, 300, 20)[:, None, None]
    for column, days in enumerate([8, 10]):  # of June's 30
        words[hour_of(2005, 6, 1) : hour_of(2005, 6, 1 + days), 0, column] = 0x2000 + 2500
    rain = Rain([str(store_of(tmp_path / "a", words))])
    question = Question(rain, Season(frozenset([6]), UTC), everywhere, 0, 60, None, 2, 10, SILENT)
    assert np.isfinite(climatology("return_level", question).statistic.values).tolist() == [[True, False]]
