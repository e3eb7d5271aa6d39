"""The words of the report's first page: how bad at worst, where, on what share, at how many places, and how sure."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from ..analysis.doubts import stands_alone
from ..analysis.rating import category
from ..analysis.verdicts import Exceeded
from ..base.i18n import duration, number, percent, tr
from ..model import provenance
from ..model.places import Place
from . import beyond, verdict_text
from .report_facts import AreaFacts, Entry, ReportFacts

_CLASSES = ((8, 12), (6, 7), (3, 5), (1, 2))


class Summary(NamedTuple):
    title: str
    #: The index that colours the box; 0 for none.
    sri: int
    #: Each with its heading.
    lines: list[tuple[str, str]]


def short(name: str, length: int) -> str:
    name = " ".join(name.split())
    return name if len(name) <= length else name[: length - 1] + "…"


def place_name(facts: ReportFacts, entry: Entry) -> str:
    """Return how the report calls the place, or the cell of an area, that an entry is judged by."""
    if entry.place is facts.subject.area:
        return tr("the radar cell at {position}", position=Place.at(*entry.judged.place.first_point).id)
    if not facts.subject.lists_places:
        return short(entry.place.id, 80)
    return tr("no. {number}, {name}", number=facts.entries.index(entry) + 1, name=short(entry.place.id, 80))


def _around(facts: ReportFacts) -> list[float]:
    return [mm for index, mm in enumerate(facts.neighbours) if index != 4 and mm is not None]


def _is_false_echo(facts: ReportFacts) -> bool:
    judged, around = facts.worst.judged, _around(facts)
    return bool(judged.sri and judged.mostly_clutter and around and stands_alone(facts.neighbours[4] or 0, around))


def _worst(facts: ReportFacts, several: bool) -> str:
    judged = facts.worst.judged
    parts = [verdict_text.fall(judged, facts.rain.zone)]
    if judged.governing and judged.governing.verdict and not _is_false_echo(facts):
        parts += [verdict_text.rarity(judged.governing.verdict, judged)] * (judged.sri > 0 or not judged.at_least)
    if judged.total == 0:
        parts.append(
            tr("The radar shows no rain in the steps that it has.") if judged.at_least else tr("It stayed dry.")
        )
    elif judged.total and not several and not judged.mostly_clutter:
        parts.append(tr("The whole period brought {mm} mm.", mm="≥ " * judged.doubts.gap + number(judged.total, 1)))
    if several and judged.total:
        parts.append(tr("Where: {place}.", place=place_name(facts, facts.worst)))
    return " ".join(filter(None, parts))


def _area(area: AreaFacts) -> str:
    parts = [
        f"{percent(share)} {category(low)} ({tr('index')} {low}–{high})"
        for low, high in _CLASSES
        if (share := sum(area.shares.get(sri, 0) for sri in range(low, high + 1)))
    ]
    for key, words in (0, tr("below the one-year rain")), (None, tr("cannot be judged")):
        parts += [f"{percent(area.shares[key])} {words}"] if key in area.shares else []
    text = tr("Shares of the area: {shares}.", shares="; ".join(parts))
    if area.mean and (found := area.mean.governing) and found.mm is not None:
        sign = "≈ " if found.area_warning else "≥ " * area.mean.doubts.open
        values = {"mm": sign + number(found.mm, 1), "duration": duration(found.minutes)}
        text += " " + tr("Mean over the area: {mm} mm in {duration}; it says nothing about a single place.", **values)
    return text


def _design_storm(facts: ReportFacts) -> str:
    years = {facts.subject.design_years(entry.place) for entry in facts.entries}
    if len(years) == 1 and (only := years.pop()):
        return tr("The {years}-year design storm", years=number(only))
    return tr("The design storm")


def _places(facts: ReportFacts) -> str:
    judged = [entry.judged for entry in facts.entries]
    answers = Counter(each.summary.exceeded for each in judged)
    if not any(answers):
        counts = {"count": sum(each.sri > 0 for each in judged), "all": len(judged)}
        text = tr("Heavy rain at {count} of {all} places.", **counts) if counts["count"] else ""
        if rare := sum(each.sri >= 7 for each in judged):
            text += " " + tr("The 100-year rain was reached at {count} of {all} places.", count=rare, all=len(judged))
        if unknown := sum(not each.sri and each.at_least for each in judged):
            text += " " + tr("Cannot be judged at {count} of {all} places.", count=unknown, all=len(judged))
        return text.strip() or tr("All stayed below the one-year rain.")
    parts = []
    if answers[Exceeded.YES] or not answers[Exceeded.UNKNOWN]:
        more = answers[Exceeded.UNKNOWN] or any(
            each.lacks_tables and each.summary.exceeded is Exceeded.NO for each in judged
        )
        text = (
            tr("{storm} was exceeded at no fewer than {count} of {all} places.")
            if more
            else tr("{storm} was exceeded at {count} of {all} places.")
        )
        parts.append(text.format(storm=_design_storm(facts), count=answers[Exceeded.YES], all=len(judged)))
    if answers[Exceeded.UNKNOWN]:
        parts.append(
            tr("Cannot be judged at {count} of {all} places.", count=answers[Exceeded.UNKNOWN], all=len(judged))
        )
    if close := sum(bool(each.summary.within_tolerance) for each in judged):
        parts.append(tr("Within KOSTRA's tolerance of the design depth: {count}.", count=close))
    if answers[None]:
        parts.append(tr("Without a design return period: {count}.", count=answers[None]))
    return " ".join(parts)


def _one_design_storm(facts: ReportFacts) -> str:
    found = facts.worst.judged.summary
    if found.exceeded is Exceeded.YES:
        text = tr("{storm} was exceeded.")
    elif found.exceeded is Exceeded.NO:
        text = tr("{storm} was not exceeded in the rated durations.")
    else:
        text = tr("{storm} may have been exceeded; the data cannot tell.")
    parts = [text.format(storm=_design_storm(facts))]
    if found.design_mm is not None:
        parts.append(
            tr("It is {mm} mm in {duration}.", mm=number(found.design_mm, 1), duration=duration(found.minutes))
        )
    return " ".join(parts + [tr("The depth lies within KOSTRA's tolerance of it.")] * bool(found.within_tolerance))


def _doubts(facts: ReportFacts) -> list[str]:
    judged, others = facts.worst.judged, [entry.judged for entry in facts.entries if entry is not facts.worst]
    found = [*(facts.gauge.remarks() if facts.gauge else ()), *verdict_text.caveats(judged)]
    if judged.sri and judged.mostly_clutter:
        if around := _around(facts):
            found.append(
                tr(
                    "The cells around it have {low} to {high} mm.",
                    low=number(min(around), 1),
                    high=number(max(around), 1),
                )
            )
        clean = [each.sri for each in others if not each.mostly_clutter] + (
            [facts.area.clean_sri] if facts.area else []
        )
        found += [tr("Without such cells, the highest index is {sri}.", sri=max(clean))] if clean else []
    if suspect := sum(each.sri > 0 and each.mostly_clutter for each in others):
        found.append(tr("Further places whose rating may be clutter: {count}.", count=suspect))
    if not judged.doubts.open and (doubted := sum(each.doubts.open for each in others)):
        found.append(tr("Places where data is missing or the period cuts the rain: {count}.", count=doubted))
    if not judged.at_least and facts.area and facts.area.open_share:
        found.append(tr("On {share} of the area the rating may be too low.", share=percent(facts.area.open_share)))
    found += filter(None, [provenance.regridding(facts.timeline.kind, facts.rain.zone)])
    return found + ([beyond.offer(facts.whole_period, facts.rain.zone)] if facts.whole_period else [])


def summary(facts: ReportFacts) -> Summary:
    judged, listed = facts.worst.judged, facts.subject.lists_places
    several = listed or facts.area is not None
    elsewhere = any(entry.judged.at_least for entry in facts.entries) or bool(facts.area and facts.area.open_share)
    title, sri = verdict_text.title(judged, elsewhere), judged.sri
    if _is_false_echo(facts):
        title, sri = tr("The highest value is probably no rain but a false echo"), 0
    elif several and judged.total is None:  # other places may have data
        title = tr("Cannot be judged")
    lines = [(tr("At worst") if several and judged.total else tr("Rain"), _worst(facts, several))]
    if facts.area:
        lines.append((tr("Area"), _area(facts.area)))
    if listed:
        lines.append((tr("Places"), _places(facts)))
    elif judged.summary.exceeded:
        lines.append((tr("Design"), _one_design_storm(facts)))
    lines.append((tr("Uncertain"), " ".join(_doubts(facts))))
    return Summary(title, sri, [line for line in lines if line[1]])
