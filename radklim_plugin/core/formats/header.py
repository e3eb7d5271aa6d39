"""The ASCII header of a binary composite."""

from __future__ import annotations

import re
from functools import lru_cache

from ..base.errors import ForeignError, RadklimError
from ..base.i18n import duration, later, number, tr
from ..model import times
from ..model.frames import OPERATIONAL, SYNTHETIC, Header, Kind
from ..model.grids import grid_of

ETX = b"\x03"
#: Three texts of at most 999 characters and the fixed tokens fit in this.
LONGEST_HEADER = 4096
_OPENING = re.compile(rb"[A-Z%][A-Z0-9]\d{15}")
_CUT_OPENING = re.compile(rb"[A-Z][A-Z0-9]\d{0,14}")
_REFLECTIVITY = ("RX", "WX", "EX")
_OTHER_FORMATS = {
    "PG": later("{product} is run-length coded, which is another format."),
    "PC": later("{product} is run-length coded, which is another format."),
    "HG": later("{product} holds precipitation types in four bytes a cell, which is another format."),
    "WN": later("{product} holds reflectivity in a scale that is not supported."),
    "FX": later("{product} holds reflectivity in a scale that is not supported."),
    "FZ": later("{product} holds reflectivity in a scale that is not supported."),
}
#: The products that are known to hold depths of rain.
_RAIN = "RW RY RZ RH RL RU RB RA RM RO RK RV RS RQ YW SF SH SQ SM SY SJ S2 S3 D2 D3 W1 W2 W3 W4 EW EY EZ EH EB"
# Each pattern matches where its token starts, so letters inside a text are never taken for a token.
_TOKEN = re.compile(
    r"BY(?P<BY> *\d{1,10})"
    r"|VS(?P<VS> *\d{1,2})"
    r"|SW(?P<SW>.{9}(?=[A-Z]|$)|.{0,12}?(?=PR ?E[+-]))"
    r"|PR(?P<PR> *E[+-]\d\d)"
    r"|INT(?P<INT> *\d{1,4})(?:U(?P<U>\d))?"
    r"|GP(?P<GP> *\d{1,4}x *\d{1,4})"
    r"|MF(?P<MF> *\d{1,9})"
    r"|VR(?P<VR>\d{4}\.\d{3})"
    r"|VV(?P<VV> *\d{1,4})"
    r"|QN(?P<QN> *\d{1,4})"
    r"|(?P<text>MS|ST|RM)(?P<length>[ \d]{2}\d)",
    re.ASCII | re.DOTALL,
)
_RANGES = {"0": "100/128", "1": "100", "2": "128", "3": "150", "4": "128/150", "5": "100/128/150"}


def looks_binary(head: bytes) -> bool:
    return bool(_OPENING.match(head) or _CUT_OPENING.fullmatch(head))


def is_known_rain(product: str) -> bool:
    return product in _RAIN.split()


def single_site() -> RadklimError:
    return RadklimError("This is the product of a single radar site, and no composite. Use RW or YW.")


def _tokens(text: str) -> dict[str, str]:
    tokens: dict[str, str] = {}
    position = 0
    while position < len(text):
        found = _TOKEN.search(text, position)
        if unknown := text[position : found.start() if found else None].strip():
            tokens.setdefault(unknown[:2] + "?", unknown[2:].strip())
        if not found:
            break
        position = found.end()
        if found["text"]:
            length = int(found["length"].replace(" ", ""))
            tokens.setdefault(found["text"], text[position : position + length].strip())
            position += length
        else:
            for name, value in found.groupdict().items():
                if value is not None:
                    tokens.setdefault(name, value.strip())
    return tokens


def site_codes(listing: str) -> tuple[str, ...]:
    """`<deasb,boo>` gives asb and boo."""
    codes = re.findall(r"[a-z0-9]+", listing.lower())
    return tuple(code[2:] if len(code) == 5 and code.startswith("de") else code for code in codes)


def _interval(product: str, tokens: dict[str, str]) -> int:
    count = int(tokens["INT"])
    unit = tokens.get("U", "0")
    if count == 0 or unit not in "01":
        raise RadklimError("The header's interval is impossible.")
    if unit == "1":
        return count * times.DAY
    return count * 10 if product in ("W1", "W2", "W3", "W4") else count


@lru_cache(maxsize=64)
def _decode(product: str, rest: str) -> tuple[Kind, tuple[str, ...], dict[str, str]]:
    """All that follows the time, which seldom changes from one step to the next."""
    tokens = _tokens(rest)
    if lacking := [name for name in ("BY", "PR", "INT", "GP") if name not in tokens]:
        raise RadklimError("The header lacks {tokens}.", tokens=", ".join(lacking))
    decimals = -int(tokens["PR"][1:])
    if not -1 <= decimals <= 3:
        raise RadklimError("The header's precision {precision} is unknown.", precision=tokens["PR"])
    rows, columns = (int(size) for size in tokens["GP"].split("x"))
    run = tokens.get("VR", SYNTHETIC if tokens.get("SW") == SYNTHETIC else OPERATIONAL)
    grid = grid_of(rows, columns, run == OPERATIONAL and int(tokens.get("VS", 0)) >= 5)
    forecast = "VV" in tokens and (product, int(tokens["VV"])) != ("RV", 0)  # RV begins with an observation
    kind = Kind(product, run, grid, _interval(product, tokens), decimals, product in _REFLECTIVITY, forecast)
    return kind, site_codes(tokens.get("MS", "")), tokens


def parse_header(head: bytes) -> Header:
    """Return the header in `head`, which is the first LONGEST_HEADER bytes of a file."""
    if not looks_binary(head):
        raise ForeignError("This is no radar composite of DWD.")
    length = head.find(ETX)
    if length < 0:
        raise RadklimError("The header is cut off: its end mark is missing.")
    text = head[:length].decode("latin-1")
    product = text[:2]
    if product in _OTHER_FORMATS:
        raise RadklimError(_OTHER_FORMATS[product], product=product)
    if text[8:13] != "10000" and "GP" not in text[17:]:
        raise single_site()
    if product == "RE" or product.startswith("%"):
        raise RadklimError("{product} holds shares and no depth of rain.", product=product)
    try:
        stamp = times.minutes(2000 + int(text[15:17]), int(text[13:15]), int(text[2:4]), int(text[4:6]), int(text[6:8]))
    except ValueError:
        date = f"20{text[15:17]}-{text[13:15]}-{text[2:4]} {text[4:6]}:{text[6:8]}"
        raise RadklimError("The header's date {date} is impossible.", date=date) from None
    kind, sites, tokens = _decode(product, text[17:])
    # Five-minute observations are stamped at their start, sums at their end, forecasts when they were made.
    end = stamp + int(tokens.get("VV", 5 if kind.minutes == 5 else 0))
    return Header(kind, stamp, end, sites, text, tokens)


def _run_meaning(run: str) -> str:
    meaning = tr("{run} (year {year}, category {category}, number {number})")
    return meaning.format(run=run, year=run[:4], category=run[5], number=run[6:])


def explain(header: Header) -> list[tuple[str, str]]:
    """Return each part of the header as a title and its meaning, for people."""
    kind = header.kind
    tokens = dict(header.tokens)
    rows = [
        (tr("Product"), kind.title),
        (tr("Time stamp"), times.UTC.show(header.stamp)),
        (tr("Interval"), f"{times.UTC.span(header.start, header.end)} ({duration(kind.minutes)})"),
        (tr("Grid"), kind.grid.name),
        (tr("Precision"), f"{number(0.5)} dBZ" if kind.reflectivity else f"{number(kind.measure(1))} mm"),
        (tr("Radar sites"), ", ".join(header.sites) or tr("none listed")),
    ]
    if kind.radklim:
        rows.append((tr("Reprocessing run"), _run_meaning(kind.run)))
    if "BY" in tokens:
        version = str(int(tokens.pop("VS", "1")))
        reach = f"{_RANGES[version]} km" if version in _RANGES and not kind.grid.wgs84 else f"VS {version}"
        rows += [(tr("Length"), tr("{count} bytes", count=tokens.pop("BY"))), (tr("Radar range"), reach)]
    if "MF" in tokens:
        modules = tokens.pop("MF")
        rows.append((tr("Module flags"), modules + (" " + tr("(clutter filter)") if int(modules) & 1 else "")))
    if "VV" in tokens:
        rows.append((tr("Forecast lead"), f"{int(tokens.pop('VV'))} min"))
    titles = {
        "SW": tr("Software"),
        "QN": tr("Quantification method"),
        "ST": tr("Contributions of each site"),
        "RM": tr("Grid metadata"),
    }
    told = ("PR", "INT", "U", "GP", "VR", "MS")
    return rows + [(titles.get(name, name), value) for name, value in tokens.items() if name not in told]
