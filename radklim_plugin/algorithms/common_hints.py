"""The help for parameters that several algorithms have. Dialogs, `qgis_process` and the manual's pages show it."""

from ..core.base.i18n import later

COMMON_HINTS = {
    "INPUT": later(
        "Any mix of composites, archives, folders and stores, in any order. A loaded layer of the plugin brings its "
        "product, run and period. Missing data never counts as dry."
    ),
    "PRODUCT": later("Picks one product of a mixed input, which is otherwise refused."),
    "RUN": later("Picks one run of a mixed input. “best” joins RADKLIM and the RADOLAN after it."),
    "START": later("Such as 2021-07-14 06:00 or 14.07.2021 06:00. Without it, the input counts from its first step."),
    "END": later("The period holds the steps that end after its start and up to its end. A bare date means 24:00."),
    "TIMEZONE": later(
        "Of the times that you type and of days. MEZ is UTC+1 all year. A time that names its zone keeps it."
    ),
    "CLUTTER": later("What becomes of the cells that DWD has flagged as a possibly false echo."),
    "MIN_COVERAGE": later(
        "Coverage is the share of the expected steps in which a cell has a value. Below the least coverage there is no "
        "result; above it, an incomplete result is a lower bound and is never scaled up."
    ),
    "EXTENT": later("In any CRS. The cells that it touches count."),
    "MASK": later("In any CRS. The result covers their extent, and cells that they do not touch are empty."),
    "TARGET_CRS": later("Without it, the raster keeps DWD's grid. With it, each pixel takes the nearest cell's value."),
    "PIXEL_SIZE": later("Pixels are square, and their edges lie at multiples of this size."),
    "FEATURES": later(
        "A point gets the value of its cell. A polygon gets the mean over its area with data, weighted by each cell's "
        "exact share of the ground. Features that are empty, invalid or off the grid are named in the log and left out."
    ),
    "ID_FIELD": later("Names each place in the result. Without it, places go by their numbers."),
    "POINT": later("Degrees in either order, or coordinates with their CRS: 481710,5575910 [EPSG:25832]."),
    "GAUGES": later(
        "Gauges are DWD's station files as they are shipped, what “Bring in gauges” has written, or your own table if "
        "it says what it holds. Points with the gauges' names, or a single place, say where your own stand."
    ),
    "GAUGE_TIMEZONE": later(
        "For your own table, if it states no zone. In a script that leaves this out, a TIMEZONE that it names counts."
    ),
    "GAUGE_STAMP": later("For your own table: which end of its step a row's time is."),
    "GAUGE_GAPS": later("For your own table. Dry holds from the day of its first row to that of its last."),
    "DAY_START": later("On the clock of the time zone. DWD's rain day begins at 05:50 UTC."),
    "STEP": later("A multiple of the input's step."),
    "DURATIONS": later("Multiples of the input's step, up to 7 days. Without any, all of KOSTRA's that fit are used."),
    "KOSTRA": later("DWD's tables, zipped or not. Without a folder, those that were downloaded earlier are used."),
    "DOWNLOAD_KOSTRA": later("They are fetched once, into that folder or else into your QGIS profile."),
    "BASE_URL": later("Change it only for a mirror of DWD's open data."),
    "DESIGN_RETURN_PERIOD": later(
        "With a design return period it says whether that storm was exceeded, in the durations that load the drains. "
        "The answer is never “no” where a gap matters or the period cuts the event."
    ),
    "DESIGN_DURATION": later("Longer durations do not decide whether the design storm was exceeded."),
    "DESIGN_FIELD": later("From 1 to 100 years. Where it is empty, the common design return period counts."),
    "POOL_RADIUS": later("0 takes the cell alone. Pooling flattens mountains, so choose a smaller radius there."),
    "LANGUAGE": later("Of the PDF."),
    "FORMAT": later("UVF and MD take a file for each place."),
    "STAMP": later("Which end of its step a time in the file is."),
    "SWMM_MODEL": later(
        "Given a SWMM model, it also writes a copy in which each subcatchment has its own gauge on this rain. "
        "The places must have the subcatchments' names."
    ),
    "SET_PERIOD": later("The copy then runs from the rain's start to two hours after its end."),
    "OUTPUT_MODEL": later("Without a name it lies beside the rain, and has “_radar” in its name."),
}
