"""Roots for the image and for systemd, made of this machine's own files. Each runs in a network of its own."""

import contextlib
import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

from contract import wait_until

USER = 1654


def needs_root(*programs):
    if os.geteuid() != 0:
        pytest.skip("Run as root, to make namespaces and mounts.")
    if subprocess.run(["unshare", "--mount", "--net", "--pid", "--fork", "true"]).returncode != 0:
        pytest.skip("Even root may not make namespaces here.")
    assert all(map(shutil.which, programs)), f"Install {programs}, as .ci/run does."


def output(*command, **more):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, timeout=180, **more)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def lay_out(root):
    """The folders and links of a Debian root whose /usr is yet to come."""
    for folder in "usr", "etc", "var", "opt", "tmp":
        (root / folder).mkdir(parents=True)
    (root / "tmp").chmod(0o1777)
    for link in "bin", "sbin", "lib", "lib64":
        (root / link).symlink_to(f"usr/{link}")


def copy_runtime(root):
    """What the .NET runtime's image holds, and no SDK: the runtime, its libraries, a shell and two tools."""
    lay_out(root)
    dotnet = Path(shutil.which("dotnet")).resolve().parent
    for part in "host", "shared":
        shutil.copytree(dotnet / part, root / "usr/share/dotnet" / part)
    programs = [Path(shutil.which(name)) for name in ("sh", "mkdir", "chown")]
    openssl = list(Path("/usr/lib").glob("*/libssl.so.3"))
    native = [*programs, dotnet / "dotnet", *dotnet.glob("shared/*/*/*.so"), *openssl]
    linked = subprocess.run(["ldd", *native], capture_output=True, text=True).stdout.split()
    for file in {*programs, *openssl, *(Path(word) for word in linked if word.startswith("/lib"))}:
        inside = root / "usr" / str(file).removeprefix("/usr").lstrip("/")
        inside.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(file, inside)


class Buildah:
    """With a store of its own, and no registry."""

    def __init__(self, folder):
        self.command = ["buildah", "--root", folder / "store", "--runroot", folder / "run", "--storage-driver", "vfs"]

    def __call__(self, *words):
        return output(*self.command, *words).strip()

    def make_base(self, root):
        container = self("from", "scratch")
        self("copy", "--quiet", container, root, "/")
        self("config", "--env", "PATH=/usr/bin", container)
        self("commit", "--quiet", "--rm", container, "localhost/runtime")
        return "localhost/runtime"

    def settings_of(self, image):
        return json.loads(self("inspect", "--type", "image", image))["Docker"]["config"]


class Machine:
    """systemd, booted by systemd-nspawn on an empty root with this machine's /usr, read-only."""

    def __init__(self, process):
        self._process = process

    @staticmethod
    @contextlib.contextmanager
    def booted(root, target, log, *options):
        with log.open("w") as console:
            process = subprocess.Popen(
                ["systemd-nspawn", "--directory", root, "--bind-ro=/usr", "--private-network", "--register=no",
                 "--keep-unit", "--link-journal=no", "--console=pipe", *options, "--boot", "--", f"--unit={target}"],
                stdin=subprocess.DEVNULL, stdout=console, stderr=console)
        try:
            machine = Machine(process)
            wait_until(lambda: process.poll() is not None or machine.has("/run/systemd/private"))
            assert process.poll() is None, log.read_text()
            yield machine
        finally:
            process.terminate()
            process.wait(60)

    def _init(self):
        """The process id of the machine's systemd, once it runs."""
        for child in Path(f"/proc/{self._process.pid}/task/{self._process.pid}/children").read_text().split():
            with contextlib.suppress(OSError):
                if Path(f"/proc/{child}/comm").read_text() == "systemd\n":
                    return child

    def has(self, path):
        return bool(init := self._init()) and Path(f"/proc/{init}/root{path}").exists()

    def enter(self, *command):
        return ["nsenter", "--target", self._init(), "--mount", "--net", "--pid", "--uts", "--ipc", "--root", "--wd",
                "env", "--ignore-environment", "PATH=/usr/bin", *command]

    def run(self, *command):
        return output(*self.enter(*command))

    def succeeds(self, *command):
        return subprocess.run(self.enter(*command), capture_output=True).returncode == 0

    def property(self, unit, name):
        return self.run("systemctl", "show", "--value", "--property", name, unit).strip()
