"""The arithmetic against GeographicLib, at each vector width that this processor can run."""

import subprocess

import numpy as np
import pytest

import grpcframes
from harness import DOTNET_PROGRAM, GRPCFRAMES, Server
from places import largest, metres_apart

# The first two are the native program where GRPCFRAMES_COMMAND names it. Only it reads GRPCFRAMES_VECTOR_BITS.
WIDTHS = {
    "widest": (GRPCFRAMES, {}),
    "native, 128 bits": (GRPCFRAMES, {"GRPCFRAMES_VECTOR_BITS": "128"}),
    ".NET, widest": (DOTNET_PROGRAM, {}),
    ".NET, 256 bits": (DOTNET_PROGRAM, {"DOTNET_EnableAVX512": "0"}),
    ".NET, 128 bits": (DOTNET_PROGRAM, {"DOTNET_EnableAVX": "0"}),
    ".NET, no vectors": (DOTNET_PROGRAM, {"DOTNET_EnableHWIntrinsic": "0"}),
}


@pytest.fixture(scope="module", params=WIDTHS)
def narrowed(request):
    program, env = WIDTHS[request.param]
    with Server(env=env, command=[program]) as server, grpcframes.Client(server.address) as client:
        yield client


def geographiclib(command, *columns):
    lines = "".join(" ".join(f"{value:.20f}" for value in row) + "\n" for row in zip(*columns))
    done = subprocess.run([*command.split(), "-p", "10"], input=lines, capture_output=True, text=True, check=True)
    return np.loadtxt(done.stdout.splitlines()).T


def test_geodetic_and_geocentric_from_the_trenches_to_orbit(narrowed, random):
    edges = np.array([(lat, lon, h) for lat in (-90, -1e-9, 0, 45, 89.999999, 90) for lon in (-180, -90, 0, 180)
                      for h in (-12e3, 0, 4e7)]).T
    spread = [random.uniform(-90, 90, 20_000), random.uniform(-180, 180, 20_000),
              np.exp(random.uniform(0, np.log(4e7), 20_000)) - 12e3]
    lat, lon, h = np.hstack([edges, spread])
    x, y, z = geographiclib("CartConvert", lat, lon, h)
    their_lat, their_lon, their_h = geographiclib("CartConvert -r", x, y, z)

    there = narrowed.transform(source="WGS84", target="EPSG:4978", lat=lat, lon=lon, h=h)
    back = narrowed.transform(source="WGS84", target="EPSG:4979", x=x, y=y, z=z)

    heights = largest(back.h - their_h)
    east = ((back.lon - their_lon + 180) % 360 - 180) * np.cos(np.radians(lat))
    sideways = largest(np.radians(np.hypot(back.lat - their_lat, east)) * (6.4e6 + h))
    forward = largest(np.linalg.norm([there.x - x, there.y - y, there.z - z], axis=0))
    print(f"conversions: {max(forward, heights, sideways):.1e} m")
    assert max(forward, heights, sideways) < 1e-6


def test_transverse_mercator_out_to_3000_km(narrowed, random):
    exact = "TransverseMercatorProj -l 141 -k 0.9996"
    east, north = random.uniform(-3e6, 3e6, 5000), random.uniform(-9.9e6, 9.9e6, 5000)
    lat, lon, convergence, scale = geographiclib(exact + " -r", east, north)

    there = narrowed.transform(source="WGS84", target="WGS84/UTM54N", lat=lat, lon=lon, want_projection_factors=True)
    back = narrowed.transform(source="WGS84/UTM54N", target="WGS84", easting=east + 5e5, northing=north)

    miss = max(largest(np.hypot(there.easting - 5e5 - east, there.northing - north)),
               metres_apart(lat, lon, back.lat, back.lon))
    print(f"transverse Mercator: {miss:.1e} m")
    assert miss < 1e-6
    assert largest(there.scale_factor - scale) < 1e-9
    assert largest(there.convergence_deg - convergence) < 1e-7
