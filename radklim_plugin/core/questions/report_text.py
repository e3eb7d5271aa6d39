"""The words and the table of the heavy-rain report."""

from __future__ import annotations

from ..analysis.assessment import FEWEST_STEPS, Finding
from ..analysis.rating import Verdict, category, years_text
from ..base.i18n import duration, number, percent, some, tr
from ..model import provenance, radar_sites
from ..model.timeline import stretches
from .report_facts import ReportFacts


def _mm(found: Finding) -> str:
    sign = "≈ " if found.area_warning else "≥ " if found.lower_bound and found.mm else ""
    return "–" if found.mm is None else sign + number(found.mm, 1)


def _years(verdict: Verdict) -> str:
    return years_text(verdict.years, verdict.bound)


def _rarity_sentence(verdict: Verdict) -> str:
    if verdict.bound == "<":
        return tr("Rain like this is to be expected here more than once a year.")
    if verdict.bound == ">":
        return tr("Rain like this is to be expected here less than once in 100 years.")
    return tr("By KOSTRA-DWD-2020 its return period is about {years} years.", years=_years(verdict))


def headline(facts: ReportFacts) -> tuple[str, str]:
    """Return the verdict in a few words, and in a few sentences."""
    found, total = facts.governing, facts.series.total(0, len(facts.series))
    if total is None:
        return tr("No radar data"), tr(
            "There is no radar value for this place and period. That does not mean that it was dry."
        )
    gaps = [tr("The data is incomplete, so more rain may have fallen.")] if facts.coverage < 1 else []
    if total == 0:
        return tr("No rain measured"), " ".join([tr("The radar shows no rain at this place in the period."), *gaps])
    overall = tr("The whole period brought {mm} mm.", mm=number(total, 1))
    if not (found and found.verdict and found.mm is not None and found.start is not None and found.end is not None):
        lacking = tr("There are no KOSTRA values for this place or these durations, so the rain is not rated.")
        return tr("{mm} mm, not rated", mm=number(total, 1)), " ".join([overall, lacking, *gaps])
    fell = tr(
        "{mm} mm fell in {duration} ({span}).",
        mm=number(found.mm, 1),
        duration=duration(found.minutes),
        span=facts.zone.span(found.start, found.end),
    )
    bound = gaps or ([tr("The rating is a lower bound; the second page says why.")] if found.lower_bound else [])
    title = tr("Heavy-rain index {sri} of 12: {category}", sri=found.verdict.sri, category=category(found.verdict.sri))
    if found.area_warning:
        title, bound = title + " " + tr("(uncertain)"), [*bound, found.area_warning]
    elif gaps and found.verdict.sri:
        title += " " + tr("(at least)")
    elif gaps:
        title = tr("No heavy rain in the incomplete data")
    return title, " ".join([fell, _rarity_sentence(found.verdict), overall, *bound])


def _range(verdict: Verdict) -> str:
    low, high = years_text(verdict.low), years_text(verdict.high)
    return "–" if low == high else f"{'≤ ' * (verdict.low <= 1)}{low} – {'≥ ' * (verdict.high >= 100)}{high}"


def table(facts: ReportFacts) -> list[list[str]]:
    """Return the table's titles, then a row for each duration."""
    rows = [
        [
            *(tr("Duration"), tr("Depth (mm)"), tr("Start"), tr("Return period (years)")),
            *(tr("Uncertainty (years)"), "SRI", tr("Warning level"), *[tr("Wettest cell (mm, SRI)")] * facts.is_area),
        ]
    ]
    rows[0] = [title.replace(" (", "\n(") for title in rows[0]]
    for found in facts.findings:
        verdict, cell = found.verdict, found.cell_verdict
        rated = [_years(verdict), _range(verdict), str(verdict.sri)] if verdict else ["–"] * 3
        level = "–" if found.warning_level is None else str(found.warning_level or tr("none"))
        start = facts.zone.show(found.start) if found.start is not None and found.mm else "–"
        wettest = "–" if found.cell_mm is None else number(found.cell_mm, 1) + (f" ({cell.sri})" if cell else "")
        rows.append([duration(found.minutes), _mm(found), start, *rated, level, *[wettest] * facts.is_area])
    return rows


def _completeness(facts: ReportFacts) -> str:
    timeline, data = facts.timeline, facts.series
    parts = [tr("Coverage at this place: {share}.", share=percent(facts.coverage)), timeline.summary(facts.zone)]
    if gaps := stretches(data.coverage == 0):
        parts.append(tr("Gaps: {spans}.", spans=some([facts.zone.span(*data.span(*gap)) for gap in gaps], 3)))
    if (least := min(facts.findings, key=lambda found: found.area_seen)).area_warning:
        parts.append(f"≈: {least.area_warning}")
    if any(found.ceiling for found in facts.findings):
        parts.append(tr("Holds a value at the format's ceiling: at least this much, or an artefact."))
    parts.append(
        tr("Cells flagged as clutter count as missing.")
        if facts.clutter_missing
        else tr("Cells flagged as clutter keep their value.")
    )
    return " ".join(parts)


def _radars(facts: ReportFacts) -> str:
    names, timeline = {site.code: site.name for site in radar_sites.SITES}, facts.timeline
    listed = [
        names.get(code, code) + (f" ({percent(steps / timeline.count)})" if steps < timeline.count else "")
        for code, steps in sorted(timeline.radars.items(), key=lambda item: names.get(item[0], "~" + item[0]))
    ]
    if not listed:
        return tr("The files do not list their radars.")
    partly = any(steps < timeline.count for steps in timeline.radars.values())
    return some(listed, 30) + "." + (" " + tr("In brackets: the share of the steps.") if partly else "")


def _method(facts: ReportFacts) -> str:
    step = facts.timeline.axis.step
    parts = [
        tr("The values are means over the area, weighted by each radar cell's share of it.")
        if facts.is_area
        else tr("The values are those of the radar cell of about 1 km² in which the place lies."),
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
            "A depth marked ≥ is a lower bound: data is missing, a value is at the format's ceiling, or the duration "
            "is below {duration}, where windows that move by whole steps miss a part of the peak.",
            duration=duration(FEWEST_STEPS * step),
        ),
    ]
    parts = [f"{parts[0]} {parts[1]}\n{parts[2]}\n{parts[3]}"]
    if step > 5:
        parts.append(tr("For short durations, use the five-minute product YW."))
    if lacking := [duration(found.minutes) for found in facts.findings if found.mm is not None and not found.design]:
        parts.append(tr("Without KOSTRA values: {durations}.", durations=some(lacking, 6)))
    if (share := min(found.kostra_share for found in facts.findings)) < 0.995:
        parts.append(tr("KOSTRA has values for only {share} of the area.", share=percent(share)))
    return " ".join(parts)


def sections(facts: ReportFacts) -> list[tuple[str, str]]:
    kind = facts.timeline.kind
    return [
        (tr("Completeness of the data"), _completeness(facts)),
        (tr("Contributing radars"), _radars(facts)),
        (tr("Method and its limits"), _method(facts)),
        (
            tr("Source"),
            f"{kind.title}. {provenance.meaning(kind)} {provenance.citation(kind)}. "
            + tr("Design depths: KOSTRA-DWD-2020, Deutscher Wetterdienst."),
        ),
    ]
