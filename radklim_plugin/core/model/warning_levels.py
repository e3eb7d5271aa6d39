"""The depths at which DWD warns of heavy and of lasting rain."""

#: Minutes -> mm from which level 2 holds, and above which levels 3 and 4 do.
WARNING_DEPTHS = {
    60: (15, 25, 40),
    360: (20, 35, 60),
    720: (25, 40, 70),
    1440: (30, 50, 80),
    2880: (40, 60, 90),
    4320: (60, 90, 120),
}
