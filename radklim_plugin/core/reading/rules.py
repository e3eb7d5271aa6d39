"""Which steps and cells an input has: what damage costs, and the area that its stores share."""

from __future__ import annotations

from collections.abc import Iterable

from ..base.errors import RadklimError
from ..base.i18n import some
from ..model.frames import OPERATIONAL, SYNTHETIC, Damage, Kind
from ..model.grids import Window
from ..model.timeline import Axis
from .listing import Input


def inside(name: str, archives: Iterable[str]) -> bool:
    """Tell whether a member lies inside one of these archives."""
    return any(name.startswith(archive + "/") for archive in archives)


def lost_slots(damage: Damage, kind: Kind, axis: Axis) -> range:
    """Return the steps of this series that the damage may have cost."""
    runs = (kind.seam.run, OPERATIONAL) if kind.seam else (kind.run,)
    if damage.product != kind.product or (damage.run not in ("", *runs) and kind.run != SYNTHETIC):
        return range(0)
    if damage.ends:
        return range(axis.after(damage.ends.start), axis.after(damage.ends.end))
    slot = None if damage.end is None else axis.slot(damage.end)
    if slot is None and damage.end is not None and axis.step == 60 and damage.end % 60 == 50:
        slot = axis.slot(damage.end - 5)  # early RW is named hh50 and ends at hh:45
    return range(0) if slot is None else range(slot, slot + damage.count)


def common_window(found: Input, kind: Kind) -> Window:
    """Return the cells that all of the input has."""
    areas: dict[str, Window] = {}
    for source in found.sources:
        stored, hint = source.stored, source.hint
        if stored and hint and hint.product == kind.product and stored.grid.wgs84 == kind.grid.wgs84:
            area = kind.grid.cells_under(stored.window, stored.grid)
            areas[source.name] = area.union(areas.get(source.name, area))
    window = kind.grid.whole
    for area in areas.values():
        window = window.overlap(area)
    if not window.size:
        raise RadklimError("These stores have no area in common. Use one at a time: {names}.", names=some(found.stores))
    return window
