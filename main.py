"""WordWarp's entry point: a subcommand runs in the terminal, anything else opens the window."""

import ctypes
import io
import os
import sys
import traceback


def main() -> int:
    # The matrices here are small, and the work is spread over threads at a higher level.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if sys.platform == "win32" and sys.stderr is None:
        # Started without a console: if that fails, only a message box can say why.
        sys.stdout = sys.stderr = messages = io.StringIO()
        try:
            status = _run()
        except Exception:
            traceback.print_exc()
            status = 1
        if status and messages.getvalue():
            ctypes.windll.user32.MessageBoxW(None, messages.getvalue()[-2000:], "WordWarp", 0x10)
        return status
    return _run()


def _run() -> int:
    try:
        from gui.frontend import QtFrontend
        from workbench.cli import run
    except ModuleNotFoundError as error:
        remedy = "py scripts\\run.py" if sys.platform == "win32" else "python3 scripts/run.py"
        print(f"wordwarp: {error.name} is not installed; `{remedy}` installs it", file=sys.stderr)
        return 1

    return run(sys.argv[1:], QtFrontend())


if __name__ == "__main__":
    sys.exit(main())
