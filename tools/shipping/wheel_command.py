"""The platform wheel's `grpcframes` command. It does not import the package, which would take longer than the work."""

import os
import sys

for folder in sys.path:
    program = os.path.join(folder, "grpcframes", "_bin", "grpcframes")
    if os.path.isfile(program):
        os.execv(program, [program, *sys.argv[1:]])

sys.exit("error: The grpcframes package has lost its program. Install the platform wheel again.")
