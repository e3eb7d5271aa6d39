"""The gauge that the dock draws over its plot, and what the dock says about it."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from qgis.core import QgsVectorLayer

from ..core.analysis.gauge_checks import SHIFTS
from ..core.base.i18n import number, tr
from ..core.base.progress import Monitor
from ..core.loggers.description import Description
from ..core.model.places import Place
from ..core.model.times import UTC, Period
from ..core.questions.compare import Pairing
from ..core.questions.gauges import Gauges, with_spare
from ..core.reading.gauges import read_gauges
from ..host.tasks import Job
from ..layers.gauge_layers import GaugePoints
from ..report.charts import HyetographChart

#: Farther away, the plotted cell says little about the gauge's clock and unit.
_NEAR_KM = 5


def _read(points: GaugePoints, period: Period, monitor: Monitor) -> Gauges:
    found = points.applied(read_gauges(points.paths, with_spare(period), Description(), UTC, monitor.quiet()))
    gauges = Gauges.of(found, period, UTC, [], monitor.quiet(), slack=max(SHIFTS))
    gauges.require_positions()
    return gauges


class DockGauge:
    def __init__(self, changed: Callable[[], None]) -> None:
        self._changed = changed
        self._gauges: Gauges | None = None
        self._job: Job | None = None
        #: The remarks on a gauge, for the series and the gauge that they were made for.
        self._remarks: tuple[object, object, list[str]] | None = None

    def forget(self) -> None:
        if self._job:
            self._job.abandon()
        self._gauges = self._job = self._remarks = None

    def take(self, layer: QgsVectorLayer, period: Period) -> None:
        def done(gauges: Gauges) -> None:
            self._gauges, self._job = gauges, None
            self._changed()

        self.forget()
        self._job = Job(tr("Gauges"), partial(_read, GaugePoints.of(layer), period), done)

    def draw(self, chart: HyetographChart, place: Place) -> list[str]:
        """Give the chart the gauge nearest to the place. Return any doubts about it, and then its total and peak."""
        if not self._gauges:
            chart.gauge = None
            return []
        spot, gauge = self._gauges.nearest(place)
        chart.gauge, kilometres = gauge, place.distance_km(spot)
        if not self._remarks or self._remarks[0] is not chart.data or self._remarks[1] is not gauge:
            is_telling = kilometres <= _NEAR_KM and not chart.data.unread.any()
            remarks = Pairing.of(spot, gauge, [(Period(), chart.data)]).remarks() if is_telling else []
            self._remarks = chart.data if is_telling else None, gauge, remarks
        own, parts = gauge.during(*chart.data.span(chart.low, chart.high)), []
        if (total := own.total(0, len(own))) is None:
            parts.append(tr("no data"))
        else:
            parts.append(tr("Sum {mm} mm", mm=("≥ " if own.gaps(0, len(own)) else "") + number(total, 1)))
        if total and (peak := own.peak(0, len(own))) is not None:
            value, span = f"{number(own.values(peak, peak + 1)[0], 1)} mm", chart.zone.span(*own.span(peak, peak + 1))
            parts.append(tr("peak {value} ({span})", value=value, span=span))
        name = tr("Gauge “{name}”, {km} km away", name=gauge.id, km=number(kilometres, 1))
        return [*self._remarks[2], f"{name}: {', '.join(parts)}"]
