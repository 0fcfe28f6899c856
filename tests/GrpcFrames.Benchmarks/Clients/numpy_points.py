"""Prints the median nanoseconds a point of the Python client and of pyproj, from ITRF2014 to ITRF93.

The argument is a server's address. Without one, the private server is used.
"""

import functools
import sys
import time

import numpy as np
import pyproj

import grpcframes

COUNT, WARMING_TURNS, TURNS = 1_000_000, 40, 9

random = np.random.default_rng(1)
lat, lon, h, epoch = (random.uniform(*span, COUNT) for span in ((-80, 80), (-180, 180), (-50, 3000), (1995, 2030)))
transformer = pyproj.Transformer.from_crs("EPSG:7912", "EPSG:7905")
seconds = []
with grpcframes.Client(sys.argv[1]) if len(sys.argv) > 1 else grpcframes.local() as client:
    transform = functools.partial(
        client.transform, source="ITRF2014", target="ITRF93", lat=lat, lon=lon, h=h, epoch=epoch)
    # The server is compiled fully only once it has been busy for a while.
    for _ in range(WARMING_TURNS):
        transform()
    # The two take turns, so that both meet the same noise.
    for _ in range(TURNS):
        start = time.perf_counter()
        ours = transform()
        middle = time.perf_counter()
        peer = transformer.transform(lat, lon, h, epoch)
        seconds.append((middle - start, time.perf_counter() - middle))

for mine, theirs, tolerance in zip((ours.lat, ours.lon, ours.h), peer, (1e-11, 1e-11, 1e-6)):
    np.testing.assert_allclose(mine, theirs, rtol=0, atol=tolerance)
print(*np.median(seconds, axis=0) * 1e9 / COUNT)
