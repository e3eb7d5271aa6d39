"""Forward-only readers that stack: a file, a slice of it, its inflated bytes, a slice of those.

An `Address` records such a stack, so that any member of any archive can be opened again without unpacking.
"""

from __future__ import annotations

import bz2
import importlib
import os
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from typing import Any, BinaryIO, NamedTuple, Union

import numpy as np

from ..base.errors import RadklimError, from_os

#: The most that one composite may unpack to. The largest real one, an ASCII grid, has about 5 MB.
LARGEST_MEMBER = 64 * 2**20
#: Larger pieces come on fresh pages of memory; smaller ones hand the interpreter between threads too often.
_PIECE = 2**18
_INPUT_PIECE = 2**17
_CHECKPOINT_DISTANCE = 2**22
#: A checkpoint is taken only between pieces of input, and a dry frame packs into a few kilobytes.
_CHECKPOINT_INPUT_PIECE = 2**15

#: Told how many bytes of the file were read; raises to cancel.
Tick = Callable[[int], None]


@cache
def _fast_zlib() -> Any:
    try:
        return importlib.import_module("isal.isal_zlib")
    except ImportError:
        return zlib


def inflater() -> Any:
    """Return python-isal's module where it is installed, unless RADKLIM_INFLATER=zlib; else zlib."""
    return zlib if os.environ.get("RADKLIM_INFLATER") == "zlib" else _fast_zlib()


def isal_command() -> str:
    """Return the command that installs python-isal for this Python; nothing if it is there."""
    if _fast_zlib() is not zlib:
        return ""
    if os.path.isdir(os.path.join(sys.prefix, "conda-meta")):
        return "conda install -c conda-forge python-isal"
    if sys.platform == "win32":
        return "python -m pip install isal (OSGeo4W Shell)"
    if sys.platform == "darwin":
        return f'"{os.path.join(sys.prefix, "bin", "python3")}" -m pip install isal'
    if os.path.exists("/etc/debian_version") and sys.prefix == "/usr":
        return "sudo apt install python3-isal"
    return "python3 -m pip install isal"


class StreamError(RadklimError):
    """The bytes of `owner`, a file or archive, cannot be read any further."""

    owner: Reader | None = None
    #: What was read before the error may be wrong as well.
    taints = False
    #: Decompression failed, so the frame before may be corrupt, unless a sound header has followed it.
    astray = False


class Slice(NamedTuple):
    offset: int
    size: int
    crc: int | None = None


class _Checkpoint(NamedTuple):
    position: int
    source_position: int
    state: Any


@dataclass
class Inflate:
    codec: str  # gzip, deflate or bzip2
    #: Where a list is given, reading fills it and later skipping uses it.
    checkpoints: list[_Checkpoint] | None = field(default=None, compare=False)
    #: Near the end of what was last read for a second time, since the next step is likely to be wanted next.
    recent: _Checkpoint | None = field(default=None, compare=False)


Wrapping = Union[Slice, Inflate]


class Address(NamedTuple):
    path: str
    wrappings: tuple[Wrapping, ...] = ()

    def inside(self, wrapping: Wrapping) -> Address:
        return Address(self.path, (*self.wrappings, wrapping))

    @property
    def quick(self) -> bool:
        """Whether it can be reached without unpacking everything before it."""
        outer = [wrapping for wrapping in self.wrappings[:-1] if isinstance(wrapping, Inflate)]
        return all(wrapping.codec != "bzip2" for wrapping in outer)

    @contextmanager
    def open(self, tick: Tick) -> Iterator[Reader]:
        try:
            file = open(self.path, "rb", buffering=0)  # noqa: SIM115
        except OSError as error:
            raise from_os(error, self.path) from None
        with file:
            reader: Reader = _FileReader(file, Address(self.path), tick)
            for wrapping in self.wrappings:
                reader = reader.enter(wrapping)
            yield reader


class Reader:
    def __init__(self, address: Address, tick: Tick) -> None:
        self.address = address
        self.tick = tick
        self._pulled = 0
        self._ahead = b""

    def _pull(self, size: int) -> bytes:
        """Up to `size` bytes; none only at the end."""
        raise NotImplementedError

    def _jump(self, size: int) -> int:
        """Pass over as many of `size` bytes as is possible without reading them."""
        return 0

    def broken(self, error: StreamError, taints: bool = False) -> StreamError:
        error.owner = self
        error.taints = taints
        return error

    @property
    def position(self) -> int:
        return self._pulled - len(self._ahead)

    def enter(self, wrapping: Wrapping) -> Reader:
        if isinstance(wrapping, Inflate):
            return _InflateReader(self, wrapping)
        self.skip(wrapping.offset - self.position)
        return _SliceReader(self, wrapping)

    def some(self, size: int) -> bytes:
        if self._ahead:
            piece = self._ahead[:size]
            self._ahead = self._ahead[size:]
            return piece
        piece = self._pull(min(size, _PIECE))
        self._pulled += len(piece)
        return piece

    def peek(self, size: int) -> bytes:
        while len(self._ahead) < size and (piece := self._pull(size - len(self._ahead))):
            self._pulled += len(piece)
            self._ahead += piece
        return self._ahead[:size]

    def read(self, size: int) -> bytes:
        pieces = []
        while size > 0 and (piece := self.some(size)):
            pieces.append(piece)
            size -= len(piece)
        return b"".join(pieces)

    def read_into(self, target: np.ndarray) -> int:
        filled = 0
        size = len(target)
        while filled < size and (piece := self.some(size - filled)):
            target[filled : filled + len(piece)] = np.frombuffer(piece, np.uint8)  # numpy lets other threads run
            filled += len(piece)
        return filled

    def read_member(self, already: int = 0) -> bytes:
        """Return all remaining bytes. Reading to the end also checks the checksums."""
        data = self.read(LARGEST_MEMBER + 1 - already)
        if already + len(data) > LARGEST_MEMBER:
            raise too_large()
        return data

    def skip(self, size: int) -> None:
        if size > 0 and self._ahead:
            size -= len(self.some(size))
        if size > 0:
            jumped = self._jump(size)
            self._pulled += jumped
            size -= jumped
        while size > 0 and (piece := self.some(size)):
            size -= len(piece)


def too_large() -> RadklimError:
    return RadklimError("It unpacks to more than {limit} MB, the limit for one file.", limit=LARGEST_MEMBER >> 20)


class _FileReader(Reader):
    def __init__(self, file: BinaryIO, address: Address, tick: Tick) -> None:
        super().__init__(address, tick)
        self._file = file

    def _pull(self, size: int) -> bytes:
        try:
            piece = self._file.read(size)
        except OSError as error:
            raise self.broken(StreamError("The system reports: {reason}", reason=error.strerror)) from None
        self.tick(len(piece))
        return piece

    def _jump(self, size: int) -> int:
        try:
            size = max(min(size, os.fstat(self._file.fileno()).st_size - self._pulled), 0)
            self._file.seek(size, os.SEEK_CUR)
        except OSError as error:
            raise self.broken(StreamError("The system reports: {reason}", reason=error.strerror)) from None
        return size


class _SliceReader(Reader):
    def __init__(self, source: Reader, wrapping: Slice) -> None:
        super().__init__(source.address.inside(wrapping), source.tick)
        self._source = source
        self._size = wrapping.size
        self._expected_crc = wrapping.crc
        self._crc = 0

    def _pull(self, size: int) -> bytes:
        if self._pulled >= self._size:
            if self._expected_crc not in (None, self._crc):
                raise self.broken(StreamError("The checksum is wrong: the data is damaged."), taints=True)
            return b""
        piece = self._source.some(min(size, self._size - self._pulled))
        if not piece:
            raise self.broken(StreamError("The archive ends in the middle of this member."))
        if self._expected_crc is not None:
            self._crc = zlib.crc32(piece, self._crc)
        return piece

    def _jump(self, size: int) -> int:
        if self._expected_crc is not None and size <= LARGEST_MEMBER // 8:
            return 0  # reading on keeps the checksum
        self._expected_crc = None
        before = self._source.position
        self._source.skip(min(size, self._size - self._pulled))
        return self._source.position - before


class _InflateReader(Reader):
    def __init__(self, source: Reader, wrapping: Inflate) -> None:
        super().__init__(source.address.inside(wrapping), source.tick)
        self._source = source
        self._wrapping = wrapping
        self._library = inflater() if wrapping.checkpoints is None else zlib  # only zlib can copy its state
        self._state = self._new_state()
        self._input = b""
        self._revisiting = bool(wrapping.checkpoints)

    def _new_state(self) -> Any:
        if self._wrapping.codec == "bzip2":
            return bz2.BZ2Decompressor()
        return self._library.decompressobj(31 if self._wrapping.codec == "gzip" else -15)

    def _next_stream(self) -> bool:
        """Parallel compressors write several streams one after another."""
        self._input = self._state.unused_data
        self._input += self._source.read(max(3 - len(self._input), 0))
        if self._wrapping.codec == "deflate" or codec_of(self._input) != self._wrapping.codec:
            self._source.peek(1)  # lets an enclosing checksum speak
            return False
        self._state = self._new_state()
        return True

    def _pull(self, size: int) -> bytes:
        self.tick(0)
        self._keep_checkpoint()
        while not self._state.eof or self._next_stream():
            try:
                piece = self._state.decompress(self._input, size)
            except (zlib.error, self._library.error, OSError, EOFError) as error:
                if self._wrapping.codec == "bzip2" or "check" in str(error).lower():
                    raise self.broken(StreamError("The checksum is wrong: the data is damaged."), True) from None
                nonsense = self.broken(StreamError("The compressed data is broken."))
                nonsense.astray = True
                raise nonsense from None
            self._input = getattr(self._state, "unconsumed_tail", b"")
            if piece:
                if self._revisiting and not self._state.eof:
                    self._wrapping.recent = self._checkpoint(self._pulled + len(piece))
                return piece
            if not self._state.eof:
                more = self._source.some(
                    _INPUT_PIECE if self._wrapping.checkpoints is None else _CHECKPOINT_INPUT_PIECE
                )
                if not more:
                    raise self.broken(StreamError("The compressed data is cut off, as after a broken download."))
                self._input += more
        return b""

    def _keep_checkpoint(self) -> None:
        kept = self._wrapping.checkpoints
        # Not while input waits, which a copy of the state would keep alive.
        if kept is None or self._wrapping.codec == "bzip2" or self._state.eof or self._input:
            return
        if self._pulled >= (kept[-1].position if kept else 0) + _CHECKPOINT_DISTANCE:
            kept.append(self._checkpoint(self._pulled))

    def _checkpoint(self, position: int) -> _Checkpoint:
        return _Checkpoint(position, self._source.position - len(self._input), self._state.copy())

    def _jump(self, size: int) -> int:
        points = [*(self._wrapping.checkpoints or ()), self._wrapping.recent]
        before = (point for point in points if point and point.position <= self._pulled + size)
        point = max(before, key=lambda point: point.position, default=None)
        if point is None or point.source_position <= self._source.position:
            return 0
        self._source.skip(point.source_position - self._source.position)
        self._state = point.state.copy()
        self._input = b""
        return point.position - self._pulled


def codec_of(head: bytes) -> str | None:
    if head.startswith(b"\x1f\x8b"):
        return "gzip"
    return "bzip2" if head.startswith(b"BZh") else None
