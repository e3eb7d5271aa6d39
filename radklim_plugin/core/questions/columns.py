"""The columns of each table. Their names and their order are public."""

from __future__ import annotations

from ..base.i18n import later
from ..model.table import Column

ID = Column("id", "text", later("Place"), "place.id")
START = Column("start", "time", later("Start (UTC)"))
END = Column("end", "time", later("End (UTC)"))
DURATION = Column("duration", "int", later("Duration (min)"), "minutes")
DEPTH = Column("mm", "real", later("Depth (mm)"))
COVERAGE = Column("coverage", "real", later("Coverage (0 to 1)"))
WINDOW_COVERAGE = Column("window_coverage", "real", later("Coverage of the window (0 to 1)"))
LOWER_BOUND = Column("lower_bound", "flag", later("Lower bound"))
AT_CEILING = Column("at_ceiling", "flag", later("At the format's ceiling"), "ceiling")
RETURN_PERIOD = Column("return_period", "real", later("Return period (years)"), "verdict.years")
BOUND = Column("bound", "text", later("Below 1 or above 100 years"), "verdict.bound")
SRI = Column("sri", "int", later("Heavy-rain index"), "verdict.sri")
WARNING_LEVEL = Column("warning_level", "int", later("Warning level"))
NOTE = Column("note", "text", later("Note"))
#: Added to every table when RADKLIM and RADOLAN are joined.
RUN = Column("run", "text", later("Run"))
CUT_OFF = Column("cut_off", "flag", later("Event cut by the period"))
CLUTTER_SHARE = Column("clutter_share", "real", later("Share of clutter (0 to 1)"))
ISOLATED = Column("isolated", "flag", later("Lone echo: probably no rain"))
_ANSWERS = (("yes", later("yes")), ("no", later("no")), ("unknown", later("unknown")))
EXCEEDED = Column("exceeded", "text", later("Design storm exceeded"), "exceeded.value", _ANSWERS)
_STATUSES = (
    ("ok", later("there")),
    ("absent", later("absent")),
    ("damaged", later("damaged")),
    ("conflict", later("conflict")),
)

_FLAGS = (("missing", later("Missing")), ("clutter", later("Clutter")), ("secondary", later("Filled from gauges")))
FLAG = Column("flag", "text", later("Mask"), words=_FLAGS)

MASKS = (FLAG, Column("cells", "int", later("Cells")))
ZONAL = (
    ID,
    Column("mean_mm", "real", later("Mean (mm)")),
    Column("min_mm", "real", later("Least (mm)")),
    Column("max_mm", "real", later("Most (mm)")),
    Column("volume_m3", "real", later("Volume (m³)")),
    COVERAGE,
    CLUTTER_SHARE,
    ISOLATED,
    START,
    END,
    Column("period", "text", later("Period")),
)
NORMAL = (
    Column("normal_mm", "real", later("Normal (mm)"), "normal.mm"),
    Column("normal_years", "int", later("Years in the normal"), "normal.year_count"),
    Column("percent", "real", later("Percent of the normal")),
    Column("reference", "text", later("Years of reference"), "normal.names"),
    Column("note", "text", later("Note"), "normal.note"),
)
SERIES = (ID, START, END, DEPTH, COVERAGE)
INVENTORY = (
    START,
    END,
    Column("status", "text", later("Status"), "status.word", _STATUSES),
    Column("source", "text", later("Source")),
)
SITES = (
    Column("code", "text", later("Code")),
    Column("wmo", "int", later("WMO number")),
    Column("name", "text", later("Site")),
    Column("start", "date", later("First day")),
    Column("end", "date", later("Last day")),
    Column("dual_pol", "flag", later("Dual polarisation")),
    Column("backup", "flag", later("Backup radar")),
    NOTE,
)
ASSESSMENT = (
    *(ID, DURATION, START, END, DEPTH, RETURN_PERIOD, BOUND),
    Column("return_period_low", "real", later("Return period from (years)"), "verdict.low"),
    Column("return_period_high", "real", later("Return period to (years)"), "verdict.high"),
    *(SRI, WARNING_LEVEL),
    Column("governing", "flag", later("Governing")),
    *(COVERAGE, WINDOW_COVERAGE, LOWER_BOUND),
    Column("cell_mm", "real", later("Wettest cell (mm)")),
    Column("cell_return_period", "real", later("Wettest cell: return period (years)"), "cell_verdict.years"),
    Column("cell_bound", "text", later("Wettest cell: below 1 or above 100 years"), "cell_verdict.bound"),
    Column("cell_sri", "int", later("Wettest cell: heavy-rain index"), "cell_verdict.sri"),
    *(NOTE, CUT_OFF),
    Column("design_mm", "real", later("Design depth (mm)")),
    EXCEEDED,
    Column("within_tolerance", "flag", later("Within KOSTRA's tolerance")),
    CLUTTER_SHARE,
    ISOLATED,
)
#: A place without a governing duration has only these of the assessment's columns.
_OF_EVERY_PLACE = ("id", "coverage", "lower_bound", "note", "cut_off", "exceeded", "design_mm", "within_tolerance")
_VERDICTS = (
    ("rated", later("yes, with this index")),
    ("at least", later("yes, with at least this index")),
    ("below", later("no")),
    ("unknown", later("cannot be judged")),
)
PLACES = (
    *(
        column.taken_from(
            f"{'found' if column.name in _OF_EVERY_PLACE else 'governing'}.{column.source or column.name}"
        )
        for column in ASSESSMENT
        if column.name not in ("governing", "isolated")
    ),
    Column("verdict", "text", later("Heavy rain"), "outcome.value", _VERDICTS),
    Column("local_time", "text", later("Time of the governing duration")),
    Column("design_duration", "int", later("Duration that decides the design storm (min)"), "found.design_duration"),
    ISOLATED.taken_from("found.isolated"),
)
EVENTS = (
    ID,
    Column("rank", "int", later("Rank")),
    *(START, END, DURATION._replace(title=later("Length of the event (min)")), DEPTH),
    Column("peak_mm", "real", later("Wettest step (mm)")),
    Column("peak_start", "time", later("Start of the wettest step (UTC)")),
    *(COVERAGE, LOWER_BOUND, AT_CEILING, WARNING_LEVEL),
    Column("governing_duration", "int", later("Governing duration (min)")),
    Column("governing_mm", "real", later("Depth in the governing duration (mm)")),
    *(RETURN_PERIOD, BOUND, SRI, CUT_OFF.taken_from("doubts.cut_off"), CLUTTER_SHARE, ISOLATED),
    Column("cell_mm", "real", later("Worst cell (mm)"), "cell.mm"),
    Column("cell_duration", "int", later("Worst cell: duration (min)"), "cell.minutes"),
    Column("cell_return_period", "real", later("Worst cell: return period (years)"), "cell.verdict.years"),
    Column("cell_sri", "int", later("Worst cell: heavy-rain index"), "cell.verdict.sri"),
    Column("heavy_share", "real", later("Share of the area with heavy rain (0 to 1)"), "cell.heavy_share"),
)
ANNUAL_MAXIMA = (
    ID,
    Column("year", "int", later("Year")),
    *(DURATION, START, END, DEPTH, COVERAGE, WINDOW_COVERAGE, LOWER_BOUND, AT_CEILING),
)


_BOTH = Column("radar_mm", "real", later("Radar (mm)")), Column("gauge_mm", "real", later("Gauge (mm)"))
COMPARISON = (
    *(ID, *_BOTH),
    Column("steps", "int", later("Shared intervals")),
    Column("ratio", "real", later("Radar to gauge")),
    Column("correlation", "real", later("Correlation")),
    Column("lag", "int", later("Shift of the gauge's times that fits best (min)"), "suspicion.lag"),
)
PAIRS = (ID, START, END, *_BOTH)
BOTH_MAXIMA = (
    *(ID, DURATION, *_BOTH),
    Column("radar_end", "time", later("End of the radar's maximum (UTC)")),
    Column("gauge_end", "time", later("End of the gauge's maximum (UTC)")),
    Column("shared_radar_mm", "real", later("Radar, where both have data (mm)")),
    Column("shared_gauge_mm", "real", later("Gauge, where both have data (mm)")),
)
GAUGES = (
    *(ID, START, END, DEPTH, COVERAGE),
    Column("step", "int", later("Step (min)")),
    Column("file", "text", later("File of its readings")),
)
STATISTICS = (
    *(ID, DURATION, RETURN_PERIOD.taken_from(""), DEPTH),
    Column("mm_low", "real", later("Range of 95 %: from (mm)")),
    Column("mm_high", "real", later("Range of 95 %: to (mm)")),
    Column("kostra_mm", "real", later("KOSTRA (mm)")),
    Column("years", "int", later("Years used")),
    Column("extrapolated", "flag", later("Extrapolated")),
    NOTE,
)
DESIGN_RAIN = (
    *(ID, DURATION, RETURN_PERIOD.taken_from("years"), DEPTH),
    Column("l_s_ha", "real", later("Rain yield (l/(s·ha))")),
    Column("tolerance", "real", later("Tolerance (± %)")),
    Column("kostra_cell", "text", later("KOSTRA cell")),
    Column("interpolated", "flag", later("Interpolated")),
    Column("cells", "int", later("KOSTRA cells")),
    Column("min_mm", "real", later("Driest KOSTRA cell (mm)")),
    Column("max_mm", "real", later("Wettest KOSTRA cell (mm)")),
    Column("source", "text", later("Source")),
)
