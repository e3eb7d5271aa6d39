"""The members of tar and zip archives."""

from __future__ import annotations

import io
import re
import struct
import tarfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from typing import NamedTuple

from ..base.errors import RadklimError
from .readers import LARGEST_MEMBER, Inflate, Reader, Slice, StreamError, Wrapping

BLOCK = 512
_ZIP_ENTRY = struct.Struct("<4sHHHHHIIIHH")
_ZIP_CODECS = {zipfile.ZIP_DEFLATED: "deflate", zipfile.ZIP_BZIP2: "bzip2"}
#: What `zipfile` raises on damage, besides OSError. RuntimeError is for a member that seems encrypted or oddly packed.
ZIP_DAMAGE: tuple[type[Exception], ...] = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, UnicodeDecodeError)
with suppress(ImportError):  # some Pythons are built without it
    from lzma import LZMAError

    ZIP_DAMAGE += (LZMAError,)


class Member(NamedTuple):
    name: str
    #: From the archive's bytes to the member's; the first is always a Slice.
    wrappings: tuple[Wrapping, ...] = ()
    error: RadklimError | None = None


def _tar_entry(block: bytes) -> tarfile.TarInfo | None:
    try:
        entry = tarfile.TarInfo.frombuf(block, "utf-8", "replace")
    except (tarfile.HeaderError, ValueError):
        return None
    # Dry radar data can pass for an entry: zeros and two flag bytes have the checksum 0.
    return entry if entry.size >= 0 and entry.chksum and entry.name else None


def looks_tar(head: bytes) -> bool:
    return head[257:262] == b"ustar" or _tar_entry(head[:BLOCK]) is not None


def looks_zip(head: bytes) -> bool:
    return head[:4] in (b"PK\x03\x04", b"PK\x05\x06")


def _next_entry(reader: Reader) -> tuple[tarfile.TarInfo | None, bool, bool]:
    """Return the next sound entry, whether rubbish came before it, and whether an end mark did."""
    rubbish = ended = False
    for _ in range(LARGEST_MEMBER // BLOCK):
        block = reader.read(BLOCK)
        if not block.strip(b"\0"):
            if len(block) < BLOCK:
                break
            ended = True
        elif entry := _tar_entry(block):
            return entry, rubbish, ended
        else:
            rubbish = True
    return None, rubbish, ended


def tar_members(reader: Reader) -> Iterator[Member]:
    """Yield a tar's members. Unlike `tarfile`, go on after damage and read to the end, where gzip's checksum is."""
    long_name = None
    while True:
        entry, rubbish, ended = _next_entry(reader)
        if rubbish:
            yield Member("", error=RadklimError("A part of the archive is damaged and was passed over."))
        if entry is None:
            if not ended and not rubbish:
                yield Member("", error=RadklimError("The archive is cut off, as after a broken download."))
            return
        start = reader.position
        size = entry.size if entry.isreg() or entry.type not in tarfile.SUPPORTED_TYPES else 0
        if entry.type in (tarfile.GNUTYPE_LONGNAME, tarfile.GNUTYPE_LONGLINK, tarfile.XHDTYPE):
            size = entry.size
            text = reader.read(min(entry.size, 2**16)).decode("utf-8", "replace")
            if entry.type == tarfile.GNUTYPE_LONGNAME:
                long_name = text.rstrip("\0")
            elif found := re.search(r"^\d+ path=(.*)$", text, re.MULTILINE):
                long_name = found[1]
        else:
            if entry.isreg():
                yield Member((long_name or entry.name).removeprefix("./"), (Slice(start, size),))
            long_name = None
        reader.skip(start + size + -size % BLOCK - reader.position)


class _Seekable(io.RawIOBase):
    """What `zipfile` needs to find its directory, made by opening the address again for each step back."""

    def __init__(self, reader: Reader) -> None:
        self._place = reader.address
        self._tick = reader.tick
        self._files = ExitStack()
        self._reader = self._files.enter_context(self._place.open(self._tick))
        self._size: int | None = None

    def seekable(self) -> bool:
        return True

    def tell(self) -> int:
        return self._reader.position

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        if whence == io.SEEK_END and self._size is None:
            self._reader.skip(2**50)
            self._size = self._reader.position
        offset += {io.SEEK_SET: 0, io.SEEK_CUR: self.tell(), io.SEEK_END: self._size or 0}[whence]
        if offset < 0:
            raise OSError("before the start")
        if offset < self.tell():
            self._files.close()
            self._reader = self._files.enter_context(self._place.open(self._tick))
        self._reader.skip(offset - self.tell())
        return self.tell()

    def read(self, size: int | None = -1) -> bytes:
        return self._reader.read(LARGEST_MEMBER if size is None or size < 0 else min(size, 4 * LARGEST_MEMBER))

    def close(self) -> None:
        self._files.close()
        super().close()


def _zip_directory(reader: Reader) -> list[zipfile.ZipInfo] | None:
    try:
        with _Seekable(reader) as file, zipfile.ZipFile(file) as archive:
            return sorted(archive.infolist(), key=lambda entry: entry.header_offset)
    except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError, struct.error, StreamError):
        return None


def _zip_member(reader: Reader, listed: zipfile.ZipInfo | None) -> tuple[Member, int] | None:
    """Return the member whose local header is next, and where its data ends."""
    block = reader.read(_ZIP_ENTRY.size)
    if len(block) < _ZIP_ENTRY.size or not block.startswith(b"PK\x03\x04"):
        return None
    _, _, flags, method, _, _, crc, packed, size, name_length, extra_length = _ZIP_ENTRY.unpack(block)
    name = reader.read(name_length).decode("utf-8" if flags & 0x800 else "cp437", "replace")
    start = reader.position + extra_length
    if listed:
        crc = listed.CRC
        packed = listed.compress_size
        size = listed.file_size
    elif flags & 8:
        return None  # its length stood only in the lost directory
    if flags & 1 or (method and method not in _ZIP_CODECS):
        error = RadklimError("This zip member is encrypted or packed by a method that is not supported.")
        return Member(name, error=error), start + packed
    if not method:
        return Member(name, (Slice(start, size, crc),)), start + packed
    return Member(name, (Slice(start, packed), Inflate(_ZIP_CODECS[method]), Slice(0, size, crc))), start + packed


def zip_members(reader: Reader) -> Iterator[Member]:
    directory = _zip_directory(reader)
    if directory is None:  # a cut-off zip has lost its directory, but each member still has a header
        while found := _zip_member(reader, None):
            if not found[0].name.endswith("/"):
                yield found[0]
            reader.skip(found[1] - reader.position)
        yield Member("", error=RadklimError("The archive is cut off, as after a broken download."))
        return
    for entry in directory:
        if entry.filename.endswith("/"):
            continue
        reader.skip(entry.header_offset - reader.position)
        found = _zip_member(reader, entry) if reader.position == entry.header_offset else None
        damaged = RadklimError("A part of the archive is damaged and was passed over.")
        yield found[0] if found else Member(entry.filename, error=damaged)
