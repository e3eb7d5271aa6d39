"""Widgets for Processing's dialogs: paths that may be folders, times with a calendar, and labelled choices."""

from __future__ import annotations

from typing import Any

from qgis.gui import QgsAbstractProcessingParameterWidgetWrapper, QgsGui, QgsProcessingGui
from qgis.PyQt.QtWidgets import QComboBox, QWidget

from .fields import PathsField, TimeField


class _Wrapper(QgsAbstractProcessingParameterWidgetWrapper):
    field: Any

    def __new__(cls, parameter: Any, dialog: Any, *_: object, **__: object) -> Any:
        if hasattr(dialog, "childId"):  # only QGIS's own widgets can take a value from elsewhere in a model
            registry = QgsGui.processingGuiRegistry()
            return registry.createModelerParameterWidget(dialog.model, dialog.childId, parameter, dialog.context)
        return super().__new__(cls)

    def __init__(self, parameter: Any, dialog: Any, *_: object, labels: tuple[str, ...] = ()) -> None:
        kinds = QgsProcessingGui.WidgetType
        super().__init__(parameter, kinds.Batch if "Batch" in type(dialog).__name__ else kinds.Standard)
        self._labels = labels

    def createWrappedWidget(self, context: Any) -> QWidget:
        """Stays in Python: QGIS's own method wraps the widget a second time, which frees the first wrapper in use."""
        definition = self.parameterDefinition()
        self.createWidget().setToolTip(definition.toolTip())
        self.setWidgetValue(definition.defaultValueForGui(), context)
        return self.field

    def wrappedWidget(self) -> QWidget:
        return self.field

    def _changed(self) -> None:
        self.widgetValueHasChanged.emit(self)


class Time(_Wrapper):
    def createWidget(self) -> QWidget:
        self.field = TimeField()
        self.field.textChanged.connect(self._changed)
        return self.field

    def setWidgetValue(self, value: Any, context: Any) -> None:
        self.field.setText(str(value or ""))

    def widgetValue(self) -> Any:
        return self.field.text()


class Paths(_Wrapper):
    def createWidget(self) -> QWidget:
        self.field = PathsField()
        self.field.textChanged.connect(self._changed)
        return self.field

    def setWidgetValue(self, value: Any, context: Any) -> None:
        self.field.set_paths([str(path) for path in (value if isinstance(value, list) else [value]) if path])

    def widgetValue(self) -> Any:
        return self.field.paths() or None


class Choice(_Wrapper):
    def createWidget(self) -> QWidget:
        self.field = QComboBox()
        for label, option in zip(self._labels, self.parameterDefinition().options()):
            self.field.addItem(label, option)
        self.field.currentIndexChanged.connect(self._changed)
        return self.field

    def setWidgetValue(self, value: Any, context: Any) -> None:
        self.field.setCurrentIndex(max(self.field.findData(value or self.parameterDefinition().defaultValue()), 0))

    def widgetValue(self) -> Any:
        return self.field.currentData()
