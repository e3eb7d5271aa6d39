"""The words for an input that is odd: conflicts, overlaps, wrong names and mixes."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence

from ..base.errors import MixedError, OtherSeriesError, RadklimError
from ..base.i18n import some, tr
from ..model.frames import OPERATIONAL, Kind, is_reprocessing
from ..model.timeline import Axis
from ..model.times import UTC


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
