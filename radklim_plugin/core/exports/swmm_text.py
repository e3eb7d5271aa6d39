"""The text of a SWMM model, as lines and words that can be changed while all else stays byte for byte."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from ..base.errors import from_os
from ..base.i18n import tr
from ..formats import typed_text

_SECTION = re.compile(r"\s*\[(\w+)")
_WORD = re.compile(rb'"[^"]*"|[^ \t\r\n]+')
#: The engine knows a section by the start of its title. So many letters tell apart those that matter here.
_LETTERS = {"EVENT": 5, "FILE": 4, "OPTION": 6, "CONTROL": 7, "SYMBOL": 6}
_USUAL_LETTERS = 8


def _key(title: str) -> str:
    title = title.upper()
    return title[: next((count for start, count in _LETTERS.items() if title.startswith(start)), _USUAL_LETTERS)]


def as_path(text: str) -> bytes:
    """The engine hands a file's name to the system as it stands."""
    return text.encode("mbcs", "replace") if sys.platform == "win32" else os.fsencode(text)


class ModelText:
    def __init__(self, path: str) -> None:
        try:
            if not os.path.isfile(path):
                raise FileNotFoundError
            data = Path(path).read_bytes()
        except OSError as error:
            raise from_os(error, path) from None
        self._original = data.splitlines(keepends=True)
        self._newline = b"\r\n" if b"\r\n" in data else b"\n"
        self._lines = list(self._original)
        #: New lines, by the number of the line before which they go.
        self._added: dict[int, list[bytes]] = {}
        #: For each section, the numbers of its lines that are no comments; its title comes first.
        self._sections: dict[str, list[int]] = {}
        section: list[int] = []
        for number, line in enumerate(self._lines):
            if title := _SECTION.match(typed_text.glance(line)):
                section = self._sections.setdefault(_key(title[1]), [])
            if line.partition(b";")[0].strip() and not (title and section):
                section.append(number)

    def _words(self, number: int) -> list[re.Match[bytes]]:
        return list(_WORD.finditer(self._lines[number].partition(b";")[0]))

    def entries(self, section: str) -> Iterator[tuple[int, list[bytes]]]:
        """Yield the number of each line that is in force, and its words without their quotes."""
        for number in self._sections.get(_key(section), [])[1:]:
            if words := self._words(number):
                yield number, [word[0].strip(b'"') for word in words]

    def set_word(self, number: int, index: int, word: bytes) -> None:
        low, high = self._words(number)[index].span()
        self._lines[number] = self._lines[number][:low] + word + self._lines[number][high:]

    def switch_off(self, number: int) -> None:
        self._lines[number] = b";" + self._lines[number]

    def add(self, section: str, lines: Sequence[bytes]) -> None:
        """Add lines to the end of a section. A new section goes before the subcatchments."""
        if numbers := self._sections.get(_key(section)):
            before = numbers[-1] + 1
        else:
            before = self._sections[_key("SUBCATCHMENTS")][0]
            lines = [f"[{section}]".encode(), *lines, b""]
        new = self._added.setdefault(before, [])
        # The end of a section comes before any new section that follows it.
        position = 0 if numbers else len(new)
        new[position:position] = lines

    def content(self) -> bytes:
        parts = []
        for number, line in enumerate([*self._lines, b""]):
            if added := self._added.get(number):
                ended = number == 0 or self._lines[number - 1].endswith((b"\n", b"\r"))
                parts += [b"" if ended else self._newline, *(new + self._newline for new in added)]
            parts.append(line)
        return b"".join(parts)

    def changes(self) -> list[str]:
        """Return each changed and each new line, with its number in the original."""

        def shown(line: bytes) -> str:
            return " ".join(typed_text.glance(line).split())

        found = []
        for number, (old, new) in enumerate([*zip(self._original, self._lines), (b"", b"")]):
            for line in filter(None, self._added.get(number, [])):
                found.append(tr("Before line {line}: {text}", line=number + 1, text=shown(line)))
            if old != new:
                found.append(tr("Line {line}: {old} → {new}", line=number + 1, old=shown(old), new=shown(new)))
        return found
