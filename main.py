"""WordWarp's entry point: a subcommand runs in the terminal, anything else opens the window."""

import os
import sys


def main() -> int:
    # The matrices here are small, and the work is spread over threads at a higher level.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        from gui.frontend import QtFrontend
        from workbench.cli import run
    except ModuleNotFoundError as error:
        sys.exit(
            f"wordwarp: {error.name} is not installed; `python3 scripts/run.py` installs and starts WordWarp"
        )

    return run(sys.argv[1:], QtFrontend())


if __name__ == "__main__":
    sys.exit(main())
