"""The layer of points that `radklim:gauges` writes. Each point names the file with its gauge's readings."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PureWindowsPath
from typing import NamedTuple

from qgis.core import QgsMapLayer, QgsProject, QgsVectorLayer

from ..core.model.gauges import Gauge, GaugePosition
from ..core.model.times import Period
from ..core.questions.columns import GAUGES
from ..host import transforms
from ..host.open_files import file_of


def is_gauge_layer(layer: QgsMapLayer | None) -> bool:
    return isinstance(layer, QgsVectorLayer) and {column.name for column in GAUGES} <= set(layer.fields().names())


def loaded_gauge_layers(project: QgsProject) -> list[QgsVectorLayer]:
    return [node.layer() for node in project.layerTreeRoot().findLayers() if is_gauge_layer(node.layer())]


class GaugePoints(NamedTuple):
    """What such a layer says: of its selected points, or else of all."""

    paths: list[str]
    positions: dict[str, tuple[float, float] | None]

    @classmethod
    def of(cls, layer: QgsVectorLayer) -> GaugePoints:
        paths, positions = [], {}
        for feature in layer.getSelectedFeatures() if layer.selectedFeatureCount() else layer.getFeatures():
            path = str(feature["file"])
            beside = os.path.join(os.path.dirname(file_of(layer)), PureWindowsPath(path).name)
            paths.append(beside if not os.path.isfile(path) and os.path.isfile(beside) else path)
            position = None
            if not feature.geometry().isEmpty():
                point = transforms.transformed(
                    feature.geometry().centroid().asPoint(), layer.crs(), layer.transformContext()
                )
                position = point.x(), point.y()
            positions[str(feature["id"])] = position
        return cls(list(dict.fromkeys(paths)), positions)

    def applied(self, gauges: Sequence[Gauge]) -> list[Gauge]:
        """Leave out the other gauges of its files. A point that the user has moved gives its gauge that place."""
        found = []
        for gauge in gauges:
            position = self.positions.get(gauge.id)
            if position and len(gauge.stands) < 2:
                found.append(replace(gauge, stands=[GaugePosition(Period(), *position)]))
            elif gauge.id in self.positions or gauge.source not in self.paths:
                found.append(gauge)
        return found
