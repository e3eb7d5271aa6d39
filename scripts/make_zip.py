"""Builds dist/radklim.zip, which QGIS's plugin manager installs."""

from __future__ import annotations

import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
_SHIPPED: tuple[str, ...] = (
    "metadata.txt",
    "__init__.py",
    "LICENSE",
    "README.md",
    "CHANGELOG.md",
    "radklim_plugin/**/*.py",
    "resources/*",
    "i18n/*.qm",
)
_SHIPPED += ("docs/**/*.md", "docs/images/*")


def build(target: Path) -> Path:
    target.parent.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for path in (path for pattern in _SHIPPED for path in sorted(ROOT.glob(pattern))):
            archive.write(path, f"radklim/{path.relative_to(ROOT).as_posix()}")
    return target


if __name__ == "__main__":
    print(build(ROOT / "dist" / "radklim.zip"))
