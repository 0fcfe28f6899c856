"""Installs the product outside the checkout in the ways that the manual gives, and reads the manual's examples."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from manual import examples_on

DRIVERS = Path(__file__).parent / "drivers"
DEFAULT_ADDRESS = '"127.0.0.1:50051"'


def call(*command, cwd=None, env=None, stdin=""):
    done = subprocess.run(
        list(map(str, command)), cwd=cwd, env={**os.environ, **(env or {})}, input=stdin, capture_output=True,
        text=True, timeout=1500)
    assert done.returncode == 0, done.stdout[-4000:] + done.stderr[-4000:]
    return done.stdout


def examples(page, language):
    return [each for each in examples_on(f"docs/clients/{page}") if each.language == language]


def blocks(page, language):
    return "\n".join(each.code for each in examples(page, language))


def example(page, language, address):
    """A page's code as one program. `address` is the expression that takes the place of the default address."""
    code = blocks(page, language)
    assert DEFAULT_ADDRESS in code
    return code.replace(DEFAULT_ADDRESS, address)


def promised_output(page, language):
    return "".join(each.output or "" for each in examples(page, language)).splitlines()


def write(path, text):
    """Leaves an unchanged file alone, so that a kept build stays current."""
    path.parent.mkdir(parents=True, exist_ok=True)
    if not path.exists() or path.read_text() != text:
        path.write_text(text)


def pip(python, *arguments):
    """Debian's packages stand in for the build tools and dependencies, so that no index is needed."""
    call(python, "-m", "pip", *arguments, "--no-index", "--no-build-isolation", "--no-cache-dir")


def python_with(folder, requirement):
    call(sys.executable, "-m", "venv", "--clear", "--system-site-packages", "--without-pip", folder)
    pip(folder / "bin/python", "install", requirement)
    return folder / "bin/python"


def wheel(clone, folder):
    pip(sys.executable, "wheel", "--no-deps", "--wheel-dir", folder, clone / "clients/python")
    return next(folder.glob("grpcframes-*.whl"))


def cpp_project(clone, folder):
    """Builds the manual's project, with the driver added to it. This is the one build of the library."""
    project = blocks("cpp.md", "cmake").replace("file:///path/to/GrpcFrames", clone.as_uri())
    driver = "add_executable(driver driver.cc)\ntarget_link_libraries(driver PRIVATE GrpcFrames::Client)\n"
    write(folder / "CMakeLists.txt", project + driver)
    write(folder / "survey.cc", example("cpp.md", "cpp", 'std::getenv("SERVER")'))
    write(folder / "driver.cc", (DRIVERS / "driver.cc").read_text())
    return cmake(folder, folder / "build", "-DGRPCFRAMES_INSTALL=ON")


def cmake(source, build, *options):
    call("cmake", "-S", source, "-B", build, "-DCMAKE_CXX_FLAGS=-O0", "-DCMAKE_CXX_STANDARD=17", *options)
    call("cmake", "--build", build, "--parallel", os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", "2"))
    return build


def dotnet(*arguments, cwd, env=None):
    call("dotnet", *arguments, cwd=cwd, env={"MSBUILDDISABLENODEREUSE": "1", **(env or {})})


def feed(clone, folder):
    for project in ("src/GrpcFrames.Cli", "clients/dotnet/GrpcFrames.Contract", "clients/dotnet/GrpcFrames.Client"):
        dotnet("pack", project, "--output", folder, cwd=clone)
    return folder


def dotnet_program(packages, folder, code, *more_packages):
    """Builds a console program on the packed client. A cache of its own keeps out earlier packs of it."""
    cache = folder.parent / "nuget-cache"
    for stale in (folder, *cache.glob("grpcframes.*")):
        shutil.rmtree(stale, ignore_errors=True)
    folder.mkdir()
    for arguments in (
        ("new", "nugetconfig"),
        ("nuget", "add", "source", packages, "--name", "grpcframes"),
        ("new", "console", "--name", "Program", "--output", ".", "--no-restore"),
        *(("add", "package", name, "--version", version, "--no-restore")
          for name, version in (("GrpcFrames.Client", "1.1.0"), *more_packages)),
    ):
        dotnet(*arguments, cwd=folder)
    write(folder / "Program.cs", code)
    dotnet("build", "-warnaserror", "--output", "out", cwd=folder, env={"NUGET_PACKAGES": str(cache)})
    return folder / "out/Program"
