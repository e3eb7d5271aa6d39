"""The view knows its signs by a node's address, so one that is left behind shows up on a later node, or crashes."""

from types import SimpleNamespace

import pytest
from qgis.core import QgsApplication, QgsLayerTreeModel, QgsProject
from qgis.gui import QgsLayerTreeView
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QTimer

from radklim_plugin.core.questions.opening import read_frame
from radklim_plugin.gui.layer_signs import LayerSigns
from radklim_plugin.layers import groups
from support import one

pytestmark = pytest.mark.usefixtures("plugin")


@pytest.mark.parametrize("removal", ["layer", "group", "project"])
def test_a_node_loses_its_signs_before_it_is_deleted(removal):
    project, view, idle = QgsProject.instance(), QgsLayerTreeView(), QTimer()
    root = project.layerTreeRoot()
    view.setModel(QgsLayerTreeModel(root, view))
    signs = LayerSigns(view, SimpleNamespace(moved=idle.timeout, frame=None), print, print)
    path = str(one("radklim_rw/*"))
    groups.add_group(groups.prepare_composite(read_frame(path), (path,), groups.Options()), project)
    QgsApplication.processEvents()
    node = next(node for node in root.findLayers() if view.indicators(node))
    left = []
    root.willRemoveChildren.connect(look := lambda *_: sip.isdeleted(node) or left.append(view.indicators(node)))
    if removal == "layer":
        project.removeMapLayer(node.layerId())
    elif removal == "group":
        root.removeChildNode(node.parent())
    else:
        project.clear()
    root.willRemoveChildren.disconnect(look)
    signs.dispose()
    sip.delete(view)
    assert left[-1] == []
