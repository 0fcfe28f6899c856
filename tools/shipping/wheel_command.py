"""The platform wheel's `grpcframes` command. It lies beside the package, whose import takes longer than the work."""

import os
import sys


def main() -> None:
    program = os.path.join(os.path.dirname(__file__), "grpcframes", "_bin", "grpcframes")
    if not os.path.isfile(program):
        sys.exit("error: The grpcframes package has lost its program. Install the platform wheel again.")
    os.execv(program, [program, *sys.argv[1:]])
