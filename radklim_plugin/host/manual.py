"""The manual that ships with the plugin, as web pages that open without a network."""

from __future__ import annotations

import re
from contextlib import suppress
from functools import cache
from pathlib import Path

from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtGui import QDesktopServices, QGuiApplication, QTextDocument

from ..core.base.i18n import language
from . import settings
from .translation import PLUGIN_FOLDER

_STYLE = """<meta charset="utf-8"><style>
body {font: 16px/1.5 sans-serif; max-width: 60em; margin: 2em auto; padding: 0 1em}
table {border-collapse: collapse; margin: 1em 0} td {border: 1px solid #bbb; padding: .3em .6em; vertical-align: top}
td p {margin: 0} pre {margin: 0; padding: 0 .6em; background: #f2f2f2} img {max-width: 100%}
</style></head>"""


def _html(page: Path) -> str:
    document = QTextDocument()
    document.setMarkdown(page.read_text("utf-8"))
    text = re.sub(r"<(body|p|h\d|li|ul|ol|pre|table|td)\b[^>]*>", r"<\1>", document.toHtml())
    text = re.sub(r"(?s)<style.*?</head>", _STYLE, re.sub(r"font-size:[^;\"]*;?", "", text))
    text = re.sub(r'(href="(?!http)[^"]*)\.md\b', r"\1.html", text)
    text = re.sub(r'src="([^"]*)"', lambda found: f'src="{(page.parent / found[1]).resolve().as_uri()}"', text)

    def anchored(found: re.Match[str]) -> str:
        words = re.sub(r"[^\w\- ]", "", re.sub(r"<[^>]*>", "", found[2])).strip()
        return f'<{found[1]} id="{words.lower().replace(" ", "-")}">{found[2]}</{found[1]}>'

    return re.sub(r"<(h\d)>(.*?)</h\d>", anchored, text)


@cache
def _folder() -> Path:
    """Return the folder with the pages, which are made when they are first needed."""
    folder = Path(settings.own_folder("manual"))
    for page in [PLUGIN_FOLDER / "README.md", PLUGIN_FOLDER / "CHANGELOG.md", *(PLUGIN_FOLDER / "docs").rglob("*.md")]:
        target = (folder / page.relative_to(PLUGIN_FOLDER)).with_suffix(".html")
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_text(_html(page), "utf-8")
    return folder


def tool_page(key: str) -> str:
    """Return the name of an algorithm's page in the user's language."""
    return f"de/werkzeuge/{key}" if language() == "de" else f"tools/{key}"


def page_url(name: str = "") -> str:
    """Return the address of a page in docs/, or of the first page in the user's language."""
    page = Path("docs", name or ("de/einstieg" if language() == "de" else "tutorial"))
    with suppress(OSError):
        if QGuiApplication.primaryScreen():  # Qt lays out no text without one
            return (_folder() / page).with_suffix(".html").as_uri()
    return (PLUGIN_FOLDER / page).with_suffix(".md").as_uri()


def show_manual() -> None:
    QDesktopServices.openUrl(QUrl(page_url()))
