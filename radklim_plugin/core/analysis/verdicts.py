"""The one judge of a place's rain: its largest sums, their rarity, and whether the design storm was exceeded."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import NamedTuple

import numpy as np

from ..base.i18n import duration, percent, some, tr
from ..formats.kostra import DURATIONS, Design, KostraTable, synthetic_note
from ..formats.kostra_grid import KostraCells, under_place
from ..model.places import Place
from ..model.series import Series
from ..model.warning_levels import WARNING_DEPTHS
from .doubts import LONE_MM, NOTHING_BEYOND, REPRESENTATIVE, Beyond, Doubts, doubts_of, is_mostly_clutter, stands_alone
from .rating import SLACK, Governing, Verdict, design_depth, rate, warning_level

#: Windows that move by whole steps miss the true maximum noticeably below this many steps.
FEWEST_STEPS = 4
#: The longest duration that loads a sewer, unless the user names another.
DESIGN_MINUTES = 120


class Exceeded(Enum):
    """Whether the design storm was exceeded. The values are the words in the tables."""

    YES = "yes"
    NO = "no"
    UNKNOWN = "unknown"


class Outcome(Enum):
    """Whether a place had heavy rain. The values are the words in the tables."""

    RATED = "rated"
    AT_LEAST = "at least"
    BELOW = "below"
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class Standard:
    """What rain is judged by."""

    durations: Sequence[int]
    tables: dict[int, KostraTable]
    #: The user has chosen the durations.
    chosen: bool = False
    #: Gives a place's design return period in years, if it has one.
    design_years: Callable[[Place], float | None] = lambda _: None
    #: The design storm is judged on the durations up to this.
    design_minutes: int = DESIGN_MINUTES
    #: The table of the shortest duration, if that is shorter than a step.
    shortest: KostraTable | None = None


class Context(NamedTuple):
    """What a place's own series cannot tell."""

    #: Takes a start and an end. Gives the mm of the eight neighbouring cells, with None for no data.
    neighbours: Callable[[int, int], Sequence[float | None]] = lambda *_: ()
    beyond: Beyond = NOTHING_BEYOND
    #: The series stands for an area of which the input lacks a part.
    partly_unseen: bool = False


NO_CONTEXT = Context()


@dataclass
class Finding:
    """A place's largest sum for one duration, and what is known of its rarity. Without rain it has no time."""

    place: Place
    minutes: int
    #: Of the period, or for an annual maximum of the whole calendar year.
    coverage: float
    year: int | None = None
    mm: float | None = None
    start: int | None = None
    end: int | None = None
    window_coverage: float = 0.0
    #: The least share of the area for which the mean of one of the window's wet steps stands.
    area_seen: float = 1.0
    lower_bound: bool = True
    ceiling: bool = False
    design: Design | None = None
    #: The share of the place that `design` stands for.
    kostra_share: float = 1.0
    verdict: Verdict | None = None
    warning_level: int | None = None
    governing: bool = False
    #: For an area: its wettest cell, against that cell's own KOSTRA values.
    cell_mm: float | None = None
    cell_verdict: Verdict | None = None
    cut_off: bool = False
    clutter_share: float | None = None
    #: These three need a design return period.
    design_mm: float | None = None
    exceeded: Exceeded | None = None
    within_tolerance: bool | None = None
    #: For a place as a whole: the duration that decides `exceeded`, and of which those three speak.
    design_duration: int | None = None
    #: The governing depth is a lone echo; for an area, that of its wettest cell.
    isolated: bool = False
    notes: list[str] = field(default_factory=list)

    def take_window(self, series: Series, stop: int, mm: float) -> None:
        """Fill in what the series says of the window that ends before row `stop`."""
        low = stop - self.minutes // series.axis.step
        self.mm = mm
        self.clutter_share = series.clutter_share(low, stop)
        self.start, self.end = series.span(low, stop) if mm else (None, None)
        self.window_coverage = float(series.coverage[low:stop].mean())
        self.ceiling = series.at_ceiling(low, stop)
        self.area_seen = float(series.coverage[low:stop][np.diff(series.running[low : stop + 1]) > 0].min(initial=1))

    @property
    def note(self) -> str:
        return " ".join(self.notes)

    @property
    def area_warning(self) -> str:
        if self.area_seen >= REPRESENTATIVE:
            return ""
        text = tr("At times only {share} of the area had data, so the mean may also be too high.")
        return text.format(share=percent(self.area_seen))


@dataclass
class Judgement:
    """A place's findings, and how far they can be trusted."""

    place: Place
    standard: Standard
    findings: list[Finding]
    doubts: Doubts
    #: Of the whole period in mm; None without any data.
    total: float | None
    #: The input's step in minutes.
    step: int
    #: The governing depth is a lone echo, and probably no rain.
    isolated: bool = False
    #: No burst within a step can have exceeded the design storm.
    bursts_ruled_out: bool = True

    @property
    def governing(self) -> Finding | None:
        """The finding of the highest rating. A place that is dry or has no KOSTRA values has none."""
        return next((found for found in self.findings if found.governing), None)

    @property
    def rank(self) -> tuple[float, ...]:
        """Orders places by their rating, and those without one by their depth."""
        if self.isolated:
            return -1, 0
        verdict = self.governing.verdict if self.governing else None
        return verdict.rank if verdict else (-1, -1 if self.total is None else self.total)

    @property
    def sri(self) -> int:
        return int(max(self.rank[0], 0))

    @property
    def rated(self) -> list[int]:
        return [found.minutes for found in self.findings if found.design]

    @property
    def lacks_tables(self) -> bool:
        return bool(self.total) and len(self.rated) < len(self.findings)

    @property
    def at_least(self) -> bool:
        """Whether the true rating may be higher. With an index of 0, that leaves the place without a verdict."""
        has_ceiling = bool(self.governing and self.governing.ceiling)
        return self.doubts.open or self.lacks_tables or self.isolated or has_ceiling

    @property
    def mostly_clutter(self) -> bool:
        return bool(self.governing and is_mostly_clutter(self.governing.clutter_share))

    @property
    def outcome(self) -> Outcome:
        if self.sri:
            return Outcome.AT_LEAST if self.at_least else Outcome.RATED
        return Outcome.UNKNOWN if self.at_least else Outcome.BELOW

    @property
    def loading(self) -> list[Finding]:
        """The findings on which the design storm is judged. Durations that the user has chosen stand."""
        short = [found for found in self.findings if found.minutes <= self.standard.design_minutes]
        return [found for found in (short or (self.findings if self.standard.chosen else [])) if found.design]

    @property
    def deciding(self) -> Finding | None:
        """Of those, the one that exceeds the design storm by most, or else comes nearest to it."""
        compared = [found for found in self.loading if found.design_mm and found.mm is not None]
        return max(compared, key=lambda found: (found.mm or 0) / (found.design_mm or 1), default=None)

    @property
    def exceeded(self) -> Exceeded | None:
        """None without a design return period."""
        if self.findings[0].exceeded is None:
            return None
        answers = {found.exceeded for found in self.loading}
        if Exceeded.YES in answers:
            return Exceeded.YES
        is_cleared = answers == {Exceeded.NO} or (self.total == 0 and not self.doubts.open)
        is_cleared |= not answers and bool(self.standard.shortest) and not self.doubts.open
        return Exceeded.NO if is_cleared and self.bursts_ruled_out else Exceeded.UNKNOWN

    @property
    def hides_bursts(self) -> bool:
        """Whether only the length of the steps keeps the design storm from being judged."""
        return self.exceeded is Exceeded.UNKNOWN and not (self.bursts_ruled_out or self.doubts.open or self.isolated)

    @property
    def summary(self) -> Finding:
        """The governing finding, or one without a duration that says why there is none; with the place's answer."""
        first = self.findings[0]
        found = self.governing
        if found is None:
            notes = first.notes if self.total != 0 else [tr("No rain measured") + ".", *_doubt_notes(self.doubts)]
            found = Finding(
                self.place, 0, first.coverage, lower_bound=self.at_least, cut_off=first.cut_off, notes=notes
            )
        found = replace(found, exceeded=self.exceeded, design_mm=None, within_tolerance=None)
        if self.hides_bursts:
            found.notes = [*found.notes, bursts_text(self.step)]
        if self.total and (deciding := self.deciding):
            found.design_duration = deciding.minutes
            found.design_mm = deciding.design_mm
            found.within_tolerance = deciding.within_tolerance
        return found


def bursts_text(step: int) -> str:
    text = tr("The design storm cannot be judged under {step}: a shorter burst may have exceeded it. YW can tell.")
    return text.format(step=duration(step))


def lone_echo_text() -> str:
    return tr("A lone echo: no neighbouring cell has a quarter of this depth, so it is probably no rain.")


def _doubt_notes(doubts: Doubts) -> list[str]:
    notes = []
    if doubts.gap:
        notes.append(tr("Lower bound: the data is incomplete."))
    if doubts.cut_off:
        notes.append(tr("Lower bound: the period cuts the event."))
    if doubts.stands_for < 1:
        notes.append(
            tr("The rating stands for the {share} of the period that has data.", share=percent(doubts.stands_for))
        )
    return notes


def _measure(series: Series, found: Finding, under: KostraCells, table: KostraTable | None) -> Finding:
    if table and (mean := table.mean(*under))[1]:
        found.design, found.kostra_share = mean
    if found.coverage and (largest := series.largest(found.minutes // series.axis.step)):
        found.take_window(series, *largest)
        found.verdict = Verdict.of(largest[1], found.design) if found.design else None
        if found.minutes in WARNING_DEPTHS:
            found.warning_level = int(warning_level(found.minutes, largest[1]))
    return found


def _qualify(found: Finding, judged: Judgement, incomplete: bool) -> None:
    """Say what limits a finding."""
    if found.mm is None:
        found.notes.append(tr("No data."))
        return
    few_steps = found.minutes < FEWEST_STEPS * judged.step
    found.cut_off = judged.doubts.cut_off
    found.lower_bound = incomplete or few_steps or found.ceiling or found.cut_off
    found.notes += [found.area_warning] if found.area_warning else _doubt_notes(judged.doubts)
    if few_steps:
        found.notes.append(tr("Lower bound: the duration is shorter than four steps."))
    if found.ceiling:
        found.notes.append(tr("Holds a value at the format's ceiling: at least this much, or an artefact."))
    if judged.isolated:
        found.isolated = True
        found.notes.append(lone_echo_text())
    if is_mostly_clutter(found.clutter_share):
        found.notes.append(tr("Mostly flagged as clutter: it may be no rain."))
    if found.minutes not in judged.standard.tables:
        found.notes.append(tr("No KOSTRA table for this duration."))
    elif not found.design:
        found.notes.append(tr("KOSTRA has no values for this place."))
    elif found.kostra_share < 0.995:
        found.notes.append(tr("KOSTRA has values for only {share} of the area.", share=percent(found.kostra_share)))
    if note := synthetic_note(judged.standard.tables):
        found.notes.append(note)
    if found.governing and (judged.lacks_tables or judged.standard.chosen):
        found.notes.append(tr("Rated durations: {durations}.", durations=some([*map(duration, judged.rated)], 24)))


def _compare(found: Finding, years: float, doubts: Doubts) -> None:
    """Set a finding against the design storm."""
    found.exceeded = Exceeded.UNKNOWN
    if found.design:
        found.design_mm, spread = design_depth(years, found.design)
        if found.mm is not None and not found.isolated:
            found.within_tolerance = abs(found.mm - found.design_mm) <= spread + SLACK
            if found.mm > found.design_mm + SLACK:
                found.exceeded = Exceeded.YES
            elif not (doubts.open or found.ceiling):
                found.exceeded = Exceeded.NO


def _rules_out_bursts(series: Series, standard: Standard, under: KostraCells, years: float) -> bool:
    """Any burst lies within two adjoining steps. So they must stay below the shortest duration's design depth."""
    if standard.chosen or series.axis.step <= DURATIONS[0] or not series.running[-1]:
        return True
    design, share = standard.shortest.mean(*under) if standard.shortest else (None, 0)
    _, wettest = series.largest(min(2, len(series))) or (0, 0)
    return bool(design and share and wettest < design_depth(years, design)[0])


def governing_among(
    depths: Mapping[int, np.ndarray], designs: Mapping[int, Design], shape: tuple[int, ...]
) -> Governing:
    """Return the governing duration of each of many cells or events, given their largest depths for each duration."""
    governing = Governing(shape)
    for minutes in sorted(designs):
        governing.offer(minutes, depths[minutes], rate(depths[minutes], designs[minutes]))
    return governing


def judge(place: Place, series: Series, standard: Standard, context: Context = NO_CONTEXT) -> Judgement:
    """Return the findings for each duration. The shortest of those with the highest rating governs."""
    under = under_place(place)
    coverage = float(series.coverage.mean())
    findings = [
        _measure(series, Finding(place, minutes, coverage), under, standard.tables.get(minutes))
        for minutes in standard.durations
    ]
    wet = [found for found in findings if found.mm]
    top = max(wet, key=lambda found: found.verdict.rank if found.verdict else (), default=None)
    window = None
    isolated = False
    if top and top.start is not None and top.end is not None:
        top.governing = top.verdict is not None
        window = series.rows_of(top.start, top.end)
        mm = top.mm or 0
        isolated = mm >= LONE_MM and stands_alone(mm, context.neighbours(top.start, top.end))
    doubts = doubts_of(series, window, context.beyond)
    incomplete = bool(series.coverage.min() < 1)
    if context.partly_unseen:
        doubts = replace(doubts, gap=True)
    judged = Judgement(place, standard, findings, doubts, series.total(0, len(series)), series.axis.step, isolated)
    if years := standard.design_years(place):
        judged.bursts_ruled_out = _rules_out_bursts(series, standard, under, years)
    for found in findings:
        _qualify(found, judged, incomplete)
        if years:
            _compare(found, years, doubts)
    return judged


def judge_without_data(place: Place, standard: Standard, step: int) -> Judgement:
    """Return the judgement of a place that lies outside the input."""
    exceeded = Exceeded.UNKNOWN if standard.design_years(place) else None
    found = Finding(place, standard.durations[0], 0, exceeded=exceeded, notes=[tr("No data.")])
    return Judgement(place, standard, [found], Doubts(gap=True), None, step)
