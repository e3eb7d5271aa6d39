"""Brings i18n/radklim_de.ts up to date with the source and compiles it. Needs Qt's lrelease."""

from __future__ import annotations

import ast
import subprocess
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parents[1]
CATALOGUE = ROOT / "i18n" / "radklim_de.ts"
_MARKERS = ("tr", "later", "Interrupted", "NotFound")


def templates() -> list[str]:
    """The first argument of `tr`, `later` and our errors, in the order of the source."""
    found = []
    for path in sorted((ROOT / "radklim_plugin").rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.args:
                name, first = node.func.id, node.args[0]
                ours = name in _MARKERS or (name.endswith("Error") and name not in ("ValueError", "OSError"))
                if ours and isinstance(first, ast.Constant) and isinstance(first.value, str):
                    found.append((path, first.lineno, first.value))
    return list(dict.fromkeys(text for _, _, text in sorted(found)))


def translations() -> dict[str, str]:
    messages = ElementTree.parse(CATALOGUE).iter("message") if CATALOGUE.exists() else ()
    return {message.findtext("source", ""): message.findtext("translation", "") for message in messages}


def unmarked(known: dict[str, str]) -> list[str]:
    """Translated strings that are still in the source, but no longer inside one of the markers."""
    trees = (ast.parse(path.read_text(encoding="utf-8")) for path in (ROOT / "radklim_plugin").rglob("*.py"))
    strings = {str(node.value) for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Constant)}
    return sorted(strings.intersection(known).difference(templates()))


def write(known: dict[str, str]) -> None:
    root = ElementTree.Element("TS", version="2.1", language="de")
    context = ElementTree.SubElement(root, "context")
    ElementTree.SubElement(context, "name").text = "radklim"
    for template in templates():
        message = ElementTree.SubElement(context, "message")
        ElementTree.SubElement(message, "source").text = template
        state = {} if known.get(template) else {"type": "unfinished"}
        ElementTree.SubElement(message, "translation", state).text = known.get(template)
    ElementTree.indent(root)
    text = ElementTree.tostring(root, "unicode")
    CATALOGUE.write_text(f'<?xml version="1.0" encoding="utf-8"?>\n<!DOCTYPE TS>\n{text}\n', encoding="utf-8")
    subprocess.run(["lrelease", str(CATALOGUE)], check=True)


if __name__ == "__main__":
    if lost := unmarked(translations()):
        raise SystemExit(f"These would lose their German. Mark them, or delete them from the catalogue: {lost}")
    write(translations())
