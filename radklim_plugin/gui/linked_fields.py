"""Lets the fields of an algorithm's dialog follow each other, so that nothing filled in earlier spoils a run."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any
from weakref import WeakValueDictionary

from qgis.core import Qgis, QgsProcessingContext
from qgis.PyQt.QtWidgets import QLineEdit

from .fields import ChoiceField, PathsField, TimeField, recent_texts


class LinkedFields:
    def __init__(self, wrappers: Sequence[Any]) -> None:
        # Python owns them. Kept beyond their dialog, they would be deleted after the application, and crash QGIS.
        self._wrappers = WeakValueDictionary({wrapper.parameterDefinition().name(): wrapper for wrapper in wrappers})
        #: The fields whose value is the user's own, and not one that came with the input.
        self._own: set[str] = set()
        for name in ("START", "END"):
            if field := self._field(name, TimeField):
                field.offers_periods = True
                field.period_chosen.connect(self._take_period)
                for signal in (field.textEdited, field.day_chosen):
                    signal.connect(partial(self._note_own, name))
        for name in ("PRODUCT", "RUN"):
            if box := self._field(name, ChoiceField):
                box.activated.connect(partial(self._note_own, name))
        if paths := self._field("INPUT", PathsField):
            paths.chosen.connect(self._forget_the_last_input)
            if self._is_optional("INPUT") and (gauges := self._field("GAUGES", PathsField)):
                gauges.chosen.connect(self._take_gauges)
        if "POINT" in self._wrappers and "FEATURES" in self._wrappers:
            for name, other in (("POINT", "FEATURES"), ("FEATURES", "POINT")):
                self._wrappers[name].widgetValueHasChanged.connect(partial(self._keep_one, name, other))

    def _field(self, name: str, kind: type) -> Any:
        return self._wrappers[name].wrappedWidget().findChild(kind) if name in self._wrappers else None

    def _is_optional(self, name: str) -> bool:
        return bool(self._wrappers[name].parameterDefinition().flags() & Qgis.ProcessingParameterFlag.Optional)

    def _clear(self, name: str) -> None:
        self._wrappers[name].setParameterValue(None, QgsProcessingContext())

    def _note_own(self, name: str, *_: object) -> None:
        self._own.add(name)

    def _take_period(self, key: str) -> None:
        for name, text in zip(("START", "END"), recent_texts(key, self._wrappers["TIMEZONE"].parameterValue())):
            self._field(name, TimeField).setText(text)
            self._own.add(name)

    def _forget_the_last_input(self) -> None:
        for name in {"START", "END", "PRODUCT", "RUN"}.intersection(self._wrappers) - self._own:
            self._clear(name)

    def _take_gauges(self) -> None:
        """Gauges are asked in the place of the radar."""
        if self._field("GAUGES", PathsField).paths() and self._field("INPUT", PathsField).paths():
            self._field("INPUT", PathsField).set_paths([])
            self._forget_the_last_input()

    def _keep_one(self, name: str, other: str, *_: object) -> None:
        """A question is about a layer or about one place: the one that was given last."""
        # A point's value is empty until it is in a form that QGIS knows.
        given = self._field(name, QLineEdit).text() if name == "POINT" else self._wrappers[name].parameterValue()
        if not given:
            return
        if other == "POINT":
            self._field(other, QLineEdit).clear()
        else:
            self._clear(other)
