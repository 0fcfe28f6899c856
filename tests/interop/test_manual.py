"""The README and the guides, each followed in a fresh clone. Each guide's result is compared with other programs'."""

import contextlib
import json
import os
import socket
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pynmea2
import pyproj
import pytest

from harness import GRPCFRAMES, REPOSITORY
from manual import examples_in, examples_on, snapshot
from newcomer import Newcomer

SAMPLES = REPOSITORY / "samples"
SHIP, SITE, DATAFRAME = (f"docs/guides/{name}.md" for name in ("ship-to-plotter", "site-calibration", "dataframe"))


@pytest.fixture(scope="module")
def origin(tmp_path_factory):
    return snapshot(tmp_path_factory.mktemp("origin"))


@pytest.fixture
def clone(origin, tmp_path):
    subprocess.run(["git", "clone", "--quiet", origin, tmp_path / "GrpcFrames"], check=True)
    return tmp_path / "GrpcFrames"


@contextlib.contextmanager
def having_followed(guide, clone):
    """A guide starts where the README's first example ends, with `grpcframes` on the PATH."""
    with Newcomer(clone, more_path=[Path(GRPCFRAMES).parent]) as newcomer:
        newcomer.follow(examples_on(guide))
        yield newcomer


def sample(name):
    return pd.read_csv(SAMPLES / name, comment="#", index_col=0)


def positions_in(sentences):
    fixes = [pynmea2.parse(line, check=True) for line in sentences if line.startswith("$GPGGA")]
    return np.array([(fix.latitude, fix.longitude) for fix in fixes])


def test_every_guide_is_followed_here():
    assert set((REPOSITORY / "docs/guides").glob("*.md")) == {REPOSITORY / page for page in (SHIP, SITE, DATAFRAME)}


def test_the_readme(clone):
    with Newcomer(clone) as newcomer:
        newcomer.follow(examples_on("README.md"))

    easting, northing = pyproj.Transformer.from_crs("ETRS89", "EPSG:2056").transform(46.95, 7.44)
    assert f"{easting:.5f}  {northing:.5f}" in newcomer.printed[0]


def test_the_plotter_gets_projs_positions_from_the_replay_and_from_the_serial_line(clone):
    voyage = (SAMPLES / "voyage.nmea").read_text().splitlines()
    wgs84 = positions_in(voyage)

    with having_followed(SHIP, clone) as newcomer:
        replayed = (clone / "plotter.nmea").read_text().splitlines()
        with socket.create_connection(("127.0.0.1", newcomer.port(10110)), timeout=60) as plotter:
            live = plotter.makefile()
            # With no fix yet, the watchdog sends void sentences, which show that the plotter has been accepted.
            assert not pynmea2.parse(live.readline()).is_valid
            os.write(newcomer.receiver, "".join(f"{line}\r\n" for line in voyage).encode())
            fixes = (line for line in live if line.startswith("$GPGGA") and pynmea2.parse(line).is_valid)
            received = [next(fixes) for _ in wgs84]

    # 53.8 m is the voyage's mean ellipsoidal height. 2e-9 degrees is 0.2 mm, the last place of a GGA's minutes.
    to_tokyo = pyproj.Transformer.from_pipeline(
        "+proj=pipeline +step +proj=cart +ellps=WGS84 +step +inv +proj=helmert +x=-146.414 +y=507.337 +z=680.507 "
        "+step +inv +proj=cart +ellps=bessel")
    lon, lat, _ = to_tokyo.transform(wgs84[:, 1], wgs84[:, 0], np.full(len(wgs84), 53.8))
    for sentences in (replayed, received):
        np.testing.assert_allclose(positions_in(sentences), np.column_stack([lat, lon]), rtol=0, atol=2e-9)


def test_the_calibrated_survey_is_that_of_proj_and_numpys_least_squares(clone):
    with having_followed(SITE, clone):
        ours = pd.read_csv(clone / "survey.csv", index_col=0)

    gnss, grid = (sample(f"site-{name}.csv").drop("CP7") for name in ("gnss", "local"))
    survey = sample("site-survey.csv")
    project = pyproj.Proj(proj="tmerc", lat_0=gnss.lat.mean(), lon_0=gnss.lon.mean(), ellps="GRS80")

    def fitted(terms, observed):
        def design(points):
            return np.column_stack([np.ones(len(points)), *terms(*project(points.lon.values, points.lat.values))])
        return design(survey) @ np.linalg.lstsq(design(gnss), observed.values, rcond=None)[0]

    # A plane similarity is a straight line in complex numbers.
    position = fitted(lambda east, north: [east + 1j * north], grid.Easting + 1j * grid.Northing)
    height = survey.h + fitted(lambda east, north: [east, north], grid.Elevation - gnss.h)
    theirs = np.column_stack([position.real, position.imag, height])
    np.testing.assert_allclose(ours[["easting", "northing", "h"]], theirs, rtol=0, atol=1e-4)


def test_the_dataframe_gets_projs_grid_coordinates(clone):
    with having_followed(DATAFRAME, clone) as newcomer:
        installed_in = json.loads(newcomer.python("import json; print(json.dumps(grpcframes.__file__))"))
    ours = pd.read_csv(clone / "boreholes-rd.csv", index_col=0)

    holes = sample("boreholes.csv")
    holes.loc["B4", ["latitude", "longitude"]] = holes.loc["B4", ["longitude", "latitude"]].values
    theirs = pyproj.Transformer.from_crs("ETRS89", "EPSG:28992").transform(holes.latitude, holes.longitude)
    np.testing.assert_allclose(ours[["easting", "northing"]].T, theirs, rtol=0, atol=1e-3)
    assert Path(installed_in).is_relative_to(clone / "artifacts/venv")


@pytest.mark.parametrize("page, complaint", [
    ("```sh\necho 1.01\n```\n```text\n1.02\n```", "The page shows"),
    ("```sh\necho 1; echo 2\n```\n```text\n1\n```", "The page shows"),
    ("```sh\necho 1\n```\n```text\n...\n```", "nothing but an ellipsis"),
    ("```python\nprint(1)  # 2\n```", "The page shows"),
    ("```python\n1 / 0\n```", "Python failed"),
    ("```sh\nfalse | cat\ntrue\n```", "ended with 1"),
    ("```sh exit 2\ntrue\n```", "ended with 0"),
    ("```sh background\ntrue 127.0.0.1:8080\n```", "ended before it listened"),
    ("```sh\necho https://example.invalid/\n```", "may not need a network"),
    ("```ruby\nputs 1\n```", "no way to check"),
    ("```sh skip\ntrue\n```", "no way to check"),
    ("```text\n1\n```", "No example prints"),
    ("```\ntrue\n```", "must be fenced"),
    ("Run:\n\n    true\n", "must be fenced"),
])
def test_a_wrong_or_unchecked_example_is_noticed(page, complaint, tmp_path):
    with pytest.raises(AssertionError, match=complaint), Newcomer(tmp_path) as newcomer:
        newcomer.follow(examples_in(page))
