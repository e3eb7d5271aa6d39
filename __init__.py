"""QGIS's entry point."""

from __future__ import annotations

from typing import Any


def classFactory(iface: Any) -> Any:
    from .radklim_plugin.plugin import Plugin

    return Plugin(iface)
