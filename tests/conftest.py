import os
from pathlib import Path

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")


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
