"""The map of `make run` as a PNG, for a machine without a display."""

from __future__ import annotations

import os
import sys
from pathlib import Path

from background import GERMANY, add_background
from qgis.core import (
    QgsApplication,
    QgsExpressionContext,
    QgsExpressionContextUtils,
    QgsMapRendererParallelJob,
    QgsMapSettings,
    QgsProject,
)
from qgis.PyQt.QtCore import QSize

from radklim_plugin.core.base.errors import RadklimError
from radklim_plugin.core.base.progress import SILENT
from radklim_plugin.core.reading.selection import Selection
from radklim_plugin.core.sample import storm
from radklim_plugin.layers import groups, playback
from radklim_plugin.plugin import Plugin


def _draw(project: QgsProject, target: Path) -> bool:
    settings = QgsMapSettings()
    settings.setLayers(project.layerTreeRoot().layerOrder())
    settings.setDestinationCrs(project.crs())
    settings.setBackgroundColor(project.backgroundColor())
    settings.setOutputSize(QSize(1000, 1090))
    settings.setExtent(GERMANY)
    settings.setExpressionContext(QgsExpressionContext([QgsExpressionContextUtils.mapSettingsScope(settings)]))
    job = QgsMapRendererParallelJob(settings)
    job.start()
    job.waitForFinished()
    target.parent.mkdir(exist_ok=True)
    return bool(job.renderedImage().save(str(target)))


def render(file: str, profile: Path, target: Path) -> int:
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    application, plugin = QgsApplication([], True, str(profile)), Plugin(None)
    application.initQgis()
    plugin.initProcessing()
    project = QgsProject.instance()
    try:
        if not file:
            file = str(profile / "synthetic-storm.tar")
            playback.canvas_frame = storm.PEAK, storm.PEAK + 5
            Path(file).write_bytes(storm.archive(storm.storm_words()))
        add_background()
        groups.add_group(groups.prepare_series([file], Selection(), groups.Options(), SILENT), project)
        if not _draw(project, target):
            raise RadklimError("The picture cannot be written.").about(target)
        print(f"There is no display, so the map is in {target}")
        return 0
    except RadklimError as error:
        print(error, file=sys.stderr)
        return 1
    finally:
        project.clear()
        plugin.unload()
        application.exitQgis()
