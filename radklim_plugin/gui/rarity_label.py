"""The dock's line that says how rare the plotted rain was."""

from __future__ import annotations

from functools import partial

from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QPushButton

from ..core.base.i18n import tr
from ..core.base.progress import Monitor
from ..core.formats.kostra import Kostra
from ..core.model.places import Place
from ..core.model.series import Series
from ..core.model.times import Zone
from ..core.questions import at_places, verdict_text
from ..core.questions.inputs import Rain
from ..host import downloads, settings
from ..host.kostra_folder import KostraFolder, kostra_folder, remembered_folder
from ..host.tasks import Job
from .labels import PlainLabel


class RarityLabel(PlainLabel):
    """Hidden until there is something to say, and never left standing beside other rain."""

    def __init__(self) -> None:
        super().__init__()
        self._asked: tuple[Place, Series, tuple[int, int], Zone] | None = None
        self._job: Job | None = None
        #: A folder of tables that goes before the user's.
        self.design_folder = ""
        #: What is plotted, for the neighbouring cells.
        self.rain = Rain(())
        #: The tables that have been read, and the files that they were found among.
        self._kostra: tuple[object, Kostra] | None = None
        self._resting = QTimer(self)
        self._resting.setSingleShot(True)
        self._resting.timeout.connect(self._start)
        #: For the dock to place beside this label.
        self.download = QPushButton(tr("Download KOSTRA"))
        self.download.clicked.connect(self._download)
        self.download.hide()
        self.hide()

    def forget(self) -> None:
        if self._job:
            self._job.abandon()
        self._asked = self._job = None
        self._resting.stop()
        self.say("")
        self.download.hide()

    def show_for(self, place: Place, series: Series, rows: tuple[int, int], zone: Zone) -> None:
        if self._asked and self._asked[1] is series and self._asked[2] == rows and self._asked[3].name == zone.name:
            return
        self.forget()
        if not (series.kind.reflectivity or series.kind.forecast):
            self._asked = place, series, rows, zone
            self._resting.start(200)  # until the zooming rests

    def refresh(self) -> None:
        """Rate again, since KOSTRA's tables may have arrived."""
        if asked := self._asked:
            self.forget()
            self.show_for(*asked)

    def _start(self) -> None:
        folder = kostra_folder(self.design_folder) if self.design_folder else remembered_folder()
        if self._asked and not folder.files():
            self._show(tr("To say how rare this rain was, the plugin needs DWD's design depths, KOSTRA."))
            self.download.show()
        elif self._asked:
            self._job = Job(tr("Heavy-rain index"), partial(self._rate, folder, *self._asked), self._show, self._show)

    def _download(self) -> None:
        def failed(reason: str) -> None:
            self._show(reason or tr("Cancelled."))
            self.download.show()

        self.download.hide()
        self._show(tr("Downloading KOSTRA…"))
        fetch = partial(downloads.fetch_kostra, settings.read("base_url"), remembered_folder().path)
        Job(tr("Download KOSTRA"), fetch, lambda _: self.refresh(), failed)

    def _rate(
        self, folder: KostraFolder, place: Place, series: Series, rows: tuple[int, int], zone: Zone, monitor: Monitor
    ) -> str:
        files = folder.files()
        if not self._kostra or self._kostra[0] != files:
            self._kostra = files, Kostra(folder.path)
        judged, span = at_places.judge_plotted(self.rain, place, series, rows, self._kostra[1], monitor)
        parts = [f"{tr('Mean over the area')}:"] * place.is_area + [verdict_text.title(judged) + "."]
        if judged.sri and judged.governing and judged.governing.verdict:
            parts += [verdict_text.fall(judged, zone), verdict_text.rarity(judged.governing.verdict, judged)]
        if span != series.span(*rows):
            parts.append(tr("That is for the whole event, {span}.", span=zone.span(*span)))
        return " ".join([*parts, *verdict_text.caveats(judged)])

    def _show(self, text: str) -> None:
        self._job = None
        self.say(text)
        self.setVisible(bool(text))
