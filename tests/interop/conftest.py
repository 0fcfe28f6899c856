import shutil
import subprocess

import pytest

from harness import PROJ_GRIDS, REPOSITORY, Server


@pytest.fixture(scope="session")
def server():
    """One server, with Debian's grids, for checks that neither stop it nor save anything."""
    with Server("--grids", PROJ_GRIDS) as running:
        yield running


@pytest.fixture(scope="session")
def plain_stubs(tmp_path_factory):
    """A folder of Python stubs from plain protoc. Its package is called grpcframes, so use it in a child process."""
    folder = tmp_path_factory.mktemp("stubs")
    protos = REPOSITORY / "protos"
    subprocess.run(
        ["protoc", f"-I{protos}", f"--python_out={folder}", f"--grpc_out={folder}",
         f"--plugin=protoc-gen-grpc={shutil.which('grpc_python_plugin')}", *protos.rglob("*.proto")],
        check=True)
    return folder
