"""The statistics of a climatology. `climatology.METHODS` has their code, which is loaded only when needed."""

from ..base.i18n import later

STATISTICS = {
    "mean_annual": later("Mean annual or seasonal sum"),
    "exceedances": later("How often a threshold was reached"),
    "return_level": later("Depth for a duration and a return period"),
    "clutter_share": later("Share of steps with clutter"),
    "missing_share": later("Share of steps without a value"),
}
