"""Getting the files of an order from DWD's server, one at a time."""

from __future__ import annotations

import os
import re
import shutil
import zlib
from contextlib import suppress
from functools import partial
from pathlib import Path

from ..core.base.errors import RadklimError, from_os
from ..core.base.files import only_writer, rename
from ..core.base.i18n import tr
from ..core.base.progress import Monitor
from ..core.formats import kostra
from ..core.formats.composites import looks_html
from ..core.formats.opendata import Catalogue, Listing, Order, Remote, is_listing, parse_listing
from ..core.model.frames import BEST
from ..core.model.times import Period
from ..core.questions.inputs import Rain
from ..core.questions.inspection import first_damage, is_sound_zip
from ..core.reading.published import note_published
from ..core.reading.selection import Selection
from . import settings
from .http import Interrupted, NotFound, get, retrying

_LONGEST_LISTING = 2**26


def _listing(url: str, monitor: Monitor) -> Listing | None:
    """Return what a folder on the server holds, or None if there is no such folder."""
    page = bytearray()
    try:
        with get(url, monitor) as response:
            for piece in response.body():
                page += piece
                if len(page) > _LONGEST_LISTING:
                    break
    except NotFound:
        return None
    text = page.decode("utf-8", "replace")
    if "<pre" in text.lower() and "</pre" not in text.lower() and len(page) <= _LONGEST_LISTING:
        raise Interrupted("The list of files is cut off.").about(url)
    if not is_listing(text) or len(page) > _LONGEST_LISTING:
        raise RadklimError("The answer is no list of files. A proxy or a login page may be in the way.").about(url)
    return parse_listing(text)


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


def _empty(path: str) -> None:
    Path(path).write_bytes(b"")


def _part_path(remote: Remote, folder: str) -> str:
    """Return the name of a file while it arrives. The size in it keeps an older edition from being continued."""
    return f"{local_path(remote, folder)}.{remote.size or 0}.part"


def _note_path(path: str) -> str:
    """Return the name of the hidden file that says what is known of a download."""
    folder, name = os.path.split(path)
    return os.path.join(folder, f".{name}.radklim")


def _note(path: str) -> str:
    with suppress(OSError):
        return Path(_note_path(path)).read_text("latin-1")
    return ""


def _write_note(path: str, text: str) -> None:
    Path(_note_path(path)).write_text(text, "latin-1", "replace")


def _fingerprint(remote: Remote, path: str, monitor: Monitor) -> str:
    checksum = 0
    with open(path, "rb") as file:
        while piece := file.read(2**22):
            monitor.check()
            checksum = zlib.crc32(piece, checksum)
    return f"{remote.changed}|{checksum}"


def seems_whole(remote: Remote, folder: str) -> bool:
    """Tell by its size alone whether a file is there."""
    size = _size(local_path(remote, folder))
    return size > 0 and remote.size in (None, size)


def _is_whole(remote: Remote, folder: str, monitor: Monitor) -> bool:
    """Tell whether a file is there and sound. The server has no checksums, so its content is read once."""
    if not seems_whole(remote, folder):
        return False
    path = local_path(remote, folder)
    fingerprint = _fingerprint(remote, path, monitor)
    if note := _note(path):
        return note == fingerprint
    if first_damage(path, remote.name, monitor):
        return False
    _write_note(path, fingerprint)
    return True


def _transfer(remote: Remote, part: str, monitor: Monitor) -> bool:
    """Make one attempt to complete the partial file. Tell whether it came in one piece of a stated length."""
    changed, _, version = _note(part).partition("|")
    resumable = remote.size and _size(part) < remote.size and changed in ("", remote.changed)
    offset = _size(part) if resumable else 0
    with get(remote.url, monitor, offset, version) as response:
        span = re.fullmatch(r"bytes (\d+)-\d+/(\d+)", response.header("Content-Range"))
        continues = span and (int(span[1]), int(span[2])) == (offset, remote.size) and version in ("", response.version)
        if response.status != 200 and not continues:
            _empty(part)
            raise Interrupted("The server cannot continue the transfer.").about(remote.url)
        if response.status == 200:
            _empty(part)
            _write_note(part, f"{remote.changed}|{response.version}")
        if response.status != 206:
            offset = 0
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
    return bool(expected) and not offset


def _checked_transfer(remote: Remote, part: str, monitor: Monitor, check: bool) -> RadklimError | None:
    """Return the damage that the file has on the server itself. Damage that the transfer may have done raises."""
    in_one_piece = _transfer(remote, part, monitor)
    damage = first_damage(part, remote.name, monitor) if check or not in_one_piece else None
    if damage and not in_one_piece:
        _empty(part)
        raise Interrupted(damage.template, **damage.arguments).about(remote.url)
    return damage


def _fetch(remote: Remote, folder: str, monitor: Monitor, check: bool) -> None:
    path = local_path(remote, folder)
    part = _part_path(remote, folder)
    try:
        os.makedirs(os.path.dirname(path), exist_ok=True)
        attempt = partial(_checked_transfer, remote, part, monitor, check)
        damage = retrying(attempt, monitor, lambda: _size(part) if remote.size else 0)
        rename(part, path)
        rename(_note_path(part), _note_path(path))
        if damage or not check:
            os.remove(_note_path(path))
        else:
            _write_note(path, _fingerprint(remote, path, monitor))
    except OSError as error:
        raise from_os(error, path) from None
    if damage:
        monitor.warn(tr("The server's file is damaged, and will be fetched again next time. {reason}", reason=damage))


def fetch_all(order: Order, folder: str, monitor: Monitor, check: bool = True) -> None:
    """Download an order's files. One that the server lists but lacks is an error only after all the others.

    Without `check`, a file that arrives in one piece is not read; that is for a caller who reads it anyway.
    """
    try:
        wanted = Order([remote for remote in order.files if not _is_whole(remote, folder, monitor)])
    except OSError as error:
        raise from_os(error, error.filename or folder) from None
    if whole := len(order.files) - len(wanted.files):
        monitor.info(tr("Files that are already there: {count}.", count=whole))
    with only_writer(os.path.join(folder, ".radklim.lock"), folder):
        begun = sum(_size(_part_path(remote, folder)) for remote in wanted.files if remote.size)
        if wanted.size - begun > (free := shutil.disk_usage(folder).free):
            full = RadklimError(
                "The disk is too full: {needed} MB are needed and {free} MB are free.",
                needed=-(-(wanted.size - begun) // 10**6),
                free=free // 10**6,
            )
            raise full.about(folder)
        total = wanted.size or 1
        done = 0
        lacking = []
        for remote in wanted.files:
            try:
                _fetch(remote, folder, monitor.part(done / total, (done + (remote.size or 0)) / total), check)
            except NotFound as error:
                lacking.append(error)
            done += remote.size or 0
        if order.published_until:
            for name in order.folders:
                note_published(os.path.join(folder, name), order.published_until)
    for later in lacking[1:]:
        monitor.warn(str(later))
    if lacking:
        raise lacking[0]


def _is_sound_table(path: str) -> bool:
    return not path.lower().endswith(".zip") or is_sound_zip(path)


def fetch_kostra(base_url: str, folder: str, monitor: Monitor) -> None:
    """Download the KOSTRA tables that the folder lacks or has only in a broken zip."""
    present = kostra.find_tables(folder) if os.path.isdir(folder) else {}
    sound = [minutes for minutes, paths in present.items() if all(map(_is_sound_table, paths))]
    if lacking := [minutes for minutes in kostra.DURATIONS if minutes not in sound]:
        fetch_all(catalogue(base_url, monitor).kostra(lacking), folder, monitor)


def downloaded_hours(base_url: str, monitor: Monitor, period: Period) -> Rain | None:
    """Fetch RW for a period into the QGIS profile. Return None, with a warning, if DWD has none."""
    folder = settings.own_folder("hours")
    try:
        order = order_for(base_url, Selection(period, "RW"), monitor.quiet())
    except RadklimError as error:
        monitor.warn(str(error))
        return None
    fetch_all(order, folder, monitor)
    return Rain([local_path(remote, folder) for remote in order.files], Selection(period, "RW", BEST))
