"""Getting the files of an order from DWD's server, one at a time."""

from __future__ import annotations

import os
import re
import shutil
from functools import partial

from ..core.base.errors import RadklimError, from_os
from ..core.base.files import only_writer
from ..core.base.i18n import tr
from ..core.base.progress import Monitor
from ..core.formats import kostra
from ..core.formats.composites import looks_html
from ..core.formats.opendata import Catalogue, Listing, Order, Remote, parse_listing
from ..core.reading.listing import Selection
from .http import Interrupted, NotFound, get, retrying

_LONGEST_LISTING = 2**26


def _listing(url: str, monitor: Monitor) -> Listing:
    page = bytearray()
    try:
        with get(url, monitor) as response:
            for piece in response.body():
                page += piece
                if len(page) > _LONGEST_LISTING:
                    break
    except NotFound:
        return {}
    if b"<pre" not in page.lower() or len(page) > _LONGEST_LISTING:
        raise RadklimError("The answer is no list of files. A proxy or a login page may be in the way.").about(url)
    return parse_listing(page.decode("utf-8", "replace"))


def catalogue(base_url: str, monitor: Monitor) -> Catalogue:
    return Catalogue(base_url, lambda url: retrying(partial(_listing, url, monitor), monitor))


def order_for(base_url: str, selection: Selection, monitor: Monitor) -> Order:
    """Ask the server which files hold the selection, and tell the monitor how much that is."""
    order = catalogue(base_url, monitor).order(selection.product, selection.run, selection.period)
    monitor.info(order.summary())
    for warning in order.warnings:
        monitor.warn(warning)
    return order


def local_path(remote: Remote, folder: str) -> str:
    return os.path.join(folder, remote.folder, remote.name)


def _size(path: str) -> int:
    return os.path.getsize(path) if os.path.isfile(path) else 0


def is_whole(remote: Remote, folder: str) -> bool:
    size = _size(local_path(remote, folder))
    return size > 0 and remote.size in (None, size)


def _transfer(remote: Remote, part: str, monitor: Monitor) -> None:
    """One attempt to complete the partial file."""
    offset = _size(part) if remote.size and _size(part) < remote.size else 0
    with get(remote.url, monitor, offset) as response:
        span = re.fullmatch(r"bytes (\d+)-\d+/(\d+)", response.header("Content-Range"))
        if response.status != 200 and not (span and (int(span[1]), int(span[2])) == (offset, remote.size)):
            open(part, "wb").close()
            raise Interrupted("The server cannot continue the transfer.").about(remote.url)
        offset = offset if response.status == 206 else 0
        stated = response.header("Content-Length")
        expected = remote.size or (int(stated) if stated.isdecimal() else None)
        for index, piece in enumerate(response.body()):
            if index == 0 and not offset and looks_html(piece):
                page = RadklimError(
                    "The server sent a web page instead of data. A proxy or a login page may be in the way."
                )
                raise page.about(remote.url)
            with open(part, "ab" if index or offset else "wb") as file:
                file.write(piece)
                done = file.tell()
            if expected and done > expected:
                break
            monitor.check(done / expected if expected else None)
    if not _size(part) or expected not in (None, _size(part)):
        error = Interrupted("{found} bytes arrived, but the server lists {stated}.", found=_size(part), stated=expected)
        raise error.about(remote.url)


def fetch(remote: Remote, folder: str, monitor: Monitor) -> str:
    path = local_path(remote, folder)
    if not is_whole(remote, folder):
        # The size in the name keeps a part of an older edition from being continued.
        part = f"{path}.{remote.size or 0}.part"
        try:
            os.makedirs(os.path.dirname(path), exist_ok=True)
            retrying(partial(_transfer, remote, part, monitor), monitor)
            os.replace(part, path)
        except OSError as error:
            raise from_os(error, path) from None
    return path


def fetch_all(order: Order, folder: str, monitor: Monitor) -> None:
    """Download an order's files. One that the server lists but lacks is an error only after all the others."""
    wanted = Order([remote for remote in order.files if not is_whole(remote, folder)])
    if whole := len(order.files) - len(wanted.files):
        monitor.info(tr("Files that are already there: {count}.", count=whole))
    with only_writer(os.path.join(folder, ".radklim.lock"), folder):
        begun = sum(_size(f"{local_path(remote, folder)}.{remote.size}.part") for remote in wanted.files)
        if wanted.size - begun > (free := shutil.disk_usage(folder).free):
            full = RadklimError(
                "The disk is too full: {needed} MB are needed and {free} MB are free.",
                needed=-(-(wanted.size - begun) // 10**6),
                free=free // 10**6,
            )
            raise full.about(folder)
        total, done, lacking = wanted.size or 1, 0, []
        for remote in wanted.files:
            try:
                fetch(remote, folder, monitor.part(done / total, (done + (remote.size or 0)) / total))
            except NotFound as error:
                lacking.append(error)
            done += remote.size or 0
    for later in lacking[1:]:
        monitor.warn(str(later))
    if lacking:
        raise lacking[0]


def fetch_kostra(base_url: str, folder: str, monitor: Monitor) -> None:
    """Download the KOSTRA tables that the folder lacks, if any."""
    present = kostra.find_tables(folder) if os.path.isdir(folder) else {}
    if lacking := [minutes for minutes in kostra.DURATIONS if minutes not in present]:
        fetch_all(catalogue(base_url, monitor).kostra(lacking), folder, monitor)
