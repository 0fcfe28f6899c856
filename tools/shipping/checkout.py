"""The checkout's folders, and the running of build tools in it."""

import os
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

REPOSITORY = Path(__file__).resolve().parents[2]
DIST = REPOSITORY / "artifacts/dist"
# Apart from the everyday build, so that the two can run side by side.
WORK = REPOSITORY / "artifacts/package"
VERSION = ElementTree.parse(REPOSITORY / "Directory.Build.props").findtext(".//Version", "")

Word = str | Path


def run(*command: Word) -> None:
    if subprocess.run(command, cwd=REPOSITORY).returncode != 0:
        raise SystemExit(f"This failed: {' '.join(map(str, command))}")


def output_of(*command: Word) -> str:
    return subprocess.check_output(command, cwd=REPOSITORY, text=True, env={**os.environ, "LC_ALL": "C"})


def dotnet(*arguments: Word) -> None:
    # The everyday build runs Roslyn's analyzers. The native compiler makes its own checks, of the libraries too.
    run("dotnet", *arguments, "--configuration", "Release", "--artifacts-path", WORK, "--verbosity", "quiet",
        "--nologo", "-p:RunAnalyzers=false")


def emptied(folder: Path) -> Path:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    return folder
