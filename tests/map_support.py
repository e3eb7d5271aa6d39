"""Loading our layers, and drawing them as the map does."""

from collections import Counter

import numpy as np
from qgis.core import (
    QgsExpressionContext,
    QgsExpressionContextUtils,
    QgsMapRendererSequentialJob,
    QgsMapSettings,
    QgsProject,
    QgsRectangle,
)
from qgis.PyQt.QtCore import QSize

from radklim_plugin.core.base.progress import SILENT
from radklim_plugin.core.model.grids import grid_of
from radklim_plugin.core.questions.opening import read_frame
from radklim_plugin.core.reading.selection import Selection
from radklim_plugin.host import transforms
from radklim_plugin.host.time_zones import qt_range
from radklim_plugin.layers import groups, recipes
from support import T0, minute

EVERYTHING = groups.Options(views=("missing", "clutter", "secondary", "sites", "rings"))


def by_view():
    """The topmost layer of each view."""
    layers = reversed(QgsProject.instance().layerTreeRoot().layerOrder())
    return {recipe.view: layer for layer in layers if (recipe := recipes.recipe_of(layer))}


def ticked():
    root = QgsProject.instance().layerTreeRoot()
    return [layer for layer in root.layerOrder() if root.findLayer(layer).isVisible()]


def load(path, options=EVERYTHING):
    groups.add_group(groups.prepare_composite(read_frame(str(path)), (str(path),), options), QgsProject.instance())
    return by_view()


def play(path, options=EVERYTHING):
    groups.add_group(groups.prepare_series([str(path)], Selection(), options, SILENT), QgsProject.instance())
    return by_view()


def rendered(layers, frame=None, extent=None, crs=None):
    """The map's image, and its labels with their positions."""
    settings = QgsMapSettings()
    settings.setLayers(layers)
    settings.setDestinationCrs(crs or transforms.native_crs(grid_of(1100, 900)))
    settings.setTransformContext(QgsProject.instance().transformContext())
    settings.setExtent(extent or QgsRectangle(-440, -4750, 450, -3660))
    settings.setOutputSize(QSize(600, 600))
    if frame is not None:
        settings.setIsTemporal(True)
        settings.setTemporalRange(qt_range(*frame))
    settings.setExpressionContext(QgsExpressionContext([QgsExpressionContextUtils.mapSettingsScope(settings)]))
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    return job.renderedImage(), job.takeLabelingResults().allLabels()


def drawn(layers, step=None, extent=None, steps=1):
    """The image and the labels' texts for so many steps of five minutes, counted from T0."""
    frame = None if step is None else (minute(T0) + 5 * step, minute(T0) + 5 * (step + steps))
    image, labels = rendered(layers, frame, extent)
    return image, sorted(label.labelText for label in labels)


def colour(layers, step=None, opaque=True, steps=1):
    for layer in layers if opaque else ():
        layer.setOpacity(1)
    return drawn(layers, step, steps=steps)[0].pixelColor(300, 300).name()


def colours(image):
    """How many pixels have each colour."""
    bits = image.constBits()
    bits.setsize(image.sizeInBytes())
    values, counts = np.unique(np.frombuffer(bits, np.uint32) & 0xFFFFFF, return_counts=True)
    return Counter({f"#{value:06x}": int(count) for value, count in zip(values.tolist(), counts)})
