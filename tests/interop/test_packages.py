"""What tools/package writes, used as someone with no .NET and perhaps an old processor would."""

import os
import re
import shutil
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path

import grpc
import numpy as np
import pyproj
import pytest

import grpcframes
from contract import metric
from harness import REPOSITORY, Server, packaged, rows

PLATFORM_WHEEL = "grpcframes-*-manylinux_*_x86_64.whl"
PLAIN_WHEEL = "grpcframes-*-none-any.whl"
ARCHIVE = "grpcframes-*-linux-x64.tar.gz"
NUGET_PACKAGES = ["grpcframes.*.nupkg", "GrpcFrames.Client.*.nupkg", "GrpcFrames.Contract.*.nupkg"]

TRANSFORM = ("transform", "--from", "ITRF2020", "--to", "ETRF2000", "--epoch", "2024.6751", "--point", "45,1,0")
THREE_LINES = """import grpcframes
answer = grpcframes.transform(source="ITRF2020", target="ETRF2000", lat=[45], lon=[1], h=[0], epoch=2024.6751)
print(answer.lat[0], answer.lon[0])"""
# From PROJ 9.1.1.
POSITION = pytest.approx((44.999994176, 0.999991915), abs=1e-9)

# What x86-64-v3 and v4 ask for, as Linux names it.
FLAGS_FOR_256 = {"avx2", "bmi1", "bmi2", "f16c", "fma", "abm", "movbe"}
FLAGS_FOR_512 = {"avx512f", "avx512bw", "avx512cd", "avx512dq", "avx512vl"}


@pytest.fixture
def bare(tmp_path):
    """Runs a command with no .NET, no checkout and nothing on the PATH but what is given."""
    def run(*command, path="", exit_code=0, **env):
        done = subprocess.run(
            command, cwd=tmp_path, capture_output=True, text=True, timeout=300,
            env={"HOME": tmp_path, "PATH": path, "DOTNET_ROOT": tmp_path, **env})
        assert done.returncode == exit_code, done.stderr
        return done.stdout if exit_code == 0 else done.stderr
    return run


def position_in(table):
    [row] = rows(table)
    return float(row["lat"]), float(row["lon"])


def environment_with(requirement, folder):
    """A fresh virtual environment's programs. Debian's packages stand in for those of an index."""
    subprocess.run([sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", folder], check=True)
    install = ["install", "--quiet", "--no-index", "--no-build-isolation", requirement]
    subprocess.run([folder / "bin/python", "-m", "pip", *install], check=True, env={**os.environ, "PYTHONPATH": ""})
    return folder / "bin"


def widest_here():
    flags = set(re.search(r"(?m)^flags.*", Path("/proc/cpuinfo").read_text())[0].split())
    if not FLAGS_FOR_256 <= flags:
        return 128
    return 512 if FLAGS_FOR_512 <= flags else 256


def test_the_platform_wheel_is_enough_for_python_and_the_command(bare, tmp_path):
    programs = environment_with(packaged(PLATFORM_WHEEL), tmp_path / "with a space")

    assert tuple(map(float, bare(programs / "python", "-c", THREE_LINES).split())) == POSITION
    assert position_in(bare(programs / "grpcframes", *TRANSFORM)) == POSITION


def test_the_plain_wheel_uses_the_program_on_the_path(bare, tmp_path):
    programs = environment_with(packaged(PLAIN_WHEEL), tmp_path / "venv")

    printed = bare(programs / "python", "-c", THREE_LINES, path=packaged("grpcframes").parent)

    assert tuple(map(float, printed.split())) == POSITION
    assert not (programs / "grpcframes").exists()


def test_the_wheels_tag_covers_all_that_its_files_ask_of_the_system(tmp_path):
    wheel = packaged(PLATFORM_WHEEL)
    zipfile.ZipFile(wheel).extractall(tmp_path)
    needs = subprocess.check_output(
        ["readelf", "--dynamic", "--version-info", *(tmp_path / "grpcframes/_bin").iterdir()], text=True)

    assert set(re.findall(r"Shared library: \[(.*)\]", needs)) <= {
        "libc.so.6", "libm.so.6", "libdl.so.2", "libpthread.so.0", "librt.so.1", "ld-linux-x86-64.so.2"}
    assert f"manylinux_2_{max(map(int, re.findall(r'GLIBC_2[.]([0-9]+)', needs)))}_" in wheel.name


def test_the_archive_runs_its_samples(bare, tmp_path):
    subprocess.run(["tar", "-x", "--strip-components=1", "-f", packaged(ARCHIVE), "-C", tmp_path], check=True)

    assert position_in(bare(tmp_path / "grpcframes", *TRANSFORM)) == POSITION
    fixes = rows(bare(tmp_path / "grpcframes", "stream", "--to", "Tokyo", "samples/voyage.nmea"))
    assert len(fixes) == (tmp_path / "samples/voyage.nmea").read_text().count("$GPGGA")


def test_the_program_copied_alone_saves_and_names_what_a_serial_port_lacks(bare, tmp_path):
    program = shutil.copy(packaged("grpcframes"), tmp_path)

    bare(program, "frames", "create", "Quay", "--ellipsoid", "GRS80")

    assert "Quay" in bare(program, "frames", "show", "Quay")
    receiver, device = os.openpty()
    refusal = bare(program, "stream", "--to", "Tokyo", "--baud", "4800", os.ttyname(device), exit_code=2)
    assert "libSystem.IO.Ports.Native.so" in refusal
    os.close(receiver)
    os.close(device)


def test_the_trimmed_program_reads_a_workbook(bare):
    workbook = REPOSITORY / "tests/GrpcFrames.Tests/Stations/Cases/site-gnss.xlsx"
    sheet_rows = zipfile.ZipFile(workbook).read("xl/worksheets/sheet1.xml").count(b"<row ")

    points = rows(bare(packaged("grpcframes"), "transform", "--from", "WGS84", "--to", "WGS84", workbook))

    assert [point["status"] for point in points] == ["ok"] * (sheet_rows - 1)


def test_the_trimmed_program_describes_its_contract():
    list_services = b"\x3a\x00"  # ServerReflectionRequest's field 7, empty.
    with Server(command=[packaged("grpcframes")]) as server, grpc.insecure_channel(server.address) as channel:
        [answer] = channel.stream_stream("/grpc.reflection.v1.ServerReflection/ServerReflectionInfo")(
            iter([list_services]), timeout=60)

    for service in ("Transform", "Frame", "Station", "Fit"):
        assert f"grpcframes.v1.{service}Service".encode() in answer


@pytest.mark.parametrize("limit", ["20000000", "0x20000000"])
def test_a_heap_limit_is_heeded_in_both_of_its_spellings(limit):
    cap = {"DOTNET_GCHeapHardLimit": limit}
    with Server("--metrics", "127.0.0.1:0", env=cap, command=[packaged("grpcframes")]) as server:
        assert 128 << 20 < metric(server, "memory_budget_bytes") < 512 << 20


@pytest.mark.parametrize("pattern", [PLATFORM_WHEEL, PLAIN_WHEEL, ARCHIVE, *NUGET_PACKAGES])
def test_each_package_has_its_readme_and_the_notices(pattern, tmp_path):
    opened = tarfile.open if pattern == ARCHIVE else zipfile.ZipFile
    with opened(packaged(pattern)) as package:
        package.extractall(tmp_path)

    [readme] = tmp_path.glob("*.dist-info/METADATA") if pattern.endswith(".whl") else tmp_path.rglob("README.md")
    [notices] = tmp_path.rglob("notices")
    assert "terrestrial reference frames" in readme.read_text() and "notices`" in readme.read_text()
    assert (notices / "credits.md").read_text() == (REPOSITORY / "docs/credits.md").read_text()
    libraries = " ".join((notices / "third-party-notices.txt").read_text().split())
    owners = ("Michael Bostock", "Npgsql", "MathNet.Numerics", ".NET Foundation", "Sam Leffler")
    terms = ("Apache License", "The MIT License", "name of Google Inc.", "without a written agreement")
    for words in (*owners, *terms):
        assert words in libraries


def test_the_widest_vectors_of_this_processor_are_chosen(bare):
    assert int(bare(packaged("grpcframes"), "--vector-bits")) == widest_here()


def test_a_processor_too_old_for_dotnet_is_told_so(bare):
    emulated = (shutil.which("qemu-x86_64"), "-cpu", "Opteron_G1", packaged("grpcframes"))
    assert "CMPXCHG16B" in bare(*emulated, *TRANSFORM, exit_code=2)


# Opteron_G2 has no vectors beyond SSE3. IvyBridge has AVX and lacks AVX2.
@pytest.mark.parametrize("processor, bits", [("Opteron_G2", 128), ("IvyBridge", 128), ("Haswell", 256)])
def test_an_emulated_older_processor_gets_its_own_width(bare, processor, bits):
    emulated = (shutil.which("qemu-x86_64"), "-cpu", processor, packaged("grpcframes"))

    assert int(bare(*emulated, "--vector-bits")) == bits
    assert position_in(bare(*emulated, *TRANSFORM)) == POSITION
    assert "GRPCFRAMES_VECTOR_BITS" in bare(*emulated, *TRANSFORM, exit_code=2, GRPCFRAMES_VECTOR_BITS="512")


@pytest.mark.filterwarnings("ignore:The 2011 Tohoku earthquake")
def test_every_width_agrees_with_proj_and_those_that_fuse_give_the_same_bits():
    random = np.random.default_rng(1992)
    lat, lon = random.uniform(35, 40, 5001), random.uniform(139, 141, 5001)
    steps = ("+proj=pipeline +step +proj=cart +ellps=WGS84 +step +proj=helmert +x=146.414 +y=-507.337 +z=-680.507 "
             "+step +inv +proj=cart +ellps=bessel +step +proj=utm +zone=54 +ellps=bessel")
    theirs = pyproj.Transformer.from_pipeline(steps).transform(lon, lat)

    fused = set()
    for bits in (width for width in (128, 256, 512) if width <= widest_here()):
        with Server(env={"GRPCFRAMES_VECTOR_BITS": str(bits)}, command=[packaged("grpcframes")]) as server:
            with grpcframes.Client(server.address) as client:
                ours = client.transform(source="WGS84", target="Tokyo/UTM54N", lat=lat, lon=lon)
        np.testing.assert_allclose([ours.easting, ours.northing], theirs, rtol=0, atol=1e-6)
        # The 128-bit build is for processors that cannot fuse a multiplication with an addition, so it rounds twice.
        if bits > 128:
            fused.add(ours.easting.tobytes() + ours.northing.tobytes())
    assert len(fused) <= 1
