"""Drives the console in Chromium. The checks themselves are in console/, and write to artifacts/screenshots."""

import os
import re
import subprocess
from pathlib import Path

import pytest

from harness import GRPCFRAMES, PROJ_GRIDS, REPOSITORY, Server

TOKENS = {"READ_TOKEN": "made-up-reading-key", "WRITE_TOKEN": "made-up-writing-key"}


def check_in_browser(name, folder, *arguments):
    # The console's own commands are run too, and find the program by its name.
    programs = Path(GRPCFRAMES).parent
    with Server("--http", "127.0.0.1:0", "--grids", PROJ_GRIDS, *arguments) as server:
        env = {
            **os.environ, **TOKENS,
            "CONSOLE_URL": re.search(r"Console at (\S+)", server.log.read_text())[1],
            "GRPCFRAMES_DATA": str(folder / "data"),
            "GRPCFRAMES_GRIDS": PROJ_GRIDS,
            "PATH": f"{programs}{os.pathsep}{os.environ['PATH']}",
            "PYTHONPATH": str(REPOSITORY / "clients/python/src"),
        }
        done = subprocess.run(
            ["node", "--test-reporter=spec", f"tests/interop/console/{name}.mjs"],
            cwd=REPOSITORY, env=env, capture_output=True, text=True, timeout=600)
    print(done.stdout, done.stderr)
    assert done.returncode == 0
    assert re.search(r"pass [1-9]", done.stdout)


@pytest.mark.parametrize("name", ["transform", "fit", "devices"])
def test_with_no_credentials(name, tmp_path):
    check_in_browser(name, tmp_path)


def test_with_credentials(tmp_path):
    keys = tmp_path / "api-keys"
    keys.write_text(f"read {TOKENS['READ_TOKEN']}\nwrite {TOKENS['WRITE_TOKEN']}\n")
    check_in_browser("credentials", tmp_path, "--api-keys", keys)
