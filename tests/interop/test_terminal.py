"""The command line with real pipes, a real terminal and real shells."""
import os
import select
import signal
import subprocess
from pathlib import Path

import pytest

from harness import GRPCFRAMES, on_terminal

TRANSFORM = [str(GRPCFRAMES), "transform", "--from", "WGS84", "--to", "Tokyo"]


@pytest.fixture
def env(tmp_path, server):
    """With a server at hand, no command has to load the catalogue."""
    names = {"GRPCFRAMES_SERVER": server.address, "PATH": f"{Path(GRPCFRAMES).parent}:{os.environ['PATH']}",
             "TERM": "dumb", "HOME": str(tmp_path)}
    return {name: value for name, value in os.environ.items() if name != "COLUMNS"} | names


def read_until(descriptor, wanted):
    text = b""
    while wanted not in text:
        assert select.select([descriptor], [], [], 60)[0], text
        block = os.read(descriptor, 4096)
        assert block, text
        text += block
    return text.decode()


def test_a_typed_row_is_answered_within_the_terminals_width(env):
    process, screen = on_terminal(TRANSFORM, env, columns=72)
    try:
        read_until(screen, b"Ctrl-D")
        os.write(screen, b"lat,lon,h\n35.45,139.66,43.276\n")
        shown = read_until(screen, b"grids folder")
        assert "139.66321" in shown and "465.0 m" in shown
        assert 60 < max(map(len, shown.splitlines())) <= 72
        os.write(screen, b"\x04")
        assert process.wait(60) == 0
    finally:
        process.kill()


def test_a_piped_row_is_answered_before_the_next_is_sent(env):
    with subprocess.Popen(TRANSFORM, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=env, bufsize=0) as process:
        process.stdin.write(b"name,lat,lon\n")
        for name in (b"first", b"second"):
            process.stdin.write(name + b",35.45,139.66\n")
            read_until(process.stdout.fileno(), name + b",35.44")


def test_an_interrupt_leaves_no_output_file(env, tmp_path):
    command = [*TRANSFORM, "-o", tmp_path / "out.csv"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stderr=subprocess.PIPE, env=env, bufsize=0) as process:
        process.stdin.write(b"lat,lon,elevation\n35.45,139.66,1\n")
        read_until(process.stderr.fileno(), b"elevation")
        process.send_signal(signal.SIGTERM)
        assert process.wait(60) != 0
    assert not list(tmp_path.glob("out*"))


def test_the_file_behind_standard_input_is_not_replaced(env, tmp_path):
    points = tmp_path / "points.csv"
    points.write_text("lat,lon\n35.45,139.66\n")
    with points.open() as given:
        assert subprocess.run([*TRANSFORM, "-o", points], stdin=given, env=env).returncode == 2
    assert points.read_text() == "lat,lon\n35.45,139.66\n"


@pytest.mark.parametrize("shell, setup", [
    (["bash", "--norc"], "source <(grpcframes completion bash)"),
    (["zsh", "-f"], "autoload -U compinit; compinit -u -D; source <(grpcframes completion zsh)"),
])
def test_the_tab_key_completes_a_choice(env, shell, setup):
    process, screen = on_terminal(shell, env, columns=200)
    try:
        os.write(screen, f"{setup}; echo set$((1+1))\n".encode())
        read_until(screen, b"set2")
        os.write(screen, b"grpcframes stations show --format sin\t")
        assert "sinex" in read_until(screen, b"ex")
    finally:
        process.kill()
        process.wait()


def test_fish_completes_commands_and_files(env, tmp_path):
    (tmp_path / "points.csv").touch()
    script = "grpcframes completion fish | source; complete -C 'grpcframes cal'; complete -C 'grpcframes transform poi'"
    offers = subprocess.run(["fish", "-c", script], env=env, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert offers.stdout.split() == ["calibrate", "points.csv"]


def test_a_file_that_the_shell_appends_to_is_not_replaced(env, tmp_path):
    log = tmp_path / "log"
    log.write_text("earlier\n")
    with log.open("a") as appended:
        subprocess.run([*TRANSFORM, "--point", "35,139", "-o", "/dev/stdout"], stdout=appended, env=env, check=True)
    assert log.read_text().startswith("earlier\nlat,lon,")
