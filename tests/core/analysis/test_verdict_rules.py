"""The rules of docs/verdicts.md, each at its limit, on synthetic series in Berlin."""

from types import SimpleNamespace

import numpy as np
import pytest

from radklim_plugin.core.analysis.doubts import Beyond, doubts_of, event_rows, stands_alone
from radklim_plugin.core.analysis.events import Search, find_events
from radklim_plugin.core.analysis.rating import Verdict, years_text
from radklim_plugin.core.analysis.verdicts import Context, Exceeded, Outcome, Standard, judge
from radklim_plugin.core.base.i18n import percent
from radklim_plugin.core.base.progress import SILENT
from radklim_plugin.core.formats.kostra import Kostra
from radklim_plugin.core.model.frames import Kind
from radklim_plugin.core.model.grids import grid_of
from radklim_plugin.core.model.places import Place
from radklim_plugin.core.model.series import Series, Steps
from radklim_plugin.core.model.timeline import Axis
from radklim_plugin.core.questions import verdict_text
from radklim_plugin.core.questions.at_places import watch_place
from radklim_plugin.core.questions.beyond import antecedent
from radklim_plugin.core.questions.inputs import Rain
from support import BERLIN, folder_of, storm, synthetic_kostra

PLACE = Place.at(*BERLIN)
DRY = [0] * 24
DAY = 288


def record(mm, clutter=0.0, ceiling=()):
    """Depths of five minutes; None is a gap."""
    mm = np.array(mm, float)
    at_ceiling = np.isin(np.arange(len(mm)), ceiling)
    steps = Steps(np.nan_to_num(mm) * 100, np.isfinite(mm) * 1.0, np.full(len(mm), clutter), at_ceiling)
    return Series.of("a", Kind("YW", "2017.002", grid_of(1100, 900), 5, 2), Axis(5, 0), 5_000_000, steps)


def judged(series, years=100, durations=(60,), **more):
    tables = Kostra(str(synthetic_kostra())).load(durations, SILENT)
    return judge(PLACE, series, Standard(durations, tables, design_years=lambda _: years), **more)


def test_a_ceiling_gives_at_least_and_never_not_exceeded():
    plain = judged(record([*DRY, 40.95, *DRY]))
    assert (plain.outcome, plain.summary.exceeded) == (Outcome.RATED, Exceeded.NO)
    capped = judged(record([*DRY, 40.95, *DRY], ceiling=[len(DRY)]))
    assert (capped.outcome, capped.summary.exceeded) == (Outcome.AT_LEAST, Exceeded.UNKNOWN)


@pytest.mark.parametrize("place", [PLACE, Place("two", np.array([BERLIN, BERLIN]))])
def test_the_plot_knows_the_ceiling(tmp_path, place):
    series = watch_place(Rain([str(folder_of(tmp_path, storm([0, 40.95, 0])))]), place, lambda _: None, SILENT)
    assert verdict_text.title(judged(series, durations=(5,))).startswith("At least heavy-rain index 10")


def test_an_area_that_lies_partly_outside_the_input_is_not_cleared():
    found = judged(record([*DRY, 1, *DRY]), context=Context(partly_unseen=True))
    assert (found.outcome, found.summary.exceeded) == (Outcome.UNKNOWN, Exceeded.UNKNOWN)


@pytest.mark.parametrize(("mm", "exceeded"), [(25.0, Exceeded.NO), (25.01, Exceeded.YES)])
def test_the_design_depth_itself_does_not_exceed_it(mm, exceeded):
    assert judged(record([*DRY, mm, *DRY]), years=5).summary.exceeded is exceeded


@pytest.mark.parametrize(("mm", "within"), [(19.7, False), (19.8, True), (30.2, True), (30.3, False)])
def test_the_tolerance_reaches_both_ways(mm, within):
    assert judged(record([*DRY, mm, *DRY]), years=5).summary.within_tolerance is within  # 25 mm ± 21 %


@pytest.mark.parametrize(("share", "doubted"), [(0.5, False), (0.51, True)])
def test_more_than_half_is_mostly_clutter(share, doubted):
    assert judged(record([*DRY, 30, *DRY], clutter=share)).mostly_clutter is doubted


@pytest.mark.parametrize(("minutes", "lower_bound"), [(15, True), (20, False)])
def test_fewer_than_four_steps_are_a_lower_bound(minutes, lower_bound):
    assert judged(record([*DRY, 30, *DRY]), durations=(minutes,)).findings[0].lower_bound is lower_bound


@pytest.mark.parametrize(
    ("days", "gap", "matters"),
    [(7, (3 * DAY, 12), True), (8, (3 * DAY, 12), False), (8, (3 * DAY, 230), False), (8, (3 * DAY, 231), True)],
)
def test_a_gap_far_from_the_event_matters_in_a_week_or_beyond_a_tenth(days, gap, matters):
    mm = np.zeros(days * DAY)
    mm[100] = 30
    mm[gap[0] : sum(gap)] = np.nan
    assert judged(record(mm)).at_least is matters


@pytest.mark.parametrize(("dry_steps", "events"), [(47, 1), (48, 2)])
def test_four_dry_hours_separate_events(dry_steps, events):
    assert len(event_rows(record([1, *[0] * dry_steps, 1]))[0]) == events


@pytest.mark.parametrize(("coverage", "events"), [(0.89, 1), (0.9, 2)])
def test_an_area_is_known_to_be_dry_only_with_nine_tenths_of_its_data(coverage, events):
    series = record([1, *[0] * 48, 1])
    series.coverage[10] = coverage
    assert len(event_rows(series)[0]) == events


@pytest.mark.parametrize(
    ("mm", "around", "alone"),
    [(40, [0, 0, 0, 9.9], True), (40, [0, 0, 0, 10], False), (40, [0, 0, 0, None], False), (9.9, [0] * 8, False)],
)
def test_a_lone_echo_has_10_mm_and_four_neighbours_below_a_quarter(mm, around, alone):
    assert stands_alone(mm, around) is alone


@pytest.mark.parametrize(
    ("steps", "dry_steps", "matters"), [(6, 12, False), (7, 12, True), (6, 11, True), (3, 1, False)]
)
def test_half_an_hour_is_harmless_an_hour_from_any_rain(steps, dry_steps, matters):
    assert judged(record([*DRY, *[None] * steps, *[0] * dry_steps, 5, *DRY])).doubts.gap is matters


@pytest.mark.parametrize(("last", "after", "cut"), [(0.1, 1, True), (0.1, 0.9, False), (0, 9, False)])
def test_a_wet_edge_with_a_millimetre_beyond_it_is_a_cut(last, after, cut):
    assert doubts_of(record([*DRY, last]), None, Beyond(after=after)).cut_off is cut


@pytest.mark.parametrize(("dry_steps", "lower_bound"), [(47, True), (48, False)])
def test_an_event_within_the_dry_time_of_the_periods_edge_is_a_lower_bound(dry_steps, lower_bound):
    (event,) = find_events(PLACE, record([*[0] * dry_steps, 5, *[0] * 48]), Search(), {})
    assert event.lower_bound is lower_bound


def test_years_and_shares_are_rounded_down():
    assert [years_text(99.9), years_text(9.99), percent(0.9999)] == ["99", "9.9", "99.9 %"]


def test_the_ratio_to_the_hundred_year_depth_breaks_a_tie():
    assert Verdict(100, ">", 0, 0, 8, 1.3).rank > Verdict(100, ">", 0, 0, 8, 1.25).rank


@pytest.mark.parametrize(("missing_days", "given"), [(2, True), (2.2, False)])
def test_antecedent_rain_needs_nine_tenths_of_its_days(missing_days, given):
    mm = np.full(21 * DAY, 0.01)
    mm[: int(missing_days * DAY)] = np.nan
    series = record(mm)
    start, end = series.span(0, len(series))
    found = antecedent(None, SimpleNamespace(start=start), PLACE, series, end, SILENT)
    assert (found is not None) is given
