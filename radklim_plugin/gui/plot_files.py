"""What a plot shows, for the clipboard or as a file."""

from __future__ import annotations

import io
import os

from qgis.core import Qgis, QgsApplication
from qgis.PyQt.QtCore import QBuffer
from qgis.PyQt.QtGui import QImage
from qgis.PyQt.QtWidgets import QFileDialog

from ..core.base.errors import RadklimError
from ..core.base.files import replacing, write_file
from ..core.base.i18n import language, tr
from ..core.base.progress import Monitor
from ..core.exports.csv_table import write_plotted
from ..core.model import provenance
from ..host import settings
from ..host.signals import tell
from ..host.tasks import Job
from .plot import Plot

_MOST_COPIED = 200_000


def copy(plot: Plot) -> None:
    if not (chart := plot.chart):
        return
    if chart.high - chart.low > _MOST_COPIED:
        tell(tr("That is too much for the clipboard. Zoom in, or save a CSV file."))
        return
    text = io.StringIO()
    write_plotted(text, chart.data, range(chart.low, chart.high), chart.zone, "\t", language() == "de")
    QgsApplication.clipboard().setText(text.getvalue())


def ask_and_save(plot: Plot, caption: str) -> None:
    kinds = {"CSV (*.csv)": "csv", f"{tr('CSV for German Excel')} (*.csv)": "csv_de", "PNG (*.png)": "png"}
    proposal = os.path.join(settings.read("output_folder"), tr("rain"))
    first_choice = list(kinds)[1 if language() == "de" else 0]
    path, chosen = QFileDialog.getSaveFileName(plot, tr("Save"), proposal, ";;".join(kinds), first_choice)
    if not path:
        return
    settings.write("output_folder", os.path.dirname(path))
    kind = kinds.get(chosen, "csv")
    if path.lower().endswith(".png"):
        kind = "png"
    elif not path.lower().endswith(".csv"):
        path += ".png" if kind == "png" else ".csv"
    elif kind == "png":
        kind = "csv"
    save(plot, caption, path, kind)


def _write_picture(image: QImage, path: str) -> None:
    picture = QBuffer()
    if not image.save(picture, "PNG"):
        raise RadklimError("The picture cannot be written.").about(path)
    write_file(path, bytes(picture.data()))  # Qt would not report a full disk


def save(plot: Plot, caption: str, path: str, kind: str) -> None:
    """Write "csv", "csv_de" or "png" in the background."""
    if not (chart := plot.chart):
        return
    data, zone = chart.data, chart.zone
    steps = range(chart.low, chart.high)
    german = kind == "csv_de"
    image = plot.image(f"{caption}\n{provenance.citation(data.kind)}") if kind == "png" else None

    def write(monitor: Monitor) -> None:
        if image is not None:
            _write_picture(image, path)
            return
        encoding = "utf-8-sig" if german else "utf-8"
        with replacing(path) as temporary, open(temporary, "w", encoding=encoding, newline="") as file:
            write_plotted(file, data, steps, zone, ";" if german else ",", german, monitor)

    Job(tr("Save"), write, lambda _: tell(tr("Saved: {file}", file=path), Qgis.MessageLevel.Success))
