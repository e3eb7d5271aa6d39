"""The rain on show: the topmost ticked one. The clock, the click tool and the dialogs all follow it."""

from __future__ import annotations

from contextlib import suppress

from qgis.core import QgsMapLayer, QgsProject

from ..core.base.errors import RadklimError
from . import recipes
from .recipes import Recipe, recipe_of

#: A result's recipe of its input. It is no custom property, since those go into style files that are handed on.
ORIGIN = "radklim_origin"
#: A layer's property: the minutes and the unit that its classes of rain suit.
CLASSES = "radklim/classes"
_RAIN = "radklim/rain"


def mark_as_rain(layer: QgsMapLayer, origin: Recipe | None) -> None:
    """Let a layer without a recipe of its own count as a rain, for which the tools ask this input."""
    layer.setCustomProperty(_RAIN, 1)
    if origin:
        layer.setProperty(ORIGIN, origin.source)


def is_rain(layer: QgsMapLayer | None) -> bool:
    if recipe := recipe_of(layer):
        return recipe.view == "values"
    return layer is not None and bool(layer.customProperty(_RAIN) or layer.customProperty(CLASSES))


def input_of(layer: QgsMapLayer | None) -> Recipe | None:
    """Return the recipe of the data that a layer shows, or of which it is a result."""
    if (recipe := recipe_of(layer)) and recipe.paths:
        return recipe
    with suppress(RadklimError):
        return recipes.parse(layer.property(ORIGIN) or "") if layer else None
    return None


def ticked_rains(project: QgsProject) -> list[QgsMapLayer]:
    """Return them from the top down."""
    root = project.layerTreeRoot()
    return [layer for layer in root.layerOrder() if is_rain(layer) and root.findLayer(layer).isVisible()]


def rain_on_show(project: QgsProject) -> QgsMapLayer | None:
    return next(iter(ticked_rains(project)), None)


def input_on_show(project: QgsProject) -> Recipe:
    """Return what the tools are to ask, or raise why there is nothing."""
    layer = rain_on_show(project)
    if recipe := input_of(layer):
        return recipe
    if layer:
        raise RadklimError(
            "The rain on show, “{name}”, is a file without its radar data. Untick it, and tick or load that data.",
            name=layer.name(),
        )
    if any(map(is_rain, project.mapLayers().values())):
        raise RadklimError("No rain is on show. Tick one in the Layers panel.")
    raise RadklimError("Load radar rainfall first.")
