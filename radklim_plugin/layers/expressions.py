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


#: The ids of all caption layers, which the threads that draw must not ask the project for.
caption_ids: set[str] = set()


def _frame(context: QgsExpressionContext) -> tuple[int, int] | None:
    from ..host.time_zones import frame_of

    return frame_of(context.variable("map_start_time"), context.variable("map_end_time"))


def _about_the_step(answer: Callable[..., Any]) -> Callable[..., Any]:
    """For a function whose first argument is the key of a playback."""

    def ask(context: QgsExpressionContext, key: str, *more: Any) -> Any:
        from . import playback

        source, frame = playback.by_key(key), _frame(context)
        step = source.step(frame, watching(context.feedback())) if source else None
        return None if step is None else answer(source, step, frame, *more)

    return ask


def _series_caption(source: Any, step: Any, frame: tuple[int, int] | None, zone: str) -> str:
    from ..host.time_zones import zone_named

    return str(source.caption(step, frame, zone_named(zone)))


def _fixed_caption(context: QgsExpressionContext, spans: str, source_line: str, zone: str) -> str:
    from .captions import fixed_caption

    return fixed_caption(spans, _frame(context), source_line, zone)


def _has_interval(context: QgsExpressionContext, spans: str) -> bool:
    from .captions import span_on_show

    return span_on_show(spans, _frame(context)) is not None


def _caption_row(_: QgsExpressionContext, drawn: Any, own: str) -> int:
    captions = [layer for layer in drawn if layer in caption_ids] if isinstance(drawn, list) else []
    return len(captions) - 1 - captions.index(own) if own in captions else 0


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
    caption = _about_the_step(_series_caption)
    has_data = _about_the_step(lambda _, step, frame: step.frame is not None and not step.frame.empty)
    site_state = _about_the_step(lambda source, step, frame, number: source.site_states(step).get(number, ""))
    functions = [
        _Function("radklim_caption", 2, tr("The interval on show, for a source and a time zone."), caption),
        _Function("radklim_has_data", 1, tr("Whether the step on show has any values."), has_data),
        _Function(
            "radklim_site_state", 2, tr("Whether a radar contributed to the step on show or was absent."), site_state
        ),
        _Function("radklim_fixed_caption", 3, tr("The caption of a single file or of a result."), _fixed_caption),
        _Function(
            "radklim_has_interval", 1, tr("Whether a result has an interval for the time on show."), _has_interval
        ),
        _Function("radklim_caption_row", 2, tr("How many captions lie below this one in the map."), _caption_row),
        _Function("radklim_to_wgs84", 2, tr("A geometry in WGS 84, from a CRS given as WKT."), _to_wgs84),
    ]
    return [function for function in functions if QgsExpression.registerFunction(function)]


def unregister(functions: list[QgsExpressionFunction]) -> None:
    for function in functions:
        QgsExpression.unregisterFunction(function.name())
