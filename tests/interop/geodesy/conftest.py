import numpy as np
import pytest

import grpcframes


@pytest.fixture(scope="session")
def client(server):
    with grpcframes.Client(server.address) as connected:
        yield connected


@pytest.fixture
def random():
    return np.random.default_rng(1992)
