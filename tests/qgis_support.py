"""Running algorithms and making their vector input."""

import os
import shutil
import subprocess
import sys
import threading
from contextlib import contextmanager

import pytest
from osgeo import gdal
from qgis.core import (
    QgsApplication,
    QgsFeature,
    QgsGeometry,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingUtils,
    QgsProject,
    QgsVariantUtils,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QDateTime, Qt


class Refused(Exception):
    pass


class Feedback(QgsProcessingFeedback):
    def __init__(self, cancel_at=None):
        super().__init__(False)
        self.lines, self.errors = [], []
        if cancel_at is not None:
            self.progressChanged.connect(lambda percent: percent >= cancel_at and self.cancel())

    def pushInfo(self, text):
        self.lines.append(text)

    pushWarning = pushInfo

    def reportError(self, text, fatal=False):
        self.errors.append(text)


@contextmanager
def console():
    """Gives a list that afterwards holds the lines which anyone, GDAL too, has written to standard error."""
    lines, saved = [], os.dup(2)
    reading, writing = os.pipe()

    def collect():
        with open(reading, errors="replace") as pipe:
            lines.extend(pipe)

    collector = threading.Thread(target=collect)
    collector.start()
    os.dup2(writing, 2)
    os.close(writing)
    try:
        yield lines
    finally:
        os.dup2(saved, 2)
        os.close(saved)
        collector.join()
        sys.stderr.writelines(lines)


def process(name, feedback=None, load=False, **parameters):
    """The results, with the log under "log" and a table's rows under "rows". `load` adds layers as a dialog would."""
    algorithm = QgsApplication.processingRegistry().createAlgorithmById(name if ":" in name else f"radklim:{name}")
    context, feedback = QgsProcessingContext(), feedback or Feedback()
    context.setProject(QgsProject.instance())
    parameters = {key: as_text(value) for key, value in {"OUTPUT": "TEMPORARY_OUTPUT", **parameters}.items()}
    assert (checked := algorithm.checkParameterValues(parameters, context))[0], checked
    with console() as printed:
        results, succeeded = algorithm.run(parameters, context, feedback)
    if not succeeded:
        assert "Traceback" not in feedback.errors[0], feedback.errors[0]
        raise Refused(feedback.errors[0])
    assert not [line for line in printed if "ERROR" in line] and not feedback.errors
    if isinstance(layer := context.getMapLayer(results.get("OUTPUT", "")), QgsVectorLayer):
        results["rows"] = rows_of(layer)
    for destination, details in context.layersToLoadOnCompletion().items() if load else ():
        layer = QgsProcessingUtils.mapLayerFromString(destination, context, True, details.layerTypeHint)
        layer.setName(details.name)
        QgsProject.instance().addMapLayer(context.takeResultLayer(layer.id()))
        details.postProcessor().postProcessLayer(layer, context, feedback)
    return {**results, "log": "\n".join(feedback.lines)}


def as_text(value):
    return (
        [as_text(item) for item in value]
        if isinstance(value, list)
        else str(value)
        if hasattr(value, "parts")
        else value
    )


def rows_of(layer):
    def plain(value):
        if isinstance(value, QDateTime):
            return value.toString(Qt.DateFormat.ISODate)
        return None if QgsVariantUtils.isNull(value) else value

    return [dict(zip(layer.fields().names(), map(plain, feature.attributes()))) for feature in layer.getFeatures()]


def features(crs, *named, kind="MultiPolygon"):
    layer = QgsVectorLayer(f"{kind}?field=name:string", "places", "memory")
    layer.setCrs(crs if not isinstance(crs, str) else type(layer.crs())(crs))
    for name, wkt in named:
        feature = QgsFeature(layer.fields())
        feature.setAttributes([name])
        feature.setGeometry(QgsGeometry.fromWkt(wkt))
        assert layer.dataProvider().addFeatures([feature])[0]
    return {"FEATURES": layer, "ID_FIELD": "name"}


def point(place):
    return f"{place[0]},{place[1]} [EPSG:4326]"


def bands(path):
    """NaN where there is no data."""
    dataset = gdal.Open(str(path))
    values = dataset.ReadAsArray().astype(float).reshape(-1, dataset.RasterYSize, dataset.RasterXSize)
    values[values == dataset.GetRasterBand(1).GetNoDataValue()] = float("nan")
    return values


def value_at(path, longitude, latitude):
    """All bands, placed by GDAL alone."""
    bounds = longitude - 1e-6, latitude - 1e-6, longitude + 1e-6, latitude + 1e-6
    return (
        gdal.Warp("", str(path), format="MEM", dstSRS="EPSG:4326", outputBounds=bounds, width=1, height=1)
        .ReadAsArray()
        .ravel()
        .tolist()
    )


def pages_of(pdf):
    """The text of each page, on one line."""
    if not shutil.which("pdftotext"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs pdftotext")
    text = subprocess.run(["pdftotext", "-raw", pdf, "-"], capture_output=True, check=True).stdout.decode()
    return [" ".join(page.split()) for page in text.split("\f")[:-1]]
