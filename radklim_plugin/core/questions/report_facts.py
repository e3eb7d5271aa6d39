"""Everything that a report says about a town and its addresses. Each radar cell is judged on its own."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial

import numpy as np

from ..analysis.cell_ratings import CellRatings, rate_cells
from ..analysis.cell_records import CellRecords
from ..analysis.doubts import BLOCK, NEIGHBOURS, NOTHING_BEYOND, Beyond, Doubts, wet_edges
from ..analysis.durations import fitting, standard_for, usable_durations
from ..analysis.place_means import PlaceMeans
from ..analysis.verdicts import Context, Judgement, Standard, judge, judge_without_data
from ..base.errors import RadklimError, extent_outside
from ..base.progress import Monitor
from ..formats.kostra import Kostra
from ..model.footprints import enclosing
from ..model.places import Place
from ..model.raster import Band, Raster, result_tags
from ..model.series import Series
from ..model.timeline import Status, Timeline
from ..model.times import DAY, Period
from ..reading.one_pass import Reducer, Scope
from . import beyond
from .compare import Pairing
from .gauges import Gauges
from .inputs import Rain

#: The map shows so many cells around the places,
_MARGIN = 6
#: unless it would then have more cells than this.
_MOST_CELLS = 80 * 80
#: Over years, rating the surroundings would take minutes and gigabytes.
_MOST_CELL_STEPS = 2**26
MOST_PLACES = 2000


@dataclass
class Subject:
    """What a report is about."""

    name: str
    places: Sequence[Place]
    town: Place | None = None
    #: The design storm, and any chosen durations.
    asked: Standard = field(default_factory=lambda: Standard((), {}))
    author: str = ""
    #: Takes the worst place and the period, and gives gauges. The nearest of them is set beside the radar.
    gauges_near: Callable[[Place, Period], Gauges | None] = lambda *_: None
    #: Gives rain for a period, if the days before the event are to come from another input.
    earlier_rain: Callable[[Period], Rain | None] = lambda _: None

    def design_years(self, place: Place) -> float | None:
        return self.asked.design_years(place)

    @property
    def places_and_town(self) -> list[Place]:
        return [*self.places, self.town] if self.town else list(self.places)

    @property
    def lists_places(self) -> bool:
        return len(self.places) > 1 or bool(self.places and self.town)

    @property
    def area(self) -> Place | None:
        """The polygon whose shares and mean the report gives: the town, or a catchment that stands alone."""
        return self.town or (self.places[0] if len(self.places) == 1 and self.places[0].is_area else None)


@dataclass
class Entry:
    """A place, judged by its cell or by the highest-rated of its cells."""

    place: Place
    judged: Judgement
    #: Among the recorded cells; −1 outside the input.
    cell: int


@dataclass
class AreaFacts:
    #: For each heavy-rain index, and None for no verdict, its share of the area.
    shares: dict[int | None, float]
    mean: Judgement | None
    #: The share in which more rain may have fallen than is rated.
    open_share: float
    #: The highest index among the cells that are not mostly clutter.
    clean_sri: int
    #: The cells that are lone echoes.
    echoes: list[Place]


@dataclass
class ReportFacts:
    subject: Subject
    rain: Rain
    timeline: Timeline
    #: In the order of the subject's places.
    entries: list[Entry]
    #: The highest-rated of all places and of the town's cells, with its cell's row from the south and its column.
    worst: Entry
    cell: tuple[int, int]
    series: Series
    area: AreaFacts | None
    #: The heavy-rain index of each judged cell; −1 where there is no verdict. Then 1 for mostly clutter, 2 for an echo.
    index: Raster
    #: The first and the last file that gave a step.
    files: list[str]
    #: The mm of the 3 x 3 cells during the governing window, from the north-west; None without data.
    neighbours: list[float | None] = field(default_factory=list)
    whole_period: tuple[int, int] | None = None
    antecedent: beyond.Antecedent | None = None
    #: With the radar cell in which it stands.
    gauge: Pairing | None = None
    #: Says that the input has heavy rain just outside a period that has none.
    nearby: str = ""
    #: The product from which the days before the event are, if it is another.
    antecedent_source: str = ""
    #: Gives the facts about one of the entries alone.
    of_entry: Callable[[Entry], ReportFacts] | None = None


def _cells_to_record(scope: Scope, places: Sequence[Place]) -> tuple[np.ndarray, np.ndarray]:
    """Return the places' cells with their neighbours, and all that the map shows if that is not too much."""
    footprints = [place.footprint(scope.kind.grid) for place in places]
    inner = enclosing(footprints, scope.window)
    side = max(inner.shape) + 2 * _MARGIN
    span = scope.likely_span
    steps = (span.end - span.start) // scope.axis.step if span.closed else 0
    if side**2 <= _MOST_CELLS and side**2 * steps <= _MOST_CELL_STEPS:
        rows, columns = np.indices((side, side)).reshape(2, -1)
        return rows + inner.row - (side - inner.rows) // 2, columns + inner.column - (side - inner.columns) // 2
    rows, columns = np.concatenate([(each.rows, each.columns) for each in footprints], axis=1)
    return (rows[:, None] + BLOCK[0]).ravel(), (columns[:, None] + BLOCK[1]).ravel()


class _FactsReducer(Reducer):
    def __init__(self, scope: Scope, subject: Subject) -> None:
        self.durations = usable_durations(scope.kind, scope.period, subject.asked.durations)
        self.records = CellRecords(scope, *_cells_to_record(scope, subject.places_and_town))
        self.window = self.records.window
        area = subject.area
        if area and not area.footprint(scope.kind.grid).within(scope.window).any():
            raise extent_outside()
        self.means = PlaceMeans(scope, [area], with_clutter=True) if area else None
        self.files: list[tuple[int, str]] = []

    def add(self, slot: int, words: np.ndarray) -> None:
        self.records.add(slot, words)
        if self.means:
            self.means.add(slot, self.means.window.cut(words, self.window))

    def note(self, slots: range, status: Status, name: str) -> None:
        if status == Status.OK:
            seen = [*self.files, (slots[0], name), (slots[-1], name)]
            self.files = [min(seen), max(seen)]

    def close(self) -> None:
        self.records.close()
        if self.means:
            self.means.close()


@dataclass
class _Cells:
    """The recorded cells once the pass has ended."""

    records: CellRecords
    timeline: Timeline
    standard: Standard
    ratings: CellRatings
    beyond: dict[int, Beyond]

    def under(self, place: Place) -> tuple[np.ndarray, np.ndarray]:
        """Return the numbers of a place's cells, −1 outside the input, and their shares of it."""
        footprint = place.footprint(self.timeline.kind.grid)
        return self.records.numbers(footprint.rows, footprint.columns), footprint.shares

    def entry(self, place: Place) -> Entry:
        numbers, _ = self.under(place)
        if not len(inside := numbers[numbers >= 0]):
            return Entry(place, judge_without_data(place, self.standard, self.timeline.axis.step), -1)
        cell = int(inside[self.ratings.order[inside].argmax()])
        standard = replace(self.standard, design_years=lambda _: self.standard.design_years(place))
        neighbours = partial(self.records.around, cell, timeline=self.timeline, offsets=NEIGHBOURS)
        context = Context(neighbours, self.beyond.get(cell, NOTHING_BEYOND), len(inside) < len(numbers))
        spot = self.records.centre(cell) if place.is_area else place
        return Entry(place, judge(spot, self.records.series(cell, self.timeline), standard, context), cell)

    def area(self, place: Place, means: PlaceMeans) -> AreaFacts:
        numbers, shares = self.under(place)
        sri = np.where(numbers < 0, np.nan, self.ratings.sri[numbers])
        by_index: dict[int | None, float] = {int(n): float(shares[sri == n].sum()) for n in np.unique(sri[sri >= 0])}
        if np.isnan(sri).any():
            by_index[None] = float(shares[np.isnan(sri)].sum())
        mean = judge(place, means.read(0, self.timeline.first, self.timeline.stop), self.standard)
        open_share = float(shares[(numbers < 0) | self.ratings.open[numbers]].sum())
        clean = np.nan_to_num(sri)[~self.ratings.mostly_clutter[numbers]]
        echoes = [self.records.centre(cell) for cell in numbers[(numbers >= 0) & self.ratings.isolated[numbers]]]
        # An echo would carry the mean.
        has_mean = mean.governing is not None and not echoes
        return AreaFacts(by_index, mean if has_mean else None, open_share, int(clean.max(initial=0)), echoes)

    def index(self) -> Raster:
        window = self.records.window
        values = np.full((2, *window.shape), np.nan, np.float32)
        rows = self.records.rows - window.row
        columns = self.records.columns - window.column
        values[:, rows, columns] = (
            np.nan_to_num(self.ratings.sri, nan=-1),
            np.where(self.ratings.isolated, 2, self.ratings.mostly_clutter),
        )
        bands = [Band.of(name, "1", band[::-1]) for name, band in zip(("SRI", "clutter"), values)]
        return Raster(self.timeline.kind.grid, window, bands, result_tags(self.timeline))


def _severity(entry: Entry) -> tuple[float, ...]:
    """A place that cannot be judged comes before those without heavy rain, so that no headline clears it."""
    return (
        not entry.judged.isolated,
        entry.judged.sri,
        not entry.judged.sri and entry.judged.at_least,
        *entry.judged.rank,
        entry.cell >= 0,
    )


def _radar_at(spot: Place, cells: _Cells, rain: Rain, monitor: Monitor) -> Series:
    """Return the series of the cell in which a gauge stands. It is all gaps if the input lacks that cell."""
    timeline = cells.timeline
    if len(numbers := cells.under(spot)[0]) and numbers[0] >= 0:
        return cells.records.series(numbers[0], timeline)
    try:
        return rain.read_series([spot], lambda _: None, monitor.quiet()).whole(0)
    except RadklimError:
        return Series.blank(spot.id, timeline.kind, timeline.axis, timeline.first, timeline.count)


def _beyond_cells(rain: Rain, records: CellRecords, timeline: Timeline, monitor: Monitor) -> dict[int, Beyond]:
    """Return the rain in the hour beyond each cell's wet edges."""
    sides = [replace(timeline, first=slot, status=timeline.status[:1]) for slot in (timeline.first, timeline.stop - 1)]
    spots = {}
    edges = {}
    for cell in range(len(records.rows)):
        first, last = (wet_edges(records.series(cell, side))[0] for side in sides)
        if first or last:
            spot = records.centre(cell)
            spots[spot] = cell
            edges[spot] = (first, last)
    return {spots[spot]: more for spot, more in beyond.hours_beyond(rain, timeline, edges, monitor).items()}


def _add_antecedent(facts: ReportFacts, began: int, monitor: Monitor) -> None:
    spot = facts.worst.judged.place
    days = Period(began - beyond.ANTECEDENT_DAYS * DAY, began)
    facts.antecedent = beyond.antecedent(facts.rain, facts.timeline, spot, facts.series, began, monitor)
    if facts.antecedent is None and (other := facts.subject.earlier_rain(days)):
        found = other.read_series([spot], lambda _: None, monitor.quiet())
        facts.antecedent = beyond.antecedent_in([found.whole(0)], began)
        facts.antecedent_source = found.timeline.kind.title


def report_facts(rain: Rain, subject: Subject, kostra: Kostra, monitor: Monitor) -> ReportFacts:
    """Gather what a report says.

    Args:
        rain: The input and its period.
        subject: The places, the town, the design storm and any gauges.
        kostra: The design depths.
        monitor: Takes progress and messages, and can cancel.

    Returns:
        The verdicts and their evidence, in no language yet.
    """
    if len(subject.places) > MOST_PLACES:
        raise RadklimError("A report lists at most {limit} places. Select fewer.", limit=MOST_PLACES)
    reducer, timeline = rain.reduce(lambda scope: _FactsReducer(scope, subject), monitor.part(0, 0.6))
    durations = fitting(reducer.durations, timeline, subject.asked.chosen)
    records = reducer.records
    standard = standard_for(kostra, durations, timeline.axis.step, subject.asked, monitor)
    past_edges = _beyond_cells(rain, records, timeline, monitor.part(0.6, 0.6))
    ratings = rate_cells(records, timeline, standard, past_edges, monitor.part(0.6, 0.7))
    cells = _Cells(records, timeline, standard, ratings, past_edges)
    entries: list[Entry] = []
    for place in subject.places:
        monitor.check(0.7 + 0.15 * len(entries) / len(subject.places))
        entries.append(cells.entry(place))
    candidates = [*entries, cells.entry(subject.town)] if subject.town else entries
    worst = max(candidates, key=_severity)
    area = cells.area(subject.area, reducer.means) if subject.area and reducer.means else None
    files = [name for _, name in reducer.files]
    index = cells.index()
    gauges = subject.gauges_near(worst.judged.place, Period(timeline.start, timeline.end))
    radar_at = cache(partial(_radar_at, cells=cells, rain=rain, monitor=monitor.part(0.85, 0.85)))

    def about(own: Subject, listed: list[Entry], entry: Entry) -> ReportFacts:
        series = records.series(entry.cell, timeline)
        if entry.cell < 0:
            series = replace(series, counts=0 * series.counts, coverage=0 * series.coverage, clutter=0 * series.clutter)
        footprint = entry.judged.place.footprint(timeline.kind.grid)
        cell = int(footprint.rows[0]), int(footprint.columns[0])
        facts = ReportFacts(own, rain, timeline, listed, entry, cell, series, None, index, files)
        if (found := entry.judged.governing) and found.start is not None and found.end is not None:
            facts.neighbours = records.around(entry.cell, found.start, found.end, timeline, BLOCK)
        if gauges:
            spot, gauge = gauges.nearest(entry.judged.place)
            facts.gauge = Pairing.of(spot, gauge, [(Period(), radar_at(spot))])
        return facts

    def of_entry(entry: Entry) -> ReportFacts:
        alone = about(replace(subject, name=entry.place.id, places=[entry.place], town=None), [entry], entry)
        whole_period = facts.whole_period if entry.judged.doubts.cut_off else None
        return replace(alone, nearby=facts.nearby, whole_period=whole_period)

    facts = replace(about(subject, entries, worst), area=area, of_entry=of_entry)
    for remark in facts.gauge.remarks() if facts.gauge else ():
        monitor.warn(remark)
    doubted = [(entry.judged.place, entry.judged.doubts) for entry in (worst, *entries)]
    doubted += [(records.centre(cell), Doubts(more.before >= 1, more.after >= 1)) for cell, more in past_edges.items()]
    if any(entry.judged.doubts.cut_off for entry in (worst, *entries)):
        facts.whole_period = beyond.whole_period(rain, timeline, doubted, monitor.part(0.85, 0.9))
    if not worst.judged.sri:
        numbers = np.unique(np.concatenate([cells.under(place)[0] for place in subject.places_and_town]))
        spots = [records.centre(cell) for cell in numbers[numbers >= 0]]
        facts.nearby = beyond.heavy_rain_nearby(rain, timeline, spots, kostra, monitor.part(0.9, 0.9))
    if event := worst.judged.doubts.event:
        _add_antecedent(facts, facts.series.span(*event)[0], monitor.part(0.9, 1))
    return facts
