"""Text files that people have typed, or saved from a spreadsheet."""

from __future__ import annotations


def decode(data: bytes) -> str:
    """Return the text of a file in UTF-8, UTF-16 or Windows's western encoding."""
    from charset_normalizer import from_bytes  # QGIS brings it; only typed tables need it

    best = from_bytes(data, cp_isolation=["utf_8", "utf_16", "cp1252"], threshold=1).best()
    return str(best or "")
