"""Each package, installed outside the checkout, does the main job, and the manual's examples print what they say."""

import os
import re
import shutil
from pathlib import Path

import pytest

import installing
from harness import GRPCFRAMES, REPOSITORY, Server, rows
from installing import call, example, promised_output


@pytest.fixture(scope="module")
def address():
    with Server() as running:
        yield running.address


def assert_keeps_its_promise(page, language, address, *command):
    printed = call(*command, cwd=REPOSITORY, env={"SERVER": address})
    assert printed.splitlines() == promised_output(page, language) != []


def assert_transforms(*command, env):
    arguments = ("transform", "--from", "ITRF2020", "--to", "ETRF2000", "--epoch", 2024.6751)
    [row] = rows(call(*command, *arguments, stdin="lat,lon,h\n45,1,0\n", env=env))
    # From PROJ 9.1.1.
    assert (float(row["lat"]), float(row["lon"])) == pytest.approx((44.999994176, 0.999991915), abs=1e-9)


def test_python_from_a_git_url(clone, outside, address, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(Path(GRPCFRAMES).parent), prepend=os.pathsep)
    monkeypatch.setenv("GRPCFRAMES_DATA", str(tmp_path))
    python = installing.python_with(outside / "from-git", f"git+{clone.as_uri()}#subdirectory=clients/python")
    program = example("python.md", "python", f'"{address}"')
    assert_keeps_its_promise("python.md", "python", address, python, "-W", "error", "-c", program)


def test_python_wheel_is_typed(python_driver, outside, tmp_path):
    (tmp_path / "use.py").write_text(
        'import grpcframes\nclient = grpcframes.Client("")\n'
        'reveal_type(client.transform(source="", target="", lat=[1.0], lon=2).notes[0].code)\n')
    report = call(outside / "from-wheel/bin/python", "-m", "mypy", "use.py", cwd=tmp_path)
    assert 'Revealed type is "builtins.str"' in report


def test_cpp_by_fetch_content(cpp_build, address):
    assert_keeps_its_promise("cpp.md", "cpp", address, cpp_build / "survey")


def test_cpp_onboard_example_by_find_package(cpp_build, clone, outside, address):
    call("cmake", "--install", cpp_build, "--prefix", outside / "prefix")
    build = installing.cmake(
        clone / "clients/cpp/examples", outside / "onboard", f"-DCMAKE_PREFIX_PATH={outside}/prefix")
    feed = (REPOSITORY / "samples/voyage.nmea").read_text()

    fixes = rows(call(build / "onboard", address, "WGS84", "WGS84", stdin=feed))

    assert len(fixes) == feed.count("$GPGGA")
    assert list(fixes[0].values())[:3] == ["2025-03-14T23:59:45Z", "35.0500000000", "139.7200000000"]


def test_dotnet_package(packages, outside, address):
    program = installing.dotnet_program(
        packages, outside / "dotnet-example", example("dotnet.md", "csharp", f'"{address}"'),
        ("Microsoft.Extensions.DependencyInjection", "10.0.0"))
    assert_keeps_its_promise("dotnet.md", "csharp", address, program)


def test_dotnet_tool(packages, tmp_path):
    installing.dotnet("tool", "install", "grpcframes", "--tool-path", "bin", "--source", packages, cwd=tmp_path)
    assert_transforms(tmp_path / "bin/grpcframes", env={"GRPCFRAMES_DATA": str(tmp_path / "data")})


def test_node_with_only_the_protos(address, tmp_path):
    install = re.search(r"npm install .*", installing.blocks("other-languages.md", "sh"))[0]
    call(*install.split(), "--prefix", tmp_path, "--no-audit", "--no-fund", cwd=tmp_path)
    (tmp_path / "fixes.mjs").write_text(example("other-languages.md", "js", f'"{address}"'))
    assert_keeps_its_promise("other-languages.md", "js", address, "node", tmp_path / "fixes.mjs")


def test_stale_generated_code_is_noticed(tmp_path):
    for folder in ("protos", "tools", "clients/python/src"):
        shutil.copytree(REPOSITORY / folder, tmp_path / folder)
    generate = tmp_path / "tools/generate_clients.py"
    with (tmp_path / "protos/grpcframes/v1/fix.proto").open("a") as proto:
        proto.write("message Added {}\n")

    with pytest.raises(AssertionError, match="Stale generated code: .*fix_pb2.py"):
        call(generate, "--check")
    call(generate)
    call(generate, "--check")
