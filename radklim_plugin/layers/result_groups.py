"""Where results go in the layer tree, so that the map shows one thing at a time under the right legend."""

from __future__ import annotations

from qgis.core import QgsLayerTreeGroup, QgsMapLayer, QgsProject

#: Marks the groups that the plugin has made for a map of rain. Users' own groups are left alone.
RAIN_MAP = "radklim/map"


def _root(layer: QgsMapLayer) -> QgsLayerTreeGroup:
    return (layer.project() or QgsProject.instance()).layerTreeRoot()


def _shows_rain(group: QgsLayerTreeGroup) -> bool:
    return bool(group.customProperty(RAIN_MAP))


def move(layer: QgsMapLayer, group: QgsLayerTreeGroup, index: int) -> None:
    node = _root(layer).findLayer(layer)
    group.insertLayer(index, layer).setExpanded(True)
    if node:
        node.parent().removeChildNode(node)


def leave_our_group(layer: QgsMapLayer) -> None:
    """Processing puts a result above the active layer, where it would lie among another map's masks."""
    root = _root(layer)
    node = root.findLayer(layer)
    if node and node.parent() is not root and _shows_rain(node.parent()):
        move(layer, root, 0)


def new_group(layer: QgsMapLayer, name: str, shown: bool) -> QgsLayerTreeGroup:
    """In the layer's place. Our other maps would shine through its dry cells and lend it their caption."""
    root = _root(layer)
    for other in filter(_shows_rain, root.findGroups(True) if shown else ()):
        other.setItemVisibilityChecked(False)
        other.setExpanded(False)
    node = root.findLayer(layer)
    parent = node.parent() if node else root
    group = parent.insertGroup(parent.children().index(node) if node else 0, name)
    group.setCustomProperty(RAIN_MAP, 1)
    group.setItemVisibilityChecked(shown)
    group.setExpanded(shown)
    return group
