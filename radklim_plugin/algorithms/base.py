"""What all algorithms share.

QGIS loads these modules at its start, so each `work` imports what it needs only when it runs.
"""

from __future__ import annotations

import html
from typing import TYPE_CHECKING, Any
from weakref import WeakSet

from qgis.core import (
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
from ..host.tasks import running
from ..host.translation import PLUGIN_FOLDER

if TYPE_CHECKING:
    from .arguments import Arguments
    from .outputs import Outputs

SECTIONS = {
    "data": later("Data"),
    "amount": later("How much rain?"),
    "rarity": later("How rare was it?"),
    "decades": later("Over the years"),
    "design": later("Design rain"),
}
KEYWORDS = ("radklim", "radolan", "radar", "dwd", "rain", "precipitation", "regen", "niederschlag", "starkregen")
PERIOD_HELP = later(
    "The input is any mix of composites, archives, folders and stores. The period holds the steps that end after its "
    "start and up to its end; without one, all of the input counts. Missing data never counts as dry."
)


PLACES_HELP = later(
    "A point gets the value of its cell. A polygon gets the mean over its area with data, weighted by each cell's "
    "exact share of the ground. Features that are empty, invalid or off the grid are named in the log and left out."
)
GAUGES_HELP = later(
    "Gauges are DWD's station files as they are shipped, what “Bring in gauges” has written, or your own table if it "
    "says what it holds. Points with the gauges' names, or a single place, say where your own stand."
)
KOSTRA_HELP = later(
    "Return periods are interpolated in KOSTRA-DWD-2020 and held to 1 to 100 years. KOSTRA describes a point: a square "
    "kilometre, and still more a catchment's mean, runs lower for short durations. Without a folder, the tables that "
    "were downloaded earlier are used."
)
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
        return list(KEYWORDS)

    def helpUrl(self) -> str:
        from ..host.manual import page_url

        return page_url("algorithms")

    def validateInputCrs(self, parameters: dict[str, Any], context: QgsProcessingContext) -> bool:
        return True  # any CRS is fine, and QGIS's check would open every archive as a layer

    def createInstance(self) -> Algorithm:
        return type(self)()

    def initAlgorithm(self, configuration: Any = None) -> None:
        for definition in self.definitions():
            if isinstance(definition, QgsProcessingOutputDefinition):
                self.addOutput(definition)
            else:
                self.addParameter(definition)

    def processAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback | None
    ) -> dict[str, Any]:
        """Do all of the run. Nothing is left to `postProcessAlgorithm`, whose failure Processing calls a success."""
        from ..core.base.gdal_scope import silent_console
        from .arguments import Arguments
        from .outputs import Outputs

        with running(feedback or QgsProcessingFeedback()) as monitor, silent_console():
            try:
                given = Arguments(self, parameters, context, monitor)
                out = Outputs(given)
                with out.staging:
                    self.work(given, out)
                out.announce()
            except RadklimError as error:
                raise QgsProcessingException(str(error)) from None
            except Cancelled:
                raise QgsProcessingException(tr("Cancelled.")) from None
        return out.results
