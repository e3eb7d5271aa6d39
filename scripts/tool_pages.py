"""Writes the manual's page for each algorithm, in English and German, from what the algorithms declare."""

from __future__ import annotations

import html
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

from qgis.core import Qgis, QgsApplication, QgsVariantUtils  # noqa: E402

from radklim_plugin.algorithms.base import SECTIONS, Algorithm  # noqa: E402
from radklim_plugin.algorithms.common_hints import COMMON_HINTS  # noqa: E402
from radklim_plugin.algorithms.provider import ALGORITHMS  # noqa: E402
from radklim_plugin.core.base.i18n import speaking, tr  # noqa: E402
from radklim_plugin.core.model.table import Column  # noqa: E402
from radklim_plugin.plugin import Plugin  # noqa: E402


class Language(NamedTuple):
    """Where a language's pages lie, and the words around the lists."""

    code: str
    folder: str
    #: `{key}` is a page's name.
    links: str
    heading: str
    example: str
    usual: str
    advanced: str
    shared: str
    results: str
    columns: str
    covered: str
    default: str
    parameter_titles: tuple[str, ...]
    column_titles: tuple[str, ...]


LANGUAGES = (
    Language(
        code="en",
        folder="docs/tools",
        links="[Auf Deutsch](../de/werkzeuge/{key}.md) · [All tools](README.md) · [Glossary](../glossary.md)",
        heading="# Tools\n\n[Auf Deutsch](../de/werkzeuge/README.md) · [Glossary](../glossary.md) · "
        "[Rules for all tools](../algorithms.md)",
        example="## Example\n\nIn the folder of the [sample](../tutorial.md):",
        usual="## Parameters",
        advanced="## Advanced parameters",
        shared="## Shared parameters",
        results="## Results",
        columns="Columns of `{name}`:",
        covered="It also returns {names}.",
        default="Default",
        parameter_titles=("Field", "Name", "Meaning"),
        column_titles=("Column", "Holds"),
    ),
    Language(
        code="de",
        folder="docs/de/werkzeuge",
        links="[In English](../../tools/{key}.md) · [Alle Werkzeuge](README.md) · [Glossar](../glossar.md)",
        heading="# Werkzeuge\n\n[In English](../../tools/README.md) · [Glossar](../glossar.md) · "
        "[Regeln für alle Werkzeuge](../../algorithms.md) (englisch)",
        example="## Beispiel\n\nIm Ordner des [Beispiels](../einstieg.md):",
        usual="## Parameter",
        advanced="## Fortgeschrittene Parameter",
        shared="## Gemeinsame Parameter",
        results="## Ergebnisse",
        columns="Spalten von `{name}`:",
        covered="Zurückgegeben werden außerdem {names}.",
        default="Vorgabe",
        parameter_titles=("Feld", "Name", "Bedeutung"),
        column_titles=("Spalte", "Inhalt"),
    ),
)
#: An advanced parameter that at least so many algorithms have is explained only once, in the index.
_SHARED_BY = 4
_MARK = "<!-- Written by `make pages` from the declarations in radklim_plugin/algorithms. -->"


def _table(titles: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(cells)} |" for cells in (titles, ["---"] * len(titles), *rows))


def _values(parameter: Any) -> str:
    """Return the values that a script may give, with their labels."""
    labels = parameter.metadata().get("widget_wrapper", {}).get("labels")
    if labels is None and parameter.type() == "enum":
        options = parameter.options()
        labels = zip(options, options) if parameter.usesStaticStrings() else enumerate(options)
    named = [(str(value), label.removeprefix(f"{value}: ")) for value, label in labels or () if value != ""]
    return ", ".join(f"`{value}`" if value == label else f"`{value}` ({label})" for value, label in named)


def _default(parameter: Any) -> str:
    value = parameter.defaultValue()
    if QgsVariantUtils.isNull(value) or value == "":
        return ""
    return str(value).lower() if isinstance(value, bool) else str(value)


def _parameters(parameters: Sequence[Any], language: Language) -> str:
    def row(parameter: Any) -> tuple[str, ...]:
        sentences = [html.unescape(parameter.help())]
        if values := _values(parameter):
            sentences.append(f"{values}.")
        if default := _default(parameter):
            sentences.append(f"{language.default}: `{default}`")
        return parameter.description(), f"`{parameter.name()}`", " ".join(sentences).strip()

    return _table(language.parameter_titles, map(row, parameters))


def _columns(columns: Sequence[Column], language: Language) -> str:
    def row(column: Column) -> tuple[str, ...]:
        words = [f"`{value}`" if value == tr(word) else f"`{value}` ({tr(word)})" for value, word in column.words]
        return f"`{column.name}`", tr(column.title) + (f": {', '.join(words)}" if words else "")

    return _table(language.column_titles, map(row, columns))


def _is_advanced(parameter: Any) -> bool:
    return bool(parameter.flags() & Qgis.ProcessingParameterFlag.Advanced)


def _common_advanced(algorithm: Algorithm) -> list[Any]:
    """Return its advanced parameters that mean here what they mean elsewhere."""
    advanced = filter(_is_advanced, algorithm.parameterDefinitions())
    return [each for each in advanced if each.name() in COMMON_HINTS and each.name() not in algorithm.hints]


def _shared(algorithms: Sequence[Algorithm]) -> dict[str, Any]:
    found = [parameter for algorithm in algorithms for parameter in _common_advanced(algorithm)]
    names = [parameter.name() for parameter in found]
    return {name: found[names.index(name)] for name in names if names.count(name) >= _SHARED_BY}


def _page(algorithm: Algorithm, shared: dict[str, Any], language: Language) -> Iterator[str]:
    """Yield the paragraphs of an algorithm's page."""
    inputs = [parameter for parameter in algorithm.parameterDefinitions() if not parameter.isDestination()]
    linked = [parameter.name() for parameter in _common_advanced(algorithm) if parameter.name() in shared]
    advanced = [parameter for parameter in inputs if _is_advanced(parameter) and parameter.name() not in linked]
    destinations = algorithm.destinationParameterDefinitions()
    returned = [each for each in algorithm.outputDefinitions() if not algorithm.parameterDefinition(each.name())]

    yield f"# {algorithm.displayName()}"
    yield language.links.format(key=algorithm.key)
    yield from map(tr, algorithm.manual)
    yield language.example
    yield f"```sh\nqgis_process run radklim:{algorithm.key} {algorithm.example}\n```"
    yield language.usual
    yield _parameters([parameter for parameter in inputs if not _is_advanced(parameter)], language)
    if advanced or linked:
        yield language.advanced
    if advanced:
        yield _parameters(advanced, language)
    if linked:
        title = language.shared.removeprefix("## ")
        anchor = title.lower().replace(" ", "-")
        yield f"[{title}](README.md#{anchor}): {', '.join(f'`{name}`' for name in linked)}."
    yield language.results
    yield _parameters(destinations, language)
    for name, columns in algorithm.tables.items():
        yield language.columns.format(name=name)
        yield _columns(columns, language)
    if returned:
        yield language.covered.format(names=", ".join(f"`{each.name()}`" for each in returned))


def _index(algorithms: Sequence[Algorithm], shared: dict[str, Any], language: Language) -> Iterator[str]:
    yield language.heading
    for section, title in SECTIONS.items():
        own = [algorithm for algorithm in algorithms if algorithm.section == section]
        yield f"## {tr(title)}"
        yield "\n".join(f"- [{each.displayName()}]({each.key}.md), `radklim:{each.key}`" for each in own)
    yield language.shared
    yield _parameters(list(shared.values()), language)


def pages() -> dict[Path, str]:
    """Return the text of each page. The plugin must be loaded, for its translations."""
    found = {}
    for language in LANGUAGES:
        with speaking(language.code):
            algorithms = [kind() for kind in ALGORITHMS]
            for algorithm in algorithms:
                algorithm.initAlgorithm()
            shared = _shared(algorithms)
            parts = {algorithm.key: _page(algorithm, shared, language) for algorithm in algorithms}
            parts["README"] = _index(algorithms, shared, language)
            for name, paragraphs in parts.items():
                found[ROOT / language.folder / f"{name}.md"] = "\n\n".join([*paragraphs, _MARK]) + "\n"
    return found


def main() -> None:
    application = QgsApplication([], False)
    plugin = Plugin(None)
    plugin.initProcessing()
    for path, text in pages().items():
        path.parent.mkdir(exist_ok=True)
        path.write_text(text, "utf-8")
    plugin.unload()
    application.exitQgis()


if __name__ == "__main__":
    main()
