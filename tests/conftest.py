import os
import zlib
from pathlib import Path

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")


def pytest_collection_modifyitems(config, items):
    """WORDWARP_HALF=0 or 1 keeps that half of the slow tests: those with a window or with real speech."""
    if half := os.environ.get("WORDWARP_HALF"):
        slow = (item for item in items if {"make_app", "shared"} & set(item.fixturenames))
        others = {item for item in slow if zlib.crc32(item.nodeid.encode()) % 2 != int(half)}
        config.hook.pytest_deselected(items=list(others))
        items[:] = [item for item in items if item not in others]


@pytest.fixture(scope="session", autouse=True)
def own_home(tmp_path_factory):
    """No test leaves anything in the user's own folder for WordWarp."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("WORDWARP_HOME", str(tmp_path_factory.mktemp("home")))
        yield


@pytest.fixture(scope="session")
def shared():
    """The folder of real speech, sample files and reference values."""
    folder = os.environ.get("WORDWARP_TEST_DATA")
    if not folder or not (Path(folder) / "corpora").is_dir():
        pytest.skip("needs the test data: set WORDWARP_TEST_DATA to its folder")
    return Path(folder).resolve()
