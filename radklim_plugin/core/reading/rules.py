"""What damage costs, which cells an input has, and the words for an input that is odd."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence

from ..base.errors import LatticeError, MixedError, OtherSeriesError, RadklimError
from ..base.i18n import some, tr
from ..model.frames import OPERATIONAL, SYNTHETIC, Damage, Kind, is_reprocessing
from ..model.grids import Window
from ..model.timeline import Axis
from ..model.times import UTC
from .listing import Input


def conflict_text(end: int, names: Sequence[str]) -> str:
    text = tr("Conflict: the step ending {time} differs between {names}. It counts as absent.")
    return text.format(time=UTC.show(end), names=some(names))


def overlap_text(axis: Axis) -> str:
    hours, minutes = divmod(axis.phase, 60)
    time = f"{hours % 24:02d}:{minutes:02d}" if axis.step > 60 else f"hh:{minutes:02d}"
    return tr("The steps overlap. Only those that end at {time} UTC are used, so that no rain counts twice.", time=time)


def misnamed_text(names: Iterable[str]) -> str:
    return tr("Name and header disagree, and the header counts: {names}.", names=some(sorted(names), 3))


def _mixed(names: Iterable[str], series: Collection[tuple[str, str]]) -> RadklimError:
    """`series` are the products and runs in the mix."""
    kinds, runs = "; ".join(sorted(names)), {run for _, run in series}
    if (
        len({product for product, _ in series}) == 1
        and OPERATIONAL in runs
        and any(is_reprocessing(run) for run in runs)
    ):
        return OtherSeriesError(
            "The input mixes products, grids or runs: {kinds}. Choose one with Run, or narrow the period. The run "
            "“best” joins RADKLIM and the RADOLAN after it.",
            kinds=kinds,
        )
    error = MixedError(
        "The input mixes products, grids or runs: {kinds}. Choose one with Product and Run, or narrow the period.",
        kinds=kinds,
    )
    return OtherSeriesError(error.template, kinds=kinds) if len(series) > 1 else error


def mixed(kinds: dict[Kind, str]) -> RadklimError:
    return _mixed(
        (f"{kind.full_title} – {name}" for kind, name in kinds.items()), {(kind.product, kind.run) for kind in kinds}
    )


def mixed_names(choices: Collection[tuple[str, str]]) -> RadklimError:
    return _mixed((f"{product} {run}" for product, run in choices), choices)


def other_lattices(spans: Iterable[str]) -> LatticeError:
    """`spans` are a period on each of the two lattices."""
    one, other = spans
    return LatticeError(
        "The input changes from grids on DWD's sphere to grids on WGS 84, whose cells do not coincide. Series "
        "at places run across that; for a map or a report, choose a period within {one} or within {other}.",
        one=one,
        other=other,
    )


def inside(name: str, archives: Iterable[str]) -> bool:
    """Tell whether a member lies inside one of these archives."""
    return any(name.startswith(archive + "/") for archive in archives)


def lost_slots(damage: Damage, kind: Kind, axis: Axis) -> range:
    """Return the steps of this series that the damage may have cost."""
    runs = (kind.seam[0], OPERATIONAL) if kind.seam else (kind.run,)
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
