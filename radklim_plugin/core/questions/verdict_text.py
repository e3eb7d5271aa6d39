"""A judgement in words, for the report's first page and for the dock."""

from __future__ import annotations

from ..analysis.rating import Verdict, category, years_text
from ..analysis.verdicts import Judgement, lone_echo_text
from ..base.i18n import duration, marked_at_least, number, percent, some, tr
from ..formats.kostra import synthetic_note
from ..model.times import Zone


def title(judged: Judgement, at_least: bool = False) -> str:
    """Return the verdict in a few words. `at_least` adds a doubt that the place itself does not have."""
    at_least = at_least or judged.at_least
    if judged.total is None:
        return tr("Cannot be judged: no radar data")
    if judged.total and not judged.governing:
        return tr("{mm} mm, not rated", mm=number(judged.total, 1))
    if judged.isolated:
        return tr("The highest value is probably no rain but a false echo")
    if not judged.sri and at_least:
        return tr("Cannot be judged")
    if not judged.total:
        text = tr("No rain measured")
    elif at_least and judged.sri < 12:
        text = tr("At least heavy-rain index {sri} of 12: {category}", sri=judged.sri, category=category(judged.sri))
    else:
        text = tr("Heavy-rain index {sri} of 12: {category}", sri=judged.sri, category=category(judged.sri))
    if judged.doubts.stands_for < 1:
        text += " " + tr("(in {share} of the period)", share=percent(judged.doubts.stands_for))
    if judged.sri and judged.mostly_clutter:
        text += " " + tr("(may be clutter)")
    elif judged.governing and judged.governing.area_warning:
        text += " " + tr("(uncertain)")
    return text


def rarity(verdict: Verdict, judged: Judgement) -> str:
    at_least = judged.at_least
    synthetic = synthetic_note(judged.standard.tables)
    if verdict.bound == "<":
        return tr("Rain like this is to be expected here more than once a year.")
    if verdict.bound == ">":
        return tr("Rain like this is to be expected here less than once in 100 years.")
    years = years_text(verdict.years)
    if years == "1" and not at_least:
        return tr("Rain like this is to be expected here about once a year.")
    if years == "1":
        return tr("Rain like this is to be expected here at most once a year.")
    if synthetic:
        years = marked_at_least(years, at_least)
        return tr("By the synthetic design depths its return period is {years} years.", years=years)
    if at_least:
        return tr("By KOSTRA-DWD-2020 its return period is at least {years} years.", years=years)
    return tr("By KOSTRA-DWD-2020 its return period is about {years} years.", years=years)


def fall(judged: Judgement, zone: Zone) -> str:
    """Return how much fell in the governing window, and when; nothing if there is none."""
    if not (found := judged.governing) or found.mm is None or found.start is None or found.end is None:
        return ""
    values = {"mm": number(found.mm, 1), "duration": duration(found.minutes), "span": zone.span(found.start, found.end)}
    if judged.doubts.open or judged.mostly_clutter or judged.isolated:
        return tr("The radar shows {mm} mm in {duration} ({span}).", **values)
    return tr("{mm} mm fell in {duration} ({span}).", **values)


def caveats(judged: Judgement) -> list[str]:
    """Return a sentence for each doubt that applies."""
    if judged.total is None:
        return [tr("There is no radar value for this place and period. That does not mean that it was dry.")]
    found = []
    if judged.doubts.gap:
        found.append(tr("The data is incomplete, so more rain may have fallen."))
    if judged.doubts.cut_off:
        found.append(tr("The period begins or ends during the rain, so the event may have been heavier."))
    rated = some([duration(minutes) for minutes in judged.rated], 24)
    if judged.total and not judged.rated:
        found.append(tr("There are no KOSTRA values for this place or these durations, so the rain is not rated."))
    elif judged.lacks_tables:
        found.append(tr("KOSTRA's tables are at hand only for {durations}; others may rate higher.", durations=rated))
    elif judged.total and judged.standard.chosen:
        found.append(tr("Only the chosen durations are rated: {durations}. Others may rate higher.", durations=rated))
    if judged.total and judged.step >= 60:
        found.append(tr("Steps of {step} hide shorter bursts.", step=duration(judged.step)))
    governing = judged.governing
    if governing and governing.ceiling:
        found.append(tr("Holds a value at the format's ceiling: at least this much, or an artefact."))
    if governing and governing.area_warning:
        found.append(governing.area_warning)
    if judged.isolated:
        found.append(lone_echo_text())
    if (judged.sri or judged.isolated) and judged.mostly_clutter:
        found.append(tr("DWD has flagged most of this depth as clutter, a false echo, so it may be no rain."))
    if note := synthetic_note(judged.standard.tables):
        found.append(note)
    return found
