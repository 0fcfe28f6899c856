"""The guided fuzzer starts, and its guidance works. The seeded runs are in `dotnet test`."""

import fuzz


def test_a_guided_run_finds_inputs_that_reach_new_code(tmp_path):
    fuzz.prepare(tmp_path, ["feeds"])
    result = fuzz.run(tmp_path, "feeds", cpu_seconds=5, deadline=float("inf"))

    log = (tmp_path / "feeds/afl.log").read_text()[-2000:]
    assert result.is_complete, log
    # Without instrumentation there would be no edges, and no input would be new.
    assert result.edges > 1000 and result.new_inputs > 10, log
    assert result.crashes == result.hangs == 0, [file.read_text() for file in tmp_path.glob("feeds/findings/*.txt")]
