"""Walks with a real mouse, three rains and the user's own layers. test_desktop.py starts them."""

from hand import Hand
from mouse_walks import RW_2014, groups, look_at_layout, node, on_map, own_layers
from osgeo import gdal
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsGeometry,
    QgsLayerTreeModel,
    QgsPointXY,
    QgsRectangle,
)
from qgis.gui import QgsMapToolIdentify
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QApplication, QComboBox, QDockWidget, QDoubleSpinBox, QLabel, QLineEdit, QToolButton

#: The wettest cell of the real YW hour.
ALLGAEU = 10.37526, 47.80366


def three_rains(user):
    """Return the groups of a single RW file of 2014, the flood of 2021 and, on top, YW of 2017."""
    own_layers(user)
    user.window.findChild(QDockWidget, "Browser").hide()
    for path in (f"radolan_other/{RW_2014}", "made/ahr_2021/RW2017.002_202107.tar.gz", "radklim_yw"):
        user.drop([user.data / path])
        groups(user)[0].setExpanded(False)
    return groups(user)[::-1]


def captions(user):
    texts = [label.labelText for label in user.canvas.labelingResults().allLabels()]
    return sorted(text for text in texts if "\n" in text)


def clock(user):
    return user.canvas.temporalRange().begin().toString("yyyy-MM-dd hh:mm")


def centre_on(user, place, scale):
    transform = QgsCoordinateTransform(QgsCoordinateReferenceSystem("EPSG:4326"), user.project.crs(), user.project)
    user.canvas.setCenter(point := transform.transform(QgsPointXY(*place)))
    user.canvas.zoomScale(scale)
    return point


def identified(user, layer, point):
    modes = QgsMapToolIdentify.IdentifyMode.TopDownAll, [layer], QgsMapToolIdentify.Type.RasterLayer
    (found,) = QgsMapToolIdentify(user.canvas).identify(QgsGeometry.fromPointXY(point), *modes)
    return float(next(iter(found.mAttributes.values())).replace(",", "."))


def set_frame_length(hand, count, unit_index):
    dock = hand.user.window.findChild(QDockWidget, "Temporal Controller")
    dock.findChild(QComboBox, "mTimeStepsComboBox").setCurrentIndex(unit_index)
    yield from hand.type(f"{count}\t", dock.findChild(QDoubleSpinBox, "mStepSpinBox"))
    yield from hand.settle()


def one_rain_on_show(user):
    hand = Hand(user)
    single, flood, storm = three_rains(user)
    user.canvas.temporalController().setCurrentFrameNumber(3)
    yield from hand.tick(storm)
    yield from hand.tick(flood)
    yield from hand.look("back-to-the-flood")
    assert clock(user).startswith("2021-07") and len(captions(user)) == 1

    user.desktop.click_action.trigger()
    centre_on(user, (6.9, 50.4), 2_000_000)
    yield from hand.settle()
    yield from hand.click(user.canvas.viewport())
    dock = user.desktop.dock
    yield from hand.until(lambda: "2021" in dock.summary.text())
    yield from hand.tick(single)
    yield from hand.look("two-captions")
    assert ["2014" in text for text in captions(user)].count(True) == 1 and len(captions(user)) == 2

    yield from hand.layer_menu(storm, "RADKLIM", "Show this rain")
    yield from hand.until(lambda: "2017" in dock.summary.text())
    yield from hand.settle()
    assert clock(user) == "2017-08-16 01:10" and [group.isVisible() for group in groups(user)] == [True, False, False]
    assert "03:10–03:15" in captions(user)[0], "the desktop starts in German time"

    QTimer.singleShot(0, lambda: user.project.setCrs(QgsCoordinateReferenceSystem("EPSG:31467")))
    yield 1
    while question := QApplication.activeModalWidget():  # QGIS asks which shift to take for the user's own layers
        assert "RADOLAN" not in "".join(label.text() for label in question.findChildren(QLabel))
        yield from hand.keys("Return")
        yield 1
    yield from hand.settle()
    # 100 m inside each edge of the cell, where the missing datum shift used to give a neighbour.
    layer = user.layer("values")
    to_wgs84 = QgsCoordinateTransform(layer.crs(), QgsCoordinateReferenceSystem("EPSG:4326"), user.project)
    for east, north in ((0.4, 0), (-0.4, 0), (0, 0.4), (0, -0.4)):
        inside = to_wgs84.transform(QgsPointXY(-443.462167 + 473.5 + east, -3658.644724 - 927.5 + north))
        assert identified(user, layer, centre_on(user, (inside.x(), inside.y()), 100_000)) == 6.69
    yield from hand.look("gauss-krueger")

    assert user.project.write(str(user.folder / "Drei.qgz"))
    user.iface.newProject(False)
    user.iface.addProject(str(user.folder / "Drei.qgz"))
    yield from hand.look("three-reopened")
    assert clock(user) == "2017-08-16 01:10" and len(captions(user)) == 1
    assert all("EPSG:31467" in text for text in user.messages), "QGIS misses its datum grid, and nothing else"


def legend(user, view):
    model = user.iface.layerTreeView().layerTreeModel()
    return [entry.data(0) for entry in QgsLayerTreeModel.layerLegendNodes(model, node(user, view))]


def play_the_flood_by_hours_and_days(user):
    hand = Hand(user)
    _, flood, storm = three_rains(user)
    storm.setExpanded(True)
    point = centre_on(user, ALLGAEU, 1_500_000)
    yield from set_frame_length(hand, 1, 3)
    yield from hand.look("an-hour-of-yw")
    assert identified(user, user.layer("values"), point) == 25.78
    assert legend(user, "values")[0] == user.tr("mm in {step}", step="1 h") and "02:55–03:55" in captions(user)[0]
    yield from hand.layer_menu(storm, "RADKLIM", "Take this step out as a layer")
    yield from hand.until(lambda: len(groups(user)) == 4)
    assert abs(gdal.Open(user.layer("values").source()).ReadAsArray()[927, 473] - 25.78) < 1e-5

    for group in groups(user)[:2]:
        user.project.layerTreeRoot().removeChildNode(group)
    yield from hand.layer_menu(flood, "RADKLIM", "Show this rain")
    flood.setExpanded(True)
    centre_on(user, (6.9, 50.4), 2_500_000)
    user.canvas.temporalController().setCurrentFrameNumber(64)
    yield from hand.look("flood-hour")
    yield from set_frame_length(hand, 1, 4)
    user.canvas.temporalController().setCurrentFrameNumber(2)
    yield from hand.look("flood-day")
    assert user.tr("mm in {step}", step="24 h") in captions(user)[0]
    assert on_map(user, "#da28c6") > 200, "80 to 100 mm in a day"

    yield from hand.layer_menu(flood, "RADKLIM", "Print map")
    yield from hand.until(user.iface.openLayoutDesigners)
    user.iface.openLayoutDesigners()[0].close()
    yield from look_at_layout(hand, user.project.layoutManager().printLayouts()[0], "flood-print")

    yield from hand.layer_menu(flood, "RADKLIM", "Running total since the start")
    user.canvas.temporalController().setCurrentFrameNumber(4)
    yield from hand.look("flood-running")
    before = captions(user), on_map(user, "#880e0d")
    assert legend(user, "values")[0] == user.tr("mm since the start") and before[1] > 20
    assert user.project.write(str(user.folder / "Ahr.qgz"))
    user.iface.newProject(False)
    user.iface.addProject(str(user.folder / "Ahr.qgz"))
    yield from hand.look("flood-reopened")
    assert captions(user) == before[0] and on_map(user, "#880e0d") > 20
    assert not user.messages, user.messages


def dialogs_follow_their_input(user):
    hand = Hand(user)
    _, flood, storm = three_rains(user)
    user.canvas.setExtent(QgsRectangle(550_000, 5_260_000, 650_000, 5_350_000))
    yield from hand.layer_menu(flood, "RADKLIM", "Rain for my model or Excel")
    question, fields = user.question()
    assert "2021" in question.createProcessingParameters()["START"] and flood.isVisible()
    paths = fields["INPUT"].findChild(user.field_types()["PathsField"])
    paths.layers.trigger()
    yield from hand.choose(storm.findLayers()[-1].name())
    given = question.createProcessingParameters()
    assert not any(given[name] for name in ("START", "END", "PRODUCT", "RUN")) and given["FEATURES"]
    yield from hand.type("10.37526, 47.80366\t", fields["POINT"])
    user.type(fields["OUTPUT"], user.folder / "Reihe.csv")
    yield from hand.look("other-input")
    assert (yield from hand.run(question))["COVERED_START"] == "2017-08-16T00:55:00Z"
    assert "6,69" in (user.folder / "Reihe.csv").read_text("utf-8-sig").replace(".", ",")
    question.close()

    user.desktop.questions.ask("download", {})
    question, fields = user.question()
    yield 0.5
    assert fields["PRODUCT"].findChild(QComboBox).currentText() == user.tr("RW: hourly")
    yield from hand.click(fields["START"].findChild(QLineEdit).findChildren(QToolButton)[-1])
    yield 0.5
    yield from hand.look("quick-periods")
    yield from hand.choose("Yesterday")
    given = question.createProcessingParameters()
    assert " 00:00" in given["START"] and " 00:00" in given["END"] and given["START"] != given["END"]
    assert given["TIMEZONE"] == "Europe/Berlin"
    question.close()

    yield from hand.layer_menu(storm, "RADKLIM", "Show this rain")
    user.desktop.click_action.trigger()
    centre_on(user, ALLGAEU, 1_500_000)
    yield from hand.settle()
    yield from hand.click(user.canvas.viewport())
    yield from hand.look("without-kostra")
    yield from hand.press(user.desktop.dock, "Download KOSTRA")
    yield from hand.until(lambda: " mm, " in user.desktop.dock.rarity.text())

    yield from hand.click(user.desktop.dock.buttons["report"].associatedWidgets()[-1])
    question, fields = user.question()
    user.type(fields["OUTPUT"], user.folder / "Bericht.pdf")
    yield 0.5
    yield from hand.run(question)
    yield from hand.look("open-pdf")
    assert question.messageBar().currentItem()
