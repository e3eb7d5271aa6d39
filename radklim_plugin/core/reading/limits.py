"""How much of an input may be something other than composites. docs/limits.md states these figures."""

from __future__ import annotations

from ..base.errors import LimitError, RadklimError

#: Archives and compressions inside each other; DWD's YW month needs three.
DEEPEST_NESTING = 8
DEEPEST_FOLDERS = 40
#: In one archive. 25 years of YW in a single one hold about 9,500 inner archives.
MOST_OTHER_MEMBERS = 20_000
#: Archives that lie inside at least `DEEP` archives or compressions. DWD has none, and bombs are made of them.
DEEP, MOST_DEEP_ARCHIVES = 4, 100
#: What is unpacked only to get past it.
MOST_FOREIGN_BYTES = 2**30


def too_deep() -> RadklimError:
    return RadklimError("Archives are nested more than {limit} deep.", limit=DEEPEST_NESTING)


class Allowance:
    """Counts what one archive holds besides composites, and raises `LimitError` when that is too much."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._others = self._deep = self._bytes = 0

    def count_other(self) -> None:
        self._others += 1
        if self._others > MOST_OTHER_MEMBERS:
            error = LimitError("It holds more than {limit} files that are no composites.", limit=MOST_OTHER_MEMBERS)
            raise error.about(self._name)

    def count_archive(self, depth: int) -> None:
        self.count_other()
        self._deep += depth >= DEEP
        if self._deep > MOST_DEEP_ARCHIVES:
            error = LimitError(
                "It holds more than {limit} archives deep inside other archives. Unpack the outer ones first.",
                limit=MOST_DEEP_ARCHIVES,
            )
            raise error.about(self._name)

    def may_unpack(self, size: int) -> bool:
        """Tell whether so many more foreign bytes may be unpacked."""
        self._bytes += size
        return self._bytes <= MOST_FOREIGN_BYTES
