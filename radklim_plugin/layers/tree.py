"""Where our groups go in the layer tree, so that one rain shows at a time, under the user's outlines."""

from __future__ import annotations

from collections.abc import Collection

from qgis.core import (
    Qgis,
    QgsAnnotationLayer,
    QgsLayerTreeGroup,
    QgsLayerTreeLayer,
    QgsLayerTreeNode,
    QgsMapLayer,
    QgsMapLayerLegendUtils,
    QgsProject,
    QgsRasterLayer,
    QgsRenderContext,
    QgsSymbolLayer,
    QgsVectorLayer,
)

#: Marks the groups that the plugin has made for a map of rain. Users' own groups are left alone.
RAIN_MAP = "radklim/map"
#: Marks a group of radar sites.
SITES_MAP = "radklim/sites"
#: A layer's property that marks it as a result of ours, so that no dialog takes it for the user's own places.
RESULT = "radklim/result"
#: A layer's property: what its legend says in place of QGIS's "Band 1: … (Gray)". Empty leaves that line out.
LEGEND_HEAD = "radklim/legend"
#: Up to this opacity, a fill lets the rain below it show.
_SEE_THROUGH = 0.3


def _root(layer: QgsMapLayer) -> QgsLayerTreeGroup:
    return (layer.project() or QgsProject.instance()).layerTreeRoot()


def is_ours(node: QgsLayerTreeNode | None) -> bool:
    return node is not None and bool(node.customProperty(RAIN_MAP) or node.customProperty(SITES_MAP))


def distinct(name: str, taken: Collection[str]) -> str:
    names = (name if number == 1 else f"{name} ({number})" for number in range(1, len(taken) + 2))
    return next(candidate for candidate in names if candidate not in taken)


def name_distinctly(layer: QgsMapLayer, name: str, project: QgsProject) -> None:
    """Give it a name that no other layer has, since Processing's lists show nothing but names."""
    layer.setName(distinct(name, {other.name() for other in project.mapLayers().values() if other is not layer}))


def hides_what_is_below(layer: QgsMapLayer | None) -> bool:
    if not isinstance(layer, QgsVectorLayer):
        return layer is not None and not isinstance(layer, QgsAnnotationLayer)
    if layer.geometryType() != Qgis.GeometryType.Polygon or not layer.renderer():
        return False
    symbols = layer.renderer().symbols(QgsRenderContext())
    return any(
        _fills_the_area(part) and layer.opacity() * symbol.opacity() * part.color().alphaF() > _SEE_THROUGH
        for symbol in symbols
        for part in symbol.symbolLayers()
    )


def _fills_the_area(part: QgsSymbolLayer) -> bool:
    """Tell whether this part of a symbol paints all of a polygon, unlike an outline or a hatching."""
    if not part.enabled():
        return False
    if part.layerType() == "SimpleFill":
        return part.properties().get("style") == "solid"
    return part.layerType() in ("GradientFill", "ShapeburstFill", "RasterFill")


def _ancestry(node: QgsLayerTreeNode) -> list[QgsLayerTreeNode]:
    return [*_ancestry(node.parent()), node] if node.parent() is not None else [node]


def _position(root: QgsLayerTreeGroup, own: QgsMapLayer | None) -> tuple[QgsLayerTreeGroup, int]:
    """Return the place above all backgrounds and filled areas, and below the points, lines and outlines over them."""
    above = None
    for node in root.findLayers():
        layer = node.layer()
        if layer is None or layer is own or not layer.isSpatial() or any(map(is_ours, _ancestry(node))):
            continue
        if not hides_what_is_below(layer):
            above = node
        elif node.isVisible():
            if above is None:
                break
            shared = sum(one is other for one, other in zip(_ancestry(above), _ancestry(node)))
            parent, child = _ancestry(above)[shared - 1 : shared + 1]
            return parent, parent.children().index(child) + 1
    return root, 0 if above is None else root.children().index(_ancestry(above)[1]) + 1


def new_group(
    project: QgsProject, name: str, shown: bool = True, mark: str = RAIN_MAP, layer: QgsMapLayer | None = None
) -> QgsLayerTreeGroup:
    """Add a group, for this layer if there is one."""
    root = project.layerTreeRoot()
    groups = root.findGroups(True)
    parent, index = (root, 0) if mark == SITES_MAP else _position(root, layer)
    group = parent.insertGroup(index, distinct(name, {other.name() for other in groups}))
    group.setCustomProperty(mark, 1)
    group.setItemVisibilityChecked(False)
    group.setExpanded(False)
    if shown:
        show_alone(group, mark)
    return group


def show_alone(group: QgsLayerTreeGroup, mark: str = RAIN_MAP) -> None:
    """Tick and unfold a group. Our others with its mark would shine through it, so untick and fold them."""
    for other in _ancestry(group)[0].findGroups(True):
        if other is group or other.customProperty(mark):
            other.setItemVisibilityChecked(other is group)
            other.setExpanded(other is group)


def add(layer: QgsMapLayer, group: QgsLayerTreeGroup, index: int = -1, expanded: bool = True) -> QgsLayerTreeLayer:
    """Put a layer of the project into the group, and take it from any other place."""
    before = _root(layer).findLayer(layer)
    node = group.insertLayer(index, layer)
    if before:
        before.parent().removeChildNode(before)
    node.setExpanded(expanded)
    tidy_legend(node)
    return node


def tidy_legend(node: QgsLayerTreeLayer) -> None:
    """Replace the line with the band's number, which QGIS puts on top of a raster's legend."""
    if not isinstance(layer := node.layer(), QgsRasterLayer) or (head := layer.customProperty(LEGEND_HEAD)) is None:
        return
    if head:
        QgsMapLayerLegendUtils.setLegendNodeUserLabel(node, 0, head)
    else:
        node.setCustomProperty("legend/node-order", "1")
    layer.legend().itemsChanged.emit()


def leave_our_group(layer: QgsMapLayer) -> None:
    """Move a result to the top if Processing has put it among the layers of one of our maps."""
    root = _root(layer)
    node = root.findLayer(layer)
    if node and is_ours(node.parent()):
        add(layer, root, 0)


def keep_out_of_our_groups(layer: QgsMapLayer) -> bool:
    """Move a layer that the user has just added above our group, with which it would be hidden or removed.

    Return whether QGIS had put it into one, as it does while a layer of ours is the active one."""
    node = _root(layer).findLayer(layer)
    if not (node and is_ours(group := node.parent())):
        return False
    add(layer, group.parent(), group.parent().children().index(group))
    return True
