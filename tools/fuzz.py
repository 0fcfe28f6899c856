#!/usr/bin/python3
"""Fuzzes our parsers with afl-fuzz, for a given processor time. Run `dotnet build` first. See docs/fuzzing.md."""

import argparse
import contextlib
import os
import shutil
import signal
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

BUILD = Path(__file__).resolve().parents[1] / "artifacts/bin/GrpcFrames.Fuzz/debug"
PROGRAM = "GrpcFrames.Fuzz.dll"

# Longer inputs run more slowly and reach no further. `stretch` tries long ones.
MAX_INPUT_BYTES = 8192

# The program tells a hang by processor time. This is for one that sleeps, and must allow for `nice` on a busy machine.
WALL_TIMEOUT_MILLISECONDS = 3_000_000

RUNTIME_SETTINGS = {
    # A count that is trusted then fails at 1 GB, rather than taking the machine's memory.
    "DOTNET_GCHeapHardLimit": "0x40000000",
    # A table's buffer of 256 kB would be a large object, and cost a full collection every few inputs.
    "DOTNET_GCLOHThreshold": "0x200000",
    "DOTNET_GCgen0size": "0x2000000",
    "DOTNET_gcConcurrent": "0",
    "DOTNET_EnableDiagnostics": "0",
}

AFL_SETTINGS = {
    # The assemblies are instrumented, not the `dotnet` that afl-fuzz starts, and SharpFuzz's map has 64 kB.
    "AFL_SKIP_BIN_CHECK": "1",
    "AFL_MAP_SIZE": "65536",
    # Crashes come through a pipe, so it does not matter what the system does with core dumps.
    "AFL_I_DONT_CARE_ABOUT_MISSING_CRASHES": "1",
    "AFL_SKIP_CPUFREQ": "1",
    "AFL_NO_AFFINITY": "1",
    "AFL_NO_UI": "1",
    "AFL_FAST_CAL": "1",
    "AFL_DISABLE_TRIM": "1",
    "AFL_AUTORESUME": "1",
    "AFL_FORKSRV_INIT_TMOUT": str(WALL_TIMEOUT_MILLISECONDS),
}


@dataclass(frozen=True)
class Result:
    """Crashes and hangs count distinct findings, including those that earlier runs left in the folder."""

    target: str
    cpu_seconds: float
    executions: int
    edges: int
    new_inputs: int
    crashes: int
    hangs: int
    is_complete: bool

    def __str__(self) -> str:
        return (
            f"{self.target} cpu_seconds={self.cpu_seconds:.0f} executions={self.executions} edges={self.edges} "
            f"new_inputs={self.new_inputs} crashes={self.crashes} hangs={self.hangs} "
            + ("complete" if self.is_complete else "CUT_SHORT"))


def call(*arguments: object) -> int:
    """Runs the program as it was built, without instrumentation."""
    command = ["dotnet", str(BUILD / PROGRAM), *map(str, arguments)]
    return subprocess.run(command, env={**os.environ, **RUNTIME_SETTINGS}).returncode


def all_targets() -> list[str]:
    return subprocess.check_output(["dotnet", str(BUILD / PROGRAM), "list"], text=True).split()


def prepare(folder: Path, targets: list[str]) -> None:
    """Puts an instrumented copy of the build in the folder, with each target's seeds. Corpora and findings stay."""
    shutil.rmtree(folder / "bin", ignore_errors=True)
    shutil.copytree(BUILD, folder / "bin", ignore=shutil.ignore_patterns("runtimes"))
    if call("instrument", folder / "bin") or any(call("seed", target, folder / target) for target in targets):
        sys.exit("The fuzzer could not be prepared.")


def cpu_seconds_of(root: int) -> float:
    """Of a process and all that it started, living or ended, from fields 4 and 14 to 17 of /proc/PID/stat."""
    children: dict[int, list[int]] = {}
    ticks: dict[int, int] = {}
    for pid in map(int, filter(str.isdigit, os.listdir("/proc"))):
        with contextlib.suppress(OSError):
            fields = Path(f"/proc/{pid}/stat").read_bytes().rpartition(b")")[2].split()
            children.setdefault(int(fields[1]), []).append(pid)
            ticks[pid] = sum(map(int, fields[11:15]))

    def total(pid: int) -> int:
        return ticks.get(pid, 0) + sum(map(total, children.get(pid, [])))

    return total(root) / os.sysconf("SC_CLK_TCK")


def start_afl(folder: Path, target: str) -> "subprocess.Popen[bytes]":
    home = folder / target
    command = [
        "afl-fuzz", "-i", home / "seeds", "-o", home / "afl", "-x", home / "dictionary", "-m", "none",
        "-t", WALL_TIMEOUT_MILLISECONDS, "-G", MAX_INPUT_BYTES,
        "--", shutil.which("dotnet"), folder / "bin" / PROGRAM, "guided", target, home / "findings"]
    with open(home / "afl.log", "w") as log:
        return subprocess.Popen(
            list(map(str, command)), stdin=subprocess.DEVNULL, stdout=log, stderr=log,
            env={**os.environ, **RUNTIME_SETTINGS, **AFL_SETTINGS})


def statistics_of(home: Path) -> dict[str, int]:
    file = home / "afl/default/fuzzer_stats"
    lines = (line.partition(":") for line in (file.read_text().splitlines() if file.exists() else []))
    return {name.strip(): int(value) for name, _, value in lines if value.strip().isdigit()}


def run(folder: Path, target: str, cpu_seconds: float, deadline: float) -> Result:
    """Goes on from the target's corpus, if it has one. The deadline is on the clock of time.monotonic."""
    home = folder / target
    before = statistics_of(home)
    afl = start_afl(folder, target)
    used = 0.0
    try:
        while used < cpu_seconds and time.monotonic() < deadline and afl.poll() is None:
            time.sleep(1)
            used = max(used, cpu_seconds_of(afl.pid))
    finally:
        afl.send_signal(signal.SIGINT)
        afl.wait()

    after = statistics_of(home)
    crashes, hangs = (len(list(home.glob(f"findings/{kind}-*.txt"))) for kind in ("crash", "hang"))

    # A stack overflow ends the program before it can keep the input, so then only afl-fuzz has it.
    if crashes + hangs == 0:
        crashes = after.get("saved_crashes", 0)
    return Result(
        target, used, after.get("execs_done", 0) - before.get("execs_done", 0), after.get("edges_found", 0),
        after.get("corpus_count", 0) - before.get("corpus_count", len(list(home.glob("seeds/*")))),
        crashes, hangs + after.get("saved_hangs", 0), is_complete=used >= cpu_seconds)


def run_all(folder: Path, targets: list[str], cpu_minutes: float, wall_minutes: float) -> bool:
    deadline = time.monotonic() + 60 * wall_minutes
    is_clean = True
    for target in targets:
        if time.monotonic() < deadline:
            result = run(folder, target, 60 * cpu_minutes, deadline)
        else:
            result = Result(target, 0, 0, 0, 0, 0, 0, is_complete=False)
        print(result, flush=True)
        with open(folder / "results.txt", "a") as results:
            print(result, file=results)
        is_clean &= result.is_complete and result.crashes + result.hangs == 0
    return is_clean


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--folder", type=Path, default=BUILD.parents[2] / "fuzz", help="for corpora and findings")
    commands = parser.add_subparsers(dest="command", required=True)
    preparing = commands.add_parser("prepare", help="instrument a copy of the build, and write seeds and dictionaries")
    running = commands.add_parser("run", help="fuzz the prepared copy, one target at a time")
    running.add_argument("--cpu-minutes", type=float, default=10, help="for each target")
    running.add_argument("--wall-minutes", type=float, default=float("inf"), help="for the whole run")
    stretching = commands.add_parser("stretch", help="try long inputs, each a seed with a piece repeated")
    stretching.add_argument("--count", type=int, default=300, help="for each target")
    for command in (preparing, running, stretching):
        command.add_argument("targets", nargs="*", help="by default, all")
    replaying = commands.add_parser("replay", help="give files to a target of the build, and show how they fail")
    replaying.add_argument("target")
    replaying.add_argument("files", nargs="+")
    return parser.parse_args()


def main() -> int:
    options = parse_arguments()
    folder = options.folder.resolve()
    if options.command == "replay":
        return call("replay", options.target, *(file for file in options.files if not file.endswith(".txt")))

    targets = options.targets or all_targets()
    if options.command == "prepare":
        prepare(folder, targets)
        return 0
    if options.command == "stretch":
        return max(abs(call("stretch", target, folder / target / "findings", options.count)) for target in targets)

    # So that afl-fuzz is stopped too.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    return 0 if run_all(folder, targets, options.cpu_minutes, options.wall_minutes) else 1


if __name__ == "__main__":
    sys.exit(main())
