"""WordWarp's entry point: a subcommand runs in the terminal, anything else opens the window."""

import os
import sys


def main() -> int:
    # The matrices here are small, and the work is spread over threads at a higher level.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from gui.frontend import QtFrontend
    from workbench.cli import run

    return run(sys.argv[1:], QtFrontend())


if __name__ == "__main__":
    sys.exit(main())
