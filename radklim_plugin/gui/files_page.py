"""The dialog's page for local files: what each one is, and what they make together."""

from __future__ import annotations

import html
import os
from collections.abc import Sequence
from typing import Any

import numpy as np
from qgis.core import QgsApplication
from qgis.PyQt.QtCore import Qt, QTimer, pyqtSignal
from qgis.PyQt.QtGui import QKeyEvent
from qgis.PyQt.QtWidgets import (
    QAbstractItemView,
    QCheckBox,
    QComboBox,
    QHBoxLayout,
    QHeaderView,
    QPushButton,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from ..core.base.errors import RadklimError
from ..core.base.i18n import duration, tr
from ..core.base.progress import Monitor
from ..core.model.frames import BEST, OPERATIONAL, is_reprocessing
from ..core.model.timeline import Status
from ..core.questions.inspection import Content, inspect
from ..core.questions.opening import open_input
from ..core.reading.index import StepIndex
from ..core.reading.index_parts import UNREAD
from ..core.reading.selection import Selection
from ..host import settings
from ..host.tasks import Job
from ..host.time_zones import zone_named
from .fields import choose_files, choose_folder
from .labels import PlainLabel, alarm_colour
from .loader import MOST_SEPARATE
from .prefilling import period_arguments
from .strip import Strip

_PATH = Qt.ItemDataRole.UserRole


class FilesPage(QWidget):
    changed = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        #: None until a path has been looked at.
        self._contents: dict[str, Content | None] = {}
        self._survey: StepIndex | None = None
        self._jobs: dict[str, Job] = {}
        self._problem = False
        self.list = QTreeWidget()
        self.list.setHeaderLabels([tr("File"), tr("Product"), tr("Interval"), tr("Grid"), tr("Radar sites")])
        self.list.setRootIsDecorated(False)
        self.list.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self.list.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.list.header().setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        self.list.setAccessibleName(tr("Files"))
        self.combine, self.choice = QCheckBox(tr("As one layer through time")), QComboBox()
        self.choice.setAccessibleName(tr("Product"))
        self.summary, self.trouble, self.strip = PlainLabel(), PlainLabel(), Strip()
        self.read_all = QPushButton(tr("Check all steps"))
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._show_survey)
        self._lay_out()
        self.combine.clicked.connect(self._set_combine)
        self.choice.activated.connect(lambda: self._start_survey())
        self.read_all.clicked.connect(self._read_all)
        self._refresh()

    def _lay_out(self) -> None:
        buttons, below, layout = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        for title, call in (
            (tr("Add files…"), lambda: self.add(choose_files(self))),
            (tr("Add folder…"), lambda: self.add(choose_folder(self))),
            (tr("Remove"), self._remove_selected),
        ):
            button = QPushButton(title)
            button.clicked.connect(call)
            buttons.addWidget(button)
        buttons.addStretch()
        below.addWidget(self.combine)
        below.addWidget(self.choice)
        below.addStretch()
        below.addWidget(self.read_all)
        layout.addLayout(buttons)
        layout.addWidget(self.list, 1)
        layout.addLayout(below)
        for widget in (self.summary, self.strip, self.trouble):
            layout.addWidget(widget)

    @property
    def paths(self) -> list[str]:
        """Those that can be loaded."""
        return [path for path, content in self._contents.items() if content and not content.error]

    @property
    def through_time(self) -> bool:
        return bool(self.combine.isChecked())

    @property
    def selection(self) -> Selection:
        product, run = self.choice.currentData() or ("", "")
        return Selection(product=product, run=run)

    @property
    def ready(self) -> bool:
        return bool(self.paths) and None not in self._contents.values() and not self._problem

    def arguments(self) -> dict[str, Any]:
        overview = self._survey.overview() if self._survey else None
        period = period_arguments(overview.start, overview.end) if overview else {}
        return {"INPUT": self.paths, "PRODUCT": self.selection.product, "RUN": self.selection.run, **period}

    def add(self, paths: Sequence[str]) -> None:
        self._contents.update({path: None for path in map(os.path.abspath, paths) if path not in self._contents})
        waiting = [path for path, content in self._contents.items() if content is None]

        def look(monitor: Monitor) -> list[Content]:
            return [
                inspect(path, monitor.part(index / len(waiting), (index + 1) / len(waiting)))
                for index, path in enumerate(waiting)
            ]

        def take(contents: list[Content]) -> None:
            self._contents.update({content.path: content for content in contents if content.path in self._contents})
            self._refresh()

        self._refresh()
        self._start("look", look, take, lambda _: self._remove(waiting))

    def _start(self, name: str, *calls: Any, **more: Any) -> None:
        if name in self._jobs:
            self._jobs[name].abandon()
        self._jobs[name] = Job(tr("Reading radar data"), *calls, **more)

    def clear(self) -> None:
        for job in self._jobs.values():
            job.abandon()
        self._remove(list(self._contents))

    def _remove(self, paths: Sequence[str]) -> None:
        for path in paths:
            self._contents.pop(path, None)
        self._refresh()

    def _remove_selected(self) -> None:
        self._remove([item.data(0, _PATH) for item in self.list.selectedItems()])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Delete:
            self._remove_selected()
        else:
            super().keyPressEvent(event)

    def _set_combine(self, wanted: bool) -> None:
        settings.write("combine", wanted)
        self._refresh()

    def show_rows(self) -> None:
        self.list.clear()
        zone = zone_named(settings.read("zone"))
        for path, content in self._contents.items():
            name, texts = os.path.basename(path) or path, ["…"]
            if content and (header := content.header):
                radars = f"{len(header.sites)}: {', '.join(header.sites)}" if header.sites else tr("none listed")
                texts = [header.kind.title, zone.span(header.start, header.end), header.kind.grid.name, radars]
            elif content and content.many:
                texts = [tr("Folder or store") if os.path.isdir(path) else tr("Archive")]
            error = content.error if content else None
            item = QTreeWidgetItem(self.list, [f"{name}\n{error.cause}"] if error else [name, *texts])
            item.setData(0, _PATH, path)
            for column, text in enumerate([str(error or path), *texts]):
                item.setToolTip(column, f"<p>{html.escape(text)}</p>")
            if error:
                item.setFirstColumnSpanned(True)
                item.setIcon(0, QgsApplication.getThemeIcon("/mIconWarning.svg"))
                item.setForeground(0, alarm_colour(self))
        for column in range(4):
            self.list.resizeColumnToContents(column)
        self.list.setColumnWidth(0, min(self.list.columnWidth(0), self.list.width() * 3 // 10))

    def _refresh(self) -> None:
        self.show_rows()
        forced = len(self.paths) > MOST_SEPARATE or any(content and content.many for content in self._contents.values())
        self.combine.setEnabled(not forced and len(self.paths) > 1)
        self.combine.setChecked(forced or (settings.read("combine") and len(self.paths) > 1))
        self.choice.clear()
        self._start_survey()

    def _start_survey(self) -> None:
        self._timer.stop()
        for name in ("survey", "read"):
            if name in self._jobs:
                self._jobs.pop(name).abandon()
        if self._survey:
            self._survey.close()
        self._survey, self._problem = None, False
        self.choice.setVisible(self.choice.count() > 1)
        for widget in (self.strip, self.read_all, self.trouble):
            widget.hide()
        self.summary.say(
            "" if self._contents else tr("Add or drop composites, archives as DWD ships them, folders or stores.")
        )
        paths, selection = self.paths, self.selection
        if self.through_time and self.ready:
            self._start("survey", lambda monitor: open_input(paths, selection, monitor), self._begin, self._fail)
        self.changed.emit()

    def _begin(self, found: Any) -> None:
        self._survey = StepIndex(found)
        self._timer.start(250)

    def _fail(self, text: str) -> None:
        self._problem = bool(text)
        self.summary.say(text, problem=True)
        self.changed.emit()

    def _read_all(self) -> None:
        if survey := self._survey:
            self._start("read", survey.read_all, lambda _: None)
            self._timer.start()

    def _show_survey(self) -> None:
        if not (survey := self._survey):
            return
        if len(choices := survey.choices()) > 1 and not self.choice.count() and survey.scanned:
            for product, run in choices:
                if run == OPERATIONAL and any(other[0] == product and is_reprocessing(other[1]) for other in choices):
                    self.choice.insertItem(0, tr("RADKLIM {product}, then RADOLAN", product=product), (product, BEST))
                self.choice.addItem(
                    f"RADOLAN {product}" if run == OPERATIONAL else f"RADKLIM {product} {run}", (product, run)
                )
            self.choice.setCurrentIndex(0)
            self._start_survey()
            return
        try:
            if survey.scanned and (problem := survey.problem()):
                raise problem
            overview = survey.overview()
        except RadklimError as error:
            self._timer.stop()
            self._fail(str(error))
            return
        if overview is None:
            return
        status, zone = overview.status, zone_named(settings.read("zone"))
        unread = int(np.count_nonzero(status == UNREAD))
        text = tr(
            "{product}, {span}. Steps of {step}: {count}, of which absent: {absent}, not yet read: {unread}.",
            product=overview.kind.title,
            span=zone.span(overview.start, overview.end),
            step=duration(overview.kind.minutes),
            count=len(status),
            absent=len(status) - unread - np.count_nonzero(status == Status.OK),
            unread=unread,
        )
        self.summary.say(text if survey.scanned else f"{text} {tr('Still scanning…')}")
        self.strip.set_status(status)
        self.strip.show()
        self.read_all.setVisible(unread > 0)
        with survey.changed:
            warnings = list(survey.warnings)
        more = [tr("Further problems: {count}.", count=len(warnings) - 1)] * (len(warnings) > 1)
        self.trouble.say(" ".join(warnings[:1] + more), problem=True)
        self.trouble.setToolTip("<br>".join(["<p></p>", *map(html.escape, warnings[:20])]))
        self.trouble.setVisible(bool(warnings))
