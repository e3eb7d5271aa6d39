"""The part of the input that a question is about: period, product and run."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from ..formats.filenames import Hint
from ..model.frames import BEST, OPERATIONAL, Damage, Header, Kind, Seam
from ..model.times import Period


@dataclass(frozen=True)
class Selection:
    period: Period = field(default_factory=Period)
    product: str = ""
    run: str = ""
    #: For the run BEST, once the input is open. Stores hold digests of a selection's repr, which must not change.
    seam: Seam | None = field(default=None, repr=False)

    @property
    def best(self) -> bool:
        return self.run.strip().lower() == BEST

    def _period_of(self, product: str, run: str) -> Period | None:
        """Return where the selected steps of this product and run end, or None if it has none."""
        if self.product.strip().upper() not in ("", product):
            return None
        if not self.seam:
            return self.period if self.run.strip().lower() in ("", BEST, run) else None
        if run == OPERATIONAL:
            first = next((part.start for part in self.seam.operational if part.meets(self.period)), self.seam.end)
            return Period(min(max(self.period.start, first), self.period.end), self.period.end)
        return self.period if run == self.seam.run else None

    def admits(self, kind: Kind) -> bool:
        return self._period_of(kind.product, kind.run) is not None

    def steps(self, header: Header, count: int) -> range:
        """Return which of `count` consecutive steps, the first with this header, belong to the question."""
        if not (period := self._period_of(header.kind.product, header.kind.run)):
            return range(0)
        low, high = ((time - header.end) // header.kind.minutes + 1 for time in (period.start, period.end))
        steps = range(max(low, 0), min(high, count))
        return (
            steps
            if count > 1 or not steps or self._takes(header.kind.run, Period(header.end - 1, header.end))
            else range(0)
        )

    def _takes(self, run: str, ends: Period) -> bool:
        """Tell whether the seam lets any step of this run count that ends then."""
        if not self.seam or run != OPERATIONAL:
            return True
        return ends.end > self.seam.end or any(map(ends.meets, self.seam.operational))

    @property
    def crosses_seam(self) -> bool:
        """Whether both runs may have steps in the period."""
        met = [part for part in self.seam.operational if part.meets(self.period)] if self.seam else []
        return any(self.period.start < part.start or part.end < self.period.end for part in met)

    def joint(self, kind: Kind) -> Kind:
        """Return the kind under the run by which the selected series goes."""
        return replace(kind, run=BEST, seam=self.seam) if self.crosses_seam else kind

    def concerns(self, damage: Damage) -> bool:
        if damage.product and self.product.strip().upper() not in ("", damage.product):
            return False
        return damage.end is None or damage.count > 1 or self.period.holds(damage.end)

    def may_admit(self, hint: Hint) -> bool:
        return self._period_of(hint.product, hint.run or OPERATIONAL) is not None

    def may_need(self, hint: Hint) -> bool:
        period = self._period_of(hint.product, hint.run or OPERATIONAL)
        meets = period is not None and period.start < period.end and hint.ends.meets(period)
        return meets and self._takes(hint.run or OPERATIONAL, hint.ends)
