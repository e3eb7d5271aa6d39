"""Greys out the fields of a dialog that its other choices make useless."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from .form import Form

_DOWNLOADS = ("DOWNLOAD", "DOWNLOAD_KOSTRA", "DOWNLOAD_GAUGE", "DOWNLOAD_ANTECEDENT")
#: These do no harm while they are grey. All others get their default then, since a run may refuse what they hold.
_KEPT = ("BASE_URL", "KOSTRA", "ID_FIELD", "DESIGN_FIELD", "PRODUCT", "RUN", "GAUGE_TIMEZONE", "FILL_GAUGES")


def _asks_the_radar(form: Form) -> bool:
    return bool(form["INPUT"] or not form["GAUGES"])


def _has_gauge_files(form: Form) -> bool:
    return bool(form["GAUGES"] or (form["GAPS"] == "gauge" and form["FILL_GAUGES"]))


def _needs_kostra(form: Form) -> bool:
    return not form["DEPTH"]


def _maps(form: Form, *statistics: str) -> bool:
    """Whether it is one of these statistics, or no dialog of the climatology at all."""
    return form["STATISTIC"] in (None, *statistics)


#: For each group of fields, when they are of use.
_RULES: dict[str, Callable[[Form], object]] = {
    "INPUT GAUGES": lambda form: not form["DOWNLOAD"],
    "RESOLUTION RADIUS": lambda form: form["DOWNLOAD"],
    "BASE_URL": lambda form: any(form[name] for name in _DOWNLOADS) or not any(name in form for name in _DOWNLOADS),
    "PRODUCT RUN CLUTTER": _asks_the_radar,
    "ID_FIELD DESIGN_FIELD": lambda form: form["FEATURES"],
    "GAUGE_TIMEZONE GAUGE_STAMP GAUGE_GAPS COLUMNS ID_COLUMN VALUES UNIT_MM DATE_ORDER": _has_gauge_files,
    "DOWNLOAD_GAUGE": lambda form: not form["GAUGES"],
    "PIXEL_SIZE": lambda form: form["TARGET_CRS"],
    "DAY_START": lambda form: form["INTERVAL"] not in ("period", "step"),
    "GAPS": lambda form: form["INTERVAL"] in (None, "step"),
    "FILL_GAUGES": lambda form: form["GAPS"] == "gauge",
    "DRY_TIME": lambda form: form["EVENTS"] or "EVENTS" not in form,
    "SET_PERIOD OUTPUT_MODEL": lambda form: form["SWMM_MODEL"],
    "FORMAT": lambda form: not form["SWMM_MODEL"],
    "STAMP": lambda form: form["FORMAT"] in ("auto", "uvf", "zrxp") and not form["SWMM_MODEL"],
    "DURATION": lambda form: _maps(form, "exceedances", "return_level"),
    "THRESHOLD": lambda form: _maps(form, "exceedances"),
    "WARNING_LEVEL": lambda form: _maps(form, "exceedances") and not form["THRESHOLD"],
    "POOL_RADIUS": lambda form: _maps(form, "return_level") and _asks_the_radar(form),
    "RETURN_PERIOD": lambda form: _maps(form, "return_level") and _needs_kostra(form),
    "DEPTH": lambda form: form["SHAPE"] == "block",
    "ADD_TOLERANCE KOSTRA DOWNLOAD_KOSTRA": _needs_kostra,
    "DESIGN_DURATION": lambda form: form["DESIGN_RETURN_PERIOD"] or form["DESIGN_FIELD"],
}


class Greying:
    def __init__(self, form: Form) -> None:
        self._form = form
        self._rules = {name: rule for names, rule in _RULES.items() for name in names.split() if name in form}
        self._grey: set[str] = set()
        #: What emptied fields held. They get it back when they are of use again.
        self._put_aside: dict[str, Any] = {}
        for name in form:
            form.on_change(name, self._follow)
        self._follow()

    def _follow(self) -> None:
        for name, is_of_use in self._rules.items():
            if is_of_use(self._form) and name in self._grey:
                self._wake(name)
            elif not is_of_use(self._form) and name not in self._grey:
                self._grey_out(name)

    def _default(self, name: str) -> Any:
        return self._form.definition(name).defaultValue()

    def _grey_out(self, name: str) -> None:
        self._grey.add(name)
        self._form.set_enabled(name, False)
        if name not in _KEPT and (value := self._form[name]) and value != self._default(name):
            self._put_aside[name] = value
            self._form[name] = self._default(name)

    def _wake(self, name: str) -> None:
        self._grey.discard(name)
        self._form.set_enabled(name, True)
        earlier = self._put_aside.pop(name, None)
        if earlier and self._form[name] in (None, self._default(name)):
            self._form[name] = earlier
