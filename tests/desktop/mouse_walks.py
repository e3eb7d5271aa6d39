"""An analyst's tasks with a real mouse, in a project that holds their own layers. test_desktop.py starts them."""

import gc
import json
import shutil
from pathlib import Path

from background import add_background
from hand import Hand
from qgis import processing, utils
from qgis.core import (
    QgsApplication,
    QgsGeometry,
    QgsLayerDefinition,
    QgsProcessingModelAlgorithm,
    QgsRectangle,
    QgsVectorLayer,
)
from qgis.gui import QgsBrowserTreeView
from qgis.PyQt.QtCore import QObject, QTimer, QUrl, pyqtSlot
from qgis.PyQt.QtGui import QColor, QDesktopServices
from qgis.PyQt.QtWidgets import QApplication, QDialog, QDialogButtonBox, QDockWidget, QLineEdit, QTextEdit, QWidget
from walks import count_colour

from windows_rule import open_below

RW_2014 = "raa01-rw_10000-1408102050-dwd---bin.gz"


def own_layers(user):
    """A background, a district's outline and addresses, on files."""
    add_background(user.iface)
    shapes = {
        "Kreis": (
            "POLYGON((10 47.6,10.7 47.6,10.8 48,10.3 48.2,9.9 47.9,10 47.6))",
            {"style": "no", "outline_width": "0.6"},
        ),
        "Adressen": ("MULTIPOINT(10.375 47.804,10.5 47.9)", {"color": "#ff00ff", "size": "3"}),
    }
    for name, (wkt, look) in shapes.items():
        geometry = json.loads(QgsGeometry.fromWkt(wkt).asJson())
        feature = {"type": "Feature", "properties": {"name": name, "ags": "09780"}, "geometry": geometry}
        (user.folder / f"{name}.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": [feature]}))
        layer = user.project.addMapLayer(QgsVectorLayer(str(user.folder / f"{name}.geojson"), name))
        layer.renderer().setSymbol(type(layer.renderer().symbol()).createSimple(look))


def top_level(user):
    return [node.name() for node in user.project.layerTreeRoot().children() if node.isVisible()]


def groups(user):
    return user.project.layerTreeRoot().findGroups()


def node(user, view):
    return user.project.layerTreeRoot().findLayer(user.layer(view))


def on_map(user, colour):
    return count_colour(user.canvas.grab().toImage(), colour)


def from_the_browser_and_every_other_way_in(user):
    hand, data = Hand(user), user.folder / "Daten"
    own_layers(user)
    data.mkdir()
    for path in (
        user.data / "radolan_other" / RW_2014,
        *(user.data / "hdf5_rw").iterdir(),
        user.folder / "YW2017.002_201708.tar",
    ):
        shutil.copyfile(path, data / path.name)
    shutil.copytree(user.code / "released" / "1" / "store.zarr", data / "store.zarr")
    model, dock = user.iface.browserModel(), user.window.findChild(QDockWidget, "Browser")
    model.addFavoriteDirectory(str(data))
    view = dock.findChild(QgsBrowserTreeView)
    view.expand(favourites := view.model().index(0, 0))
    yield from hand.until(lambda: view.model().rowCount(favourites))
    view.expand(folder := view.model().index(0, 0, favourites))

    def items():
        indexes = [view.model().index(row, 0, view.model().index(0, 0, view.model().index(0, 0))) for row in range(9)]
        return {index.data(): index for index in indexes if index.isValid()}

    yield from hand.until(lambda: len(items()) >= 4)
    yield 1
    assert view.model().rowCount(folder) == 4, list(items())
    yield from hand.click(*hand.row(view, items()["YW2017.002_201708.tar"]), times=2)
    yield from hand.until(lambda: len(groups(user)) == 1)
    yield from hand.drag(hand.row(view, items()[RW_2014]), user.canvas)
    yield from hand.until(lambda: len(groups(user)) == 2)
    yield from hand.look("browser")
    assert [name[:10] for name in top_level(user)] == ["Adressen", "Kreis", "RADOLAN RW", "Natural Ea"]
    assert on_map(user, "#ff00ff") > 20
    assert on_map(user, "#45c379") > 200, "the single composite is drawn, although the controller stands in 2017"

    yield from hand.click(*hand.row(view, items()["raa01-rw_10000-latest-dwd---bin.hdf5"]), times=2)
    yield from hand.until(lambda: len(groups(user)) == 3)
    assert abs(user.layer("values").dataProvider().bandStatistics(1).maximumValue - 15.8) < 1e-5
    yield from hand.click(*hand.row(view, items()["store.zarr"]), times=2)
    yield from hand.until(lambda: len(groups(user)) == 4)
    dock.hide()
    yield from hand.settle()
    yield from hand.tick(groups(user)[0])
    yield from hand.tick(groups(user)[3])
    groups(user)[3].setExpanded(True)
    yield from hand.settle()
    assert on_map(user, "#45c379") > 200, "ticking a series brings the clock to it"
    user.desktop.time.set_span(0, 60, 5)
    yield from hand.look("outside-the-span")
    labels = [label.labelText for label in user.canvas.labelingResults().allLabels()]
    assert any(
        user.tr("No data: the Temporal Controller is outside this layer's span, {span}", span="") in text
        for text in labels
    )
    assert on_map(user, "#45c379") == 0, "an old picture under the new time"
    names = [layer.name() for layer in user.project.mapLayers().values()]
    assert len(names) == len(set(names))

    search = next(field for field in user.window.findChildren(QLineEdit) if field.parent().inherits("QgsLocatorWidget"))
    yield from hand.click(search)
    yield from hand.until(search.hasFocus)
    yield from hand.type("Niederschlag")
    yield 1.5
    yield from hand.look("locator")
    search.selectAll()
    yield from hand.type("dwd regen oder herunterladen" if user.language == "de" else "dwd rain or download")
    yield 2
    yield from hand.keys("Return")
    dialog = yield from hand.until(lambda: user.window.findChild(QDialog, "radklimOpenDialog"))
    opened = Catcher()
    QDesktopServices.setUrlHandler("file", opened, "take")
    yield 0.5
    yield from hand.click(dialog.findChild(QDialogButtonBox).button(QDialogButtonBox.StandardButton.Help))
    assert "<table>" in Path(opened.urls[0].toLocalFile()).read_text(encoding="utf-8")
    QDesktopServices.unsetUrlHandler("file")
    yield from hand.keys("Escape")

    user.iface.openDataSourceManagerPage("radklim")
    page = yield from hand.until(lambda: user.window.findChild(QWidget, "radklimSourcePage"))
    yield 1
    yield from hand.press(page, "Add files…")
    yield from hand.answer_file_dialog(next((user.data / "radklim_rw").iterdir()))
    yield from hand.until(page.load.isEnabled)
    yield from hand.look("data-source-manager")
    yield from hand.click(page.load)
    yield from hand.until(lambda: len(groups(user)) == 5)
    assert not user.messages, user.messages


class Catcher(QObject):
    def __init__(self):
        super().__init__()
        self.urls = []

    @pyqtSlot(QUrl)
    def take(self, url):
        self.urls.append(url)


def recolour(layer, colour):
    classes = layer.renderer().classes()
    classes[0].color = QColor(colour)
    layer.setRenderer(type(layer.renderer())(layer.dataProvider(), 1, classes))


def keep_a_style_and_move_the_data(user):
    hand, data = Hand(user), user.folder / "Daten"
    own_layers(user)
    user.window.findChild(QDockWidget, "Browser").hide()
    data.mkdir()
    single = shutil.copyfile(next((user.data / "radklim_rw").iterdir()), data / "RW.bin")
    user.drop([single])
    user.layer("clutter").renderer().contourSymbol().setColor(QColor("#00ff00"))
    yield from hand.layer_menu(node(user, "clutter"), "RADKLIM", "Keep this style for new layers of this kind")
    recolour(user.layer("missing"), "#0000ff")
    yield from hand.layer_menu(node(user, "missing"), "RADKLIM", "Keep this style for new layers of this kind")
    user.drop([shutil.copyfile(user.folder / "YW2017.002_201708.tar", data / "YW2017.002_201708.tar")])
    assert user.layer("clutter").renderer().contourSymbol().color().name() == "#00ff00"
    assert user.layer("missing").renderer().classes()[0].color.name() == "#0000ff"
    for view in ("clutter", "missing"):
        yield from hand.layer_menu(node(user, view), "RADKLIM", "Back to the built-in style for new layers")
    yield from hand.layer_menu(node(user, "values"), "RADKLIM", "Take this step out as a layer")
    yield from hand.until(lambda: len(groups(user)) == 3)

    dialog = processing.createAlgorithmDialog("gdal:polygonize", {"INPUT": user.layer("clutter")})
    dialog.show()
    yield 1
    yield from hand.click(dialog.runButton())
    yield from hand.look("outside-tool")
    yield from hand.press(dialog, "Make permanent…")
    yield from hand.answer_file_dialog(user.folder / "clutter.tif")
    assert any(layer.source() == str(user.folder / "clutter.tif") for layer in user.project.mapLayers().values())
    used = user.project.mapLayer(dialog.createProcessingParameters()["INPUT"])
    assert used.source() == str(user.folder / "clutter.tif"), "running again would bring the same error"
    dialog.close()

    yield from hand.layer_menu(node(user, "values"), "RADKLIM", "More tools", "Masks as polygons")
    question, _ = user.question()
    yield from hand.look("masks-dialog")
    yield from hand.run(question)
    question.close()
    user.canvas.setExtent(QgsRectangle(560_000, 5_260_000, 660_000, 5_350_000))
    user.canvas.refresh()
    yield from hand.look("masks")
    rain = on_map(user, "#45c379")

    assert user.project.write(str(user.folder / "Karte.qgz"))
    user.iface.newProject(False)
    data.rename(user.folder / "Archiv")
    user.iface.messageBar().clearWidgets()
    assert user.iface.addProject(str(user.folder / "Karte.qgz"))
    yield from hand.look("data-moved")
    assert on_map(user, "#45c379") == 0
    yield from hand.press(user.iface.messageBar(), "Choose the data's new folder…")
    yield from hand.answer_file_dialog(user.folder / "Archiv")
    yield 1
    yield from hand.look("data-found")
    assert on_map(user, "#45c379") > rain / 2 > 50
    assert user.layer("clutter").renderer().contourSymbol().color().name() == "#00ff00"
    assert user.layer("sites").featureCount() == 17

    yield from hand.layer_menu(groups(user)[1], "RADKLIM", "Make permanent…")
    (user.folder / "Abgabe").mkdir()
    yield from hand.answer_file_dialog(user.folder / "Abgabe")
    (definition,) = yield from hand.until(lambda: list((user.folder / "Abgabe").glob("*/*.qlr")))
    user.iface.newProject(False)
    definition.parent.rename(user.folder / "beim Kollegen")


def a_colleague_opens_the_group(user):
    hand, (definition,) = Hand(user), user.folder.glob("*.qlr")
    assert "radklim" not in utils.available_plugins
    assert QgsLayerDefinition.loadLayerDefinition(str(definition), user.project, user.project.layerTreeRoot())[0]
    yield from hand.look("without-the-plugin")
    assert all(
        layer.isValid() and "Wetterdienst" in layer.metadata().rights()[0]
        for layer in user.project.mapLayers().values()
    )
    assert on_map(user, "#45c379") > 200


def our_fields_in_the_batch_dialog_and_the_modeler(user):
    from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
    from processing.modeler.ModelerParametersDialog import ModelerParametersDialog

    hand = Hand(user)
    own_layers(user)
    user.drop([user.data / "radklim_yw"])
    algorithm = QgsApplication.processingRegistry().algorithmById("radklim:aggregate")
    given = {"INPUT": [user.layer("values").name()], "START": "16.08.2017 03:00", "INTERVAL": "hour"}
    for kind in ("dialog", "batch", "modeler"):
        gc.collect()
        if kind == "dialog":
            dialog = processing.createAlgorithmDialog(algorithm.id())
        elif kind == "batch":
            dialog = BatchAlgorithmDialog(algorithm.create(), parent=user.window)
        else:
            dialog = ModelerParametersDialog(algorithm.create(), model := QgsProcessingModelAlgorithm())
        dialog.resize(1300, 680)
        dialog.show()
        yield 1
        gc.collect()
        fields = {name: dialog.findChild(type_) for name, type_ in user.field_types().items()}
        choices = dialog.findChildren(type(fields["ChoiceField"]))
        fields["ChoiceField"] = next(choice for choice in choices if choice.findData("hour") >= 0)
        fields["PathsField"].layers.trigger()
        yield from hand.choose(user.layer("values").name())
        yield from hand.type(given["START"], fields["TimeField"])
        fields["ChoiceField"].setCurrentIndex(0)
        assert fields["ChoiceField"].currentText() == user.tr("Hour")
        yield from hand.look(f"fields-{kind}")
        if kind == "dialog":
            values = dialog.createProcessingParameters()
            assert (yield from hand.run(dialog))["COVERED_START"] == "2017-08-16T01:00:00Z"
        elif kind == "batch":
            values = {
                name: wrapper.parameterValue()
                for wrapper in dialog.mainWidget().wrappers[0]
                if wrapper and (name := wrapper.parameterDefinition().name())
            }
        else:
            sources = dialog.createAlgorithm().parameterSources()
            values = {name: [source.staticValue() for source in sources[name]] for name in given}
            values = {
                name: found if name == "INPUT" and isinstance(found[0], str) else found[0]
                for name, found in values.items()
            }
            del model
        assert {name: values[name] for name in given} == given, (kind, values)
        dialog.close()
        yield 0.3


def look_at_layout(hand, layout, name):
    designer = hand.user.iface.openLayoutDesigner(layout)
    designer.window().resize(1300, 740)
    yield 1
    designer.view().zoomFull()
    yield 2
    hand.user.look(name, designer.window())
    designer.close()


def from_a_district_to_a_map_and_a_report(user):
    hand, view = Hand(user), user.iface.layerTreeView()
    own_layers(user)
    user.drop([user.folder / "YW2017.002_201708.tar"])
    yield from hand.layer_menu(node(user, "values"), "RADKLIM", "Rain in my district")
    question, fields = user.question()
    user.type(fields["OUTPUT"], user.folder / "Kreis.gpkg")
    user.type(fields["OUTPUT_RASTER"], user.folder / "Kreis.tif")
    yield from hand.look("district-dialog")
    yield from hand.run(question)
    question.close()
    district = next(layer for layer in user.project.mapLayers().values() if "Kreis.gpkg" in layer.source())
    user.canvas.setExtent(QgsRectangle(550_000, 5_260_000, 650_000, 5_350_000))
    user.canvas.refresh()
    yield from hand.look("district")
    yield from hand.layer_menu(user.project.layerTreeRoot().findLayer(district), "RADKLIM", "Print map")
    yield from hand.until(user.iface.openLayoutDesigners)
    user.iface.openLayoutDesigners()[0].close()
    yield from look_at_layout(hand, user.project.layoutManager().printLayouts()[0], "print-map")

    (addresses,) = user.project.mapLayersByName("Adressen")
    yield from hand.click(*hand.row(view, view.node2index(user.project.layerTreeRoot().findLayer(addresses))))
    yield from hand.click(
        user.window.menuBar(), user.window.menuBar().actionGeometry(user.iface.rasterMenu().menuAction()).center()
    )
    yield from hand.choose("RADKLIM", "Heavy-rain report")
    question, fields = user.question()
    fields["DESIGN_RETURN_PERIOD"].setValue(3)
    user.type(fields["KOSTRA"].findChild(QLineEdit), user.folder / "kostra")
    fields["DOWNLOAD_KOSTRA"].setChecked(False)
    user.type(fields["OUTPUT"], user.folder / "Bericht.pdf")
    given = question.createProcessingParameters()
    assert given["AREA"] and given["FEATURES"] and given["BACKGROUND"]
    yield from hand.look("town-dialog")
    yield from hand.run(question)
    question.close()

    assert user.project.write(str(user.folder / "Kreis.qgz"))
    user.iface.newProject(False)
    user.iface.addProject(str(user.folder / "Kreis.qgz"))
    report = next(layout for layout in user.project.layoutManager().printLayouts() if layout.itemById("hyetograph"))
    assert all(layer.isValid() for layer in report.itemById("map").layers())
    yield from look_at_layout(hand, report, "town-report")
    user.iface.newProject(False)
    yield from hand.until(lambda: not any("Kreis" in path for path in open_below(user.folder)), 70)
    (user.folder / "beim Kollegen").mkdir()
    for path in user.folder.glob("Kreis*"):
        path.rename(user.folder / "beim Kollegen" / path.name)


def a_colleague_opens_the_district(user):
    hand = Hand(user)
    assert "radklim" not in utils.available_plugins
    user.iface.addRasterLayer(str(user.folder / "Kreis.tif"))
    yield from hand.look("geotiff-without-the-plugin")
    assert on_map(user, "#45c379") > 200
    QTimer.singleShot(0, lambda: user.iface.addVectorLayer(str(user.folder / "Kreis.gpkg"), "", "ogr"))
    picker = yield from hand.until(QApplication.activeModalWidget)  # QGIS asks, since the styles are a table too
    yield from hand.click(picker.findChild(QDialogButtonBox).button(QDialogButtonBox.StandardButton.Ok))
    (totals,) = yield from hand.until(
        lambda: [layer for layer in user.project.mapLayers().values() if layer.providerType() == "ogr"]
    )
    yield from hand.look("totals-without-the-plugin")
    assert totals.labelsEnabled() and totals.renderer().type() != "singleSymbol"
    assert "Wetterdienst" in totals.metadata().rights()[0]


def cancel_a_long_report_while_it_is_laid_out(user):
    hand, table = Hand(user), user.folder / "Adressen.csv"
    table.write_text("WKT\n" + "".join(f"POINT({10.3 + n % 50 / 500} {47.75 + n // 50 / 500})\n" for n in range(2000)))
    addresses = user.project.addMapLayer(QgsVectorLayer(str(table), "Adressen"))
    addresses.setCrs(type(addresses.crs())("EPSG:4326"))
    given = {"INPUT": [str(user.folder / "YW2017.002_201708.tar")], "FEATURES": addresses, "DURATIONS": "60"}
    user.desktop.questions.ask("report", {**given, "KOSTRA": str(user.folder / "kostra"), "DOWNLOAD_KOSTRA": False})
    question, fields = user.question()
    user.type(fields["OUTPUT"], user.folder / "Bericht.pdf")
    yield from hand.settle()
    yield from hand.click(question.runButton())
    progress = yield from hand.until(QApplication.activeModalWidget, 90)
    yield from hand.press(progress, "Cancel")
    yield from hand.until(question.runButton().isEnabled)
    yield from hand.look("report-cancelled")
    assert user.tr("Cancelled. The PDF was not written.") in question.findChild(QTextEdit, "txtLog").toPlainText()
    assert "OUTPUT" not in question.results()
    assert not list(user.folder.glob("*Bericht*")) and not QApplication.activeModalWidget()
    assert list(user.project.mapLayers().values()) == [addresses] and not user.project.layoutManager().layouts()
