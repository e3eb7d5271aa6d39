"""A newcomer's tasks by the manual, with every default left alone. test_new_user.py starts them."""

import csv
import os
from pathlib import Path

from hand import Hand
from mouse_walks import groups, look_at_layout
from qgis.core import (
    Qgis,
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsLayoutExporter,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsSettings,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QPoint
from qgis.PyQt.QtWidgets import QComboBox, QDockWidget, QLineEdit
from tasks_on_the_sample import ask, menu
from three_rains import centre_on

YEARS = "My town's years"


def add(hand, path, name):
    """Load a layer, and click it in the panel."""
    user = hand.user
    user.window.findChild(QDockWidget, "Browser").hide()
    layer = user.project.addMapLayer(QgsVectorLayer(str(path), name))
    yield from activate(hand, layer)
    return layer


def activate(hand, layer):
    view = hand.user.iface.layerTreeView()
    yield from hand.settle()
    yield from hand.click(*hand.row(view, view.node2index(hand.user.project.layerTreeRoot().findLayer(layer))))


def open_question(hand, *titles):
    yield from menu(hand, *titles)
    yield 0.7
    return hand.user.question()


def tick(hand, box):
    yield from hand.reach(box)
    yield from hand.click(box, QPoint(8, box.height() // 2))


def pick(hand, field, title):
    box = field if isinstance(field, QComboBox) else field.findChild(QComboBox)
    yield from hand.reach(box)
    yield from hand.click(box)
    row = next(row for row in range(box.count()) if box.itemText(row).startswith(hand.user.tr(title)))
    yield from hand.keys("Home", *["Down"] * row, "Return")


def refused(hand, question):
    yield from hand.click(question.runButton())
    yield from hand.until(lambda: question.messageBar().currentItem() and question.runButton().isEnabled())


def loaded(user, file_name):
    return next(layer for layer in user.project.mapLayers().values() if file_name in layer.source())


def a_map_for_each_of_colognes_districts(user):
    hand = Hand(user)
    user.project.setCrs(QgsCoordinateReferenceSystem("EPSG:31466"))
    districts = yield from add(hand, f"/vsizip/{user.data}/districts/koeln_stadtteile.zip", "Stadtteile")
    user.drop([user.data / "made/ahr_2021/RW2017.002_202107.tar.gz"])
    user.canvas.zoomToFeatureIds(districts, districts.allFeatureIds())
    yield from activate(hand, districts)
    yield from ask(hand, ["Rain in my district"], "cologne-dialog", OUTPUT=user.folder / "Koeln.gpkg")
    totals = loaded(user, "Koeln.gpkg")
    assert totals.featureCount() == 86 and "Marienburg" in totals.uniqueValues(totals.fields().indexOf("id"))
    yield from hand.look("cologne")
    yield from hand.layer_menu(user.project.layerTreeRoot().findLayer(totals), "RADKLIM", "Print map")
    yield from hand.until(user.iface.openLayoutDesigners)
    user.iface.openLayoutDesigners()[0].close()
    (layout,) = user.project.layoutManager().printLayouts()
    yield from look_at_layout(hand, layout, "cologne-print")
    atlas = layout.atlas()
    atlas.setCoverageLayer(totals)
    atlas.setEnabled(True)
    atlas.setFilterFeatures(True)
    atlas.setFilterExpression("id IN ('Marienburg', 'Worringen')")
    layout.referenceMap().setAtlasDriven(True)
    settings = QgsLayoutExporter.PdfExportSettings()
    settings.textRenderFormat = Qgis.TextRenderFormat.AlwaysText
    outcome, _ = QgsLayoutExporter.exportToPdf(atlas, str(user.folder / "Atlas.pdf"), settings)
    assert outcome == QgsLayoutExporter.ExportResult.Success


def from_last_night_to_a_claimants_certificate(user):
    hand = Hand(user)
    QgsSettings().setValue("radklim/download_folder", str(user.folder / "Download"))
    yield from add(hand, user.folder / "Gemeinde.geojson", "Gemeinde")
    claims = yield from add(hand, user.folder / "Schäden.geojson", "Schäden")
    yield from menu(hand, "Download last night's storm…")
    panel = user.desktop.dialog.panel
    yield from hand.until(panel.load.isEnabled)
    yield from hand.look("last-night")
    yield from hand.click(panel.load)
    yield from hand.until(lambda: groups(user), 60)
    yield from hand.look("last-night-loaded")

    yield from activate(hand, claims)
    question, fields = yield from open_question(hand, "Heavy-rain report")
    yield from hand.type("3\t", fields["DESIGN_RETURN_PERIOD"])
    yield from hand.look("council-dialog")
    yield from tick(hand, fields["DOWNLOAD_GAUGE"])
    yield from hand.look("council-dialog-advanced")
    yield from hand.type(f"{user.folder / 'Rat.pdf'}\t", fields["OUTPUT"])
    yield from hand.run(question)
    yield from hand.look("council-log")
    question.close()

    centre_on(user, (6.97, 51.41), 50_000)
    yield from menu(hand, "Bring in gauges")
    dialog = user.desktop.gauge_dialog
    yield 0.5
    yield from hand.type(user.folder / "Wetterstation.csv", dialog.paths)
    yield from hand.until(lambda: "GAUGE_TIMEZONE" in dialog.message.text())
    yield from pick(hand, dialog.form.choices["GAUGE_TIMEZONE"], "Europe/Berlin: with summer time")
    yield from hand.until(dialog.place.isEnabled)
    yield from hand.click(dialog.place)
    yield from hand.click(user.canvas.viewport())
    yield from hand.until(dialog.isVisible)
    yield from hand.look("station")
    yield from hand.click(dialog.bring)
    yield from hand.until(lambda: not dialog.isVisible())

    claims.selectByExpression("Anschrift = 'Mühlenweg 3'")
    yield from activate(hand, claims)
    typed = {"DESIGN_RETURN_PERIOD": "3", "OUTPUT_FOLDER": user.folder / "Nachweise"}
    yield from ask(hand, ["Heavy-rain report"], "certificate-dialog", **typed)


def a_model_on_a_storm_with_a_gap_and_on_euler(user):
    hand, made = Hand(user), Path(os.environ["STORMS"])
    QgsSettings().setValue("radklim/kostra", os.environ["TABLES"])
    user.drop([made / "gap_at_peak.tar.gz"])
    areas = yield from add(hand, made / "subcatchments.geojson", "Teilgebiete")
    assert user.project.layerTreeRoot().children()[0].name() == "Teilgebiete", "not in the rain's group"
    question, fields = yield from open_question(hand, "Rain for my model or Excel")
    yield from hand.type(f"{made / 'sewer.inp'}\t", fields["SWMM_MODEL"])
    yield from hand.type(f"{user.folder / 'regen.dat'}\t", fields["OUTPUT"])
    yield from hand.look("export")
    yield from refused(hand, question)
    yield from hand.look("gap-refused")
    assert not (user.folder / "regen.dat").exists()
    yield from hand.press(question, "Fill from a gauge")
    yield from hand.look("gap-wants-a-gauge")
    assert not fields["FILL_GAUGES"].visibleRegion().isEmpty() and fields["FILL_GAUGES"].isEnabled()
    yield from hand.type(f"{made / 'logger_in_summer_time.csv'}\t", fields["FILL_GAUGES"])
    yield from refused(hand, question)
    yield from hand.look("gauge-wants-a-zone")
    yield from hand.press(question, user.tr("Go to “{field}”", field=user.tr("Time zone of the gauge table")))
    assert not fields["GAUGE_TIMEZONE"].visibleRegion().isEmpty()
    yield from pick(hand, fields["GAUGE_TIMEZONE"], "Europe/Berlin: with summer time")
    yield from hand.run(question)
    yield from hand.look("gap-filled")
    question.close()

    (user.folder / "Euler").mkdir()
    yield from activate(hand, areas)
    typed = {"RETURN_PERIOD": "5", "SWMM_MODEL": made / "sewer.inp", "OUTPUT": user.folder / "Euler" / "euler.dat"}
    yield from ask(hand, ["More tools", "Model storm from KOSTRA"], "euler-dialog", **typed)


def a_kostra_sheet_from_an_empty_project(user):
    hand = Hand(user)
    yield from menu(hand, "Click for the design rain")
    yield from hand.look("empty-project")
    dialog = user.desktop.design
    yield from hand.type("55,0693; 8,5369", dialog.site)
    yield from hand.keys("Return")
    yield from hand.press(dialog, "Download missing KOSTRA tables from DWD")
    yield from hand.until(lambda: dialog.table.rowCount() == 22)
    yield from hand.look("site")
    yield from hand.press(dialog, "Sheet")
    question, fields = user.question()
    yield 0.7
    user.type(fields["TITLE"], "Neubau Dünenweg 4")
    yield from hand.look("site-dialog")
    yield from hand.run(question)
    yield from hand.look("site-written")
    (user.folder / "Blatt.pdf").write_bytes(Path(question.results()["OUTPUT_SHEET"]).read_bytes())


def a_towns_store_across_the_change_of_grid(user):
    hand = Hand(user)
    QgsSettings().setValue("radklim/kostra", os.environ["TABLES"])
    town = yield from add(hand, user.folder / "Gemeinde.geojson", "Gemeinde")
    user.drop([user.folder / "Stadt"])
    yield from activate(hand, town)
    question, fields = yield from open_question(hand, YEARS, "Keep an area as a store")
    yield from tick(hand, fields["DOWNLOAD"])
    yield from hand.type(f"{user.folder / 'Stadt'}\t", fields["OUTPUT"])
    yield from hand.look("extend-dialog")
    yield from hand.run(question)
    yield from hand.look("extend-log")
    yield from hand.press(question, "Load as radar rainfall")
    question.close()
    yield from hand.look("extended")

    yield from activate(hand, town)
    yield from ask(hand, [YEARS, "Find events"], "town-events-dialog", OUTPUT=user.folder / "Ereignisse.csv")
    yield from hand.look("town-events")
    table = user.desktop.dock.events
    assert len(table.rows) > 10 and os.environ["THIS_YEAR"] in table.topLevelItem(0).text(0)
    yield from hand.click(*hand.row(table, table.model().index(0, 0)))
    yield from hand.look("town-worst-event")
    assert "90" in table.topLevelItem(0).text(2) and user.desktop.dock.plot.chart

    yield from activate(hand, town)
    yield from ask(
        hand, [YEARS, "Heavy-rain statistics"], "town-statistics", OUTPUT_CHART=user.folder / "Statistik.pdf"
    )

    yield from activate(hand, town)
    question, fields = yield from open_question(hand, "Rain in my district")
    yield from hand.type(f"01.01.{os.environ['THIS_YEAR']}\t", fields["START"])
    yield from pick(hand, fields["INTERVAL"], "Month")
    yield from hand.type(f"2001-{int(os.environ['THIS_YEAR']) - 1}\t", fields["REFERENCE"])
    yield from hand.type(f"{user.folder / 'Monate.csv'}\t", fields["OUTPUT"])
    yield from hand.look("town-months-dialog")
    yield from hand.run(question)
    yield from hand.look("town-months-log")


def the_report_and_the_district_in_batch_and_modeler(user):
    from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
    from processing.modeler.ModelerParametersDialog import ModelerParametersDialog
    from qgis import processing

    hand, made = Hand(user), Path(os.environ["STORMS"])
    QgsSettings().setValue("radklim/kostra", os.environ["TABLES"])
    user.drop([made / "storm.tar.gz"])
    yield from add(hand, made / "subcatchments.geojson", "Teilgebiete")
    for key, suffix in ("zonal", "csv"), ("report", "pdf"):
        batch = BatchAlgorithmDialog(QgsApplication.processingRegistry().createAlgorithmById(f"radklim:{key}"))
        batch.resize(1340, 600)
        batch.show()
        yield 1
        panel = batch.mainWidget()
        yield from hand.click(panel.btnAdd)
        for row, name in enumerate(("storm", "burst_yw")):
            cells = {each.parameterDefinition().name(): each for each in panel.wrappers[row] if each}
            yield from hand.type(f"{made / name}.tar.gz\t", cells["INPUT"].wrappedWidget())
            cells["FEATURES"].setParameterValue(loaded(user, "subcatch").id(), batch.processingContext())
            output = panel.tblParameters.cellWidget(row + 1, panel.parameter_to_column["OUTPUT"])
            output.setValue(str(user.folder / f"{name}.{suffix}"))
        yield from hand.look(f"batch-{key}")
        yield from hand.click(batch.runButton())
        yield from hand.until((user.folder / f"burst_yw.{suffix}").exists, 60)
        yield from hand.look(f"batch-{key}-log")
        batch.close()
    with open(user.folder / "storm.csv", encoding="utf-8-sig") as file:
        assert round(float(next(csv.DictReader(file))["mean_mm"])) == 56

    model = QgsProcessingModelAlgorithm("Unwetter", "")
    fixed = QgsProcessingModelChildParameterSource.fromStaticValue
    places = fixed(loaded(user, "subcatch").id())
    for key in ("zonal", "report"):
        algorithm = QgsApplication.processingRegistry().createAlgorithmById(f"radklim:{key}")
        dialog = ModelerParametersDialog(algorithm, model)
        dialog.resize(700, 700)
        dialog.show()
        yield 1
        fields = dialog.widget.widget.wrappers
        fields["FEATURES"].setWidgetValue(places)
        typed = {"INPUT": made / "storm.tar.gz", "ID_FIELD": "name", "OUTPUT": "Bericht" * (key == "report")}
        for name, text in typed.items():
            line = next(line for line in fields[name].findChildren(QLineEdit) if line.isVisible())
            yield from hand.type(f"{text}\t", line)
        yield from hand.look(f"modeler-{key}")
        child = dialog.createAlgorithm()
        assert child.parameterSources()["TIMEZONE"][0].staticValue() == "Europe/Berlin"
        places = QgsProcessingModelChildParameterSource.fromChildOutput(model.addChildAlgorithm(child), "OUTPUT")
        dialog.close()
    assert model.toFile(str(user.folder / "Unwetter.model3"))
    model = QgsProcessingModelAlgorithm()
    assert model.fromFile(str(user.folder / "Unwetter.model3"))
    (output,) = model.destinationParameterDefinitions()
    question = processing.createAlgorithmDialog(model, {output.name(): str(user.folder / "Modell.pdf")})
    question.show()
    yield 1
    yield from hand.run(question)
    yield from hand.look("model-run")
