import warnings

import numpy as np
import pytest

import grpcframes
from harness import PROJ_GRIDS, Server, reference


@pytest.fixture(scope="session")
def client(server):
    with grpcframes.Client(server.address) as connected:
        yield connected


@pytest.fixture
def random():
    return np.random.default_rng(1992)


@pytest.fixture(scope="session")
def without_grids():
    with Server() as server, grpcframes.Client(server.address) as connected:
        yield connected


@pytest.fixture(scope="session")
def with_national_grids():
    grids = ("--grids", PROJ_GRIDS, "--grids", reference("models/grids"))
    with Server(*grids) as server, grpcframes.Client(server.address) as connected:
        yield connected


@pytest.fixture(autouse=True)
def caveats_are_expected():
    """These checks ask for routes with caveats by the thousand, and read the notes where they matter."""
    warnings.simplefilter("ignore", grpcframes.CaveatWarning)
