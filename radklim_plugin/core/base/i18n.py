"""Text for users. The core is English until the QGIS side installs a translator."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass


@dataclass
class _Translation:
    language: str = "en"
    lookup: Callable[[str, str], str] | None = None


_installed = _Translation()
_override: ContextVar[str | None] = ContextVar("language", default=None)


def install_translator(language: str, lookup: Callable[[str, str], str] | None) -> None:
    """`lookup(language, template)` gives the translated template."""
    _installed.language = language
    _installed.lookup = lookup


def language() -> str:
    return _override.get() or _installed.language


@contextmanager
def speaking(code: str) -> Iterator[None]:
    """Use another language in this thread, as a report does."""
    token = _override.set(code)
    try:
        yield
    finally:
        _override.reset(token)


def tr(template: str, /, **arguments: object) -> str:
    if _installed.lookup is not None:
        template = _installed.lookup(language(), template)
    return template.format(**arguments) if arguments else template


def later(template: str) -> str:
    """Mark a template for extraction; `tr` translates it where it is used."""
    return template


def number(value: float, decimals: int | None = None) -> str:
    text = f"{value:g}" if decimals is None else f"{value:.{max(decimals, 0)}f}"
    return text.replace(".", ",") if language() == "de" else text


def percent(share: float) -> str:
    """Return a share as a percentage, rounded down so that 100 % means all."""
    tenths = int(share * 1000 + 1e-6)
    return f"{number(tenths / 10)} %" if tenths or not share else f"< {number(0.1)} %"


def marked_at_least(figure: str, is_lower_bound: bool) -> str:
    """Return a figure, with "≥" before it if the true value may be higher."""
    return f"≥ {figure}" if is_lower_bound else figure


def duration(minutes: int) -> str:
    if minutes % 1440 == 0 and minutes > 3 * 1440:
        return f"{minutes // 1440} d"
    return f"{minutes // 60} h" if minutes % 60 == 0 else f"{minutes} min"


def some(names: Sequence[str], limit: int = 10) -> str:
    """Return a list that stays readable however long it is."""
    shown = ", ".join(names[:limit])
    return shown if len(names) <= limit else tr("{names} and {count} more", names=shown, count=len(names) - limit)
