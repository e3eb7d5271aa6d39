"""Keeps the rain in its place in maps whose CRS has another datum, such as Gauss-Krüger.

PROJ's direct route from DWD's sphere skips the datum shift, about 160 m. So the project is given the route through
WGS 84, for our CRS alone.
"""

from __future__ import annotations

from qgis.core import QgsCoordinateReferenceSystem, QgsLayoutItem, QgsLayoutItemMap, QgsMapLayer, QgsProject
from qgis.PyQt.QtCore import QObject

from . import recipes


def _is_on_our_grid(layer: QgsMapLayer) -> bool:
    return "RADOLAN" in layer.crs().description() or bool((recipe := recipes.recipe_of(layer)) and recipe.grid)


class DatumShifts(QObject):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        project = QgsProject.instance()
        for signal in (project.crsChanged, project.layersAdded, project.readProject):
            signal.connect(self._update)
        project.layoutManager().layoutAdded.connect(self._watch_layout)
        for layout in project.layoutManager().printLayouts():
            self._watch_layout(layout.name())
        self._update()

    def _watch_layout(self, name: str) -> None:
        layout = QgsProject.instance().layoutManager().layoutByName(name)
        if hasattr(layout, "itemAdded"):  # a report of several layouts has none
            layout.itemAdded.connect(self._watch_item)
            for item in layout.items():
                self._watch_item(item)

    def _watch_item(self, item: QgsLayoutItem) -> None:
        if isinstance(item, QgsLayoutItemMap):
            item.crsChanged.connect(self._update)
            self._update()

    def _update(self) -> None:
        project = QgsProject.instance()
        layers = project.mapLayers().values()
        if not any(map(_is_on_our_grid, layers)):
            return
        from ..host.transforms import route_through_wgs84

        items = [item for layout in project.layoutManager().printLayouts() for item in layout.items()]
        used = [project.crs(), *(item.crs() for item in items if isinstance(item, QgsLayoutItemMap))]
        if not project.crs().authid():  # the map may be in our CRS, and then draws the user's layers off
            used += [layer.crs() for layer in layers]
        distinct: dict[str, QgsCoordinateReferenceSystem] = {crs.authid() or crs.toWkt(): crs for crs in used}
        context = project.transformContext()
        if sum(route_through_wgs84(crs, context) for crs in distinct.values()):
            project.setTransformContext(context)
