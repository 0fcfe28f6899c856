"""Follows a page of the manual as a newcomer would: every example, in order, on a terminal.

CONTRIBUTING.md says how to write examples for it.
"""

import contextlib
import doctest
import json
import os
import re
import shutil
import signal
import subprocess
import tempfile
import threading
from pathlib import Path

from contract import wait_until
from harness import REPOSITORY, free_port, on_terminal

COLUMNS = 100
TIMEOUT_S = 180
INTERRUPTED = 130

# These take minutes, and .ci/run has run them on this checkout. Each gives the folder that it leaves for later lines.
RUN_BY_CI = {"dotnet build": "artifacts/bin", "dotnet test": None}
SERIAL_DEVICE = "/dev/ttyUSB0"
LOOPBACK_PORT = re.compile(r"(?<=127\.0\.0\.1[:/])\d+")
BEYOND_LOOPBACK = re.compile(r"(?:\b(?!file)[\w-]+://|/dev/tcp/)(?!127\.0\.0\.1[:/]\d)\S*|\bgrids fetch\b")

# Runs each line of JSON as Python, all in one namespace, and answers with what it printed.
INTERPRETER = """
import contextlib, io, json, sys
names = {}
for line in sys.stdin:
    with contextlib.redirect_stdout(io.StringIO()) as printed, contextlib.redirect_stderr(printed):
        exec(json.loads(line), names)
    print(json.dumps(printed.getvalue()), flush=True)
"""


def assert_shown(shown, printed):
    """`...` stands for any text. Spaces at the ends of lines, and the last line's end, do not count."""
    # A slow command shows its progress, and then wipes that line.
    printed = re.sub(r"(?:\r[^\r\n]+)+\r +\r", "", printed)
    shown, printed = (re.sub(r"(?m)[ \r]+$", "", text).rstrip("\n") + "\n" for text in (shown, printed))
    assert shown.strip(".\n"), "The page shows nothing but an ellipsis."
    assert doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS), (
        f"The page shows:\n{shown}\nThe example printed:\n{printed}")


def is_listening(port):
    """Asks the kernel, since a replay would take a trial connection for its plotter."""
    return f"0100007F:{port:04X} 00000000:0000 0A" in Path("/proc/net/tcp").read_text()


class Terminal:
    """One bash script, which stops at the first command that fails."""

    def __init__(self, script, env, cwd):
        self._script = script
        self._printed = b""
        command = ["bash", "-e", "-o", "pipefail", "-c", script]
        self.process, self._screen = on_terminal(command, env, COLUMNS, cwd)
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()

    def _read(self):
        # Reading fails once the last process has closed the other end.
        with contextlib.suppress(OSError), open(self._screen, "rb", buffering=0) as screen:
            while block := screen.read(4096):
                self._printed += block

    @property
    def printed(self):
        return self._printed.decode(errors="replace")

    def finish(self, *exit_codes):
        exit_code = self.process.wait(TIMEOUT_S)
        self._reader.join(TIMEOUT_S)
        assert exit_code in exit_codes, f"{self._script}\nended with {exit_code}:\n{self.printed}"
        return self.printed

    def send(self, number):
        if self.process.poll() is None:
            os.killpg(self.process.pid, number)


class Newcomer:
    """Has a clone, an empty data folder, the system's programs and those in `more_path`, and no package index."""

    def __init__(self, clone, more_path=()):
        self.clone = clone
        self.printed = []
        self._cleanup = contextlib.ExitStack()
        self._scratch = Path(self._cleanup.enter_context(tempfile.TemporaryDirectory()))
        self._ports = {}
        self._in_background = []
        self._interpreter = None
        # What is written to `receiver` arrives on the page's serial device.
        self.receiver, self._device = os.openpty()
        for end in (self.receiver, self._device):
            self._cleanup.callback(os.close, end)
        self._env = {
            "PATH": os.pathsep.join(map(str, [*more_path, "/usr/bin"])),
            "HOME": str(self._scratch), "TERM": "dumb", "LANG": "C.UTF-8",
            "DOTNET_ROOT": str(Path(shutil.which("dotnet")).resolve().parent),
            "GRPCFRAMES_LISTEN": f"127.0.0.1:{self.port(50051)}",
            # Debian's packages stand in for an index. pip reads this 0 as --no-build-isolation.
            "PIP_NO_INDEX": "1", "PIP_NO_BUILD_ISOLATION": "0",
        }

    def __enter__(self):
        return self

    def __exit__(self, failure, *_):
        with self._cleanup:
            if failure is None:
                self._interrupt_background()

    def port(self, on_page):
        """The free port that takes the place of one on the page."""
        return self._ports.setdefault(int(on_page), free_port())

    def follow(self, examples):
        assert examples
        for example in examples:
            self._try(example)

    def python(self, code):
        """Runs in the `python3` that the page's commands had chosen when it was first needed."""
        if self._interpreter is None:
            self._interpreter = self._cleanup.enter_context(subprocess.Popen(
                ["python3", "-c", INTERPRETER], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True,
                env=self._env, cwd=self.clone))
            self._cleanup.callback(self._interpreter.kill)
        print(json.dumps(code), file=self._interpreter.stdin, flush=True)
        answer = self._interpreter.stdout.readline()
        assert answer, f"Python failed in:\n{code}"
        return json.loads(answer)

    def _try(self, example):
        outside = BEYOND_LOOPBACK.search(example.code)
        assert not outside, f"An example may not need a network: {outside[0]}"
        code = self._with_stand_ins(example.code)
        match example.language, example.marks:
            case "python", []:
                printed = self.python(code)
            case "sh", []:
                printed = self._shell(code, 0)
            case "sh", ["exit", exit_code]:
                printed = self._shell(code, int(exit_code))
            case "sh", ["background"] if example.output is None:
                printed = self._start(code)
            case _:
                raise AssertionError(f"There is no way to check {example}")
        self.printed.append(printed)
        if example.output is not None:
            assert_shown(self._with_stand_ins(example.output), printed)

    def _with_stand_ins(self, text):
        text = LOOPBACK_PORT.sub(lambda port: str(self.port(port[0])), text)
        return text.replace(SERIAL_DEVICE, os.ttyname(self._device))

    def _terminal(self, script):
        terminal = Terminal(script, self._env, self.clone)
        self._cleanup.callback(terminal.send, signal.SIGKILL)
        return terminal

    def _shell(self, code, exit_code):
        """The variables that it exports hold for later examples, as in one shell."""
        exported = self._scratch / "exported"
        script = "\n".join([f"trap 'env -0 > {exported}' EXIT", *map(self._unless_run_by_ci, code.splitlines())])
        printed = self._terminal(script).finish(exit_code)
        self._env = dict(entry.split("=", 1) for entry in exported.read_text().split("\0") if entry)
        return printed

    @staticmethod
    def _unless_run_by_ci(line):
        if line not in RUN_BY_CI:
            return line
        steps = (REPOSITORY / ".ci/run").read_text()
        assert re.search(rf"(?m)^ *step {line}( --verbosity quiet)?$", steps), f".ci/run does not run {line}."
        folder = RUN_BY_CI[line]
        return f"mkdir -p artifacts; ln -s '{REPOSITORY / folder}' {folder}" if folder else ""

    def _start(self, code):
        """Leaves a server running in a terminal of its own, once it listens on the example's port."""
        [port] = map(int, LOOPBACK_PORT.findall(code))
        wait_until(lambda: not is_listening(port))
        terminal = self._terminal(f"exec {code}")
        self._in_background.append(terminal)
        wait_until(lambda: is_listening(port) or terminal.process.poll() is not None)
        assert terminal.process.poll() is None, f"{code}ended before it listened:\n{terminal.printed}"
        return terminal.printed

    def _interrupt_background(self):
        for terminal in self._in_background:
            terminal.send(signal.SIGINT)
            terminal.finish(0, INTERRUPTED)
