"""Runs the image's last stage under buildah, and both units under systemd. All of it needs root."""

import itertools
import os
import re
import select
import shutil
import subprocess
import tty
from pathlib import Path

import pytest

from containers import Buildah, Machine, USER, copy_runtime, lay_out, needs_root
from contract import wait_until
from harness import DOTNET_PROGRAM, GRPCFRAMES, REPOSITORY, rows
from live_feed import checked, gga

DEPLOY = REPOSITORY / "deploy"
INSTALLED = "/opt/grpcframes/grpcframes"


def test_the_image_serves_as_its_user_saves_in_its_volume_and_stops(tmp_path):
    needs_root("buildah")
    buildah = Buildah(tmp_path)
    copy_runtime(tmp_path / "runtime")
    shutil.copytree(Path(DOTNET_PROGRAM).parent, tmp_path / "build/app")

    # Only the last stage is built. The built program stands in for the stage before, and a local base for its own.
    dockerfile = (REPOSITORY / "Dockerfile").read_text()
    (tmp_path / "context").mkdir()
    (tmp_path / "context/Dockerfile").write_text(dockerfile[dockerfile.rindex("\nFROM "):])
    buildah("build", "--pull-never", "--isolation", "chroot", "--format", "docker", "--tag", "localhost/grpcframes",
            "--from", buildah.make_base(tmp_path / "runtime"), "--build-context", f"build={tmp_path}/build",
            tmp_path / "context")
    image = buildah.settings_of("localhost/grpcframes")
    container = buildah("from", "--pull-never", "localhost/grpcframes")

    entry, health = " ".join(image["Entrypoint"]), " ".join(image["Healthcheck"]["Test"][1:])
    serve = " ".join([entry, *image["Cmd"]])
    script = f"""
        {serve} && exit 1
        GRPCFRAMES_ALLOW_ANONYMOUS=true {serve} &
        until {health}; do kill -0 $! || exit 1; done
        {entry} frames create Site --ellipsoid GRS80 --server 127.0.0.1:50051 || exit 1
        kill $! && wait $!"""
    done = subprocess.run(
        ["unshare", "--net", "--pid", "--mount-proc", "--kill-child",
         "sh", "-c", 'ip link set lo up && exec "$@"', "sh",
         *buildah.command, "run", "--isolation", "chroot", container, "sh", "-c", script],
        capture_output=True, text=True, timeout=180)

    assert done.returncode == 0, done.stderr
    assert "could save and delete" in done.stderr and "Listening on http://0.0.0.0:50051" in done.stderr
    [volume] = image["Volumes"]
    assert [file.stat().st_uid for file in tmp_path.glob("store/**/registry.sqlite")] == [USER]
    assert f"GRPCFRAMES_DATA={volume}" in image["Env"]


@pytest.fixture(scope="module")
def ship(tmp_path_factory):
    """A machine with both units and the sample settings as shipped. Its serial ports are pseudo-terminals."""
    needs_root("systemd-nspawn", "nsenter")
    folder = tmp_path_factory.mktemp("machine")
    root = folder / "root"
    lay_out(root)
    units = root / "etc/systemd/system"
    units.mkdir(parents=True)
    (root / "etc/grpcframes").mkdir()
    shutil.copy("/etc/os-release", root / "etc")
    (root / "etc/machine-id").write_text("1" * 32 + "\n")
    (root / "etc/passwd").write_text(f"root:x:0:0::/root:/bin/sh\ngrpcframes:x:{USER}:{USER}::/:/bin/false\n")
    (root / "etc/group").write_text(f"root:x:0:\ndialout:x:20:\ngrpcframes:x:{USER}:\n")
    shutil.copy(DEPLOY / "bridge.conf", root / "etc/grpcframes")
    for unit in DEPLOY.glob("*.service"):
        shutil.copy(unit, units)

    ports, binds = [], [f"--bind-ro={Path(GRPCFRAMES).parent}:/opt/grpcframes"]
    for name in re.findall(r"(/dev/tty\w+)", (DEPLOY / "bridge.conf").read_text()):
        ours, theirs = os.openpty()
        tty.setraw(theirs)
        os.fchown(theirs, 0, 20)
        os.fchmod(theirs, 0o660)
        ports.append((ours, theirs))
        binds.append(f"--bind={os.ttyname(theirs)}:{name}")
    with Machine.booted(root, "basic.target", folder / "console", *binds) as machine:
        yield machine, root, [ours for ours, _ in ports]
    for port in sum(ports, ()):
        os.close(port)


def test_the_servers_unit_serves_saves_comes_back_after_a_kill_and_stops(ship):
    machine, root, _ = ship
    machine.run("systemctl", "start", "grpcframes")
    wait_until(lambda: machine.succeeds(INSTALLED, "health"))
    machine.run(INSTALLED, "frames", "create", "Site", "--ellipsoid", "GRS80", "--server", "127.0.0.1:50051")
    assert (root / "var/lib/grpcframes/registry.sqlite").stat().st_uid == USER

    machine.run("systemctl", "kill", "--signal=KILL", "grpcframes")
    wait_until(lambda: machine.property("grpcframes", "NRestarts") == "1")
    wait_until(lambda: machine.succeeds(INSTALLED, "frames", "show", "Site", "--server", "127.0.0.1:50051"))
    machine.run("systemctl", "stop", "grpcframes")
    assert machine.property("grpcframes", "Result") == "success"


def test_the_bridges_unit_feeds_a_plotter_from_a_receiver_and_keeps_a_track(ship):
    machine, root, (receiver, _, compass, plotter) = ship
    machine.run("systemctl", "start", "grpcframes-bridge")
    shown, seconds = bytearray(), itertools.count()

    def has_reached_plotter():
        os.write(compass, f"${checked('HEHDT,90.0,T')}\r\n".encode())
        os.write(receiver, gga(next(seconds)))
        if select.select([plotter], [], [], 0.1)[0]:
            shown.extend(os.read(plotter, 4096))
        return b"$INGGA" in shown

    wait_until(has_reached_plotter)
    machine.run("systemctl", "stop", "grpcframes-bridge")
    assert machine.property("grpcframes-bridge", "Result") == "success"
    assert "ok" in [row["status"] for row in rows((root / "var/log/grpcframes/track.csv").read_text())]
