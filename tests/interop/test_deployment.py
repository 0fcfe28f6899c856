"""The deployment files, as far as they can be tried without root. test_running_deployed.py runs them."""

import json
import os
import re
import shlex
import shutil
import subprocess
import tempfile
from pathlib import Path

import yaml

from contract import wait_until
from harness import GRPCFRAMES, REPOSITORY, free_port, run

DEPLOY = REPOSITORY / "deploy"
# The everyday build has run them on the same source.
NO_ANALYZERS = ["-p:RunAnalyzers=false"]


def test_the_dockerfiles_publish_command_entry_point_and_health_check_work():
    dockerfile = (REPOSITORY / "Dockerfile").read_text()

    def instruction(pattern):
        return re.findall(f"(?m)^{pattern}", dockerfile)[-1]

    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile("w+") as log:
        image = Path(folder)
        image.chmod(0o755)
        (image / "data").mkdir()
        (image / "data").chmod(0o777)
        (image / "source").mkdir()
        for kept in re.findall("(?m)^!(.*)", (REPOSITORY / ".dockerignore").read_text()):
            for path in REPOSITORY.glob(kept):
                copy = shutil.copytree if path.is_dir() else shutil.copy
                copy(path, image / "source" / path.relative_to(REPOSITORY))

        def within(words):
            return [re.sub("^/(app|data)", rf"{image}/\1", word) for word in words]

        published = subprocess.run(
            within(shlex.split(instruction("RUN (dotnet publish .*)"))) + ["--disable-build-servers", *NO_ANALYZERS],
            cwd=image / "source", capture_output=True, text=True)
        assert published.returncode == 0, published.stdout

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
