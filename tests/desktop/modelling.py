"""An engineer's ways to a design rain and a district's months. test_desktop.py starts these."""

import os
from pathlib import Path

from hand import Hand
from mouse_walks import own_layers
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsLayoutExporter,
    QgsPointXY,
    QgsSettings,
    QgsVectorLayerTemporalContext,
)
from qgis.PyQt.QtWidgets import QApplication, QPushButton
from tasks_on_the_sample import menu, open_sample


def from_a_click_to_the_design_rain(user):
    hand = Hand(user)
    own_layers(user)
    QgsSettings().setValue("radklim/kostra", os.environ["TABLES"])
    yield from menu(hand, "Click for the design rain")
    dialog = user.desktop.design
    to_map = QgsCoordinateTransform(QgsCoordinateReferenceSystem("EPSG:3035"), user.project.crs(), user.project)
    for x, y, rows in (4_227_500, 3_552_500, 22), (3_760_000, 2_890_000, 0), (4_227_000, 3_552_000, 22):
        dialog.hide()
        user.canvas.setCenter(to_map.transform(QgsPointXY(x, y)))
        user.canvas.zoomScale(10_000)
        yield from hand.settle()
        yield from hand.click(user.canvas)
        yield from hand.until(dialog.isVisible)
        yield from hand.settle()
        assert dialog.table.rowCount() == rows and ("049125" if rows else "Deutschland") in dialog.head.text()
    yield from hand.look("design-rain")
    yield from hand.press(dialog, "Copy the table")
    assert QApplication.clipboard().text().startswith("mm\t1 a\t2 a")
    dialog.quantity.setCurrentIndex(1)
    yield from hand.look("design-yield")
    yield from hand.click(next(button for button in dialog.findChildren(QPushButton) if button.text() == "Datenblatt…"))
    question, fields = user.question()
    user.type(fields["OUTPUT_SHEET"], user.folder / "Blatt.pdf")
    yield 0.5
    yield from hand.look("design-dialog")
    assert Path((yield from hand.run(question))["OUTPUT_SHEET"]).exists()


def the_samples_districts_by_month_against_their_normal(user):
    hand = Hand(user)
    sample = yield from open_sample(hand)
    districts = next(layer for layer in user.project.mapLayers().values() if layer.name().startswith("Ortsteile"))
    asked = {
        "INPUT": [str(sample / "synthetic-20-years.zarr")],
        "FEATURES": districts.id(),
        "INTERVAL": "month",
        "REFERENCE": "2001-2020",
    }
    asked.update(START="01.05.2015", END="31.08.2015", ADD_LAYOUT=True, OUTPUT=str(user.folder / "Monate.gpkg"))
    question = user.desktop.questions.ask("zonal", asked)
    yield 1
    yield from hand.run(question)
    question.close()
    yield from hand.look("months")
    months = next(layer for layer in user.project.mapLayers().values() if "Monate" in layer.source())
    assert months.featureCount() == 4 * districts.featureCount() and months.temporalProperties().isActive()
    assert user.canvas.temporalRange().begin().toLocalTime().date().year() == 2015
    user.canvas.temporalController().next()
    context = QgsVectorLayerTemporalContext()
    context.setLayer(months)
    shown = months.getFeatures(months.temporalProperties().createFilterString(context, user.canvas.temporalRange()))
    assert (ends := [row["end"].date().month() for row in shown]) == [6] * 4, ends
    (layout,) = user.project.layoutManager().printLayouts()
    assert layout.referenceMap().isTemporal()
    if folder := os.environ.get("RADKLIM_SCREENSHOTS"):
        QgsLayoutExporter(layout).renderPageToImage(0, dpi=70).save(f"{folder}/months-print.png")
