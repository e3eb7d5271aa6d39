"""What all algorithms share.

QGIS loads these modules at its start, so each `work` imports what it needs only when it runs.
"""

from __future__ import annotations

import html
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any, ClassVar
from weakref import WeakSet

from qgis.core import (
    Qgis,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingOutputDefinition,
)
from qgis.PyQt import sip
from qgis.PyQt.QtGui import QIcon

from ..core.base.errors import Cancelled, RadklimError
from ..core.base.i18n import later, tr
from ..core.base.progress import Monitor
from ..host import offers
from ..host.tasks import running
from ..host.translation import PLUGIN_FOLDER
from .common_hints import COMMON_HINTS
from .parameters import with_linked_fields

if TYPE_CHECKING:
    from ..core.model.table import Column
    from .arguments import Arguments
    from .outputs import Outputs

SECTIONS = {
    "amount": later("How much rain?"),
    "rarity": later("How rare was it?"),
    "design": later("Design rain"),
    "decades": later("My town's years"),
    "data": later("Data"),
}
KEYWORDS = ("radklim", "radolan", "radar", "dwd", "rain", "precipitation", "regen", "niederschlag", "starkregen")
_alive: WeakSet[Algorithm] = WeakSet()


def icon(name: str = "icon") -> QIcon:
    return QIcon(str(PLUGIN_FOLDER / "resources" / f"{name}.svg"))


def orphan_all() -> None:
    """Let every algorithm forget the provider. One in an open dialog outlives it, and would crash QGIS."""
    for algorithm in list(_alive):
        if not sip.isdeleted(algorithm):
            algorithm.setProvider(None)


class Algorithm(QgsProcessingAlgorithm):
    key: str
    section: str
    title: str
    #: Paragraphs.
    manual: tuple[str, ...]
    #: The inputs that most users fill in, separated by spaces. A dialog folds all others away.
    usual: str
    #: Arguments of `qgis_process` that work in the folder of the sample.
    example: str
    #: The help for each parameter and output that `COMMON_HINTS` does not explain, or that means more here.
    hints: ClassVar[Mapping[str, str]] = {}
    #: The columns of each output that is a table.
    tables: ClassVar[Mapping[str, Sequence[Column]]] = {}
    #: Further inputs that one dialog shows, because it comes with values in them that its user must see.
    also_shown: Collection[str] = ()

    def __init__(self) -> None:
        super().__init__()
        _alive.add(self)

    def definitions(self) -> list[Any]:
        """Return the parameters and any further outputs."""
        raise NotImplementedError

    def work(self, given: Arguments, out: Outputs) -> None:
        """Parse the arguments, ask the core, and write its answer."""
        raise NotImplementedError

    def name(self) -> str:
        return self.key

    def displayName(self) -> str:
        return tr(self.title)

    def groupId(self) -> str:
        return self.section

    def group(self) -> str:
        return tr(SECTIONS[self.section])

    def icon(self) -> QIcon:
        return icon()

    def shortHelpString(self) -> str:
        return "\n".join(html.escape(tr(paragraph), quote=False) for paragraph in self.manual)

    def tags(self) -> list[str]:
        return [*KEYWORDS, self.key]

    def helpUrl(self) -> str:
        from ..host.manual import page_url, tool_page

        return page_url(tool_page(self.key))

    def validateInputCrs(self, parameters: dict[str, Any], context: QgsProcessingContext) -> bool:
        return True  # any CRS is fine, and QGIS's check would open every archive as a layer

    def createInstance(self) -> Algorithm:
        other = type(self)()
        other.also_shown = self.also_shown
        return other

    def initAlgorithm(self, configuration: Any = None) -> None:
        shown = {*self.usual.split(), *self.also_shown}
        for definition in with_linked_fields(self.definitions()):
            if isinstance(definition, QgsProcessingOutputDefinition):
                self.addOutput(definition)
                continue
            name = definition.name()
            if hint := self.hints.get(name) or COMMON_HINTS.get(name):
                definition.setHelp(html.escape(tr(hint), quote=False))
            if name not in shown and not definition.isDestination():
                definition.setFlags(definition.flags() | Qgis.ProcessingParameterFlag.Advanced)
            self.addParameter(definition)

    def perform(self, parameters: dict[str, Any], context: QgsProcessingContext, monitor: Monitor) -> dict[str, Any]:
        """Do all of a run, and return its results."""
        from ..core.base.gdal_scope import silent_console
        from .arguments import Arguments
        from .outputs import Outputs

        with silent_console():
            given = Arguments(self, parameters, context, monitor)
            out = Outputs(given)
            try:
                with out.staging:
                    self.work(given, out)
                out.announce()
            finally:
                # They refer back to `out`. Such a circle would keep the context until after QGIS has ended.
                out.announcements.clear()
        return out.results

    def _lead_to(self, parameter: str, monitor: Monitor) -> None:
        if self.parameterDefinition(parameter):
            text = tr("The run needs another setting. The log says why.")
            with suppress(Cancelled):
                offers.make(offers.Offer(self.id(), text, {}, parameter), monitor)

    def processAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback | None
    ) -> dict[str, Any]:
        """Nothing is left to `postProcessAlgorithm`, whose failure Processing calls a success."""
        with running(feedback or QgsProcessingFeedback()) as monitor:
            try:
                return self.perform(parameters, context, monitor)
            except RadklimError as error:
                self._lead_to(error.parameter, monitor)
                raise QgsProcessingException(str(error)) from None
            except Cancelled:
                raise QgsProcessingException(tr("Cancelled.")) from None
