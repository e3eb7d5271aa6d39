"""A frame of the Temporal Controller shows the sum of its steps."""

import itertools
import shutil
from dataclasses import replace
from datetime import datetime, timezone

import numpy as np
import pytest
from map_support import EVERYTHING, by_view, colour, colours, drawn, play
from qgis.core import Qgis, QgsPointXY, QgsProject

from qgis_support import bands, process
from radklim_plugin.core.base.progress import SILENT, Monitor
from radklim_plugin.core.model.frames import measured
from radklim_plugin.layers import groups, playback
from radklim_plugin.layers.on_show import is_rain
from radklim_plugin.layers.recipes import recipe_of
from support import MISSING, ROOT, T0, folder_of, minute, one, patch_steps, steps

pytestmark = pytest.mark.usefixtures("plugin")
START = minute(T0)


def shown(layer, frame):
    recipe = recipe_of(layer)
    step = playback.of(recipe).step(frame, SILENT)
    return measured(step.frame.words[0], step.frame.header.kind, recipe.clutter_missing)[::-1]


def test_the_ahr_flood_by_days_and_in_48_hours():
    layer, first = play(one("made/ahr_2021/*"))["values"], minute(datetime(2021, 7, 12, 23, 50, tzinfo=timezone.utc))
    assert shown(layer, (first, first + 48 * 60))[644, 179] == pytest.approx(164.7)
    period = {"START": "2021-07-13T00:00", "END": "2021-07-15T00:00"}
    days = bands(process("aggregate", INPUT=one("made/ahr_2021/*"), INTERVAL="day", **period)["OUTPUT"])
    assert len(days) == 2
    for day, expected in enumerate(days):
        start = first + 10 + 1440 * day
        np.testing.assert_allclose(shown(layer, (start, start + 1440)), expected, rtol=1e-6)


@pytest.mark.parametrize("clutter_missing", [False, True])
@pytest.mark.parametrize("from_a_store", [False, True])
def test_an_hour_has_the_numbers_of_aggregate(tmp_path, clutter_missing, from_a_store):
    chance = np.random.default_rng(21)
    cube = chance.integers(0, 4000, (24, 6, 6)).astype("<u2")
    cube[chance.random(cube.shape) < 0.05] = MISSING
    cube[chance.random(cube.shape) < 0.03] |= 0x8000
    source = folder_of(tmp_path / "in", patch_steps(cube, absent=[15]))
    if from_a_store:
        source = process("store", INPUT=source, EXTENT="-60,-20,-4270,-4240", OUTPUT=tmp_path / "s")["OUTPUT"]
    layer = play(source, replace(EVERYTHING, clutter_missing=clutter_missing))["values"]
    hours = bands(process("aggregate", INPUT=source, INTERVAL="hour", CLUTTER=int(clutter_missing))["OUTPUT"])
    assert len(hours) == 2 and 3 < np.isfinite(hours[1]).sum() < 36
    for hour, expected in enumerate(hours):
        np.testing.assert_allclose(shown(layer, (START + 60 * hour, START + 60 * hour + 60)), expected, rtol=1e-6)


def test_the_caption_and_the_stripes_tell_an_incomplete_sum(tmp_path):
    layers = play(folder_of(tmp_path, steps([10] * 12 + [None] + [10] * 11 + [None] * 2 + [10] * 10)))
    stack = [layers[view] for view in ("caption", "missing", "values")]
    layers["values"].setOpacity(1)
    (whole, (complete,)), (striped, (incomplete,)), (_, (too_few,)) = (drawn(stack, n, steps=12) for n in (0, 12, 24))
    assert complete.startswith("2021-07-14 00:00–01:00 UTC") and "mm in 1 h" in complete and "striped" not in complete
    assert "striped: incomplete" in incomplete and "too few" in too_few
    (rain, area), *_ = colours(whole).most_common()
    assert 0.6 < colours(striped)[rain] / area < 0.9


def test_a_frame_beyond_a_month_says_why_it_is_not_drawn(tmp_path):
    layers = play(folder_of(tmp_path, steps([1000] * 3)))
    assert "at most a month" in drawn([layers["caption"]], 0, steps=32 * 288)[1][0]
    assert colour([layers["values"]], 0, steps=32 * 288) == "#ffffff"


def test_identify_and_the_layer_taken_out_give_the_sum_also_when_reopened(tmp_path, monkeypatch):
    project, frame = QgsProject.instance(), (START, START + 60)
    layer = play(folder_of(tmp_path / "in", steps([10] * 11 + [None, 500])))["values"]
    monkeypatch.setattr(playback, "canvas_frame", frame)
    assert layer.dataProvider().identify(QgsPointXY(0, -4200), Qgis.RasterIdentifyFormat.Value).results() == {1: 1.1}
    recipe = recipe_of(layer)
    draft = groups.prepare_composite(
        playback.of(recipe).step(frame, SILENT).frame, recipe.paths, EVERYTHING, recipe.run
    )
    groups.add_group(draft, project)
    assert project.write(str(tmp_path / "a.qgz"))
    for _ in range(2):
        taken = by_view()
        assert "mm in 1 h" in taken["values"].name() and "00:00–01:00" in drawn([taken["caption"]])[1][0]
        assert np.unique(bands(taken["values"].source())) == pytest.approx([1.1])
        project.clear()
        assert project.read(str(tmp_path / "a.qgz"))


def test_the_running_total_goes_on_from_the_start(tmp_path):
    recipe = recipe_of(play(folder_of(tmp_path, steps([10, 20, 30, 40])))["values"])
    running = playback.of(replace(recipe, since=START, token="running"))
    for step, total in ((3, 1.0), (0, 0.1), (1, 0.3), (2, 0.6)):
        frame = running.step((START + 5 * step, START + 5 * step + 5), SILENT).frame
        assert measured(frame.words[0], frame.header.kind, False)[500, 400] == pytest.approx(total)


def test_a_cancelled_sum_does_not_spoil_the_next(tmp_path):
    layer = play(folder_of(tmp_path, patch_steps(np.ones((100, 2, 2), "<u2"))))["values"]
    asked = itertools.count()
    assert playback.of(recipe_of(layer)).step((START, START + 500), Monitor(cancelled=lambda: next(asked) > 70)) is None
    assert np.nanmax(shown(layer, (START, START + 500))) == pytest.approx(1)


def test_the_project_of_recipe_2_opens_with_its_sums(tmp_path):
    project = QgsProject.instance()
    assert project.read(str(shutil.copytree(ROOT / "tests/released/recipe-2", tmp_path / "2") / "project.qgz"))
    assert all(layer.isValid() for layer in project.mapLayers().values())
    running, taken, plain = (layer for layer in project.layerTreeRoot().layerOrder() if is_rain(layer))
    third = START + 10, START + 15
    assert (shown(running, third).max(), shown(plain, third).max()) == pytest.approx((1, 0.7))
    assert np.unique(bands(taken.source())) == pytest.approx([0.3])
