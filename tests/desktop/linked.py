"""The fields of a dialog follow each other, and a refusal leads on. test_desktop.py starts these."""

import os
from pathlib import Path

from hand import Hand
from mouse_walks import own_layers
from new_user import open_question, pick, refused
from osgeo import gdal
from qgis.core import QgsSettings
from qgis.PyQt.QtCore import QLocale


def opened(user, key, **given):
    user.desktop.questions.ask(key, given)
    yield 0.5
    return user.question()


def live(fields, *names):
    return [name for name in names if fields[name].isEnabled()]


def fields_are_grey_while_they_are_of_no_use(user):
    hand = Hand(user)
    question, fields = yield from opened(user, "climatology")
    watched = "DURATION", "WARNING_LEVEL", "RETURN_PERIOD", "POOL_RADIUS", "PIXEL_SIZE"
    assert live(fields, *watched) == []
    question.setParameters({"STATISTIC": "exceedances"})
    assert live(fields, *watched) == ["DURATION", "WARNING_LEVEL"]
    question.setParameters({"STATISTIC": "return_level", "TARGET_CRS": "EPSG:25832"})
    assert live(fields, *watched) == ["DURATION", "RETURN_PERIOD", "POOL_RADIUS", "PIXEL_SIZE"]
    question.close()

    question, fields = yield from opened(user, "designstorm", SHAPE="block", DEPTH=30)
    assert live(fields, "DEPTH", "RETURN_PERIOD", "KOSTRA") == ["DEPTH"]
    yield from pick(hand, fields["SHAPE"], "Euler type II")
    assert live(fields, "DEPTH", "RETURN_PERIOD", "KOSTRA") == ["RETURN_PERIOD", "KOSTRA"]
    assert not question.createProcessingParameters()["DEPTH"], "a run would refuse it"
    yield from pick(hand, fields["SHAPE"], "Block rain")
    assert question.createProcessingParameters()["DEPTH"] == 30, "nothing is typed twice"
    question.close()

    own_layers(user)
    user.drop([user.data / "radklim_yw"])
    question, fields = yield from open_question(hand, "More tools", "Sums by hour, day, month or year")
    yield from hand.type("6 Uhr\t", fields["DAY_START"])
    yield from pick(hand, fields["INTERVAL"], "Each step of the input, for 2D models")
    yield from hand.type(f"{user.folder / 'Gitter.nc'}\t", fields["OUTPUT"])
    yield from hand.look("grid-for-2d")
    grid = gdal.Open((yield from hand.run(question))["OUTPUT"])
    assert grid.GetGeoTransform()[1] == 250 and grid.RasterXSize < 400, "the district, and not all of Germany"
    question.close()

    for locale, wanted in ("de_DE", "csv_de"), ("en_GB", "auto"):
        QLocale.setDefault(QLocale(locale))
        question, fields = yield from opened(user, "export")
        yield from hand.type(f"{user.folder / 'a.csv'}\t", fields["OUTPUT"])
        assert question.createProcessingParameters()["FORMAT"] == wanted
        yield from hand.type(f"{user.folder / 'a.uvf'}\t", fields["OUTPUT"])
        assert question.createProcessingParameters()["FORMAT"] == "auto"
        label = question.mainWidget().wrappers["START"].wrappedLabel()
        assert "Europe/Berlin" in label.text()
        question.setParameters({"TIMEZONE": "MEZ"})
        assert "MEZ" in label.text()
        question.close()


def a_refusal_leads_on(user):
    hand, made = Hand(user), Path(os.environ["STORMS"])
    model = user.folder / "alt.inp"
    model.write_bytes((made / "sewer.inp").read_bytes().replace(b"/2026", b"/2005"))
    areas = user.iface.addVectorLayer(str(made / "subcatchments.geojson"), "Gebiete", "ogr")
    given = {"INPUT": [str(made / "gap_at_peak.tar.gz")], "FEATURES": areas.id(), "ID_FIELD": "name"}
    question, _ = yield from opened(user, "export", SWMM_MODEL=str(model), OUTPUT=str(user.folder / "a.dat"), **given)
    yield from refused(hand, question)
    yield from hand.press(question, "Interpolate")
    yield from hand.press(question, "Set the period")
    copy = user.folder / "alt_radar.inp"
    yield from hand.until(lambda: b"/2005" not in copy.read_bytes() and question.runButton().isEnabled())
    assert b"interpoliert" in copy.read_bytes()
    question.close()

    user.project.removeMapLayer(areas)
    autumn = {"START": "25.10.2026 00:00", "END": "25.10.2026 06:00", "OUTPUT": str(user.folder / "a.uvf")}
    (table := user.folder / "a.csv").write_text(
        "time,mm\n" + "".join(f"2026-10-25T0{n}:00Z,{n % 2}\n" for n in range(5))
    )
    question, fields = yield from opened(user, "export", GAUGES=[str(table)], **autumn)
    yield from refused(hand, question)
    yield from hand.press(question, user.tr("Go to “{field}”", field=user.tr("Time zone")))
    assert not fields["TIMEZONE"].visibleRegion().isEmpty()
    yield from pick(hand, fields["TIMEZONE"], "MEZ")
    yield from hand.run(question)
    question.close()

    QgsSettings().remove("radklim/kostra")
    given = {"POINT": "52.52, 13.40", "DURATIONS": "60", "DOWNLOAD_KOSTRA": False}
    question, _ = yield from opened(user, "designrain", **given)
    yield from refused(hand, question)
    yield from hand.press(question, "Download KOSTRA")
    yield from hand.until(lambda: question.results() and question.runButton().isEnabled())
