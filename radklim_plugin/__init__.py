"""DWD's radar rainfall composites. The names in `__all__` are public; everything else is internal."""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .api import Composite, RadklimError, open_rain, read_composite

__all__ = ["Composite", "RadklimError", "open_rain", "read_composite"]


def __getattr__(name: str) -> Any:
    # Imported on first use, so that QGIS's start does not wait for numpy.
    if name in __all__:
        return getattr(importlib.import_module(".api", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
