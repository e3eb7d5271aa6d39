"""The dialog's page for getting a period from DWD's server."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import Any

from qgis.gui import QgsCollapsibleGroupBoxBasic, QgsFileWidget
from qgis.PyQt.QtCore import QStandardPaths, pyqtSignal
from qgis.PyQt.QtWidgets import QComboBox, QFormLayout, QHBoxLayout, QLineEdit, QProgressBar, QPushButton, QWidget

from ..core.base.errors import RadklimError
from ..core.base.i18n import tr
from ..core.base.progress import Monitor
from ..core.formats.opendata import LATEST_RUN, Order
from ..core.model.frames import BEST, OPERATIONAL
from ..core.model.times import Period
from ..core.reading.selection import Selection
from ..host import downloads, settings
from ..host.tasks import Job
from ..host.time_zones import zone_named
from .fields import TimeField, recent_texts
from .labels import PlainLabel


class DownloadPage(QWidget):
    changed = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self._order: Order | None = None
        self._job: Job | None = None
        self._asked: tuple[Any, ...] = ()
        self.product, self.run = QComboBox(), QComboBox()
        for code, title in (
            ("YW", tr("YW: every 5 minutes")),
            ("RW", tr("RW: hourly")),
            ("SF", tr("SF: daily, RADOLAN only")),
        ):
            self.product.addItem(title, code)
        self.product.setCurrentIndex(max(self.product.findData(settings.read("download_product")), 0))
        self.run.addItem(tr("RADKLIM, and RADOLAN for later dates"), "")
        self.run.addItem(tr("Only RADKLIM {run}", run=LATEST_RUN), LATEST_RUN)
        self.run.addItem(tr("Only operational RADOLAN"), OPERATIONAL)
        self.start, self.end, self.address = TimeField(), TimeField(), QLineEdit(settings.read("base_url"))
        self.end.setPlaceholderText(tr("the end of that day"))
        self.address.setCursorPosition(0)
        self.folder = QgsFileWidget()
        self.folder.setStorageMode(QgsFileWidget.StorageMode.GetDirectory)
        downloads = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DownloadLocation)
        self.folder.setFilePath(
            settings.read("download_folder") or os.path.normpath(os.path.join(downloads, "RADKLIM"))
        )
        self.summary, self.progress = PlainLabel(), QProgressBar()
        self.check, self.stop = QPushButton(tr("Look up the files")), QPushButton(tr("Cancel"))
        self._lay_out()
        for box in (self.product, self.run):
            box.activated.connect(lambda: self.look_up())
        for field in (self.start, self.end, self.address):
            field.textChanged.connect(self.forget)
            field.editingFinished.connect(self.look_up)
        for field in (self.start, self.end):
            field.offers_periods = True
            field.period_chosen.connect(self._take_period)
        self.check.clicked.connect(lambda: self.look_up(again=True))
        self.stop.clicked.connect(lambda: self._job and self._job.cancel())
        self.forget()

    def _lay_out(self) -> None:
        form, row = QFormLayout(self), QHBoxLayout()
        for title, field in (
            (tr("Product"), self.product),
            (tr("Run"), self.run),
            (tr("Start"), self.start),
            (tr("End"), self.end),
            (tr("Folder"), self.folder),
        ):
            form.addRow(title, field)
        folded = QgsCollapsibleGroupBoxBasic(tr("Server"))
        QHBoxLayout(folded).addWidget(self.address)
        self.address.setAccessibleName(tr("Server"))
        folded.setCollapsed(True)
        row.addWidget(self.check)
        row.addWidget(self.progress, 1)
        row.addWidget(self.stop)
        row.addStretch()
        form.addRow(row)
        form.addRow(self.summary)
        form.addRow(folded)

    @property
    def ready(self) -> bool:
        return self._order is not None and self._job is None

    def _take_period(self, key: str) -> None:
        for field, text in zip((self.start, self.end), recent_texts(key, settings.read("zone"))):
            field.setText(text)
        self.look_up()

    def take_last_day(self) -> None:
        """Ask for the last 24 hours, in steps that show a cloudburst. A download that runs goes on."""
        if self.product.isEnabled():
            self.product.setCurrentIndex(self.product.findData("YW"))
            self.run.setCurrentIndex(0)
            self._take_period("24 hours")

    def _period(self) -> Period:
        start = self.start.text().strip()
        return Period.parse(
            start,
            self.end.text().strip() or start.replace("T", " ").partition(" ")[0],
            zone_named(settings.read("zone")),
        )

    def _show(self, text: str, job: Job | None = None, problem: bool = False) -> None:
        self._job = job
        self.summary.say(text, problem)
        self.progress.setValue(0)
        for widget in (self.progress, self.stop):
            widget.setVisible(job is not None)
        self.check.setVisible(job is None)
        if job:
            job.progressChanged.connect(self._show_progress)
        self.changed.emit()

    def _show_progress(self, percent: float) -> None:
        self.progress.setValue(int(percent))

    def _failed(self, text: str) -> None:
        self._lock(False)
        self._show(text or tr("Cancelled."), problem=bool(text))

    def _lock(self, locked: bool) -> None:
        for field in (self.product, self.run, self.start, self.end, self.folder, self.address):
            field.setEnabled(not locked)

    def forget(self) -> None:
        if self._job and self._order:
            return  # a download goes on
        if self._job:
            self._job.abandon()
        self._order, self._asked = None, ()
        self._show(tr("Enter a start to see how much there is to download."))

    def look_up(self, again: bool = False) -> None:
        if not self.start.text().strip() or (self._job and self._order):
            return
        try:
            asked = (
                self.product.currentData(),
                self.run.currentData(),
                self._period(),
                self.address.text().strip() or settings.BASE_URL,
            )
        except RadklimError as error:
            self._failed(str(error))
            return
        if asked == self._asked and not again:
            return
        self.forget()
        self._asked, folder = asked, self.folder.filePath()

        def ask(monitor: Monitor) -> tuple[Order, int]:
            order = downloads.catalogue(asked[3], monitor).order(*asked[:3])
            return order, sum(downloads.seems_whole(remote, folder) for remote in order.files)

        def take(answer: tuple[Order, int]) -> None:
            self._order, whole = answer
            there = [tr("Files that are already there: {count}.", count=whole)] * (whole > 0)
            self._show("\n".join([self._order.summary(), *there, *self._order.warnings]))

        self._show(tr("Asking the server…"), Job(tr("Download from DWD"), ask, take, self._failed))

    def fetch(self, then: Callable[[list[str], Selection], None]) -> None:
        """Download the order. `then` gets its folders, and the selection that makes them one series."""
        order, folder = self._order, os.path.abspath(os.path.expanduser(self.folder.filePath().strip()))
        if order is None:
            return
        if not self.folder.filePath().strip():
            self._failed(tr("Choose a folder for the download."))
            return
        product, _, period, address = self._asked
        for name, value in (("download_folder", folder), ("download_product", product), ("base_url", address)):
            settings.write(name, value)

        def done(_: None) -> None:
            self._lock(False)
            self._show(order.summary())
            paths = [os.path.join(folder, name) for name in order.folders]
            then(
                paths,
                Selection(
                    Period(period.start, order.published_until or period.end), run=BEST if len(order.runs) > 1 else ""
                ),
            )

        self._lock(True)
        job = Job(
            tr("Download from DWD"), lambda monitor: downloads.fetch_all(order, folder, monitor), done, self._failed
        )
        self._show(order.summary(), job)
