"""From this morning's server, which has HDF5 for the last hours and binary files before. test_desktop.py starts it."""

from hand import Hand
from mouse_walks import groups, node, own_layers
from qgis.core import QgsSettings
from qgis.PyQt.QtCore import QPoint
from qgis.PyQt.QtWidgets import QToolButton
from tasks_on_the_sample import menu


def from_the_last_24_hours_to_the_report_and_this_years_total(user):
    hand = Hand(user)
    own_layers(user)
    QgsSettings().setValue("radklim/download_folder", str(user.folder / "Download"))
    QgsSettings().setValue("radklim/download_product", "RW")
    yield from menu(hand, "Open or download radar rainfall…")
    panel = user.desktop.dialog.panel
    yield 0.5
    yield from hand.click(panel.tabs.tabBar(), panel.tabs.tabBar().tabRect(1).center())
    yield from hand.click(panel.download.start.findChildren(QToolButton)[-1])
    yield from hand.choose("Last 24 hours")
    yield from hand.until(panel.load.isEnabled)
    yield from hand.look("last-24-hours")
    yield from hand.click(panel.load)
    yield from hand.until(lambda: groups(user), 60)

    for title, output in (("Heavy-rain report", "Bericht.pdf"), ("Rain in my district", "Kreis.gpkg")):
        yield from hand.layer_menu(node(user, "values"), "RADKLIM", title)
        question, fields = user.question()
        user.type(fields["OUTPUT"], user.folder / output)
        yield 0.5
        assert (yield from hand.run(question))["STEPS_ABSENT"] == 0
        question.close()
    yield from hand.look("today-district")

    yield from menu(hand, "My town's years", "Keep an area as a store")
    question, fields = user.question()
    yield 0.7
    yield from hand.click(fields["DOWNLOAD"], QPoint(8, 10))
    user.type(fields["OUTPUT"], user.folder / "Stadt")
    yield from hand.until(question.messageBar().currentItem)
    yield from hand.look("store-size")
    yield from hand.run(question)
    yield from hand.press(question, "Load as radar rainfall")
    question.close()
    yield from hand.settle()
    yield from hand.layer_menu(node(user, "values"), "RADKLIM", "Rain in my district")
    question, fields = user.question()
    user.type(fields["OUTPUT"], user.folder / "Jahr.gpkg")
    yield 0.5
    yield from hand.run(question)
    totals = next(layer for layer in user.project.mapLayers().values() if "Jahr.gpkg" in layer.source())
    assert [(row["mean_mm"], row["coverage"]) for row in totals.getFeatures()] == [(26, 1)]
