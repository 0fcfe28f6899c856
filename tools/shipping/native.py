"""Compiles the program once for each level of x86-64, and links the builds into one file.

NativeAOT fixes the instruction set when it compiles, and chooses nothing wider than SSE at run time. So each level
is a whole build with a runtime of its own, and main.c starts the widest one that the processor has.
"""

import json
import re
import shutil
from dataclasses import dataclass
from pathlib import Path

from .checkout import WORK, dotnet, output_of, run

# By the width of their vectors, in bits.
LEVELS = {128: "x86-64", 256: "x86-64-v3", 512: "x86-64-v4"}

# System.IO.Ports has no static library, so this one lies beside the program.
SERIAL_LIBRARY = "libSystem.IO.Ports.Native.so"

# A runtime finds its managed code by the bounds of these sections, so each build needs sections of its own.
BOUNDED_SECTIONS = ("__modules", "__managedcode", "__unbox")


@dataclass(frozen=True)
class Build:
    bits: int
    managed_code: Path
    runtime_libraries: list[str]
    published: Path


def compile_for(bits: int) -> Build:
    folder = WORK / "native" / LEVELS[bits]
    folder.mkdir(parents=True, exist_ok=True)
    items = folder / "items.json"
    dotnet("publish", "src/GrpcFrames.Cli", "--runtime", "linux-x64", "--output", folder / "published",
           f"-p:NativeLevel={LEVELS[bits]}", f"-p:NativeIntermediateOutputPath={folder}/",
           f"-p:NativeOutputPath={folder}/linked/", "-getItem:NativeLibrary", f"-getResultOutputFile:{items}")
    libraries = [item["FullPath"] for item in json.loads(items.read_text())["Items"]["NativeLibrary"]]
    return Build(bits, folder / "grpcframes.o", libraries, folder / "published")


def seal(build: Build) -> Path:
    """Joins a build to its runtime, in an object whose only public symbol is its entry point, such as main_512."""
    sealed = build.managed_code.with_name("sealed.o")
    run("ld", "--relocatable", "--force-group-allocation", "--strip-debug", "--output", sealed,
        build.managed_code, "--start-group", *build.runtime_libraries, "--end-group")

    entry = f"main_{build.bits}"
    renaming = [f"--redefine-sym=main={entry}", f"--keep-global-symbol={entry}"]
    for section in BOUNDED_SECTIONS:
        own = f"{section}_{build.bits}"
        renaming.append(f"--rename-section={section}={own}")
        renaming += [f"--redefine-sym=__{bound}_{section}=__{bound}_{own}" for bound in ("start", "stop")]
    run("objcopy", *renaming, sealed)
    return sealed


def link(builds: list[Build], folder: Path) -> list[Path]:
    """Gives the program, and the library that lies beside it."""
    with_symbols = WORK / "native/grpcframes"
    run("gcc", "-O2", "-Wall", "-Wextra", "-Werror", "-no-pie", "-o", with_symbols,
        Path(__file__).with_name("main.c"), *map(seal, builds), "-pthread", "-Wl,--as-needed", "-ldl", "-lrt", "-lm",
        "-Wl,-z,relro,-z,now,-z,noexecstack,--eh-frame-hdr,--gc-sections")
    program = folder / "grpcframes"
    run("strip", "-o", program, with_symbols)
    return [program, Path(shutil.copy(builds[0].published / SERIAL_LIBRARY, folder))]


def least_glibc(files: list[Path]) -> tuple[int, int]:
    """The newest version of glibc whose symbols the files ask for."""
    versions = re.findall(r"\bGLIBC_(\d+)\.(\d+)", output_of("objdump", "--private-headers", *files))
    return max((int(major), int(minor)) for major, minor in versions)
