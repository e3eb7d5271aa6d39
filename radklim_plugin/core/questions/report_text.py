"""The tables and the sections that follow the report's first page."""

from __future__ import annotations

import os
from datetime import datetime, timezone

import numpy as np

from ..analysis.design_storms import litres
from ..analysis.rating import Verdict, years_text
from ..analysis.verdicts import FEWEST_STEPS, Finding
from ..base.i18n import duration, marked_at_least, number, percent, some, tr
from ..formats.kostra import synthetic_note
from ..formats.kostra_grid import under_place
from ..model import provenance, radar_sites, times
from ..model.places import Place
from ..model.timeline import Timeline, stretches
from . import beyond, columns
from .compare import Pairing, not_independent
from .report_facts import Entry, ReportFacts
from .report_summary import short

NOTHING = "–"


def _depth(found: Finding) -> str:
    if found.mm is None:
        return NOTHING
    return marked_at_least(number(found.mm, 1), found.lower_bound and found.mm != 0)


def _intensity(mm: float | None, minutes: int) -> str:
    """Return a depth over a duration in l/(s·ha)."""
    return NOTHING if mm is None else number(litres(mm, minutes), 1)


def _tolerance(verdict: Verdict) -> str:
    """Return the range of return periods that KOSTRA's uncertainty allows."""
    low = years_text(verdict.low)
    high = years_text(verdict.high)
    if low == high:
        return NOTHING
    if verdict.low <= 1:
        low = f"≤ {low}"
    return f"{low} – {marked_at_least(high, verdict.high >= 100)}"


def _years_and_index(found: Finding, at_least: bool) -> list[str]:
    """Return the return period and the index. Where more may have fallen, a low rating says nothing."""
    verdict = found.verdict
    if not verdict or (at_least and not verdict.sri):
        return ["?", "?"] if at_least and found.design else [NOTHING, NOTHING]
    bound = "≥" if at_least and not verdict.bound else verdict.bound
    return [years_text(verdict.years, bound), marked_at_least(str(verdict.sri), at_least and verdict.sri < 12)]


def _warning_level(found: Finding, at_least: bool) -> str:
    if found.warning_level is None:
        return NOTHING
    if found.warning_level:
        return str(found.warning_level)
    return "?" if at_least else tr("none")


def _exceeded(found: Finding) -> str:
    """Return whether the design storm was exceeded, with a star if KOSTRA's tolerance covers the difference."""
    if not found.exceeded:
        return NOTHING
    word = tr(dict(columns.EXCEEDED.words)[found.exceeded.value])
    return f"{word} *" if found.within_tolerance else word


def _reference_mm(found: Finding, has_design_storm: bool) -> float | None:
    """Return the depth of the design storm, or without one that of 100 years."""
    if has_design_storm:
        return found.design_mm
    return float(found.design.depths[-1]) if found.design else None


def _titled(titles: list[str], rows: list[list[str]]) -> list[list[str]]:
    """Return the rows below their titles, each of which has its unit on a second line."""
    return [[title.replace(" (", "\n(") for title in titles], *rows]


def _duration_row(facts: ReportFacts, found: Finding, has_design_storm: bool) -> list[str]:
    at_least = facts.worst.judged.doubts.open
    years, sri = _years_and_index(found, at_least)
    reference_mm = _reference_mm(found, has_design_storm)
    row = [
        duration(found.minutes),
        _depth(found),
        _intensity(found.mm, found.minutes),
        NOTHING if found.start is None else facts.rain.zone.show(found.start),
        years,
        _tolerance(found.verdict) if found.verdict and not at_least else NOTHING,
        sri,
        _warning_level(found, at_least),
        NOTHING if reference_mm is None else number(reference_mm, 1),
        _intensity(reference_mm, found.minutes),
    ]
    if has_design_storm:
        row.append(_exceeded(found))
    return row


def duration_table(facts: ReportFacts) -> list[list[str]]:
    """Return the titles, then a row for each duration at the worst place."""
    judged = facts.worst.judged
    has_design_storm = judged.exceeded is not None
    reference = tr("Design") if has_design_storm else "T = 100 a"
    titles = [
        tr("Duration"),
        tr("Depth (mm)"),
        tr("Rain yield (l/(s·ha))"),
        tr("Start"),
        tr("T (years)"),
        tr("Tolerance (years)"),
        "SRI",
        tr("Warning level").replace(" ", "\n"),
        f"{reference} (mm)",
        f"{reference} (l/(s·ha))",
    ]
    if has_design_storm:
        titles.append(tr("Exceeded"))
    return _titled(titles, [_duration_row(facts, found, has_design_storm) for found in judged.findings])


def _remark(entry: Entry) -> str:
    judged = entry.judged
    if judged.total is None:
        return tr("no data")
    words = []
    if judged.doubts.gap:
        words.append(tr("gaps"))
    elif not judged.total:
        words.append(tr("dry"))
    if judged.doubts.cut_off:
        words.append(tr("cut"))
    if judged.mostly_clutter:
        words.append(tr("clutter"))
    if judged.isolated:
        words.append(tr("lone echo"))
    if judged.total and not judged.rated:
        words.append(tr("not rated"))
    return ", ".join(words)


def _design_depth(found: Finding, years: float | None) -> str:
    if not years or found.design_mm is None:
        return NOTHING
    return f"{number(found.design_mm, 1)} / {duration(found.design_duration or 0)} ({number(years)} a)"


def _place_row(facts: ReportFacts, entry: Entry, has_design_storm: bool) -> list[str]:
    found = entry.judged.summary
    row = [short(entry.place.id, 38)]
    if found.start is None:
        row += [NOTHING, NOTHING, NOTHING]
    else:
        row += [_depth(found), duration(found.minutes), facts.rain.zone.show(found.start)]
    row += ["?", "?"] if entry.judged.isolated else _years_and_index(found, entry.judged.at_least)
    if has_design_storm:
        row += [_design_depth(found, facts.subject.design_years(entry.place)), _exceeded(found)]
    return [*row, _remark(entry)]


def place_table(facts: ReportFacts) -> list[list[str]]:
    """Return the titles, then a row for each place."""
    has_design_storm = any(entry.judged.exceeded for entry in facts.entries)
    titles = [tr("No."), tr("Place"), tr("Depth (mm)"), tr("Duration"), tr("Start"), tr("T (years)"), "SRI"]
    if has_design_storm:
        titles += [f"{tr('Design')} (mm)", tr("Exceeded")]
    titles.append(tr("Note"))
    rows = [[str(count), *_place_row(facts, entry, has_design_storm)] for count, entry in enumerate(facts.entries, 1)]
    return _titled(titles, rows)


def table_key() -> str:
    return tr(
        "T: return period. SRI: heavy-rain index. ≥: at least. ?: cannot be judged. "
        "*: within KOSTRA's tolerance of the design depth."
    )


def neighbour_table(facts: ReportFacts) -> list[list[str]]:
    depths = [NOTHING if mm is None else number(mm, 1) for mm in facts.neighbours]
    sides = [tr("north"), tr("middle"), tr("south")]
    return [
        ["mm", tr("west"), tr("middle"), tr("east")],
        *([side, *depths[3 * n : 3 * n + 3]] for n, side in enumerate(sides)),
    ]


def antecedent(facts: ReportFacts) -> str:
    if not (found := facts.antecedent):
        text = tr("The input does not hold the {days} days before the event. The report can download them as RW.")
        return text.format(days=beyond.ANTECEDENT_DAYS)
    has_gaps = found.coverage < 1
    source = f"{facts.antecedent_source}: " if facts.antecedent_source else ""
    return source + tr(
        "The {days} days before the event brought {mm} mm (coverage {share}); {weighted} mm when each day is weighted "
        "by {weight} to the power of its age in days.",
        days=beyond.ANTECEDENT_DAYS,
        mm=marked_at_least(number(found.mm, 1), has_gaps),
        share=percent(found.coverage),
        weighted=marked_at_least(number(found.weighted_mm, 1), has_gaps),
        weight=number(beyond.ANTECEDENT_WEIGHT),
    )


def gauge_table(facts: ReportFacts, pairing: Pairing) -> list[list[str]]:
    """Return both maxima side by side, with a column for each duration."""
    found = list(pairing.maxima(facts.worst.judged.standard.durations))

    def row(title: str, depths: list[float], own: np.ndarray) -> list[str]:
        sign = "≥" if np.isnan(own).any() else ""
        return [title, *(sign + number(mm, 1) for mm in depths)]

    rows = [
        ["mm", *(duration(each.minutes).replace(" ", "\n") for each in found)],
        row(tr("Radar"), [each.radar_mm for each in found], pairing.own_radar),
        row(tr("Gauge"), [each.gauge_mm for each in found], pairing.own_gauge),
    ]
    if any(each.shared_radar_mm != each.radar_mm for each in found):
        rows.append([tr("Radar") + "*", *(number(each.shared_radar_mm, 1) for each in found)])
    if any(each.shared_gauge_mm != each.gauge_mm for each in found):
        rows.append([tr("Gauge") + "*", *(number(each.shared_gauge_mm, 1) for each in found)])
    return rows


def gauge_text(facts: ReportFacts, pairing: Pairing) -> str:
    kilometres = number(pairing.place.distance_km(facts.worst.judged.place), 1)
    parts = [tr("The gauge stands {km} km from this place.", km=kilometres)]
    if not pairing.steps:
        return " ".join([*parts, tr("It shares no whole interval with the radar cell in which it stands.")])
    parts.append(tr("This table has the radar cell in which the gauge stands."))
    text = tr(
        "In the {count} of {all} intervals of {step} that both have whole, "
        "the radar has {radar} mm and the gauge {gauge} mm."
    )
    step = pairing.intervals.axis.step
    radar = pairing.radar_mm or 0
    gauge = pairing.gauge_mm or 0
    parts.append(
        text.format(
            count=pairing.steps,
            all=len(pairing.radar),
            step=duration(step),
            radar=number(radar, 1),
            gauge=number(gauge, 1),
        )
    )
    if pairing.steps < len(pairing.radar):
        parts.append(tr("A row with * counts only those intervals."))
    parts.append(tr("The radar is not adjusted."))
    if pairing.record.by_dwd:
        parts.append(not_independent())
    return " ".join(parts)


def _completeness(facts: ReportFacts) -> str:
    data = facts.series
    zone = facts.rain.zone
    parts = [tr("Coverage at this place: {share}.", share=percent(data.coverage.mean())), facts.timeline.summary(zone)]
    if gaps := stretches(data.coverage == 0):
        parts.append(tr("Gaps: {spans}.", spans=some([zone.span(*data.span(*gap)) for gap in gaps], 6)))
    parts.append(
        tr("Cells flagged as clutter count as missing.")
        if facts.rain.clutter_missing
        else tr("Cells flagged as clutter keep their value.")
    )
    return " ".join(parts)


def _contribution(site: radar_sites.Site, timeline: Timeline) -> str:
    if steps := timeline.radars[site.code]:
        return tr("contributed to {share} of the steps", share=percent(steps / timeline.count))
    return tr("did not contribute")


def _radars(facts: ReportFacts) -> str:
    """Name the radars in range of the worst place, the nearest first."""
    timeline = facts.timeline
    judged = facts.worst.judged
    time = judged.summary.start or timeline.start
    states = radar_sites.states(tuple(sorted(timeline.radars)), time)
    sites = [radar_sites.SITES[index] for index in states] or radar_sites.operating(times.moment(time).date())
    reach_km = 128 if timeline.kind.run == "2017.002" else 150
    listed = []
    for site in sorted(sites, key=lambda site: site.place.distance_km(judged.place)):
        kilometres = site.place.distance_km(judged.place)
        if kilometres <= reach_km:
            where = f"{site.name}, {kilometres:.0f} km"
            listed.append(f"{where}: {_contribution(site, timeline)}" if timeline.radars else where)
    parts = ["; ".join(listed) + "." if listed else tr("No German radar lies within {reach} km.", reach=reach_km)]
    if not timeline.radars:
        parts.append(tr("The files do not list their radars."))
    return " ".join(parts)


def _method(facts: ReportFacts) -> str:
    step = facts.timeline.axis.step
    parts = [tr("The values are those of the radar cell of about 1 km² in which the place lies.")]
    if facts.area is not None or any(entry.place.is_area for entry in facts.entries):
        parts.append(tr("An area is judged by its highest-rated cell."))
    parts += [
        tr(
            "For each duration the largest sliding sum is compared with KOSTRA-DWD-2020, interpolating in the "
            "logarithm of the return period and never beyond 1 to 100 years. The uncertainty is KOSTRA's own. The "
            "heavy-rain index (SRI) follows Schmitt et al. (2018); the duration with the highest index governs and is "
            "shown in bold."
        ),
        tr(
            "KOSTRA describes a point. A square kilometre, and still more a catchment's mean, runs lower for short "
            "durations. Radar measures rain indirectly and can differ from a gauge. Warning levels say which of "
            "DWD's thresholds was reached, not whether a warning was issued."
        ),
        tr(
            "Below {duration}, windows that move by whole steps miss a part of the peak.",
            duration=duration(FEWEST_STEPS * step),
        ),
    ]
    if step > 5:
        parts.append(tr("For short durations, use the five-minute product YW."))
    return " ".join(parts)


def _record(facts: ReportFacts, version: str) -> str:
    spot = facts.worst.judged.place
    row, column = facts.cell
    names = [short(os.path.basename(os.path.normpath(path)), 60) for path in facts.rain.paths]
    first, last = (short(name.replace("\\", "/").rpartition("/")[2], 60) for name in facts.files or [NOTHING] * 2)
    text = tr(
        "Place: {position}. Radar cell: row {row} from the south and column {column} from the west, counted from 0, "
        "of the grid {grid}. KOSTRA cell: {kostra}. Input: {inputs}; first file {first}, last file {last}. "
        "Made on {date} with RADKLIM for QGIS {version}.",
        position=Place.at(*spot.first_point).id,
        row=row,
        column=column,
        grid=facts.timeline.kind.grid.name,
        kostra=f"{under_place(spot).cells[0]:06d}",
        inputs=some(names, 4),
        first=first,
        last=last,
        date=facts.rain.zone.show(int(datetime.now(timezone.utc).timestamp()) // 60),
        version=version,
    )
    if facts.subject.author:
        text += " " + tr("Author: {name}.", name=short(facts.subject.author, 160))
    return text


def sections(facts: ReportFacts, version: str) -> list[tuple[str, str]]:
    kind = facts.timeline.kind
    design = synthetic_note(facts.worst.judged.standard.tables)
    design = design or tr("Design depths: KOSTRA-DWD-2020, Deutscher Wetterdienst.")
    source = [f"{kind.title}.", provenance.meaning(kind), f"{provenance.citation(kind)}.", provenance.reference(kind)]
    return [
        (tr("Completeness of the data"), _completeness(facts)),
        (tr("Radars in range"), _radars(facts)),
        (tr("Method and its limits"), _method(facts)),
        (tr("To repeat this report"), _record(facts, version)),
        (tr("Source"), " ".join([*filter(None, source), design])),
    ]
