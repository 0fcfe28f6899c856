"""Each client is installed once, from a package, and that one installation serves every check."""

import os
import sys
from pathlib import Path

import pytest

import installing
from driving import Driver
from harness import GRPCFRAMES, REPOSITORY, packaged
from manual import snapshot

# The checks of the Python client's own habits import it from the checkout.
sys.path.insert(0, str(REPOSITORY / "clients/python/src"))


@pytest.fixture(scope="session")
def outside(tmp_path_factory):
    """A folder outside the checkout. Name one in GRPCFRAMES_CLIENT_BUILDS to keep the builds between runs."""
    folder = Path(os.environ.get("GRPCFRAMES_CLIENT_BUILDS") or tmp_path_factory.mktemp("outside"))
    folder.mkdir(exist_ok=True)
    return folder


@pytest.fixture(scope="session")
def clone(outside):
    return snapshot(outside / "GrpcFrames")


@pytest.fixture(scope="session")
def packages(clone, outside):
    """The NuGet packages of tools/package, if it has run. Otherwise they are packed here."""
    if "GRPCFRAMES_DIST" in os.environ:
        return packaged("GrpcFrames.Client.*.nupkg").parent
    return installing.feed(clone, outside / "packages")


@pytest.fixture(scope="session")
def cpp_build(clone, outside):
    return installing.cpp_project(clone, outside / "survey")


@pytest.fixture(scope="session")
def python_driver(clone, outside):
    python = installing.python_with(outside / "from-wheel", installing.wheel(clone, outside / "wheels"))
    return Driver(python, installing.DRIVERS / "driver.py")


@pytest.fixture(scope="session")
def cpp_driver(cpp_build):
    return Driver(cpp_build / "driver")


@pytest.fixture(scope="session")
def dotnet_driver(packages, outside):
    code = (installing.DRIVERS / "Driver.cs").read_text()
    return Driver(installing.dotnet_program(packages, outside / "dotnet-driver", code))


@pytest.fixture(params=["python", "cpp", "dotnet"])
def driver(request):
    return request.getfixturevalue(f"{request.param}_driver")


@pytest.fixture(scope="module")
def client(server):
    import grpcframes
    with grpcframes.Client(server.address) as connected:
        yield connected


@pytest.fixture(scope="module")
def private(tmp_path_factory):
    """A client of a private server, with a registry of its own."""
    import grpcframes
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("GRPCFRAMES_DATA", str(tmp_path_factory.mktemp("data")))
        patch.setenv("PATH", str(Path(GRPCFRAMES).parent), prepend=os.pathsep)
        with grpcframes.local() as connected:
            yield connected
