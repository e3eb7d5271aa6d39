"""From the paths that a user gives to the sources that a period needs, opening as little as possible."""

from __future__ import annotations

import os
import stat
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from ..base.errors import LimitError, RadklimError, from_os
from ..base.i18n import tr
from ..base.progress import Monitor
from ..formats.filenames import Hint, hint_of, is_hdf5, is_litter, is_netcdf_of_2021, is_supplement, is_withdrawn
from ..formats.readers import Address, Slice
from ..model.frames import Header
from ..model.times import FOREVER, Period
from .limits import DEEPEST_FOLDERS, DEEPEST_NESTING, Allowance, too_deep
from .selection import Selection
from .sources import BrokenSource, FileSource, Request, Source, members_of

#: Names can be wrong, so this many composites named outside the period still have their headers read.
_DOUBTED_NAMES = 5000


#: Returns the sources of a folder that is a store, and None for any other folder.
StoreOpener = Callable[[str], "Sequence[Source] | None"]


@dataclass
class Input:
    """The sources that a selection needs, not yet read."""

    selection: Selection
    #: Those without a hint first, then by time.
    sources: list[Source] = field(default_factory=list)
    #: Archives that their names rule out.
    passed: list[Hint] = field(default_factory=list)

    def likely_span(self) -> Period:
        """Return the period, with its open ends closed where names or stores tell."""
        period = self.selection.period
        hints = [source.hint.ends for source in self.sources if source.hint]
        start = min((ends.start for ends in hints), default=-FOREVER) if period.start == -FOREVER else period.start
        end = max((ends.end for ends in hints), default=FOREVER) if period.end == FOREVER else period.end
        return Period(start, end)

    @property
    def stores(self) -> list[str]:
        """The folders of the stores among the sources."""
        return sorted({source.name for source in self.sources if source.stored})


class Found(Exception):
    """Carries a header out of the readers."""


class Glance(Request):
    """Raises `Found` at the first composite, except one of the name `whole`, which is read."""

    def __init__(self, monitor: Monitor, whole: str | None = None) -> None:
        self._monitor, self._whole = monitor, whole

    def wanted(self, header: Header, name: str, count: int = 1, address: Address | None = None) -> range:
        if name != self._whole:
            raise Found(header)
        return range(count)

    def tick(self, size: int) -> None:
        self._monitor.check()


def first_header(source: Source, monitor: Monitor) -> Header | None:
    try:
        for _ in source.read(Glance(monitor)):
            pass
    except Found as found:
        header: Header = found.args[0]
        return header
    return None


class _Lister:
    def __init__(self, selection: Selection, open_store: StoreOpener, monitor: Monitor) -> None:
        self.found = Input(selection)
        self._open_store, self._monitor = open_store, monitor
        #: What lies in the folder that is being listed, whatever the period.
        self._stores_inside: dict[str, Sequence[Source]] = {}
        self._has_named_files = False
        self._visited: set[str] = set()
        self._doubts_left = _DOUBTED_NAMES

    def _hint(self, name: str, address: Address) -> Hint | None:
        """Return what the name suggests. Read the run from the first header if the name lacks it."""
        hint = hint_of(name)
        self._has_named_files |= hint is not None
        if not hint or hint.single or hint.run or not hint.ends.meets(self.found.selection.period):
            return hint
        header = first_header(FileSource(name, address, 0, hint), self._monitor) if not is_hdf5(name) else None
        return hint._replace(run=header.kind.run) if header else hint

    def _ruled_out(self, hint: Hint | None) -> bool:
        selection = self.found.selection
        if hint is None or selection.may_need(hint):
            return False
        if hint.single and self._doubts_left:
            self._doubts_left -= 1
            return False
        last = self.found.passed[-1] if self.found.passed else None
        if last and last[:2] == hint[:2]:  # merged, so that memory does not grow with the number of files
            ends = Period(min(last.ends.start, hint.ends.start), max(last.ends.end, hint.ends.end))
            self.found.passed[-1] = last._replace(ends=ends)
        else:
            self.found.passed.append(hint)
        return True

    def add_chosen(self, path: str) -> None:
        self._stores_inside, self._has_named_files = {}, False
        self._add_path(path, chosen=True)
        for name, stored in self._stores_inside.items():
            if self._has_named_files:  # a store among its own archives would only cut them down to its area
                self._monitor.warn(tr("The store {name} lies among other data and is passed over.", name=name))
            elif self._first_visit(name):
                self.found.sources += [source for source in stored if not self._ruled_out(source.hint)]

    def _add_path(self, path: str, chosen: bool, level: int = 0) -> None:
        self._monitor.check()
        try:
            status = os.stat(path)
            if stat.S_ISDIR(status.st_mode):
                self._add_folder(path, level)
            elif not stat.S_ISREG(status.st_mode):  # opening it could block for ever
                error = RadklimError("It is a pipe or a device, and no file.").about(path)
                if chosen:
                    raise error
                self.found.sources += [BrokenSource(path, error)] if hint_of(path) else []
            elif not self._ruled_out(hint := self._hint(path, Address(path))) and (
                not chosen or self._first_visit(path)
            ):
                stamp = status.st_size, status.st_mtime_ns
                self._add(FileSource(path, Address(path), status.st_size, hint, chosen, stamp=stamp), Allowance(path))
        except OSError as error:
            if chosen:
                raise from_os(error, path) from None
            self.found.sources.append(BrokenSource(path, from_os(error, path)))

    def _first_visit(self, path: str) -> bool:
        real = os.path.normcase(os.path.realpath(path))
        new = real not in self._visited
        self._visited.add(real)
        return new

    def _add_folder(self, path: str, level: int) -> None:
        if level > DEEPEST_FOLDERS:
            raise LimitError("Folders are nested more than {limit} deep.", limit=DEEPEST_FOLDERS).about(path)
        if (stored := self._open_store(path)) is not None:
            self._stores_inside[path] = stored
            return
        if not self._first_visit(path):
            return
        for name in sorted(os.listdir(path)):
            if not is_litter(name) and not name.startswith("."):
                self._add_path(os.path.join(path, name), False, level + 1)

    def _add(self, source: FileSource, allowance: Allowance) -> None:
        """A plain tar or a zip is listed by seeking, so that its members become sources of their own."""
        if source.hint and source.hint.single:
            self.found.sources.append(source)
            return
        try:
            with source.address.open(lambda _: self._monitor.check()) as reader:
                members = members_of(reader)
                listed = None if members is None else list(members)
        except RadklimError:
            listed = None  # reading it will say what is wrong
        if not listed:
            self.found.sources.append(source)
            return
        allowance.count_archive(source.depth)
        for member in listed:
            name = f"{source.name}/{member.name}" if member.name else source.name
            address = Address(source.address.path, source.address.wrappings + member.wrappings)
            hint = None if member.error else self._hint(member.name, address)
            if member.error or source.depth >= DEEPEST_NESTING:
                self.found.sources.append(
                    BrokenSource(name, member.error or too_deep(), hint=hint_of(name) or source.hint)
                )
            elif not is_litter(member.name) and not self._ruled_out(hint):
                outer = member.wrappings[0]
                size = outer.size if isinstance(outer, Slice) else 0
                inner = FileSource(name, address, size, hint or source.hint, False, source.depth + 1, source.stamp)
                if len(member.wrappings) == 1:
                    self._add(inner, allowance)
                else:
                    self.found.sources.append(inner)


def _drop_withdrawn(found: Input, monitor: Monitor) -> None:
    """DWD has withdrawn the netCDF files of 2021, and published them anew in a supplement."""
    names = [source.name for source in found.sources]
    has_supplement = any(is_supplement(name) and is_netcdf_of_2021(name) for name in names)
    if not (withdrawn := {name for name in names if is_withdrawn(name, has_supplement)}):
        return
    found.sources = [source for source in found.sources if source.name not in withdrawn]
    error = RadklimError(
        "DWD has withdrawn RADKLIM's netCDF files of 2021 and replaced them. Take those in its folder "
        "netCDF/supplement, or the binary edition."
    ).about(min(withdrawn))
    if not found.sources:
        raise error
    if not has_supplement:
        monitor.warn(str(error))


def list_input(paths: Iterable[str], selection: Selection, open_store: StoreOpener, monitor: Monitor) -> Input:
    """Return the sources in these files and folders that may hold a step of the selection."""
    lister = _Lister(selection, open_store, monitor)
    for path in paths:
        lister.add_chosen(path)
    _drop_withdrawn(lister.found, monitor)
    lister.found.sources.sort(key=lambda source: source.hint.ends.start if source.hint else -FOREVER)
    return lister.found
