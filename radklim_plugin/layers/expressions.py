"""Expression functions by which the caption and the sites follow the time of whatever is being drawn."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qgis.core import QgsExpression, QgsExpressionContext, QgsExpressionFunction
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QDateTime

from ..core.errors import RadklimError
from ..core.text import tr


class _Function(QgsExpressionFunction):
    """Its first argument is the key of a playback, which answers."""

    def __init__(self, name: str, count: int, help_text: str, answer: Callable[..., Any]) -> None:
        super().__init__(name, count, "RADKLIM", help_text)
        self._answer = answer
        sip.transferto(self, self)  # a map that is still being drawn may call it after it is unregistered

    def func(self, values: list[Any], context: QgsExpressionContext | None, parent: Any, node: Any) -> Any:
        from . import playback
        from .zones import from_qt

        start = context.variable("map_start_time") if context else None
        time = from_qt(start) if isinstance(start, QDateTime) and start.isValid() else None
        feedback = context.feedback() if context else None
        if not (source := playback.by_key(values[0])):
            return None
        step = source.step(time, feedback.isCanceled if feedback else bool)
        try:
            return None if step is None else self._answer(source, step, *values[1:])
        except RadklimError as error:
            parent.setEvalErrorString(str(error))
            return None


def register() -> list[QgsExpressionFunction]:
    functions = [
        _Function(
            "radklim_caption",
            2,
            tr("The interval on show, for a source and a time zone."),
            lambda source, step, zone: source.caption(step, zone),
        ),
        _Function(
            "radklim_has_data",
            1,
            tr("Whether the step on show has any values."),
            lambda source, step: step.frame is not None and not step.frame.empty,
        ),
        _Function(
            "radklim_site_state",
            2,
            tr("Whether a radar contributed to the step on show or was absent."),
            lambda source, step, number: source.site_states(step).get(number, ""),
        ),
    ]
    return [function for function in functions if QgsExpression.registerFunction(function)]


def unregister(functions: list[QgsExpressionFunction]) -> None:
    for function in functions:
        QgsExpression.unregisterFunction(function.name())
