"""Says in the store's dialog how much there is to download, before the run starts."""

from __future__ import annotations

from contextlib import suppress
from functools import partial
from typing import Any

from qgis.core import Qgis
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, QTimer

from ..core.base.errors import RadklimError
from ..core.base.i18n import tr
from ..core.base.progress import Monitor
from ..core.model.times import Period
from ..host import downloads, settings
from ..host.signals import inert
from ..host.store_download import up_to_now
from ..host.tasks import Job
from ..host.time_zones import zone_named

_ASKED = ("BASE_URL", "PRODUCT", "RUN", "START", "END", "TIMEZONE")


def _summary(url: str, product: str, run: str, period: Period, monitor: Monitor) -> str:
    return downloads.catalogue(url or settings.BASE_URL, monitor).order(product, run, up_to_now(period)).summary()


class StoreSize(QObject):
    """The server is asked only once the download is ticked and the fields have rested."""

    def __init__(self, dialog: Any) -> None:
        super().__init__(dialog)
        self._seen: tuple[str, ...] = ()
        self._asked: tuple[str, ...] = ()
        self._job: Job | None = None
        timer = QTimer(self)
        timer.timeout.connect(self._look)
        timer.start(700)

    def _look(self) -> None:
        if not self.parent().isVisible() or self.parent().cancelButton().isEnabled():
            return
        wrappers = self.parent().mainWidget().wrappers
        values = tuple(str(wrappers[name].parameterValue() or "") for name in _ASKED)
        values = values if wrappers["DOWNLOAD"].parameterValue() else ()
        has_rested, self._seen = values == self._seen, values
        if not has_rested or values == self._asked:
            return
        self._asked = values
        self.parent().messageBar().clearWidgets()
        if self._job:
            self._job.abandon()
        with suppress(RadklimError):  # half a date
            if values and values[1] and values[3]:
                url, product, run, start, end, zone = values
                ask = partial(_summary, url, product, run, Period.parse(start, end, zone_named(zone)))
                self._job = Job(tr("Download from DWD"), ask, self._show, self._show)

    def _show(self, text: str) -> None:
        self._job = None
        if text and not sip.isdeleted(self):
            self.parent().messageBar().pushMessage(inert(text), Qgis.MessageLevel.Info, 0)
