"""The plain wheel, and the platform wheel, which is the plain one with the native program added."""

import shutil
import sys
from pathlib import Path

from .checkout import DIST, REPOSITORY, VERSION, WORK, emptied, run
from .native import least_glibc

NAME = f"grpcframes-{VERSION}"


def build(program_files: list[Path], notices: Path) -> None:
    work = emptied(WORK / "wheels")
    contents = unpacked_client(work)
    shutil.copytree(notices, contents / "grpcframes/notices")
    pack(contents)

    add_program(contents, program_files)
    major, minor = least_glibc(program_files)
    retag(contents, f"py3-none-manylinux_{major}_{minor}_x86_64")
    pack(contents)


def unpacked_client(work: Path) -> Path:
    """What `pip install clients/python` would install."""
    leftovers = shutil.ignore_patterns("build", "*.egg-info", "__pycache__")
    source = shutil.copytree(REPOSITORY / "clients/python", work / "source", ignore=leftovers)
    run(sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", "--no-index", "--no-build-isolation",
        "--wheel-dir", work, source)
    run(sys.executable, "-m", "wheel", "unpack", "--dest", work, work / f"{NAME}-py3-none-any.whl")
    return work / NAME


def add_program(contents: Path, program_files: list[Path]) -> None:
    folder = emptied(contents / "grpcframes/_bin")
    for file in program_files:
        shutil.copy(file, folder)

    # An entry point, because pip's first line for a plain script fails where the environment's path has a space.
    shutil.copy(Path(__file__).with_name("wheel_command.py"), contents / "_grpcframes_command.py")
    entry_points = contents / f"{NAME}.dist-info/entry_points.txt"
    entry_points.write_text("[console_scripts]\ngrpcframes = _grpcframes_command:main\n")


def retag(contents: Path, tag: str) -> None:
    description = contents / f"{NAME}.dist-info/WHEEL"
    text = description.read_text().replace("Root-Is-Purelib: true", "Root-Is-Purelib: false")
    description.write_text(text.replace("Tag: py3-none-any", f"Tag: {tag}"))


def pack(contents: Path) -> None:
    run(sys.executable, "-m", "wheel", "pack", "--dest-dir", DIST, contents)
