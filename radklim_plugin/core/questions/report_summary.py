"""The words of the report's first page: how bad at worst, where, on what share, at how many places, and how sure."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

import numpy as np

from ..analysis.doubts import without_gaps
from ..analysis.rating import category
from ..analysis.verdicts import Exceeded, Judgement, bursts_text
from ..base.i18n import duration, later, marked_at_least, number, percent, some, tr
from ..model import provenance
from ..model.places import Place
from . import beyond, verdict_text
from .report_facts import AreaFacts, Entry, ReportFacts

_CLASSES = ((8, 12), (6, 7), (3, 5), (1, 2))
_NEAR_KM = 1.5
_DIRECTIONS = (
    later("to the north"),
    later("to the north-east"),
    later("to the east"),
    later("to the south-east"),
    later("to the south"),
    later("to the south-west"),
    later("to the west"),
    later("to the north-west"),
)


class Summary(NamedTuple):
    title: str
    #: The index that colours the box; 0 for none.
    sri: int
    #: Each with its heading.
    lines: list[tuple[str, str]]


def short(name: str, length: int) -> str:
    name = " ".join(name.split())
    return name if len(name) <= length else name[: length - 1] + "…"


def _whereabouts(facts: ReportFacts, spot: Place) -> str:
    """Return where a cell lies: by the nearest place of the report, or else from the middle of the area."""
    named = [place for place in facts.subject.places if not place.is_area and not place.id.lstrip("#").isdecimal()]
    nearest = min(named, key=spot.distance_km, default=None)
    if nearest and spot.distance_km(nearest) <= _NEAR_KM:
        return tr("near {name}", name=short(nearest.id, 60))
    outlines = [rings[0] for rings in (facts.subject.area or spot).polygons]
    corners = np.concatenate(outlines) if outlines else np.array([spot.first_point])
    middle = (corners.min(axis=0) + corners.max(axis=0)) / 2
    if (kilometres := spot.km_from(*middle)) < 1:
        return tr("in the middle of the area")
    east, north = (np.array(spot.first_point) - middle) * (np.cos(np.radians(middle[1])), 1)
    direction = tr(_DIRECTIONS[round(np.degrees(np.arctan2(east, north)) / 45) % 8])
    return tr("{km} km {direction} of the middle of the area", km=number(kilometres, 0), direction=direction)


def place_name(facts: ReportFacts, entry: Entry) -> str:
    """Return how the report calls the place, or the cell of an area, that an entry is judged by."""
    if entry.place is facts.subject.area:
        return tr("the radar cell {where}", where=_whereabouts(facts, entry.judged.place))
    if not facts.subject.lists_places:
        return short(entry.place.id, 80)
    return tr("no. {number}, {name}", number=facts.entries.index(entry) + 1, name=short(entry.place.id, 80))


def _around(facts: ReportFacts) -> list[float]:
    """Return the mm of the 3 x 3 cells that have data, without the one in the middle."""
    return [mm for index, mm in enumerate(facts.neighbours) if index != 4 and mm is not None]


def _worst(facts: ReportFacts, several: bool) -> str:
    judged = facts.worst.judged
    parts = [verdict_text.fall(judged, facts.rain.zone)]
    can_be_judged = not judged.isolated and (judged.sri > 0 or not judged.at_least)
    if can_be_judged and judged.governing and judged.governing.verdict:
        parts.append(verdict_text.rarity(judged.governing.verdict, judged))
    if judged.total == 0:
        parts.append(
            tr("The radar shows no rain in the steps that it has.") if judged.at_least else tr("It stayed dry.")
        )
    elif judged.total and not (several or judged.mostly_clutter or judged.isolated):
        total = marked_at_least(number(judged.total, 1), judged.doubts.gap)
        parts.append(tr("The whole period brought {mm} mm.", mm=total))
    if several and judged.total:
        parts.append(tr("Where: {place}.", place=place_name(facts, facts.worst)))
    return " ".join(filter(None, parts))


def _percentages(shares: list[float]) -> list[str]:
    """Return shares as percentages that add up to 100, none of them zero."""
    tenths = np.maximum(np.round(np.array(shares) / sum(shares) * 1000), 1)
    tenths[tenths.argmax()] += 1000 - tenths.sum()
    return [percent(each / 1000) for each in tenths]


def _area(area: AreaFacts) -> str:
    shares = {
        f"{category(low)} ({tr('index')} {low}–{high})": sum(area.shares.get(sri, 0) for sri in range(low, high + 1))
        for low, high in _CLASSES
    }
    shares |= {tr("below the one-year rain"): area.shares.get(0, 0), tr("cannot be judged"): area.shares.get(None, 0)}
    shares = {words: share for words, share in shares.items() if share}
    parts = [f"{share} {words}" for share, words in zip(_percentages(list(shares.values())), shares)]
    text = tr("Shares of the area: {shares}.", shares="; ".join(parts))
    if area.mean and (found := area.mean.governing) and found.mm is not None:
        mm = number(found.mm, 1)
        mm = f"≈ {mm}" if found.area_warning else marked_at_least(mm, area.mean.doubts.open)
        values = {"mm": mm, "duration": duration(found.minutes)}
        text += " " + tr("Mean over the area: {mm} mm in {duration}; it says nothing about a single place.", **values)
    return text


def _design_storm(facts: ReportFacts) -> str:
    years = {facts.subject.design_years(entry.place) for entry in facts.entries}
    if len(years) == 1 and (only := years.pop()):
        return tr("The {years}-year design storm", years=number(only))
    return tr("The design storm")


def _durations(judged: Judgement) -> list[str]:
    """Return the sentences that name the durations of the design storm, and tell a rare longer one apart."""
    if not (loading := [found.minutes for found in judged.loading]):
        return []
    span = duration(loading[0]) if len(loading) == 1 else f"{duration(loading[0])} – {duration(loading[-1])}"
    parts = [tr("That goes by the durations that load a sewer: {durations}.", durations=span)]
    if judged.sri and (top := judged.governing) and top.minutes > loading[-1]:
        parts.append(tr("The index is that of a longer rain, of {duration}.", duration=duration(top.minutes)))
    return parts


def _heavy_rain_at_places(judged: list[Judgement]) -> str:
    """Count the places by their index, for a report without a design storm."""
    parts = []
    if heavy := sum(each.sri > 0 for each in judged):
        parts.append(tr("Heavy rain at {count} of {all} places.", count=heavy, all=len(judged)))
    if rare := sum(each.sri >= 7 for each in judged):
        parts.append(tr("The 100-year rain was reached at {count} of {all} places.", count=rare, all=len(judged)))
    if unknown := sum(not each.sri and each.at_least for each in judged):
        parts.append(tr("Cannot be judged at {count} of {all} places.", count=unknown, all=len(judged)))
    return " ".join(parts) or tr("All stayed below the one-year rain.")


def _places(facts: ReportFacts) -> str:
    judged = [entry.judged for entry in facts.entries]
    answers = Counter(each.exceeded for each in judged)
    if not any(answers):
        return _heavy_rain_at_places(judged)
    parts = []
    if answers[Exceeded.YES] or not answers[Exceeded.UNKNOWN]:
        cleared_without_tables = any(each.lacks_tables and each.exceeded is Exceeded.NO for each in judged)
        if answers[Exceeded.UNKNOWN] or cleared_without_tables:
            text = tr("{storm} was exceeded at no fewer than {count} of {all} places.")
        else:
            text = tr("{storm} was exceeded at {count} of {all} places.")
        parts.append(text.format(storm=_design_storm(facts), count=answers[Exceeded.YES], all=len(judged)))
    if answers[Exceeded.UNKNOWN]:
        parts.append(
            tr("Cannot be judged at {count} of {all} places.", count=answers[Exceeded.UNKNOWN], all=len(judged))
        )
    if any(each.hides_bursts for each in judged):
        parts.append(bursts_text(facts.timeline.axis.step))
    parts += _durations(facts.worst.judged)
    if close := sum(bool(each.summary.within_tolerance) for each in judged):
        text = tr(
            "At {count} of {all} places the rain is so close to the design depth that KOSTRA's tolerance covers it."
        )
        parts.append(text.format(count=close, all=len(judged)))
    if answers[None]:
        parts.append(tr("Without a design return period: {count}.", count=answers[None]))
    return " ".join(parts)


def _one_design_storm(facts: ReportFacts) -> str:
    judged = facts.worst.judged
    found = judged.summary
    if found.exceeded is Exceeded.YES:
        text = tr("{storm} was exceeded.")
    elif found.exceeded is Exceeded.NO:
        text = tr("{storm} was not exceeded in the rated durations.")
    else:
        text = tr("{storm} may have been exceeded; the data cannot tell.")
    parts = [text.format(storm=_design_storm(facts))]
    if judged.hides_bursts:
        parts.append(bursts_text(judged.step))
    if judged.total and not judged.isolated and (deciding := judged.deciding):
        depths = {"design": number(deciding.design_mm or 0, 1), "mm": number(deciding.mm or 0, 1)}
        parts.append(
            tr(
                "In {duration} it has {design} mm, and the radar shows {mm} mm.",
                duration=duration(deciding.minutes),
                **depths,
            )
        )
    if found.within_tolerance:
        parts.append(tr("The depth lies within KOSTRA's tolerance of it."))
    return " ".join(parts + _durations(judged))


def _gaps(facts: ReportFacts) -> list[str]:
    """Name the gaps that matter at the worst place, and a period that avoids them."""
    series = facts.series
    doubts = facts.worst.judged.doubts
    zone = facts.rain.zone
    if not doubts.gaps or facts.worst.judged.total is None:
        return []
    found = [tr("Gaps: {spans}.", spans=some([zone.span(*series.span(*gap)) for gap in doubts.gaps], 3))]
    if rows := without_gaps(series, doubts):
        start, end = map(zone.show, series.span(*rows))
        found.append(tr("The period from {start} to {end} holds this event and avoids them.", start=start, end=end))
    return found


def _echoes(facts: ReportFacts) -> list[str]:
    found = []
    if facts.area and (echoes := facts.area.echoes):
        text = tr("Probably no rain, and not rated: a lone echo {where}.")
        found.append(text.format(where=some([_whereabouts(facts, spot) for spot in echoes], 3)))
    if count := sum(entry.judged.isolated for entry in facts.entries if entry is not facts.worst):
        found.append(tr("Places that lie under a lone echo and cannot be judged: {count}.", count=count))
    return found


def _without_suspect_cells(facts: ReportFacts, others: list[Judgement]) -> list[str]:
    """Say what is left if the worst place is a lone echo or clutter."""
    found = []
    if around := _around(facts):
        low, high = number(min(around), 1), number(max(around), 1)
        found.append(tr("The cells around it have {low} to {high} mm.", low=low, high=high))
    clean = [each.sri for each in others if not each.mostly_clutter]
    if facts.area:
        clean.append(facts.area.clean_sri)
    if clean:
        found.append(tr("Without such cells, the highest index is {sri}.", sri=max(clean)))
    return found


def _doubts(facts: ReportFacts) -> list[str]:
    judged = facts.worst.judged
    others = [entry.judged for entry in facts.entries if entry is not facts.worst]
    found = facts.gauge.remarks() if facts.gauge else []
    if facts.nearby:
        found.append(facts.nearby)
    found += [*verdict_text.caveats(judged), *_gaps(facts), *_echoes(facts)]
    if judged.isolated or (judged.sri and judged.mostly_clutter):
        found += _without_suspect_cells(facts, others)
    if suspect := sum(each.sri > 0 and each.mostly_clutter for each in others):
        found.append(tr("Further places whose rating may be clutter: {count}.", count=suspect))
    if not judged.doubts.open and (doubted := sum(each.doubts.open for each in others)):
        found.append(tr("Places where data is missing or the period cuts the rain: {count}.", count=doubted))
    if not judged.at_least and facts.area and facts.area.open_share:
        found.append(tr("On {share} of the area the rating may be too low.", share=percent(facts.area.open_share)))
    if regridding := provenance.regridding(facts.timeline.kind, facts.rain.zone):
        found.append(regridding)
    if facts.whole_period:
        found.append(beyond.offer(facts.whole_period, facts.rain.zone))
    return found


def summary(facts: ReportFacts) -> Summary:
    judged = facts.worst.judged
    listed = facts.subject.lists_places
    several = listed or facts.area is not None
    doubted = any(entry.judged.at_least and not entry.judged.isolated for entry in facts.entries)
    title = verdict_text.title(judged, doubted or bool(facts.area and facts.area.open_share))
    sri = judged.sri
    if not sri and _echoes(facts):
        title = f"{title} ({tr('but for a probably false echo')})"
    elif facts.nearby and not judged.at_least:
        title = tr("No heavy rain in this period, but just outside it")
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
