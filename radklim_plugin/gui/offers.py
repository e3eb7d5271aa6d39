"""Shows what a run offers as buttons in its dialog, which change a parameter and run it again, or lead to one."""

from __future__ import annotations

from functools import partial
from typing import Any

from qgis.core import Qgis
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QApplication, QGroupBox, QPushButton, QScrollArea

from ..core.base.i18n import tr
from ..host.offers import Offer
from ..host.signals import inert


def _running_dialog(algorithm_id: str) -> Any:
    """Return the dialog of a single run. That of a batch has rows of fields, and gets no offers."""
    for widget in QApplication.allWidgets():
        is_form = hasattr(widget, "runButton") and isinstance(getattr(widget.mainWidget(), "wrappers", None), dict)
        if is_form and widget.algorithm().id() == algorithm_id and widget.cancelButton().isEnabled():
            return widget
    return None


def _go_to(dialog: Any, name: str) -> None:
    """Bring a parameter's field into view, also from among the advanced ones."""
    dialog.showParameters()
    field = dialog.mainWidget().wrappers[name].wrappedWidget()
    for box in field.window().findChildren(QGroupBox):
        if box.isAncestorOf(field):
            box.setProperty("collapsed", False)
    field.setFocus()
    for area in field.window().findChildren(QScrollArea):
        if area.isAncestorOf(field):
            QTimer.singleShot(0, partial(area.ensureWidgetVisible, field))


def _take(dialog: Any, parameters: dict[str, Any]) -> None:
    wrappers = dialog.mainWidget().wrappers
    for name, value in parameters.items():
        wrappers[name].setParameterValue(value, dialog.processingContext())
    dialog.messageBar().clearWidgets()
    if parameters.get("GAPS") == "gauge" and not wrappers["FILL_GAUGES"].parameterValue():
        _go_to(dialog, "FILL_GAUGES")
    else:
        dialog.runButton().click()


def show_offer(offer: Offer) -> None:
    if dialog := _running_dialog(offer.algorithm_id):
        message = dialog.messageBar().createMessage(inert(offer.text))
        for title, parameters in offer.choices.items():
            button = QPushButton(title)
            button.clicked.connect(lambda _=False, parameters=parameters: _take(dialog, parameters))
            message.layout().addWidget(button)
        if offer.field:
            label = dialog.algorithm().parameterDefinition(offer.field).description()
            button = QPushButton(tr("Go to “{field}”", field=label))
            button.clicked.connect(lambda: _go_to(dialog, offer.field))
            message.layout().addWidget(button)
        dialog.messageBar().pushWidget(message, Qgis.MessageLevel.Warning, 0)
