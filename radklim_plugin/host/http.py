"""HTTP through QGIS's network stack, so that the user's proxy applies. For any thread but the GUI's."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from email.utils import parsedate_to_datetime
from typing import TypeVar

from qgis.core import QgsNetworkAccessManager
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QEventLoop, QTimer, QUrl
from qgis.PyQt.QtNetwork import QNetworkReply, QNetworkRequest

from ..core.base.errors import RadklimError
from ..core.base.i18n import later
from ..core.base.progress import Monitor

#: Seconds to wait before each further attempt.
PAUSES = (0.5, 2.0, 5.0)
_LONGEST_WAIT = 600
T = TypeVar("T")


class Interrupted(RadklimError):
    """Another attempt may succeed."""

    #: Seconds for which the server asks to be left alone.
    retry_after = 0.0


class NotFound(RadklimError):
    pass


class Response:
    def __init__(self, reply: QNetworkReply, url: str, monitor: Monitor) -> None:
        self._reply = reply
        self._url = url
        self._monitor = monitor
        self._loop = QEventLoop()
        self._timer = QTimer()
        for signal in (reply.readyRead, reply.finished, self._timer.timeout):
            signal.connect(self._loop.quit)
        self._timer.start(100)
        self.status = 0

    def _wait(self) -> bool:
        """Tell whether there are bytes to read."""
        while not self._reply.bytesAvailable() and not self._reply.isFinished():
            self._monitor.check()
            self._loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        return bool(self._reply.bytesAvailable())

    def _broken(self) -> RadklimError:
        return Interrupted(
            "The connection failed: {reason}. Check the network and QGIS's proxy settings.",
            reason=self._reply.errorString(),
        ).about(self._url)

    def begin(self) -> None:
        self._wait()
        self.status = self._reply.attribute(QNetworkRequest.Attribute.HttpStatusCodeAttribute) or 0
        if not self.status:
            raise self._broken()
        if self.status == 404:
            raise NotFound("The server does not have this file (404).").about(self._url)
        if self.status not in (200, 206, 416):
            passing = self.status >= 500 or self.status in (408, 429)
            text = later("The server answers with the error {status}.")
            wait = self._retry_after()
            if passing and wait > _LONGEST_WAIT:
                busy = RadklimError("The server is busy. Try again in {minutes} min.", minutes=math.ceil(wait / 60))
                raise busy.about(self._url)
            if not passing:
                raise RadklimError(text, status=self.status).about(self._url)
            error = Interrupted(text, status=self.status)
            error.retry_after = wait
            raise error.about(self._url)

    def _retry_after(self) -> float:
        text = self.header("Retry-After").strip()
        with suppress(ValueError, TypeError):
            return int(text) if text.isdecimal() else parsedate_to_datetime(text).timestamp() - time.time()
        return 0.0

    @property
    def version(self) -> str:
        """What the server takes in `If-Range` to tell whether the file is still the same; may be empty."""
        tag = self.header("ETag")
        return tag if tag and not tag.startswith("W/") else self.header("Last-Modified")

    def header(self, name: str) -> str:
        return bytes(self._reply.rawHeader(name.encode())).decode("latin-1")

    def body(self) -> Iterator[bytes]:
        while self._wait():
            self._monitor.check()
            yield bytes(self._reply.readAll())
        if self._reply.error() != QNetworkReply.NetworkError.NoError:
            raise self._broken()


@contextmanager
def get(url: str, monitor: Monitor, offset: int = 0, version: str = "") -> Iterator[Response]:
    """Request a file from this offset on. If it is no longer of this version, the server sends all of it."""
    request = QNetworkRequest(QUrl(url))
    attribute = QNetworkRequest.Attribute
    request.setAttribute(attribute.CacheLoadControlAttribute, QNetworkRequest.CacheLoadControl.AlwaysNetwork)
    request.setAttribute(attribute.CacheSaveControlAttribute, False)
    request.setAttribute(attribute.RedirectPolicyAttribute, QNetworkRequest.RedirectPolicy.NoLessSafeRedirectPolicy)
    request.setRawHeader(b"Accept-Encoding", b"identity")  # or Qt would unpack a .gz on the way
    if offset:
        request.setRawHeader(b"Range", f"bytes={offset}-".encode())
    if offset and version:
        request.setRawHeader(b"If-Range", version.encode("latin-1"))
    reply = QgsNetworkAccessManager.instance().get(request)
    try:
        response = Response(reply, url, monitor)
        response.begin()
        yield response
    finally:
        reply.abort()
        # PyQt would hear of its end only later, in the GUI thread, and then bury the next reply at this address.
        reply.destroyed.disconnect()
        sip.delete(reply)


def retrying(attempt: Callable[[], T], monitor: Monitor, progress: Callable[[], int] = lambda: 0) -> T:
    """Call `attempt` until it is not interrupted. Give up after a few attempts in a row without new progress."""
    failures = 0
    furthest = progress()
    while True:
        try:
            return attempt()
        except Interrupted as error:
            if progress() > furthest:
                failures = 0
                furthest = progress()
            if failures == len(PAUSES):
                raise
            until = time.monotonic() + max(PAUSES[failures], error.retry_after)
            failures += 1
        while time.monotonic() < until:
            monitor.check()
            time.sleep(0.05)
