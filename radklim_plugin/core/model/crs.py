"""The coordinate systems of the grids."""

from __future__ import annotations

from .grids import Grid, Window

_SPHERE = 'GEOGCS["GCS_RADOLAN_Sphere",DATUM["D_RADOLAN_Sphere",SPHEROID["RADOLAN_Sphere",6370040.0,0.0]],'
_WGS84 = 'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],'
# QGIS knows the unit only as "Kilometer", and PROJ silently ignores DWD's spelling "central_meridian_1".
_PROJECTION = (
    'PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Stereographic_North_Pole"],'
    'PARAMETER["False_Easting",0.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",10.0],'
    'PARAMETER["Standard_Parallel_1",60.0],UNIT["Kilometer",1000.0]]'
)


def wkt(grid: Grid) -> str:
    if grid.wgs84:
        return f'PROJCS["DWD_RADOLAN_Stereographic_WGS84",{_WGS84}{_PROJECTION}'
    return f'PROJCS["DWD_RADOLAN_Stereographic",{_SPHERE}{_PROJECTION}'


def geotransform(grid: Grid, window: Window) -> tuple[float, ...]:
    west, _, _, north = grid.bounds(window)
    return west, 1.0, 0.0, north, 0.0, -1.0


def cf_grid_mapping(grid: Grid) -> dict[str, str | float]:
    figure = (
        {"semi_major_axis": 6378137.0, "inverse_flattening": 298.257223563}
        if grid.wgs84
        else {"earth_radius": 6370040.0}
    )
    return {
        "grid_mapping_name": "polar_stereographic",
        "straight_vertical_longitude_from_pole": 10.0,
        "latitude_of_projection_origin": 90.0,
        "standard_parallel": 60.0,
        "false_easting": 0.0,
        "false_northing": 0.0,
        "crs_wkt": wkt(grid),
        **figure,
    }
