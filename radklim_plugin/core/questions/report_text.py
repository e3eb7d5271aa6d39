"""The tables and the sections that follow the report's first page."""

from __future__ import annotations

import os
from datetime import datetime, timezone

import numpy as np

from ..analysis.rating import Verdict, years_text
from ..analysis.verdicts import FEWEST_STEPS, Finding
from ..base.i18n import duration, number, percent, some, tr
from ..formats.kostra import synthetic_note
from ..formats.kostra_grid import under_place
from ..model import provenance, radar_sites, times
from ..model.places import Place
from ..model.timeline import stretches
from . import beyond, columns
from .compare import Pairing, not_independent
from .report_facts import Entry, ReportFacts
from .report_summary import short

NOTHING = "–"


def _mm(found: Finding) -> str:
    return NOTHING if found.mm is None else "≥ " * bool(found.lower_bound and found.mm) + number(found.mm, 1)


def _range(verdict: Verdict) -> str:
    low, high = years_text(verdict.low), years_text(verdict.high)
    return NOTHING if low == high else f"{'≤ ' * (verdict.low <= 1)}{low} – {'≥ ' * (verdict.high >= 100)}{high}"


def _rating(found: Finding, at_least: bool) -> list[str]:
    """Return the return period and the index. Where more may have fallen, a low rating says nothing."""
    if not (verdict := found.verdict) or (at_least and not verdict.sri):
        return ["?" if at_least and found.design else NOTHING] * 2
    return [
        years_text(verdict.years, verdict.bound or "≥" * at_least),
        "≥ " * (at_least and verdict.sri < 12) + str(verdict.sri),
    ]


def _answer(found: Finding) -> str:
    words = dict(columns.EXCEEDED.words)
    return tr(words[found.exceeded.value]) + " *" * bool(found.within_tolerance) if found.exceeded else NOTHING


def _titled(titles: list[str], rows: list[list[str]]) -> list[list[str]]:
    return [[title.replace(" (", "\n(") for title in titles], *rows]


def _intensity(mm: float, minutes: int) -> str:
    """Return a depth over a duration in l/(s·ha)."""
    return number(mm * 10_000 / (60 * minutes), 1)


def duration_table(facts: ReportFacts) -> list[list[str]]:
    """Return the titles, then a row for each duration at the worst place."""
    judged = facts.worst.judged
    rows = []
    designed = judged.summary.exceeded is not None
    for found in judged.findings:
        level = (
            NOTHING
            if found.warning_level is None
            else str(found.warning_level or ("?" if judged.doubts.open else tr("none")))
        )
        years, sri = _rating(found, judged.doubts.open)
        row = [
            duration(found.minutes),
            _mm(found),
            NOTHING if found.mm is None else _intensity(found.mm, found.minutes),
        ]
        row += [NOTHING if found.start is None else facts.rain.zone.show(found.start), years]
        row += [_range(found.verdict) if found.verdict and not judged.doubts.open else NOTHING, sri, level]
        design = found.design_mm if designed else float(found.design.depths[-1]) if found.design else None
        row += [NOTHING] * 2 if design is None else [number(design, 1), _intensity(design, found.minutes)]
        rows.append(row + [_answer(found)] * designed)
    reference = tr("Design") if designed else "T = 100 a"
    titles = [tr("Duration"), tr("Depth (mm)"), f"{tr('Intensity')} (l/(s·ha))", tr("Start"), tr("T (years)")]
    titles += [
        tr("Tolerance (years)"),
        "SRI",
        tr("Warning level").replace(" ", "\n"),
        f"{reference} (mm)",
        f"{reference} (l/(s·ha))",
    ]
    return _titled(titles + [tr("Exceeded")] * designed, rows)


def _remark(entry: Entry) -> str:
    judged = entry.judged
    if judged.total is None:
        return tr("no data")
    words = [tr("dry")] * (not judged.total and not judged.doubts.gap) + [tr("gaps")] * judged.doubts.gap
    words += [tr("cut")] * judged.doubts.cut_off + [tr("clutter")] * judged.mostly_clutter
    words += [tr("lone echo")] * judged.isolated
    return ", ".join(words + [tr("not rated")] * bool(judged.total and not judged.rated))


def place_table(facts: ReportFacts) -> list[list[str]]:
    """Return the titles, then a row for each place."""
    rows = []
    designed = any(entry.judged.summary.exceeded for entry in facts.entries)
    for count, entry in enumerate(facts.entries, 1):
        found = entry.judged.summary
        row = [str(count), short(entry.place.id, 38)]
        row += (
            [NOTHING] * 3
            if found.start is None
            else [_mm(found), duration(found.minutes), facts.rain.zone.show(found.start)]
        )
        row += ["?", "?"] if entry.judged.isolated else _rating(found, entry.judged.at_least)
        if designed:
            years = facts.subject.design_years(entry.place)
            design = (
                NOTHING
                if not years or found.design_mm is None
                else f"{number(found.design_mm, 1)} / {duration(found.design_duration or 0)} ({number(years)} a)"
            )
            row += [design, _answer(found)]
        rows.append([*row, _remark(entry)])
    titles = [tr("No."), tr("Place"), tr("Depth (mm)"), tr("Duration"), tr("Start"), tr("T (years)"), "SRI"]
    return _titled([*titles, *[f"{tr('Design')} (mm)", tr("Exceeded")] * designed, tr("Note")], rows)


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
    sign = "≥ " * (found.coverage < 1)
    source = f"{facts.antecedent_source}: " if facts.antecedent_source else ""
    return source + tr(
        "The {days} days before the event brought {mm} mm (coverage {share}); {weighted} mm when each day is weighted "
        "by {weight} to the power of its age in days.",
        days=beyond.ANTECEDENT_DAYS,
        mm=sign + number(found.mm, 1),
        share=percent(found.coverage),
        weighted=sign + number(found.weighted_mm, 1),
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


def _radars(facts: ReportFacts) -> str:
    timeline = facts.timeline
    found = facts.worst.judged.summary
    listed = []
    states = radar_sites.states(tuple(sorted(timeline.radars)), found.start or timeline.start)
    day = times.moment(found.start or timeline.start).date()
    sites = [radar_sites.SITES[index] for index in states] or radar_sites.operating(day)
    reach = 128 if timeline.kind.run == "2017.002" else 150
    for kilometres, site in sorted(
        ((site.place.distance_km(facts.worst.judged.place), site) for site in sites), key=lambda pair: pair[0]
    ):
        steps = timeline.radars[site.code]
        state = (
            tr("contributed to {share} of the steps", share=percent(steps / timeline.count))
            if steps
            else tr("did not contribute")
        )
        listed += [f"{site.name}, {kilometres:.0f} km" + f": {state}" * bool(timeline.radars)] * (kilometres <= reach)
    parts = ["; ".join(listed) + "." if listed else tr("No German radar lies within {reach} km.", reach=reach)]
    return " ".join(parts + [tr("The files do not list their radars.")] * (not timeline.radars))


def _method(facts: ReportFacts) -> str:
    step = facts.timeline.axis.step
    parts = [
        tr("The values are those of the radar cell of about 1 km² in which the place lies."),
        *[tr("An area is judged by its highest-rated cell.")]
        * (facts.area is not None or any(e.place.is_area for e in facts.entries)),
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
    return " ".join(parts + [tr("For short durations, use the five-minute product YW.")] * (step > 5))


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
    return text + (" " + tr("Author: {name}.", name=short(facts.subject.author, 160)) if facts.subject.author else "")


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
        (
            tr("Source"),
            " ".join([*filter(None, source), design]),
        ),
    ]
