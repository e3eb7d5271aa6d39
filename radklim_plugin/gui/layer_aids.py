"""What our layers get in the layer tree: a context menu, a sign that they live in memory, and a warning."""

from __future__ import annotations

import os
from typing import Any

from qgis.core import Qgis, QgsApplication, QgsExpressionContextUtils, QgsMapLayer, QgsProject
from qgis.gui import QgisInterface, QgsLayerTreeViewIndicator
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, QTimer
from qgis.PyQt.QtWidgets import QFileDialog, QMenu

from ..algorithms.base import icon
from ..core.base.errors import RadklimError
from ..core.base.files import safe_name
from ..core.base.i18n import tr
from ..core.model.grids import grid_of
from ..host import settings, transforms
from ..host.signals import tell
from ..layers import styles
from ..layers.permanent import make_permanent
from ..layers.recipes import VECTOR_VIEWS, Recipe, recipe_of
from ..layers.vector_styles import ZONE_VARIABLE
from .loader import Loader
from .questions import Questions
from .time_control import TimeControl

#: Metres; well above rounding and well below a datum shift.
_TOLERATED_SHIFT = 10


class LayerAids(QObject):
    def __init__(self, iface: QgisInterface, time: TimeControl, loader: Loader, questions: Questions) -> None:
        super().__init__()
        self._view, self._time, self._loader, self._questions = iface.layerTreeView(), time, loader, questions
        self._sign = QgsLayerTreeViewIndicator(self)
        self._sign.setIcon(QgsApplication.getThemeIcon("/mIndicatorMemory.svg"))
        self._sign.setToolTip(
            tr(
                "In memory, and rebuilt when the project opens. Click to make it a file for GDAL, GRASS and other "
                "tools."
            )
        )
        self._sign.clicked.connect(lambda index: self._make_permanent(self._view.index2node(index).layer()))
        self._timer = QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._refresh)
        self._checked_crs = None
        QgsProject.instance().layerTreeRoot().addedChildren.connect(self.refresh_soon)
        QgsProject.instance().crsChanged.connect(self.refresh_soon)

    def dispose(self) -> None:
        for node in QgsProject.instance().layerTreeRoot().findLayers():
            self._view.removeIndicator(node, self._sign)
        sip.delete(self)

    def refresh_soon(self) -> None:
        self._timer.start(0)

    def _refresh(self) -> None:
        project, grid = QgsProject.instance(), None
        for node in project.layerTreeRoot().findLayers():
            recipe = recipe_of(node.layer())
            grid = recipe.grid if recipe and recipe.grid else grid
            if recipe and recipe.view in ("values", "centres") and not recipe.span:
                self._view.addIndicator(node, self._sign)
            else:
                self._view.removeIndicator(node, self._sign)
        if grid and project.crs() != self._checked_crs:
            self._checked_crs = project.crs()
            if (
                shift := transforms.display_error(project.crs(), grid_of(*grid), project.transformContext())
            ) > _TOLERATED_SHIFT:
                text = tr("This CRS draws the radar cells about {metres} m off; EPSG:25832 is exact. Values are right.")
                tell(text.format(metres=round(shift)))

    def extend_menu(self, menu: QMenu, layer: QgsMapLayer) -> None:
        own = QMenu("RADKLIM", menu)
        own.setIcon(icon())
        menu.insertMenu(menu.actions()[0] if menu.actions() else None, own)
        recipe = recipe_of(layer)
        if recipe and recipe.paths:
            self._questions.fill(own, lambda: self._questions.arguments_of(recipe))
            own.addSeparator()
        if recipe and recipe.span:
            own.addAction(tr("Take this step out as a layer")).triggered.connect(lambda: self._loader.take_step(recipe))
            zones = own.addMenu(tr("Time zone"))
            for zone in settings.ZONES:
                zones.addAction(zone).triggered.connect(lambda _=False, zone=zone: self._set_zone(recipe, zone))
        elif recipe and layer.isValid():
            own.addAction(tr("Make permanent…")).triggered.connect(lambda: self._make_permanent(layer))
        if layer.customProperty("radklim/classes") and layer.isValid():
            for palette, title in styles.PALETTES.items():
                own.addAction(tr(title)).triggered.connect(
                    lambda _=False, palette=palette: styles.recolour(layer, palette)
                )

    def _set_zone(self, recipe: Recipe, zone: str) -> None:
        settings.write("zone", zone)
        for layer in QgsProject.instance().mapLayers().values():
            if (other := recipe_of(layer)) and other.key == recipe.key and other.view == "caption":
                QgsExpressionContextUtils.setLayerVariable(layer, ZONE_VARIABLE, zone)
                layer.triggerRepaint()
        self._time.moved.emit()

    def _make_permanent(self, layer: Any) -> None:
        if not (recipe := recipe_of(layer)):
            return
        kind, suffix = ("GeoJSON", ".geojson") if recipe.view in VECTOR_VIEWS else ("GeoTIFF", ".tif")
        proposal = os.path.join(settings.read("output_folder"), safe_name(layer.name()) + suffix)
        path, _ = QFileDialog.getSaveFileName(self._view, tr("Make permanent"), proposal, f"{kind} (*{suffix})")
        if not path:
            return
        settings.write("output_folder", os.path.dirname(path))
        try:
            make_permanent(layer, recipe, path if path.lower().endswith((suffix, ".tiff")) else path + suffix)
        except RadklimError as error:
            tell(str(error), Qgis.MessageLevel.Critical)
        self.refresh_soon()
