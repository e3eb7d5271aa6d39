"""Which rain is on show, what the map says about each, and where it draws it."""

import numpy as np
import pytest
from map_support import by_view, colours, drawn, load, play, rendered, ticked
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsLayoutItemMap,
    QgsPointXY,
    QgsPrintLayout,
    QgsProcessingOutputLayerDefinition,
    QgsProject,
    QgsRectangle,
)
from qgis.PyQt.QtGui import QColor

from qgis_support import process
from radklim_plugin.core.base.errors import RadklimError
from radklim_plugin.core.model.grids import Window, grid_of
from radklim_plugin.host.transforms import display_error
from radklim_plugin.layers import on_show
from radklim_plugin.layers.captions import is_caption
from support import T0, at, folder_of, grid, member, minute, steps, synthetic_hour

pytestmark = pytest.mark.usefixtures("plugin")
GRID = grid_of(1100, 900)


def test_the_topmost_ticked_rain_is_asked_and_never_a_hidden_one(tmp_path):
    project = QgsProject.instance()
    for name in "ab":
        play(folder_of(tmp_path / name, steps([1, 2])))
    second, first = project.layerTreeRoot().findGroups()
    assert on_show.input_on_show(project).paths == (str(tmp_path / "b"),)
    second.setItemVisibilityChecked(False)
    with pytest.raises(RadklimError, match="Tick one"):
        on_show.input_on_show(project)
    first.setItemVisibilityChecked(True)
    assert on_show.input_on_show(project).paths == (str(tmp_path / "a"),)


def test_a_result_stands_for_its_input_also_when_reopened(tmp_path):
    project = QgsProject.instance()
    process("sum", INPUT=synthetic_hour(), OUTPUT=to_load(tmp_path / "a.tif"), load=True)
    assert project.write(str(tmp_path / "a.qgz"))
    project.clear()
    assert project.read(str(tmp_path / "a.qgz"))
    assert on_show.input_on_show(project).paths == (str(synthetic_hour()),)
    (caption,) = drawn(ticked())[1]
    assert "2017-08-16 00:55–01:55 UTC" in caption and "Sum in mm" in caption and "Deutscher Wetterdienst" in caption
    assert not any(str(synthetic_hour()) in path.read_text("latin-1") for path in tmp_path.glob("a.[tq][im]*"))


def to_load(path):
    return QgsProcessingOutputLayerDefinition(str(path), QgsProject.instance())


def test_captions_of_ticked_rains_stack_and_hidden_ones_take_no_room(tmp_path):
    for path in sorted(folder_of(tmp_path, steps([1, 2, 3])).iterdir()):
        load(path)
    *_, bottom = QgsProject.instance().layerTreeRoot().findGroups()

    def boxes():
        labels = rendered([layer for layer in ticked() if is_caption(layer)], (0, 5))[1]
        return sorted(
            (label.labelRect.yMinimum(), label.labelRect.yMaximum(), label.labelText[11:22]) for label in labels
        )

    (alone,) = boxes()
    assert alone[2] == "00:10–00:15"
    bottom.setItemVisibilityChecked(True)
    lower, upper = boxes()
    assert (lower[0], lower[2], upper[2]) == (alone[0], "00:00–00:05", "00:10–00:15")
    assert 0 < upper[0] - lower[1] < (lower[1] - lower[0]) / 2


def test_hourly_sums_outside_the_clocks_time_are_hatched_and_say_so(tmp_path):
    source = folder_of(tmp_path / "in", steps([10] * 24))
    process("aggregate", INPUT=source, INTERVAL="hour", OUTPUT=to_load(tmp_path / "a.tif"), load=True)
    assert drawn(ticked(), 12, steps=12)[1][0].startswith("2021-07-14 01:00–02:00 UTC\nRADKLIM YW")
    image, (caption,) = drawn(ticked(), 500)
    assert "outside this layer's span" in caption and colours(image)["#ffffff"] < 0.85 * 600 * 600


@pytest.mark.parametrize("through_time", [False, True])
def test_clutter_shows_in_the_users_colour_around_rain_that_keeps_its_own(tmp_path, through_time):
    words = grid(100)
    words[500, 400] = 0x8000 | 1000
    folder = folder_of(tmp_path, [member(at(0), words), member(at(5), words)])
    layers = play(folder) if through_time else load(min(folder.iterdir()))
    layers["values"].setOpacity(1)
    layers["clutter"].renderer().contourSymbol().setColor(QColor("#ff8000"))
    centre = QgsPointXY(*(degrees.item() for degrees in GRID.centres(Window(500, 400, 1, 1))))
    wgs84, utm = map(QgsCoordinateReferenceSystem, ("EPSG:4326", "EPSG:25832"))
    centre = QgsCoordinateTransform(wgs84, utm, QgsProject.instance()).transform(centre)
    stack = [layer for layer in ticked() if not is_caption(layer)]
    image = rendered(stack, (minute(T0), minute(T0) + 5), QgsRectangle.fromCenterAndSize(centre, 11e3, 11e3), utm)[0]
    assert image.pixelColor(300, 300).name() == "#880e0d"
    assert 100 < colours(image)["#ff8000"] < 600
    for east, south in (1, 0), (-1, 0), (0, 1), (0, -1):
        assert "#ff8000" in [image.pixelColor(300 + east * n, 300 + south * n).name() for n in range(40)]


@pytest.mark.parametrize("code", ["EPSG:31467", "EPSG:31468", "EPSG:5677"])
def test_in_gauss_krueger_the_rain_is_drawn_in_its_place_also_when_reopened(tmp_path, code):
    project, crs, wgs84 = QgsProject.instance(), *map(QgsCoordinateReferenceSystem, (code, "EPSG:4326"))
    words = grid(0)
    words[500, 400] = 1000
    centre = QgsPointXY(*(degrees.item() for degrees in GRID.centres(Window(500, 400, 1, 1))))
    centre = QgsCoordinateTransform(wgs84, crs, project).transform(centre)
    project.setCrs(crs)
    load(next(folder_of(tmp_path / "in", [member(at(0), words)]).iterdir()))
    assert project.write(str(tmp_path / "a.qgz"))
    for _ in range(2):
        image = rendered([by_view()["values"]], None, QgsRectangle.fromCenterAndSize(centre, 3000, 3000), crs)[0]
        wet = [(x, y) for x in range(0, 600, 2) for y in range(0, 600, 2) if image.pixelColor(x, y).green() < 128]
        assert np.hypot(*(np.mean(wet, axis=0) - 299.5)) * 5 < 10  # metres
        project.clear()
        assert project.read(str(tmp_path / "a.qgz"))


def test_a_layouts_own_crs_gets_the_datum_shift_too(tmp_path):
    project, crs = QgsProject.instance(), QgsCoordinateReferenceSystem("EPSG:31467")
    project.setCrs(QgsCoordinateReferenceSystem("EPSG:25832"))
    load(next(folder_of(tmp_path, steps([1])).iterdir()))
    project.layoutManager().addLayout(layout := QgsPrintLayout(project))
    layout.addLayoutItem(item := QgsLayoutItemMap(layout))
    assert display_error(crs, GRID, project.transformContext()) > 100
    item.setCrs(crs)
    assert display_error(crs, GRID, project.transformContext()) < 0.01
