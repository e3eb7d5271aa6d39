"""What a column's title or unit says. Words count only as whole words: Tempelhof is no temperature."""

from __future__ import annotations

import re
from typing import NamedTuple

from ..model.times import DAY


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


_RAIN = _set("rain rainfall regen rr n nied prcp precip precipitation rainin rainmm")
_RAIN_COMPOUND = re.compile(r"(tages|stunden|jahres)?(niederschlags?|regen)(h(ö|oe)he|menge|summe|rate|intensit\w+)?")
#: They say that a column holds the measurement, and not which.
_VALUE = _set("wert messwert value val depth höhe hoehe menge amount summe sum tot total gesamt")
_FILLER = _set("in of der des per pro je since seit mean mittel avg smp gauge bucket")
_RATE = _set("rate intensität intensitaet intensity regenrate regenintensität niederschlagsintensität rainrate")
_PEAK = _set("max maximum high hi peak spitze")
_RUNNING = re.compile(r"[kc]umul\w*|a[kc]{1,2}um\w*|aufsumm\w*|z(ä|ae)hler(stand)?|summenlinie|running|laufende?")
_COUNT = _set("tip tips impuls impulse pulse pulses count counts kippung kippungen wippenschläge wippe ticks")
#: A total over so many minutes. An event's may last for days.
_PERIODS = {
    **dict.fromkeys(_set("hourly hour stunde stündlich stundensumme stundenniederschlag 1h"), 60),
    **dict.fromkeys(_set("daily day today tag heute täglich tagessumme tagesniederschlag tagesregen 24h"), DAY),
    **dict.fromkeys(_set("event storm ereignis"), 2 * DAY),
    **dict.fromkeys(_set("weekly week woche wochensumme"), 7 * DAY),
    **dict.fromkeys(_set("monthly month monat monatssumme"), 28 * DAY),
    **dict.fromkeys(_set("yearly year annual jahr jahressumme jahresniederschlag"), 365 * DAY),
}
#: These are measured in millimetres too.
_OTHER_LENGTHS = _set(
    "et eto et0 etp evaporation evapotranspiration verdunstung schnee snow schneehöhe neuschnee wasserstand "
    "füllstand level abfluss runoff"
)
_OTHER = _set(
    "temp temperature feuchte humidity hum rh wind gust druck pressure barometer bar batt battv battery batterie volt "
    "voltage status quality qualität qualitaet qn qc flag coverage abdeckung lfd record index dew taupunkt solar "
    "strahlung radiation uv bemerkung kommentar hinweis note remark comment source quelle run lauf dauer duration "
    "pegel durchfluss signal rssi eor prüfstatus"
)
_OTHER_COMPOUND = re.compile(r"\w*(temperatur|feuchte|feuchtigkeit|geschwindigkeit|richtung|spannung)|luftdruck")
_ID = _set(
    "id station stations stationsname stationsnummer stationsid messstelle messstellen messstellennummer gauge name "
    "kennung standort ort sensor logger anlage site sanr regenschreiber regenmesser bezeichnung location"
)
_NUMBERING = _set("nr no nummer number code sdo")

_LENGTHS = {"mm": 1.0, "millimeter": 1.0, "cm": 10.0, "l/m²": 1.0, "l/m2": 1.0, "l/qm": 1.0, "kg/m²": 1.0, "kg/m2": 1.0}
_INCH = 25.4
_LETTER = r"[^\W\d_]"
_UNIT = re.compile(
    rf"(?<!{_LETTER})(?:(?P<scale>1/100?|0[.,]\d+) ?|(?P<tenth>zehntel[ -]?))?"
    rf"(?:(?P<length>{'|'.join(_LENGTHS)})|(?P<inch>inch(?:es)?|zoll|(?<=[(\[_])in|(?<=[,-] )in|^in|in(?=/)|(?<= )in$))"
    r"(?:(?: ?/ ?|_| (?:per|pro|je) )(?P<count>\d+)? ?(?P<per>min|minute|h|hr|hour|std|stunde|d|day|tag|s)"
    rf"|[ *·]?(?P<inverse>h)\^?[-⁻][1¹])?(?!{_LETTER})",
    re.IGNORECASE,
)
_MINUTES = {"s": 1 / 60, "min": 1, "minute": 1, "d": DAY, "day": DAY, "tag": DAY}
_LITRES_PER_HECTARE = re.compile(r"l ?/ ?\(? ?s ?[*·x/ ]? ?ha ?\)?", re.IGNORECASE)
_OTHER_UNIT = re.compile(
    r"[°℃℉%]|(?<![\w/])(hpa|kpa|mbar|inhg|mmhg|deg|volts?|m/s|km/h|mph|w/m\S*|m³/s|m3/s|l/s|meters/second)(?!\w)"
    r"|[(\[](v|m|k|c|f|ma)[)\]]",
    re.IGNORECASE,
)


class Unit(NamedTuple):
    #: Millimetres in one unit; for a rate, in an hour.
    mm: float
    is_rate: bool


def unit_in(text: str) -> tuple[Unit | None, str]:
    """Return the unit of rain that a text names, and the text without it."""
    if _LITRES_PER_HECTARE.search(text):
        return Unit(0.36, True), _LITRES_PER_HECTARE.sub(" ", text)
    matches = list(_UNIT.finditer(text))
    if not (found := next((match for match in matches if match["length"]), next(iter(matches), None))):
        return None, text
    mm = _LENGTHS[found["length"].lower()] if found["length"] else _INCH
    if found["tenth"] or found["scale"]:
        scale = found["scale"] or "1/10"
        mm *= 1 / int(scale[2:]) if "/" in scale else float(scale.replace(",", "."))
    rest = text
    for match in reversed(matches):
        if bool(match["length"]) == bool(found["length"]):
            rest = f"{rest[: match.start()]} {rest[match.end() :]}"
    if not (per := found["per"] or found["inverse"]):
        return Unit(mm, False), rest
    return Unit(mm * 60 / (max(int(found["count"] or 1), 1) * _MINUTES.get(per.lower(), 60)), True), rest


def words_of(text: str) -> list[str]:
    """Split at anything but letters and digits, and inside camelCase."""
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-zäöü])(?=[A-ZÄÖÜ][a-zäöü])", " ", text).lower())


def _is_rain(word: str) -> bool:
    return word in _RAIN or bool(_RAIN_COMPOUND.fullmatch(word))


def _describes(word: str) -> bool:
    """Tell whether a word says what is measured, and not where."""
    known = _VALUE, _FILLER, _RATE, _PEAK, _COUNT, _PERIODS
    return _is_rain(word) or any(word in words for words in known) or bool(_RUNNING.fullmatch(word))


class Title:
    """A column's title, with any rows of units below it."""

    def __init__(self, text: str, below: str = "") -> None:
        self.text = text
        unit_below, _ = unit_in(below.strip("[]() "))
        own_unit, rest = unit_in(text)
        self.unit = unit_below or unit_in(below)[0] or own_unit
        self._other_unit = bool(_OTHER_UNIT.search(f"{text} {below}"))
        #: Without the unit and empty brackets.
        self.bare = (
            re.sub(r"(\s+in)?[\s_,:-]*([(\[]\s*(in\s*)?[)\]])?[\s_,:-]*$", "", rest).strip() if own_unit else text
        )
        # What a logger adds in brackets, such as its serial number, is no part of a name.
        self._words = words_of(re.sub(r"\([^)]*:[^)]*\)", " ", rest))
        self._below = words_of(below)

    def has(self, words: frozenset[str] | set[str]) -> bool:
        return not words.isdisjoint(self._words)

    @property
    def says_rain(self) -> bool:
        return any(map(_is_rain, self._words))

    @property
    def says_value(self) -> bool:
        return self.has(_VALUE) and not self.place

    @property
    def place(self) -> str:
        """The words that are left when all that describe the measurement are taken away."""
        return " ".join(word for word in self._words if not _describes(word))

    @property
    def is_other(self) -> bool:
        """Whether it is some other quantity, or no quantity at all."""
        if self.text == "#" or self.has(_OTHER_LENGTHS) or (self._other_unit and not (self.unit and self.says_rain)):
            return True
        if self.unit:
            return self.is_rate and not self.says_rain and self.has({"wind"})
        only_numbers = bool(self._words) and _NUMBERING.issuperset(self._words)
        return only_numbers or self.has(_OTHER) or any(map(_OTHER_COMPOUND.fullmatch, self._words))

    @property
    def is_id(self) -> bool:
        return self.has(_ID) and not self.unit and (_ID | _NUMBERING).issuperset(self._words)

    @property
    def is_rate(self) -> bool:
        return self.has(_RATE) or bool(self.unit and self.unit.is_rate)

    @property
    def is_peak(self) -> bool:
        return (self.has(_PEAK) and (self.is_rate or not self.place)) or "max" in self._below

    @property
    def is_count(self) -> bool:
        is_event = set(self._words) == {"event"}
        return not self.unit and (self.has(_COUNT) or is_event)

    @property
    def summed_over(self) -> float:
        """The minutes over which it says that it is summed; infinite for a running total, and 0 if it does not say."""
        if any(map(_RUNNING.fullmatch, self._words)):
            return float("inf")
        return max((_PERIODS.get(word, 0) for word in self._words), default=0)
