"""Widgets for Processing's dialogs: paths that may be folders, times with a calendar, and labelled choices.

When Processing takes a wrapper or its widget from a factory, sip makes a second Python object for it and cuts the
first loose, although C++ goes on calling that one. So a wrapper and its widget are kept alive for good. The wrapper
reaches its C++ half only as the parent of a child, and the widget is a plain container around the field.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from typing import Any

from qgis.core import QgsApplication, QgsVariantUtils
from qgis.gui import (
    QgsAbstractProcessingParameterWidgetWrapper,
    QgsGui,
    QgsProcessingGui,
    QgsProcessingParameterWidgetFactoryInterface,
)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject
from qgis.PyQt.QtWidgets import QHBoxLayout, QWidget

_KEPT = "radklim_parameter_wrappers"


def _announce_change(child: QObject) -> None:
    """Since QGIS 4.0 the model designer saves a field only when its wrapper says that it has changed."""
    if not sip.isdeleted(child):
        wrapper = child.parent()
        wrapper.widgetValueHasChanged.emit(wrapper)


class _Wrapper(QgsAbstractProcessingParameterWidgetWrapper):
    def __init__(self, parameter: Any, mode: Any, make: Callable[..., Any]) -> None:
        super().__init__(parameter, mode)
        self._make = partial(make, dict(parameter.metadata()["widget_wrapper"].get("labels", ())))
        # One wrapper of a plain dialog links its fields. A batch has many rows, and a model has no values yet.
        links = parameter.metadata()["widget_wrapper"].get("links_the_fields", False)
        self._links = links and mode == QgsProcessingGui.WidgetType.Standard
        self._tip, self._default = parameter.toolTip(), parameter.defaultValue()
        self._child = QObject(self)
        application = QgsApplication.instance()
        if application.property(_KEPT) is None:
            application.setProperty(_KEPT, deque())  # it outlives the plugin, as open dialogs do
        application.property(_KEPT).append(self)

    def createWidget(self) -> QWidget:
        container, self._field = QWidget(), self._make()
        self._container = container
        self._field.setToolTip(self._tip)
        row = QHBoxLayout(container)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self._field)
        sip.transferto(row, row)
        container.setFocusProxy(self._field)
        self._field.changed.connect(partial(_announce_change, self._child))
        return container

    def postInitialize(self, wrappers: list[Any]) -> None:
        if self._links:
            from .linked_fields import LinkedFields

            self._linked = LinkedFields(wrappers)

    def setWidgetValue(self, value: Any, context: Any) -> None:
        self._field.set_value(self._default if QgsVariantUtils.isNull(value) else value)

    def widgetValue(self) -> Any:
        return self._field.value()


def _field(kind: str, labels: dict[str, str]) -> QWidget:
    from . import fields

    if kind == "choice":
        return fields.ChoiceField(labels)
    return fields.TimeField() if kind == "time" else fields.PathsField(gauges=kind == "gauges")


class Factory(QgsProcessingParameterWidgetFactoryInterface):
    """Makes the widgets for parameters whose metadata names this kind as its `widget_type`."""

    def __init__(self, kind: str) -> None:
        super().__init__()
        self._kind = kind

    def parameterType(self) -> str:
        return f"radklim_{self._kind}"

    def createWidgetWrapper(self, parameter: Any, mode: Any) -> _Wrapper:
        return _Wrapper(parameter, mode, partial(_field, self._kind))

    def compatibleParameterTypes(self) -> list[str]:
        others = {"paths": ["file", "multilayer", "layer", "raster", "folderDestination"], "time": ["datetime"]}
        others["gauges"] = ["file", "multilayer"]
        return ["string", *others.get(self._kind, ["enum"])]

    def compatibleOutputTypes(self) -> list[str]:
        files = ["outputFile", "outputFolder", "outputMultilayer"]
        return ["outputString", "outputVariant", *(files if self._kind in ("paths", "gauges") else [])]


def register(undo: ExitStack) -> None:
    registry = QgsGui.processingGuiRegistry()
    for kind in ("paths", "gauges", "time", "choice"):
        factory = Factory(kind)
        registry.addParameterWidgetFactory(factory)
        undo.callback(registry.removeParameterWidgetFactory, factory)
