"""What a table of gauge readings holds: as the user describes it, and as it is then read."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

from ..base.errors import RadklimError
from ..base.i18n import tr
from ..model.times import Zone


class Values(Enum):
    AUTO = "auto"
    #: The rain in each step.
    DEPTH = "depth"
    #: The mean intensity in each step, for an hour.
    RATE = "rate"
    #: A running sum that may be reset or dip.
    TOTAL = "total"
    #: A row for each tip of the bucket.
    TIPS = "tips"


class DateOrder(Enum):
    AUTO = "auto"
    DMY = "dmy"
    MDY = "mdy"
    YMD = "ymd"


@dataclass(frozen=True)
class Description:
    """What the user says about a table. Whatever is left open must be stated by the table itself."""

    #: For times that name no zone, in a table that states none.
    zone: Zone | None = None
    stamps_end: bool = True
    lists_only_rain: bool = False
    #: By title, or by number from 1.
    columns: tuple[str, ...] = ()
    id_column: str = ""
    values: Values = Values.AUTO
    #: Millimetres in one unit or tip.
    unit_mm: float | None = None
    #: Of the result, in minutes; 0 for the table's own.
    step: int = 0
    date_order: DateOrder = DateOrder.AUTO
    #: Stamps that drift may be put onto the step.
    moves_stamps: bool = False

    @property
    def vouches(self) -> bool:
        """Whether the user has said what the numbers are, so that odd ones are gaps and no reason to refuse."""
        return self.values is not Values.AUTO


class RainColumn(NamedTuple):
    #: None where each row is a tip and has no number.
    number: int | None
    #: The gauge; empty if the column names none.
    name: str
    values: Values
    unit_mm: float
    #: The table itself gives the unit, and `unit_mm` is not the size of a tip.
    has_unit: bool = False


class TimeColumns(NamedTuple):
    """One time: a date and any time of day, or year, month, day, hour and minute."""

    indices: tuple[int, ...]
    #: It is a spreadsheet's serial number, or seconds since 1970.
    numeric: bool = False


@dataclass
class Layout:
    """All that is needed to read a table, with nothing left open."""

    #: The first row of readings.
    first: int
    titles: list[str]
    time: TimeColumns
    stamps_end: bool
    #: Where each row has its start too.
    start: TimeColumns | None = None
    #: None if the times must name theirs.
    zone: Zone | None = None
    zone_column: int | None = None
    #: Also those of further times, which do not count.
    time_columns: set[int] = field(default_factory=set)
    id_column: int | None = None
    #: Of longitude and latitude.
    position_columns: tuple[int, int] | None = None
    rain: list[RainColumn] = field(default_factory=list)
    #: What the lines above the readings state.
    name: str = ""
    position: tuple[float, float] | None = None
    gap_value: float | None = None
    passed_over: list[str] = field(default_factory=list)


class DoubtError(RadklimError):
    """The table can be read once it is described."""

    @property
    def cause(self) -> str:
        advice = tr("Describe the table in “Bring in gauges” (radklim:gauges), and use the file that this writes.")
        return f"{super().cause} {advice}"

    @property
    def reason(self) -> str:
        """The cause without the advice, for where the table is being described."""
        return super().cause


def doubt_at(line: int, reason: str) -> DoubtError:
    return DoubtError("Line {number}: {reason}", number=int(line), reason=reason)


def error_at(line: int, reason: object) -> RadklimError:
    return RadklimError("Line {number}: {reason}", number=int(line), reason=reason)
