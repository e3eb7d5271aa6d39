"""Series as a file and as a connected SWMM model, for every algorithm that has series to give."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from ..core.analysis.filling import Fill
from ..core.base.errors import GapError, RadklimError
from ..core.base.i18n import tr
from ..core.exports import swmm_period
from ..core.exports.formats import format_of, suffix_of
from ..core.exports.series_export import Export
from ..core.exports.swmm_model import Model
from ..core.exports.writers import WRITERS
from ..core.model.series import SeriesSet
from .arguments import Arguments
from .outputs import Outputs

_CHANGES_IN_THE_LOG = 20


class SeriesOutput:
    """Making it checks the names, before anything is read."""

    def __init__(self, given: Arguments, out: Outputs) -> None:
        self._given, self._out = given, out
        self.model = Model(given.path("SWMM_MODEL")) if given.has("SWMM_MODEL") else None
        self._copy = ""
        key = given.choice("FORMAT")
        if self.model and key == "auto":
            key = "swmm"
        self._path = out.file(temporary_suffix=suffix_of(key))
        if self.model:
            if key != "swmm":
                raise RadklimError("A SWMM model needs its rain in SWMM's format. Choose that format, or no model.")
            if self._path.lower().endswith(".csv"):
                raise RadklimError("A SWMM model needs its rain in SWMM's format. Let the file's name end in .dat.")
            beside = os.path.join(os.path.dirname(self._path), f"{Path(self.model.path).stem}_radar.inp")
            self._copy = out.file("OUTPUT_MODEL") if given.has("OUTPUT_MODEL") else out.checked(beside)
            out.results["OUTPUT_MODEL"] = self._copy
        elif given.has("OUTPUT_MODEL"):
            raise RadklimError("Choose the SWMM model of which a copy is to be written.")
        self.format = format_of(self._path, key)

    @contextmanager
    def offering_other_methods(self, method: str) -> Iterator[None]:
        """Where gaps are refused, the dialog offers the other ways to fill them."""
        try:
            yield
        except GapError:
            titles = {"dry": tr("Take as dry"), "interpolate": tr("Interpolate"), "gauge": tr("Fill from a gauge")}
            choices = {title: {"GAPS": key} for key, title in titles.items() if key != method}
            self._given.offer(tr("The rain has gaps that matter."), choices)
            raise

    def _connect(self, model: Model, export: Export) -> list[str]:
        """Write the copy of the model, and return the list of its changes."""
        monitor = self._given.monitor
        model.connect(export, self._copy, monitor)
        if self._given.flag("SET_PERIOD") or export.series.events:
            swmm_period.set_period(model.text, export)
        elif misfit := model.misfit(export):
            monitor.warn(f"{misfit} {tr('Tick “Set the simulation period to the rain” (SET_PERIOD).')}")
            choices = {tr("Set the period"): {"SET_PERIOD": True}}
            self._out.announcements.append(partial(self._given.offer, misfit, choices))
        Path(self._out.staging.path_for(self._copy)).write_bytes(model.text.content())
        changes = model.text.changes()
        title = tr("Lines that differ in {file}: {count}.", file=os.path.basename(self._copy), count=len(changes))
        monitor.info(f"{title} {tr('They are listed in {file}.', file=self._path + '.txt')}")
        for change in changes[:_CHANGES_IN_THE_LOG]:
            monitor.info(change)
        return ["", title, *changes]

    def write(
        self, found: SeriesSet, fills: Sequence[Sequence[Fill]] = (), with_run: bool = False, doubts: Sequence[str] = ()
    ) -> None:
        given, out, model = self._given, self._out, self.model
        if model:
            model.match(found.places)
            found = model.with_mean(found)
        at_end, taken = given.choice("STAMP") == "end", model.taken_ids() if model else []
        export = Export(found, self._path, self.format, given.zone, out.writing, at_end, with_run, fills, taken, doubts)
        export.check()
        for doubt in doubts:
            given.monitor.warn(doubt)
        changes = self._connect(model, export) if model else []
        written = export.write(WRITERS[self.format.key], out.staging, changes)
        out.results["OUTPUT"] = written[0]
        folder, count = os.path.dirname(self._path), len(written) + bool(model)
        given.monitor.info(tr("Files written to {folder}: {count}.", folder=folder, count=count))
