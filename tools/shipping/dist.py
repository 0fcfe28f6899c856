"""Fills artifacts/dist."""

import argparse
import shutil
from pathlib import Path

from . import native, notices, wheels
from .checkout import DIST, REPOSITORY, VERSION, WORK, dotnet, emptied, run

NUGET_PROJECTS = ("src/GrpcFrames.Cli", "clients/dotnet/GrpcFrames.Contract", "clients/dotnet/GrpcFrames.Client")
PROGRAM_README = REPOSITORY / "src/GrpcFrames.Cli/README.md"


def archive(program_files: list[Path], notices_folder: Path) -> None:
    folder = emptied(WORK / f"grpcframes-{VERSION}-linux-x64")
    for file in [*program_files, PROGRAM_README]:
        shutil.copy(file, folder)
    shutil.copytree(notices_folder, folder / "notices")
    shutil.copytree(REPOSITORY / "samples", folder / "samples")
    run("tar", "--create", "--gzip", "--owner=0", "--group=0", "--file", DIST / f"{folder.name}.tar.gz",
        "--directory", WORK, folder.name)


def main() -> None:
    parser = argparse.ArgumentParser(description="Writes the native program and every package to artifacts/dist.")
    parser.add_argument(
        "--vector-bits", type=int, choices=native.LEVELS,
        help="write only the program, with only this width: a third of the wait, and not for shipping")
    only_bits = parser.parse_args().vector_bits

    builds = []
    for bits in [only_bits] if only_bits else native.LEVELS:
        print(f"Compiling for {bits}-bit vectors", flush=True)
        builds.append(native.compile_for(bits))
    program_files = native.link(builds, emptied(DIST))
    if only_bits:
        return

    notices_folder = notices.write(emptied(DIST / "notices"))
    shutil.copy(PROGRAM_README, DIST)
    wheels.build(program_files, notices_folder)
    archive(program_files, notices_folder)
    for project in NUGET_PROJECTS:
        dotnet("pack", project, "--output", DIST, f"-p:NoticesFolder={notices_folder}")
    print(f"Wrote {DIST}")
