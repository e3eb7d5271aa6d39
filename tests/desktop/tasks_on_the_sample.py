"""The tutorial and the how-tos, step by step as the manual has them, with a real mouse in an empty profile."""

import shutil
from pathlib import Path

from hand import Hand
from mouse_walks import groups, look_at_layout, node, on_map
from qgis.core import QgsApplication, QgsCoordinateTransform, QgsPointXY, QgsSettings
from qgis.gui import QgsBrowserTreeView
from qgis.PyQt.QtCore import QPoint
from qgis.PyQt.QtWidgets import QDialog, QDialogButtonBox, QDockWidget


def menu(hand, *titles):
    bar = hand.user.window.menuBar()
    yield from hand.settle()
    yield from hand.click(bar, bar.actionGeometry(hand.user.iface.rasterMenu().menuAction()).center())
    yield from hand.choose("RADKLIM", *titles)


def own(user, name):
    return user.project.mapLayersByName(user.tr("{name} (synthetic)", name=user.tr(name)))[0]


def activate(hand, name):
    view, layer = hand.user.iface.layerTreeView(), own(hand.user, name)
    yield from hand.click(*hand.row(view, view.node2index(hand.user.project.layerTreeRoot().findLayer(layer))))


def ask(hand, titles, picture, **typed):
    """Open a dialog from the menu, type into its fields, run it and close it."""
    yield from menu(hand, *titles)
    dialog, fields = hand.user.question()
    yield 0.7
    for name, text in typed.items():
        yield from hand.type(text, fields[name])
        yield from hand.keys("Tab")
    yield from hand.look(picture)
    results = yield from hand.run(dialog)
    yield from hand.click(dialog.buttonBox().button(QDialogButtonBox.StandardButton.Close))
    return results


def open_sample(hand):
    yield from menu(hand, "Open a synthetic sample")
    yield from hand.until(lambda: len(hand.user.project.layerTreeRoot().children()) == 5, 90)
    yield from hand.settle()
    return Path(QgsApplication.qgisSettingsDirPath()) / "radklim" / "sample"


def the_tutorial(user):
    hand = Hand(user)
    user.window.findChild(QDockWidget, "Browser").hide()
    yield from open_sample(hand)
    yield from hand.look("tutorial-sample")
    yield from menu(hand, "Click for the rain")
    yield from hand.settle()
    gauge = own(user, "Gauge")
    spot = QgsCoordinateTransform(gauge.crs(), user.project.crs(), user.project).transform(
        QgsPointXY(gauge.extent().center())
    )
    pixel = user.canvas.getCoordinateTransform().transform(spot)
    yield from hand.click(user.canvas.viewport(), QPoint(round(pixel.x()), round(pixel.y())))
    yield from hand.until(user.desktop.dock.rarity.isVisible)
    user.iface.messageBar().clearWidgets()
    yield from hand.look("tutorial-click")
    assert user.tr("The design depths are synthetic, and not KOSTRA's.") in user.desktop.dock.rarity.text()
    user.desktop.dock.close()

    yield from ask(hand, ["Rain in my district"], "tutorial-district-dialog", OUTPUT_RASTER=user.folder / "Summe.tif")
    yield from hand.look("tutorial-districts")
    districts = next(
        layer for layer in user.project.mapLayers().values() if layer.name().startswith(user.tr("Rain by district"))
    )
    assert districts.featureCount() == 4
    yield from hand.layer_menu(user.project.layerTreeRoot().findLayer(districts), "RADKLIM", "Print map")
    yield from hand.until(user.iface.openLayoutDesigners)
    user.iface.openLayoutDesigners()[0].close()
    yield from look_at_layout(hand, user.project.layoutManager().printLayouts()[0], "tutorial-print-map")

    yield from activate(hand, "Addresses")
    typed = {"DESIGN_RETURN_PERIOD": "5", "OUTPUT": user.folder / "Bericht.pdf"}
    yield from ask(hand, ["Heavy-rain report"], "tutorial-report-dialog", **typed)
    yield from hand.look("tutorial-report-written")
    assert not QgsSettings().value("radklim/kostra"), "the synthetic depths must not serve real rain later"


def the_how_tos(user):
    hand, browser = Hand(user), user.window.findChild(QDockWidget, "Browser")
    sample = yield from open_sample(hand)
    data = shutil.copytree(sample, user.folder / "Daten")
    user.iface.messageBar().clearWidgets()

    yield from activate(hand, "Districts")
    typed = {"SWMM_MODEL": sample / "sewer.inp", "OUTPUT": user.folder / "regen.dat"}
    yield from ask(hand, ["Rain for my model or Excel"], "swmm-dialog", **typed)
    yield from ask(hand, ["More tools", "Compare radar and gauges"], "compare-dialog")

    yield from activate(hand, "Town")
    yield from ask(hand, ["My town's years", "Keep an area as a store"], "store-dialog", OUTPUT=data / "Stadt")
    count = len(groups(user))
    yield from hand.press(user.iface.messageBar(), "Load as radar rainfall")
    yield from hand.until(lambda: len(groups(user)) > count)
    assert 20 < user.layer("values").width() < 40, "the town, and 10 km around it"
    user.iface.messageBar().clearWidgets()
    yield from hand.look("store")

    yield from activate(hand, "Gauge")
    yield from ask(
        hand,
        ["My town's years", "Heavy-rain statistics"],
        "statistics-dialog",
        OUTPUT_CHART=user.folder / "Statistik.pdf",
    )
    yield from ask(hand, ["My town's years", "Climatology map"], "climatology-dialog", OUTPUT=user.folder / "Klima.tif")
    browser.hide()
    yield from hand.look("climatology")
    for row in range(1, 5):
        yield from menu(hand, "My town's years", "Climatology map")
        dialog, fields = user.question()
        yield 0.7
        yield from hand.click(fields["STATISTIC"])
        yield from hand.keys(*["Down"] * row, "Return")
        yield from hand.run(dialog)
        dialog.close()
        yield from hand.look(f"climatology-{row}")

    count = len(groups(user))
    browser.show()
    user.iface.browserModel().addFavoriteDirectory(str(data))
    view = browser.findChild(QgsBrowserTreeView)
    view.expand(view.model().index(0, 0))
    yield from hand.until(lambda: view.model().rowCount(view.model().index(0, 0)))
    view.expand(view.model().index(0, 0, view.model().index(0, 0)))

    def hour():
        rows = (view.model().index(row, 0, view.model().index(0, 0, view.model().index(0, 0))) for row in range(20))
        return next((index for index in rows if index.data() == "synthetic-hour.bin.gz"), None)

    yield from hand.until(hour)
    yield 1
    yield from hand.click(*hand.row(view, hour()), times=2)
    yield from hand.until(lambda: len(groups(user)) > count)
    browser.hide()
    yield from hand.look("hour")
    rain = on_map(user, "#e14bd1") + on_map(user, "#da28c6")
    yield from hand.layer_menu(node(user, "values"), "RADKLIM")
    yield from hand.choose("More tools")
    yield from hand.look("layer-menu")
    yield from hand.keys("Escape", "Escape", "Escape")

    assert user.project.write(str(user.folder / "Stadt.qgz"))
    user.iface.newProject(False)
    data.rename(user.folder / "Archiv")
    assert user.iface.addProject(str(user.folder / "Stadt.qgz"))
    yield from hand.press(user.iface.messageBar(), "Choose the data's new folder…")
    yield from hand.answer_file_dialog(user.folder / "Archiv")
    yield 1
    yield from hand.look("moved")
    assert on_map(user, "#e14bd1") + on_map(user, "#da28c6") > rain / 2 > 50


def bring_in(hand, table):
    """The table names no zone and no place. The dock then draws its gauge."""
    user = hand.user
    user.desktop.click_action.trigger()
    user.click_map(10.37526, 47.80366)
    yield from menu(hand, "Bring in gauges")
    dialog = user.desktop.gauge_dialog
    yield 0.5
    yield from hand.type(table, dialog.paths)
    yield from hand.until(lambda: "GAUGE_TIMEZONE" in dialog.message.text())
    yield from hand.look("gauge-refused")
    assert not dialog.bring.isEnabled()
    yield from hand.click(dialog.form.choices["GAUGE_TIMEZONE"])
    yield from hand.keys("Down", "Down", "Return")
    yield from hand.until(dialog.place.isEnabled)
    yield from hand.click(dialog.place)
    yield from hand.click(user.canvas.viewport())
    yield from hand.until(dialog.isVisible)
    yield from hand.look("gauge-described")
    assert dialog.gauges.topLevelItem(0).text(1).replace(",", ".") == "20.6 mm"
    yield from hand.click(dialog.bring)
    yield from hand.until(lambda: "Bauhof" in user.desktop.dock.summary.text())
    yield from hand.look("gauge-in-the-dock")


def from_last_nights_storm_to_the_report(user):
    """The server has the real hour of 16 August 2017, and three real KOSTRA tables."""
    hand = Hand(user)
    QgsSettings().setValue("radklim/download_folder", str(user.folder / "Download"))
    addresses = user.folder / "Adressen.csv"
    addresses.write_text(
        "Adresse,WKT\n" + "".join(f"Weg {n},POINT({10.3 + n / 200} {47.78 + n % 5 / 80})\n" for n in range(30))
    )
    gauge = user.folder / "Bauhof.csv"
    rows = (f"16.08.2017;{3 + n // 12:02d}:{n % 12 * 5:02d};{n % 4},2\r\n" for n in range(13))
    gauge.write_bytes(("Datum;Uhrzeit;Niederschlagshöhe [mm]\r\n" + "".join(rows)).encode("cp1252"))
    layer = user.iface.addVectorLayer(f"{addresses.as_uri()}?wktField=WKT&crs=EPSG:4326", "Adressen", "delimitedtext")
    yield from menu(hand, "Open or download radar rainfall…")
    panel = (yield from hand.until(lambda: user.window.findChild(QDialog, "radklimOpenDialog"))).panel
    yield 0.5
    yield from hand.click(panel.tabs.tabBar(), panel.tabs.tabBar().tabRect(1).center())
    yield from hand.click(panel.choices["zone"])
    yield from hand.keys("End", "Return")
    yield from hand.type("16.08.2017 02:55", panel.download.start)
    yield from hand.type("16.08.2017 03:55", panel.download.end)
    yield from hand.keys("Tab")
    yield from hand.until(panel.load.isEnabled)
    yield from hand.look("download")
    yield from hand.click(panel.load)
    yield from hand.until(lambda: groups(user))
    yield from hand.settle()
    yield from bring_in(hand, gauge)
    view = user.iface.layerTreeView()
    yield from hand.click(*hand.row(view, view.node2index(user.project.layerTreeRoot().findLayer(layer))))
    typed = {"DESIGN_RETURN_PERIOD": "3", "OUTPUT": user.folder / "Bericht.pdf"}
    yield from ask(hand, ["Heavy-rain report"], "last-night-dialog", **typed)
