"""Writes the coastlines of the maps in the reports and the console.

The input is Natural Earth's land at 1:110 million (public domain), as npm's world-atlas 2.0.2 has it:

    python3 tools/generate_coastlines.py node_modules/world-atlas/land-110m.json
"""

import itertools
import json
import pathlib
import sys

OUTPUT = pathlib.Path(__file__).parent.parent / "src/GrpcFrames.Formats/Reports/Data/coastlines.txt"
HEADER = "# Natural Earth land, 1:110m, by tools/generate_coastlines.py. One coast a line: longitude,latitude."


def main(source: str) -> None:
    topology = json.loads(pathlib.Path(source).read_text(encoding="utf-8"))
    (scale_x, scale_y), (west, south) = topology["transform"]["scale"], topology["transform"]["translate"]
    lines = [HEADER]
    for arc in topology["arcs"]:
        # TopoJSON gives each point as whole steps from the one before.
        xs = itertools.accumulate(step[0] for step in arc)
        ys = itertools.accumulate(step[1] for step in arc)
        lines.append(" ".join(f"{west + x * scale_x:.2f},{south + y * scale_y:.2f}" for x, y in zip(xs, ys)))
    OUTPUT.write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1])
