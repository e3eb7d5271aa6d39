"""Lets the fields of an algorithm's dialog follow each other, so that nothing filled in earlier spoils a run."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

from qgis import utils
from qgis.PyQt.QtCore import QLocale
from qgis.PyQt.QtWidgets import QCheckBox, QComboBox, QLineEdit

from .fields import ChoiceField, PathsField, TimeField, recent_texts
from .form import Form
from .greying import Greying
from .prefilling import area_at_hand, layer_of, name_field

#: What a store that is filled from DWD's server gets, unless the user has chosen something else.
_ALL_YEARS = {"PRODUCT": "RW", "RUN": "best", "START": "2001-01-01", "END": None}


class LinkedFields:
    def __init__(self, wrappers: Sequence[Any]) -> None:
        self._form = Form(wrappers)
        #: The fields whose value is the user's own, and not one that came with the input.
        self._own: set[str] = set()
        #: The format that was last chosen to suit the file's name.
        self._suited = "auto"
        self._link_period()
        self._link_input()
        self._link_places()
        self._link_format()
        if "MASK" in self._form and (interval := self._form.field("INTERVAL", ChoiceField)):
            interval.activated.connect(self._suit_a_2d_model)
        self._greying = Greying(self._form)

    def _link_period(self) -> None:
        form = self._form
        for name in ("START", "END"):
            if field := form.field(name, TimeField):
                field.offers_periods = "END" in form
                field.period_chosen.connect(self._take_period)
                for signal in (field.textEdited, field.day_chosen):
                    signal.connect(partial(self._note_own, name))
        form.on_change("TIMEZONE", self._name_the_zone)
        self._name_the_zone()

    def _link_input(self) -> None:
        form = self._form
        for name in ("PRODUCT", "RUN"):
            if box := form.field(name, ChoiceField):
                box.activated.connect(partial(self._note_own, name))
        if paths := form.field("INPUT", PathsField):
            paths.chosen.connect(self._forget_the_last_input)
            if form.is_optional("INPUT") and (gauges := form.field("GAUGES", PathsField)):
                gauges.chosen.connect(self._take_gauges)
            if "DOWNLOAD" in form:
                form.field("DOWNLOAD", QCheckBox).clicked.connect(self._follow_download)

    def _link_places(self) -> None:
        form = self._form
        if "POINT" in form:
            form.on_change("POINT", partial(self._keep_one, "POINT"))
            form.on_change("FEATURES", partial(self._keep_one, "FEATURES"))
        if "ID_FIELD" in form:
            form.field("FEATURES", QComboBox).activated.connect(self._choose_name_field)

    def _link_format(self) -> None:
        if box := self._form.field("FORMAT", ChoiceField):
            box.activated.connect(partial(self._note_own, "FORMAT"))
            for name in ("OUTPUT", "SWMM_MODEL"):
                self._form.on_change(name, self._suit_the_spreadsheet)

    def _note_own(self, name: str, *_: object) -> None:
        self._own.add(name)

    def _name_the_zone(self) -> None:
        """The zone's own field is folded away, but nobody may type a time without knowing it."""
        for name in ("START", "END"):
            if name in self._form:
                title = self._form.definition(name).description()
                self._form.label(name).setText(f"{title} ({self._form['TIMEZONE']})")

    def _take_period(self, key: str) -> None:
        for name, text in zip(("START", "END"), recent_texts(key, self._form["TIMEZONE"])):
            self._form[name] = text
            self._own.add(name)

    def _forget_the_last_input(self) -> None:
        for name in ("START", "END", "PRODUCT", "RUN"):
            if name in self._form and name not in self._own:
                self._form[name] = None

    def _follow_download(self, ticked: bool) -> None:
        """The product and run of some loaded rain say nothing about what a town's store should hold."""
        for name, value in _ALL_YEARS.items():
            if name not in self._own:
                self._form[name] = value if ticked else None

    def _take_gauges(self) -> None:
        """Gauges are asked in the place of the radar."""
        if self._form["GAUGES"] and self._form["INPUT"]:
            self._form["INPUT"] = None
            self._forget_the_last_input()

    def _keep_one(self, name: str) -> None:
        """A question is about a layer or about one place: the one that was given last."""
        # A point's value is empty until it is in a form that QGIS knows.
        point = self._form.field("POINT", QLineEdit)
        if name == "POINT" and point.text():
            self._form["FEATURES"] = None
        elif name == "FEATURES" and self._form["FEATURES"]:
            point.clear()

    def _choose_name_field(self, *_: object) -> None:
        if layer := layer_of(self._form["FEATURES"]):
            self._form["ID_FIELD"] = name_field(layer)

    def _suit_the_spreadsheet(self) -> None:
        """Where numbers have a decimal comma, Excel reads a plain CSV file as one column, or its depths as dates."""
        if "FORMAT" in self._own or self._form["FORMAT"] not in ("auto", self._suited):
            return
        is_table = str(self._form["OUTPUT"]).lower().endswith(".csv") and not self._form["SWMM_MODEL"]
        self._suited = "csv_de" if is_table and QLocale().decimalPoint() == "," else "auto"
        self._form["FORMAT"] = self._suited

    def _suit_a_2d_model(self, *_: object) -> None:
        """It needs square pixels, and each step of all Germany would take gigabytes."""
        form = self._form
        if form["INTERVAL"] != "step":
            return
        if not form["MASK"] and not form["EXTENT"] and utils.iface:
            form["MASK"] = area_at_hand(utils.iface)
        if form["MASK"] and not form["TARGET_CRS"]:
            form["TARGET_CRS"] = "EPSG:25832"
