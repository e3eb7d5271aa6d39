"""Expression functions by which the caption and the sites follow the time of whatever is being drawn."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsCsException,
    QgsExpression,
    QgsExpressionContext,
    QgsExpressionFunction,
    QgsGeometry,
    QgsProject,
)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QDateTime

from ..core.base.errors import RadklimError
from ..core.base.i18n import tr
from ..host.tasks import watching


class _Function(QgsExpressionFunction):
    def __init__(self, name: str, count: int, help_text: str, answer: Callable[..., Any]) -> None:
        super().__init__(name, count, "RADKLIM", help_text)
        self._answer = answer
        sip.transferto(self, self)  # a map that is still being drawn may call it after it is unregistered

    def func(self, values: list[Any], context: QgsExpressionContext | None, parent: Any, node: Any) -> Any:
        try:
            return self._answer(context or QgsExpressionContext(), *values)
        except (RadklimError, QgsCsException, TypeError) as error:
            parent.setEvalErrorString(str(error))
            return None


def _about_the_step(answer: Callable[..., Any]) -> Callable[..., Any]:
    """For a function whose first argument is the key of a playback."""

    def ask(context: QgsExpressionContext, key: str, *more: Any) -> Any:
        from ..host.time_zones import from_qt
        from . import playback

        start, feedback, source = context.variable("map_start_time"), context.feedback(), playback.by_key(key)
        time = from_qt(start) if isinstance(start, QDateTime) and start.isValid() else None
        step = source.step(time, watching(feedback)) if source else None
        return None if step is None else answer(source, step, *more)

    return ask


def claim(crs: QgsCoordinateReferenceSystem) -> None:
    """For the GUI thread, before a caption is drawn in this CRS.

    QGIS shares each CRS with all who later ask for the same WKT, and it dies with the thread that asked first.
    """
    if crs.isValid():
        QgsCoordinateReferenceSystem.fromWkt(crs.toWkt(Qgis.CrsWktVariant.Preferred))


def _to_wgs84(_: QgsExpressionContext, geometry: QgsGeometry, wkt: str) -> QgsGeometry:
    """QGIS 3.40's `transform` knows only systems with an authority code, which the grids' own lack."""
    from ..host.transforms import to_wgs84

    moved = QgsGeometry(geometry)
    moved.transform(to_wgs84(QgsCoordinateReferenceSystem.fromWkt(wkt), QgsProject.instance().transformContext()))
    return moved


def register() -> list[QgsExpressionFunction]:
    caption = _about_the_step(lambda source, step, zone: source.caption(step, zone))
    has_data = _about_the_step(lambda _, step: step.frame is not None and not step.frame.empty)
    site_state = _about_the_step(lambda source, step, number: source.site_states(step).get(number, ""))
    functions = [
        _Function("radklim_caption", 2, tr("The interval on show, for a source and a time zone."), caption),
        _Function("radklim_has_data", 1, tr("Whether the step on show has any values."), has_data),
        _Function(
            "radklim_site_state", 2, tr("Whether a radar contributed to the step on show or was absent."), site_state
        ),
        _Function("radklim_to_wgs84", 2, tr("A geometry in WGS 84, from a CRS given as WKT."), _to_wgs84),
    ]
    return [function for function in functions if QgsExpression.registerFunction(function)]


def unregister(functions: list[QgsExpressionFunction]) -> None:
    for function in functions:
        QgsExpression.unregisterFunction(function.name())
