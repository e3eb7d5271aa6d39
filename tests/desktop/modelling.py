"""An engineer's way to a model's rain. test_desktop.py starts these."""

import os
from pathlib import Path

from hand import Hand
from qgis.core import QgsVectorLayer


def from_a_refused_gap_to_a_model_that_runs(user):
    hand, made = Hand(user), Path(os.environ["STORMS"])
    asked = {
        "INPUT": [str(made / "gap_at_peak.tar.gz")],
        "FEATURES": user.project.addMapLayer(QgsVectorLayer(str(made / "subcatchments.geojson"), "Gebiete")).id(),
        "ID_FIELD": "name",
        "SWMM_MODEL": str(made / "sewer.inp"),
        "OUTPUT": str(user.folder / "regen.dat"),
    }
    question = user.desktop.questions.ask("export", asked)
    yield 1
    yield from hand.look("export")
    yield from hand.click(question.runButton())
    yield from hand.until(lambda: question.messageBar().currentItem() and question.runButton().isEnabled())
    yield from hand.look("gap-refused")
    assert not (user.folder / "regen.dat").exists()
    yield from hand.press(question, "Interpolate")
    yield from hand.until((user.folder / "sewer_radar.inp").exists)
    yield 1
    yield from hand.look("gap-filled")
    assert "interpoliert" in (user.folder / "sewer_radar.inp").read_text("latin-1")
