"""The deployment files, as far as they can be tried without root. test_running_deployed.py runs them."""

import json
import os
import re
import shlex
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest
import yaml

from contract import wait_until
from harness import GRPCFRAMES, REPOSITORY, free_port, rows, run

DEPLOY = REPOSITORY / "deploy"


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """What .dockerignore lets through. Both ways of publishing use this one copy, so that it is compiled once."""
    folder = tmp_path_factory.mktemp("source")
    for kept in re.findall("(?m)^!(.*)", (REPOSITORY / ".dockerignore").read_text()):
        for path in REPOSITORY.glob(kept):
            copy = shutil.copytree if path.is_dir() else shutil.copy
            copy(path, folder / path.relative_to(REPOSITORY))
    return folder


def publish(command, source):
    # The everyday build has run the analyzers on the same source.
    done = subprocess.run(
        [*command, "-nodeReuse:false", "-p:RunAnalyzers=false"], cwd=source, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


def test_the_dockerfiles_publish_command_entry_point_and_health_check_work(source):
    dockerfile = (REPOSITORY / "Dockerfile").read_text()

    def instruction(pattern):
        return re.findall(f"(?m)^{pattern}", dockerfile)[-1]

    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile("w+") as log:
        image = Path(folder)
        image.chmod(0o755)
        (image / "data").mkdir()
        (image / "data").chmod(0o777)

        def within(words):
            return [re.sub("^/(app|data)", rf"{image}/\1", word) for word in words]

        publish(within(shlex.split(instruction("RUN (dotnet publish .*)"))), source)

        variables = {name: within([value])[0] for name, value in re.findall(r"(?m)^ENV (\w+)=(.*)", dockerfile)}
        variables |= {"GRPCFRAMES_LISTEN": f"127.0.0.1:{free_port()}", "HOME": "/nonexistent"}
        user = int(instruction(r"USER (\d+)"))
        assert user != 0
        container = {"env": {**os.environ, **variables}, "user": user if os.geteuid() == 0 else None, "cwd": image}
        entry = within(json.loads(instruction("ENTRYPOINT (.*)")))
        health = within(json.loads(instruction("HEALTHCHECK .* CMD (.*)")))
        with subprocess.Popen(entry + json.loads(instruction("CMD (.*)")), stderr=log, **container) as server:
            try:
                wait_until(lambda: os.fstat(log.fileno()).st_size or server.poll() is not None)
                assert subprocess.run(health, **container).returncode == 0
                run("frames", "create", "Site", "--ellipsoid", "GRS80", "--server", variables["GRPCFRAMES_LISTEN"])
            finally:
                server.terminate()
        assert server.returncode == 0
        assert (Path(within([instruction("VOLUME (.*)")])[0]) / "registry.sqlite").exists()


def test_a_self_contained_folder_runs_on_its_own_runtime(source, tmp_path):
    ship, trace = tmp_path / "ship", tmp_path / "trace"
    publish(["dotnet", "publish", "src/GrpcFrames.Cli", "--use-current-runtime", "--self-contained", "--output", ship],
            source)

    # The host's trace names the runtime that it loads, which must be the folder's own.
    variables = {"GRPCFRAMES_DATA": tmp_path / "data", "COREHOST_TRACE": "1", "COREHOST_TRACEFILE": trace}
    [row] = rows(subprocess.check_output(
        [ship / "grpcframes", "transform", "--from", "ITRF2020", "--to", "ETRF2000", "--epoch", "2024.6751"],
        input="lat,lon,h\n45,1,0\n", text=True, env={**os.environ, **variables}))

    # From PROJ 9.1.1.
    assert (float(row["lat"]), float(row["lon"])) == pytest.approx((44.999994176, 0.999991915), abs=1e-9)
    assert f"CoreCLR path = '{ship}/" in trace.read_text()
    assert b"RTR\0" in (ship / "GrpcFrames.Geodesy.dll").read_bytes(), "It has no ReadyToRun header."


def test_the_systemd_unit_is_well_formed(tmp_path):
    unit = tmp_path / "grpcframes.service"
    unit.write_text((DEPLOY / unit.name).read_text().replace("/opt/grpcframes/grpcframes", GRPCFRAMES))
    checked = subprocess.run(["systemd-analyze", "verify", unit], capture_output=True, text=True)
    assert (checked.returncode, checked.stderr) == (0, "")


def test_the_files_parse_and_set_only_variables_that_serve_reads():
    assert list(yaml.safe_load((DEPLOY / "compose.yaml").read_text())["services"]) == [
        *re.findall(r"(?m)^ +server (\S+)", (DEPLOY / "haproxy.cfg").read_text()), "postgres", "haproxy"]
    kinds = [manifest["kind"] for manifest in yaml.safe_load_all((DEPLOY / "kubernetes.yaml").read_text())]
    assert kinds == ["Deployment", "Service", "PodDisruptionBudget"]
    texts = [path.read_text() for path in [REPOSITORY / "Dockerfile", *DEPLOY.glob("*.*")]]
    used, read = (set(re.findall(r"GRPCFRAMES_\w+", text)) for text in ("".join(texts), run("serve", "--help").stdout))
    assert used and used <= read
