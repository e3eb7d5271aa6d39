"""Bringing gauges in: users' own tables as they describe them, and DWD's by download."""

from __future__ import annotations

import os
from dataclasses import replace
from typing import TYPE_CHECKING, Any, ClassVar

from qgis.core import (
    Qgis,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFileDestination,
)

from ..core.base.errors import RadklimError
from ..core.base.i18n import later, tr
from ..core.questions import columns
from . import parameters
from .base import Algorithm
from .gauge_options import GAUGE_TITLES

if TYPE_CHECKING:
    from ..core.loggers.description import Description
    from ..core.model.gauges import Gauge
    from .arguments import Arguments
    from .outputs import Outputs

_RESOLUTIONS = {"1 min": 1, "5 min": 5, "10 min": 10, "1 h": 60, "1 d": 1440}


def _description(given: Arguments) -> Description:
    from ..core.loggers.description import DateOrder, Values

    columns = given.parameters.get("COLUMNS")
    names = map(str, columns) if isinstance(columns, (list, tuple)) else given.text("COLUMNS").split(";")
    return replace(
        given.gauge_input().description(),
        columns=tuple(name.strip() for name in names if name.strip()),
        id_column=given.text("ID_COLUMN"),
        values=Values(given.choice("VALUES")),
        unit_mm=given.number("UNIT_MM") if given.text("UNIT_MM") else None,
        step=given.minutes("STEP"),
        date_order=DateOrder(given.choice("DATE_ORDER")),
        moves_stamps=True,
    )


def _records(given: Arguments, described: Description) -> list[Gauge]:
    from ..host.gauge_download import Search, download_gauges

    if given.flag("DOWNLOAD") == given.has("GAUGES"):
        raise RadklimError("Either choose gauge files, or let DWD's gauges be downloaded.")
    if given.has("GAUGES"):
        return given.gauge_input().read(given.selection.period, described, given.monitor.part(0, 0.5))
    minutes = _RESOLUTIONS[given.choice("RESOLUTION")]
    search = Search(given.places(), given.selection.period, minutes, given.number("RADIUS"))
    return download_gauges(given.base_url, search, given.monitor.part(0, 0.5))


class BringInGauges(Algorithm):
    key, section, title = "gauges", "data", later("Bring in gauges")
    manual = (
        later(
            "Reads a logger's table as you describe it, or downloads DWD's gauges around some places. It writes one "
            "plain file that every other tool reads with no further settings, and a point for each gauge."
        ),
        later(
            "What you leave open is taken from the table's titles and the lines above them. "
            "The log names all that is passed over."
        ),
    )
    usual = "DOWNLOAD FEATURES POINT START END GAUGES GAUGE_TIMEZONE"
    example = "--GAUGES=gauge.csv --FEATURES=gauge-site.geojson --ID_FIELD=name --OUTPUT=plain.csv"
    hints: ClassVar = {
        "DOWNLOAD": later("It needs a start, an end and at least one place."),
        "RESOLUTION": later("DWD has more gauges with longer steps."),
        "RADIUS": later("All gauges within it that have data in the period are fetched."),
        "FEATURES": later(
            "For a download, where to look. Otherwise points with the gauges' names, which say where they stand."
        ),
        "COLUMNS": later("By title or by number from 1, separated by semicolons or commas."),
        "ID_COLUMN": later("By title or by number from 1, for a table with several gauges below each other."),
        "VALUES": later("Once you say what they are, values that cannot be rain become gaps."),
        "UNIT_MM": later("Such as 25.4 for inches, or 0.2 for the tips of a bucket."),
        "DATE_ORDER": later("For dates such as 03/04/2021."),
        "STEP": later(
            "A multiple of the table's step; for tips any, and 5 min unless you give one. A step that the rows do "
            "not fill is a gap."
        ),
        "OUTPUT": later(
            "A CSV file with the columns id, start, end, mm, longitude and latitude, and for DWD's gauges source."
        ),
        "OUTPUT_PLACES": later("The points name that file, so keep the two together."),
    }
    tables: ClassVar = {"OUTPUT_PLACES": columns.GAUGES}

    def definitions(self) -> list[Any]:
        unit = parameters.number("UNIT_MM", tr(GAUGE_TITLES["UNIT_MM"]), None, 10_000)
        unit.setMinimum(1e-6)
        unit.setMetadata({"widget_wrapper": {"decimals": 4}})
        columns, ids, step = (
            parameters.text(name, tr(GAUGE_TITLES[name])) for name in ("COLUMNS", "ID_COLUMN", "STEP")
        )
        described = columns, ids, parameters.gauge_choice("VALUES"), unit, parameters.gauge_choice("DATE_ORDER"), step
        points = Qgis.ProcessingSourceType.VectorPoint
        return [
            QgsProcessingParameterBoolean("DOWNLOAD", tr("Download DWD's gauges around the places"), False),
            parameters.choice("RESOLUTION", tr("Step of DWD's gauges"), list(_RESOLUTIONS), "10 min"),
            parameters.number("RADIUS", tr("Radius around the places (km)"), 20, 1000),
            *parameters.places(),
            *parameters.period(),
            *parameters.gauges(tr("Or gauges: DWD's files or your own table")),
            *described,
            parameters.base_url(),
            QgsProcessingParameterFileDestination("OUTPUT", tr("Gauge readings"), "CSV (*.csv)"),
            QgsProcessingParameterFeatureSink("OUTPUT_PLACES", tr("Gauges"), points, optional=True),
        ]

    def work(self, given: Arguments, out: Outputs) -> None:
        from ..core.exports.plain_gauges import summary_of, write_plain
        from ..core.loggers.description import DoubtError
        from ..core.loggers.steps import in_coarser_steps
        from ..core.model.table import Table
        from ..core.questions.gauges import Gauges
        from ..layers.vector_styles import style_gauges
        from .tables import POINTS

        if not (path := out.file()).lower().endswith(".csv"):
            raise RadklimError("The name must end in .csv.").about(path)
        points = out.table(columns.GAUGES, POINTS, "OUTPUT_PLACES") if given.has("OUTPUT_PLACES") else None
        described, period = _description(given), given.selection.period
        try:
            found = [in_coarser_steps(gauge, described.step) for gauge in _records(given, described)]
        except DoubtError as doubt:  # its advice leads here
            raise RadklimError("{reason}", reason=doubt.reason).about(doubt.file) from None
        positions = [] if given.flag("DOWNLOAD") else given.positions()
        records = list(Gauges.of(found, period, given.zone, positions, given.monitor).records.items())
        with open(out.staging.path_for(path), "w", encoding="utf-8", newline="") as file:
            write_plain(file, records, period, given.monitor.part(0.5, 1))
        if points:
            rows = [summary_of(place, gauge, period, os.path.abspath(path)) for place, gauge in records]
            out.write_table(points, Table(columns.GAUGES, rows), tr("Gauges"), lambda layer, _: style_gauges(layer))
