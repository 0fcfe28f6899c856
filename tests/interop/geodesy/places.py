"""Places to test at, and distances between answers."""

import numpy as np


def inside(random, south, north, west, east, count):
    """Latitudes and longitudes in a box, which crosses 180 degrees if west is greater than east."""
    longitudes = random.uniform(west, east if east > west else east + 360, count)
    return random.uniform(south, north, count), (longitudes + 180) % 360 - 180


def metres_apart(lat, lon, other_lat, other_lon):
    """The largest distance between pairs of nearby places. Infinite if any is missing."""
    east = ((np.asarray(lon) - other_lon + 180) % 360 - 180) * np.cos(np.radians(lat))
    return largest(111_700 * np.hypot(np.asarray(lat) - other_lat, east))


def largest(differences):
    return np.max(np.nan_to_num(np.abs(differences), nan=np.inf))
