import shutil
import signal
import subprocess

import pytest

from harness import PROJ_GRIDS, REPOSITORY, Server

# The checks in each of these folders share builds that take minutes.
FOLDERS_WITH_BUILDS = ("clients", "release")
# The slow folders go first, so that no worker is left waiting for the other's last file.
SLOW_FOLDERS = (*FOLDERS_WITH_BUILDS, "geodesy")

# A shell's background job ignores Ctrl-C, as would every program that a check starts in order to interrupt it.
if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """For `--dist loadgroup`: a file stays on one worker, as does a folder with builds."""
    for item in items:
        folder = item.path.parent.name
        item.add_marker(pytest.mark.xdist_group(folder if folder in FOLDERS_WITH_BUILDS else item.path.stem))
    items.sort(key=lambda item: [item.path.parent.name != folder for folder in SLOW_FOLDERS])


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
