"""Sources of frames: the pieces of the input that can be read on their own, each by one thread."""

from __future__ import annotations

import os
from collections.abc import Generator, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..base.errors import ChangedError, ForeignError, LimitError, RadklimError
from ..formats.archives import BLOCK, Member, looks_tar, looks_zip, tar_members, zip_members
from ..formats.composites import read_steps
from ..formats.filenames import Hint, hint_of, is_litter, is_netcdf
from ..formats.header import looks_binary
from ..formats.readers import (
    LARGEST_MEMBER,
    Address,
    Inflate,
    Reader,
    Slice,
    StreamError,
    Wrapping,
    codec_of,
    too_large,
)
from ..model.frames import OPERATIONAL, Damage, Frame, Header
from ..model.grids import Grid, Window
from .limits import DEEPEST_NESTING, MOST_FOREIGN_BYTES, Allowance, too_deep


class Request:
    """Callbacks by which a source learns which steps to read, and reports progress. The default selects all."""

    #: Sources that can read a part of the grid may give only this; for NO_CELLS, frames without cells.
    window: Window | None = None
    #: Keep what is needed to come back to a frame quickly.
    revisit = False

    def wanted(self, header: Header, name: str, count: int = 1, address: Address | None = None) -> range:
        """Return which of `count` consecutive steps, the first with this header, are to be read."""
        return range(count)

    def tick(self, size: int) -> None:
        """Report that `size` more bytes of the source are done. Raises to stop the reading."""

    def memory(self, size: int) -> np.ndarray:
        """Lend bytes to read a frame into."""
        return np.empty(size, np.uint8)


class Stored(NamedTuple):
    """The cells that a page of a store holds. DWD's files hold the whole grid."""

    grid: Grid
    window: Window
    #: The store was made with the run BEST, and is read so unless another run is chosen.
    best: bool


class Source:
    name: str
    #: What it costs to read, in the units of `Request.tick`.
    size: int
    hint: Hint | None
    #: Only for a page of a store.
    stored: Stored | None = None

    def read(self, request: Request) -> Generator[Frame | Damage, None, None]:
        raise NotImplementedError


def damage(name: str, error: RadklimError, header: Header | None = None) -> Damage:
    error.file = name
    if header:
        return Damage(name, error, header.kind.product, header.end, run=header.kind.run)
    if not (hint := hint_of(name)):
        return Damage(name, error)
    if hint.single:
        return Damage(name, error, hint.product, hint.ends.end, run=hint.run or OPERATIONAL)
    return Damage(name, error, hint.product, ends=hint.ends, run=hint.run or "")


def members_of(reader: Reader) -> Iterator[Member] | None:
    head = reader.peek(BLOCK)
    if looks_zip(head):
        return zip_members(reader)
    return tar_members(reader) if not looks_binary(head) and not codec_of(head) and looks_tar(head) else None


def stamp_of(path: str) -> tuple[int, ...]:
    """Return what changes when a file is replaced; nothing if it has gone."""
    try:
        status = os.stat(path)
    except OSError:
        return ()
    return status.st_size, status.st_mtime_ns


@dataclass
class FileSource(Source):
    """A file, or a member that can be reached by seeking: one composite or a compressed archive of many."""

    name: str
    address: Address
    size: int
    hint: Hint | None
    #: The user chose this very file, so whatever it is deserves a message.
    chosen: bool = False
    depth: int = 0
    #: Of the file when it was listed. Offsets into an archive mean nothing in another one.
    stamp: tuple[int, ...] = ()

    def read(self, request: Request) -> Generator[Frame | Damage, None, None]:
        if self.stamp and stamp_of(self.address.path) not in (self.stamp, ()):
            raise ChangedError("It has changed since it was opened.").about(self.address.path)
        found = False
        try:
            with Address(self.address.path, _wrappings(self.address.wrappings, request)).open(request.tick) as reader:
                for item in _Walk(self, request).anything(reader, self.name, self.depth):
                    found = True
                    if item is not None:
                        yield item
        except LimitError:
            raise
        except RadklimError as error:
            yield _stream_damage(self.name, error)
        else:
            if self.chosen and not found:
                yield damage(self.name, RadklimError("It holds no radar composites."))


class _Walk:
    """One reading of a source. Its methods yield frames and damage, and None for a composite that was not wanted."""

    def __init__(self, source: FileSource, request: Request) -> None:
        self._source = source
        self._request = request
        self._allowance = Allowance(source.address.path)

    def anything(self, reader: Reader, name: str, depth: int) -> Iterator[Frame | Damage | None]:
        if depth > DEEPEST_NESTING:
            self._allowance.count_archive(depth)
            yield damage(name, too_deep())
        elif codec := codec_of(reader.peek(3)):
            inflated = reader.enter(Inflate(codec, [] if self._request.revisit else None))
            yield from self.anything(inflated, name, depth + 1)
        elif (members := members_of(reader)) is not None:
            self._allowance.count_archive(depth)
            yield from self._members(reader, members, name, depth)
        else:
            yield from self._composite(reader, name)

    def _members(
        self, reader: Reader, members: Iterator[Member], name: str, depth: int
    ) -> Iterator[Frame | Damage | None]:
        level, disordered = len(reader.address.wrappings), False
        try:
            for member in members:
                inner_name = f"{name}/{member.name}" if member.name else name
                if member.error:
                    disordered = True
                    self._allowance.count_other()
                    yield damage(inner_name, member.error)
                    continue
                try:
                    inner = reader
                    for wrapping in _wrappings(member.wrappings, self._request):
                        inner = inner.enter(wrapping)
                    if not is_litter(member.name) and (is_netcdf(member.name) or not _oversized(inner)):
                        yield from self.anything(inner, inner_name, depth + 1)
                        continue
                    self._allowance.count_other()
                    if _compressed(reader.address) and not self._allowance.may_unpack(_packed_size(member)):
                        yield damage(name, _rest_unread(member.name))
                        break
                    if hint_of(member.name) and not is_litter(member.name):
                        raise too_large()
                except RadklimError as error:
                    if isinstance(error, LimitError):
                        raise
                    if isinstance(error, StreamError) and error.owner and len(error.owner.address.wrappings) <= level:
                        error.astray = False
                        raise  # the archive itself is broken, not only this member
                    yield _stream_damage(inner_name, error)
            if disordered and _compressed(reader.address):  # only the checksum can vouch for what came before
                reader.skip(LARGEST_MEMBER)
                if reader.peek(1):
                    raise reader.broken(StreamError("The compressed data is broken."))
        except StreamError as error:
            # Rubbish before a break means that decompression had already gone wrong.
            error.taints |= disordered or error.astray
            raise

    def _composite(self, reader: Reader, name: str) -> Iterator[Frame | Damage | None]:
        header = None
        chosen = self._source.chosen and name == self._source.name
        try:
            for header, decode in read_steps(reader, name, self._request.memory):
                wanted = self._request.wanted(header, name, 1, reader.address)
                yield Frame.single(header, name, decode()) if wanted else None
        except ForeignError as error:
            self._allowance.count_other()
            if chosen and _compressed(reader.address):
                reader.read_member()  # a bomb or a broken gzip is the better explanation
            if hint_of(name) or chosen:
                yield damage(name, error)
        except StreamError as error:
            if header:
                yield damage(name, RadklimError(error.template, **error.arguments), header)
            raise
        except RadklimError as error:
            yield damage(name, error, header)


def _packed_size(member: Member) -> int:
    outer = member.wrappings[0]
    return outer.size if isinstance(outer, Slice) else 0


def _rest_unread(member: str) -> RadklimError:
    return RadklimError(
        "With {member} it holds more than {limit} MB that are no composites. All steps after that are left unread.",
        member=member,
        limit=MOST_FOREIGN_BYTES >> 20,
    )


def _wrappings(wrappings: tuple[Wrapping, ...], request: Request) -> tuple[Wrapping, ...]:
    if not request.revisit:
        return wrappings
    return tuple(Inflate(wrapping.codec, []) if isinstance(wrapping, Inflate) else wrapping for wrapping in wrappings)


def _compressed(address: Address) -> bool:
    return any(isinstance(wrapping, Inflate) for wrapping in address.wrappings)


def _oversized(member: Reader) -> bool:
    """Tell whether a member is too large for a composite, and no archive."""
    last = member.address.wrappings[-1]
    if not isinstance(last, Slice) or last.size <= LARGEST_MEMBER:
        return False
    head = member.peek(BLOCK)
    return not (codec_of(head) or looks_zip(head) or looks_tar(head))


def _stream_damage(name: str, error: RadklimError) -> Damage:
    return replace(damage(name, error), taints=getattr(error, "taints", False))


@dataclass
class BrokenSource(Source):
    """Damage that was found while listing the input."""

    name: str
    error: RadklimError
    size: int = 0
    hint: Hint | None = None

    def read(self, request: Request) -> Generator[Frame | Damage, None, None]:
        yield damage(self.name, self.error)
