"""A new user's tasks. These run inside the real desktop; test_desktop.py starts it."""

import shutil

import numpy as np
from background import add_background
from osgeo import gdal
from qgis import processing
from qgis.core import (
    Qgis,
    QgsApplication,
    QgsFeature,
    QgsGeometry,
    QgsLayoutExporter,
    QgsLayoutItemMap,
    QgsPrintLayout,
    QgsProcessingModelAlgorithm,
    QgsTemporalUtils,
    QgsVectorFileWriter,
    QgsVectorLayer,
)
from qgis.gui import QgsMapToolIdentify
from qgis.PyQt.QtCore import QPoint, QRectF, QSize, Qt, QThreadPool, QTimer
from qgis.PyQt.QtGui import QColor, QImage
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QComboBox, QDockWidget, QFileDialog

BERLIN = 13.40, 52.52


def count_colour(image, name):
    """The pixels of this colour, also where it is translucent on a light background."""
    small = image.convertToFormat(QImage.Format.Format_RGB32)
    bits = small.constBits()
    bits.setsize(small.sizeInBytes())
    pixels, colour = np.frombuffer(bits, np.uint8).reshape(-1, 4)[:, 2::-1], np.array(QColor(name).getRgb()[:3])
    return int(((pixels == colour).all(axis=1) | (np.abs(pixels - (0.8 * colour + 49)) < 6).all(axis=1)).sum())


def printed(user):
    layout = QgsPrintLayout(user.project)
    layout.initializeDefaults()
    item = QgsLayoutItemMap(layout)
    item.attemptSetSceneRect(QRectF(0, 0, 297, 210))
    item.zoomToExtent(user.canvas.extent())
    layout.addLayoutItem(item)
    return QgsLayoutExporter(layout).renderPageToImage(0, QSize(), 120)


def background(user):
    add_background(user.iface)
    user.settle()


def open_restyle_print_and_reopen(user):
    home = user.folder / "Größe & Maß"
    home.mkdir()
    file = shutil.copy(sorted((user.data / "radklim_yw").iterdir())[0], home / "Regen.GZ")
    user.desktop.open_action.trigger()
    dialog = user.desktop.dialog
    user.look("dialog-empty", dialog)
    user.drop([file, *(user.data / "refused").iterdir()], dialog.panel)
    rows = [dialog.panel.files.list.topLevelItem(index) for index in range(3)]
    assert rows[0].text(1) == "RADKLIM YW 2017.002" and rows[0].text(4).startswith("17: ")
    assert any("6527" in row.text(0) for row in rows[1:]) and not any(row.text(1) for row in rows[1:])
    user.click(dialog.panel.views["rings"], QPoint(8, 10))
    user.look("dialog", dialog)
    QTest.keyClick(dialog, Qt.Key.Key_Return)
    user.look("composite")
    assert len(user.project.mapLayers()) == 6 and user.project.crs().description() == "DWD_RADOLAN_Stereographic"
    user.layer("clutter").renderer().contourSymbol().setColor(QColor("#ff00ff"))
    assert count_colour(printed(user), "#ff00ff") > 500

    def look_and_accept():
        box = QApplication.activeModalWidget()
        user.type(box.date, "16.08.2017")
        user.look("sites-dialog", box)
        box.accept()

    QTimer.singleShot(200, look_and_accept)
    user.choose(user.desktop.menu, "More tools", "Radar sites…")
    assert user.layer("sites").featureCount() == 17
    assert user.project.write(str(home / "Karte.qgz"))
    user.iface.newProject(False)
    assert not gdal.ReadDirRecursive("/vsimem/radklim/v1")
    home.rename(user.folder / "moved")
    assert user.iface.addProject(str(user.folder / "moved" / "Karte.qgz"))
    user.look("reopened")
    assert all(layer.isValid() for layer in user.project.mapLayers().values()) and len(user.project.mapLayers()) == 8
    assert count_colour(printed(user), "#ff00ff") > 500 and user.layer("sites").featureCount() == 17

    layer, target = user.layer("values"), user.folder / "fest.tif"
    QFileDialog.getSaveFileName = lambda *_: (str(target), "")
    user.choose(user.context_menu(layer), "Make permanent…")
    assert layer.source() == str(target) and layer.renderer().type() == "singlebandpseudocolor"
    assert abs(gdal.Open(str(target)).ReadAsArray()[784, 671] - 6.8) < 1e-6
    assert not user.messages, user.messages


def from_a_date_to_an_animation(user):
    background(user)
    user.desktop.open_action.trigger()
    dialog = user.desktop.dialog
    page = dialog.panel.download
    dialog.panel.tabs.setCurrentWidget(page)
    user.type(page.address, user.server)
    user.type(page.folder, user.folder / "Daten")
    user.type(page.end, "16.08.2017 04:00")
    user.type(page.start, "16.08.2017 02:55")
    user.wait(lambda: page.ready)
    assert "YW_2017.002: 1 " in page.summary.text()
    user.look("download", dialog)
    user.click(dialog.panel.load)
    user.wait(user.project.layerTreeRoot().findGroups)
    controller = user.canvas.temporalController()
    assert controller.totalFrameCount() == 13 and controller.frameDuration().minutes() == 5
    user.look("time-layer")
    controller.setCurrentFrameNumber(12)
    user.look("absent-step")
    options = QgsTemporalUtils.AnimationExportSettings()
    options.animationRange, options.frameDuration = controller.temporalExtents(), controller.frameDuration()
    options.outputDirectory, options.fileNameTemplate = str(user.folder), "frame##.png"
    assert QgsTemporalUtils.exportAnimation(user.canvas.mapSettings(), options)[0]
    rain = [count_colour(QImage(str(path)), "#45c379") for path in sorted(user.folder.glob("frame*.png"))]
    assert len(rain) == 13 and min(rain[:12]) > 100 and len(set(rain)) > 8 and rain[12] == 0, rain

    controller.setCurrentFrameNumber(3)
    user.project.write(str(user.folder / "Gewitter.qgs"))
    user.iface.newProject(False)
    user.iface.addProject(str(user.folder / "Gewitter.qgs"))
    user.look("time-layer-reopened")
    assert controller.navigationMode() == Qgis.TemporalNavigationMode.Animated and controller.totalFrameCount() == 13
    assert user.canvas.temporalRange().begin().toString("hh:mm") == "01:10"
    user.choose(user.context_menu(user.layer("values")), "Take this step out as a layer")
    user.settle()
    assert abs(gdal.Open(user.layer("values").source()).ReadAsArray()[927, 473] - 6.69) < 1e-6
    assert not user.messages, user.messages


def from_a_catchment_to_swmm(user):
    memory = QgsVectorLayer("Polygon?crs=EPSG:25832&field=name:string", "", "memory")
    feature = QgsFeature(memory.fields())
    feature.setAttributes(["Mühlbach Süd"])
    feature.setGeometry(QgsGeometry.fromWkt("POINT(602980 5295395)").buffer(100, 8))
    memory.dataProvider().addFeatures([feature])
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName, options.fileEncoding = "ESRI Shapefile", "UTF-8"
    QgsVectorFileWriter.writeAsVectorFormatV3(
        memory, str(user.folder / "ezg.shp"), user.project.transformContext(), options
    )
    user.drop([user.folder / "ezg.shp"])
    user.desktop.open_action.trigger()
    dialog = user.desktop.dialog
    user.drop([user.folder / "YW2017.002_201708.tar"], dialog.panel)
    user.wait(dialog.panel.files.strip.isVisible)
    user.look("dialog-archive", dialog)
    user.choose(dialog.panel.analyse.menu(), "Rain for my model or Excel")
    question, fields = user.question()
    user.type(fields["OUTPUT"], user.folder / "regen.dat")
    user.look("export", question)
    user.run(question)
    user.look("export-log", question)
    lines = (user.folder / "regen.dat").read_text().splitlines()
    assert len(lines) == 12 and lines[3] == "Muehlbach_Sued 2017 08 16 03 10 6.69", lines
    question.close()

    user.drop([user.folder / "YW2017.002_201708.tar"])
    user.choose(user.context_menu(user.layer("values")), "More tools", "Largest sliding sums")
    question, fields = user.question()
    user.type(fields["DURATIONS"], "15,60")
    user.look("maximum-dialog", question)
    user.run(question)
    question.close()
    user.canvas.zoomToFullExtent()
    user.look("maximum")
    shown = [node.name().split(",")[0] for node in user.project.layerTreeRoot().findLayers() if node.isVisible()]
    ours = [user.tr("Caption"), user.tr("Incomplete cells"), user.tr("Maximum in {duration}", duration="15 min")]
    assert shown == [*ours, "ezg"], shown


def from_a_click_to_the_report(user):
    from radklim.radklim_plugin.gui import plot_files

    background(user)
    user.drop([user.folder / "Berlin.zip"])
    user.desktop.click_action.trigger()
    user.click_map(*BERLIN)
    dock = user.desktop.dock
    user.look("click")
    assert user.tr("Sum {mm} mm", mm="≥ 48.00" if user.language == "en" else "≥ 48,00") in dock.summary.text()
    area = dock.plot.chart.area
    x = int(area.left() + area.width() * 8.5 / 36)
    assert "02:40–02:45" in dock.plot.describe(x)
    user.click(dock.plot, QPoint(x, 60))
    assert user.canvas.temporalRange().begin().toString("hh:mm") == "00:40"
    dock.buttons["copy"].trigger()
    assert len(QApplication.clipboard().text().splitlines()) == 37
    for name, kind in (("plot.png", "png"), ("plot.csv", "csv_de")):
        plot_files.save(dock.plot, dock.summary.text(), str(user.folder / name), kind)
    dock.buttons["report"].trigger()
    question, fields = user.question()
    user.type(fields["TITLE"], "Berlin-Mitte, Rathausstraße")
    user.type(fields["OUTPUT"], user.folder / "Bericht.pdf")
    user.look("report-dialog", question)
    user.run(question)
    question.close()
    assert (user.folder / "Bericht.pdf").stat().st_size > 10_000 and (user.folder / "plot.png").exists()
    assert "14.07.2021 02:40;14.07.2021 02:45;MESZ;9" in (user.folder / "plot.csv").read_text(encoding="utf-8-sig")
    (layout,) = user.project.layoutManager().layouts()
    designer = user.iface.openLayoutDesigner(layout)
    designer.window().resize(1300, 740)
    user.pause(1)
    user.look("designer", designer.window())
    designer.close()

    user.wait(lambda: " 12: " in dock.rarity.text())  # the report has fetched KOSTRA
    dock.plot.zoom(7, 13)
    user.wait(lambda: "02:00–" in dock.rarity.text())  # the whole event, which the zoom has cut
    (user.folder / "Rathaus.csv").write_text(
        "Zeit;mm\n" + "".join(f"14.07.2021 02:{n}0;{n + 6},5\n" for n in (3, 5, 4))
    )
    given = {"GAUGES": str(user.folder / "Rathaus.csv"), "GAUGE_TIMEZONE": "Europe/Berlin", "POINT": "52.52, 13.40"}
    outputs = {"OUTPUT": str(user.folder / "Regenmesser.csv"), "OUTPUT_PLACES": "TEMPORARY_OUTPUT"}
    dock.show_gauges(processing.run("radklim:gauges", {**given, **outputs})["OUTPUT_PLACES"])
    user.wait(lambda: dock.plot.chart.gauge)
    user.look("rarity")
    assert dock.plot.height() > 190 and user.canvas.height() > 250
    dock.buttons["events"].trigger()
    question, fields = user.question()
    user.type(fields["DRY_TIME"], "30 min")
    fields["MIN_DEPTH"].setValue(1)
    user.look("events-dialog", question)
    user.run(question)
    question.close()
    assert dock.events.topLevelItemCount() == 2
    user.click(dock.events.viewport(), dock.events.visualItemRect(dock.events.topLevelItem(1)).topLeft() + QPoint(9, 5))
    user.look("events")
    assert user.canvas.temporalRange().begin().toString("hh:mm") == "02:30"
    user.click_map(13.5, 52.45)
    assert not dock.events.isVisible()


def the_sample(user):
    background(user)
    user.desktop.sample_action.trigger()
    user.wait(user.project.layerTreeRoot().findGroups)
    user.settle()
    user.iface.messageBar().clearWidgets()
    user.window.findChild(QDockWidget, "Browser").hide()
    user.desktop.click_action.trigger()
    user.click_map(8.72, 50.36)
    user.canvas.zoomScale(6_000_000)
    user.look("storm")
    assert "ynthetic" in user.desktop.dock.summary.text().replace("ynthetisch", "ynthetic")
    QgsApplication.setUITheme("Night Mapping")
    user.desktop.open_action.trigger()
    user.drop([user.data / "radolan_other", *(user.data / "refused").iterdir()], user.desktop.dialog.panel)
    user.wait(user.desktop.dialog.panel.files.strip.isVisible)
    user.look("dark-dialog", user.desktop.dialog)
    user.look("dark")


def every_dialog_of_qgis(user):
    from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
    from processing.modeler.ModelerParametersDialog import ModelerParametersDialog

    user.drop([user.data / "radklim_yw"])
    user.project.write(str(user.folder / "a.qgs"))
    user.iface.newProject(False)
    user.iface.addProject(str(user.folder / "a.qgs"))
    user.settle()
    QThreadPool.globalInstance().waitForDone()  # ends the drawing threads, as half a minute's rest does
    layer = user.layer("values")
    assert user.project.crs().toWkt() and layer.crs().toWkt()
    user.canvas.temporalController().setCurrentFrameNumber(3)
    point = QgsGeometry.fromWkt("POINT(30 -4586)")
    (found,) = QgsMapToolIdentify(user.canvas).identify(
        point, QgsMapToolIdentify.IdentifyMode.TopDownAll, [layer], QgsMapToolIdentify.Type.RasterLayer
    )
    assert [float(text) for text in found.mAttributes.values()] == [6.69], found.mAttributes

    def look_and_accept():
        user.look("properties", QApplication.activeModalWidget())
        QApplication.activeModalWidget().accept()

    QTimer.singleShot(1000, look_and_accept)
    user.iface.showLayerProperties(layer, "mOptsPage_Information")
    user.pause(1.5)
    user.choose(user.context_menu(layer), "Safe for colour-blind readers")
    user.look("safe-colours")
    assert count_colour(user.canvas.grab().toImage(), "#fde725") > 50
    user.choose(user.context_menu(layer), "More tools", "Sums by hour, day, month or year")
    question, fields = user.question()
    fields["INTERVAL"].findChild(QComboBox).setCurrentIndex(0)
    user.run(question)
    question.close()
    assert user.canvas.temporalController().frameDuration().minutes() == 60
    user.look("hourly")

    model = QgsProcessingModelAlgorithm()
    for algorithm in QgsApplication.processingRegistry().providerById("radklim").algorithms():
        for dialog in (
            user.desktop.questions.ask(algorithm.name(), {}),
            BatchAlgorithmDialog(algorithm.create(), parent=user.window),
            ModelerParametersDialog(algorithm.create(), model),
        ):
            dialog.show()
            user.pause(0.02)
            assert dialog.isVisible()
            dialog.close()
