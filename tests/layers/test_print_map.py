"""A print map stays true when its time or its page changes."""

import pytest
from map_support import play
from qgis.core import QgsLayoutExporter, QgsProcessingOutputLayerDefinition, QgsProject
from qgis.PyQt.QtGui import qGray

from qgis_support import features, pages_of, process
from radklim_plugin.host.time_zones import qt_range
from radklim_plugin.report.print_map import add_print_map
from support import T0, folder_of, minute, steps, synthetic_hour

pytestmark = pytest.mark.usefixtures("plugin")
DISTRICTS = (
    ("Klein", "POLYGON((10.37 47.8, 10.38 47.8, 10.38 47.81, 10.37 47.8))"),
    ("Mittel", "POLYGON((10.4 47.8, 10.5 47.8, 10.5 47.9, 10.4 47.8))"),
    ("Groß", "POLYGON((10 47.55, 10.36 47.55, 10.36 48.1, 10 47.55))"),
)


def text_of(layout, path):
    settings = QgsLayoutExporter.PdfExportSettings()
    settings.textRenderFormat = type(settings.textRenderFormat).AlwaysText
    QgsLayoutExporter(layout).exportToPdf(str(path), settings)
    return " ".join(pages_of(path))


def district_map(tmp_path):
    raster = QgsProcessingOutputLayerDefinition(str(tmp_path / "sum.tif"), QgsProject.instance())
    given = features("EPSG:4326", *DISTRICTS)
    process("zonal", INPUT=synthetic_hour(), ADD_LAYOUT=True, OUTPUT_RASTER=raster, load=True, **given)
    (layout,) = QgsProject.instance().layoutManager().printLayouts()
    return layout, next(layer for layer in layout.itemById("map").layers() if "mean_mm" in layer.fields().names())


def test_subtitle_and_caption_follow_the_maps_time(tmp_path):
    layers, start = play(folder_of(tmp_path / "in", steps([0x8000 | 10] * 24))), minute(T0)
    layout = add_print_map(layers["values"], frame=(start, start + 5))
    layout.itemById("map").setTemporalRange(qt_range(start + 60, start + 120))
    text = text_of(layout, tmp_path / "a.pdf")
    assert text.count("01:00–02:00") == 2 and "00:05" not in text and "5 min" not in text
    assert text.index("Masks") < text.index("Clutter")


def test_a_map_series_by_district_keeps_its_scale_bar_on_the_page(tmp_path):
    layout, districts = district_map(tmp_path)
    atlas, page = layout.atlas(), layout.pageCollection().page(0).sceneBoundingRect()
    atlas.setCoverageLayer(districts)
    atlas.setEnabled(True)
    layout.itemById("map").setAtlasDriven(True)
    atlas.beginRender()
    for number, (name, _) in enumerate(DISTRICTS):
        atlas.seekTo(number)
        assert f"Rain by district – {name}" in text_of(layout, tmp_path / "a.pdf")
        assert page.contains(layout.itemById("scale bar").sceneBoundingRect())
    atlas.endRender()


def test_the_district_map_leaves_out_the_sum_and_keeps_its_order_in_grey(tmp_path):
    layout, districts = district_map(tmp_path)
    assert all(layer.providerType() != "gdal" for layer in layout.itemById("map").layers())
    assert text_of(layout, tmp_path / "a.pdf").count("Deutscher Wetterdienst") == 1, "no caption covers the map"
    classes = [rule for rule in districts.renderer().rootRule().children() if "mm" in rule.label()]
    greys = [qGray(rule.symbol().color().rgb()) for rule in classes]
    assert 3 <= len(greys) <= 8 and greys == sorted(set(greys), reverse=True)
