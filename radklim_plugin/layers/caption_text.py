"""Words that the captions and the legends of all rains share."""

from __future__ import annotations

from ..core.base.i18n import duration, tr
from ..core.model.times import Zone


def unit_text(unit: str, minutes: int) -> str:
    if unit != "mm":
        return unit
    hours, rest = divmod(minutes, 60)
    length = f"{hours} h {rest} min" if hours > 1 and rest else duration(minutes)
    return tr("mm in {step}", step=length)


def outside_text(start: int, end: int, zone: Zone) -> str:
    return tr("No data: the Temporal Controller is outside this layer's span, {span}", span=zone.span(start, end))
