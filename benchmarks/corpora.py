"""Finding the real speech under $WORDWARP_TEST_DATA."""

import os
import sys
from pathlib import Path


def corpus_folder(name: str) -> Path:
    folder = Path(os.environ.get("WORDWARP_TEST_DATA", "")) / "corpora" / name
    if not folder.is_dir():
        sys.exit(f"{folder} is missing: set WORDWARP_TEST_DATA to the folder of test data")
    return folder


def corpus_files(name: str) -> list[Path]:
    return sorted(path for path in corpus_folder(name).iterdir() if path.suffix in (".wav", ".flac"))
