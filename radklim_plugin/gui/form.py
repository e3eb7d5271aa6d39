"""The fields of one algorithm's dialog, by the names of their parameters."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any
from weakref import WeakValueDictionary

from qgis.core import Qgis, QgsCoordinateReferenceSystem, QgsProcessingContext, QgsProject, QgsVariantUtils


class Form:
    def __init__(self, wrappers: Sequence[Any]) -> None:
        # Python owns them. Kept beyond their dialog, they would be deleted after the application, and crash QGIS.
        self._wrappers = WeakValueDictionary({wrapper.parameterDefinition().name(): wrapper for wrapper in wrappers})

    def __contains__(self, name: str) -> bool:
        return name in self._wrappers

    def __iter__(self) -> Iterator[str]:
        return iter(list(self._wrappers))

    def __getitem__(self, name: str) -> Any:
        """Return a field's value, or None if it is empty or the dialog has no such field."""
        value = self._wrappers[name].parameterValue() if name in self else None
        if isinstance(value, QgsCoordinateReferenceSystem) and not value.isValid():
            return None
        return None if QgsVariantUtils.isNull(value) or value == "" else value

    def __setitem__(self, name: str, value: Any) -> None:
        context = QgsProcessingContext()
        context.setProject(QgsProject.instance())
        self._wrappers[name].setParameterValue(value, context)

    def definition(self, name: str) -> Any:
        return self._wrappers[name].parameterDefinition()

    def is_optional(self, name: str) -> bool:
        return bool(self.definition(name).flags() & Qgis.ProcessingParameterFlag.Optional)

    def field(self, name: str, kind: type) -> Any:
        """Return a field's widget of this kind, if there is one."""
        if name not in self:
            return None
        widget = self._wrappers[name].wrappedWidget()
        return widget if isinstance(widget, kind) else widget.findChild(kind)

    def label(self, name: str) -> Any:
        return self._wrappers[name].wrappedLabel()

    def on_change(self, name: str, call: Callable[[], object]) -> None:
        if name in self:
            self._wrappers[name].widgetValueHasChanged.connect(lambda _: call())

    def set_enabled(self, name: str, enabled: bool) -> None:
        for widget in (self._wrappers[name].wrappedWidget(), self.label(name)):
            if widget is not None:
                widget.setEnabled(enabled)
