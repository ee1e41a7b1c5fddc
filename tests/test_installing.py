"""What scripts/run.py installs and when it asks, and how the checks of dependencies read pyproject.toml."""

import io
import subprocess
import sys
from types import SimpleNamespace

import pytest
from packaging.requirements import Requirement

from gui import system
from scripts import run
from scripts.check_lower_bounds import lowest
from scripts.check_wheels import SYSTEMS, applicable, dependencies

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="elsewhere Qt brings all it needs")


class Keyboard(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture
def debian(monkeypatch):
    """A desktop without libxcb-cursor. Gives the commands that are run on it."""
    commands = []
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    monkeypatch.setenv("DISPLAY", ":0")
    monkeypatch.setattr(system, "_loads", lambda library: library != "libxcb-cursor.so.0")
    monkeypatch.setattr(system, "package_manager", lambda: "apt-get")
    monkeypatch.setattr(run, "shutil", SimpleNamespace(which=lambda name: name))
    monkeypatch.setattr(run, "subprocess", SimpleNamespace(call=lambda words, **_: commands.append(words)))
    return commands


@on_linux
@pytest.mark.parametrize(
    ("user", "stdin", "first_word"),
    [
        (0, io.StringIO(), "apt-get"),
        (1000, Keyboard("\n"), "sudo"),
        (1000, Keyboard("n\n"), None),
        (1000, Keyboard(""), None),
        (1000, io.StringIO("y\n"), None),
    ],
)
def test_a_missing_library_is_installed_and_sudo_needs_a_yes(
    debian, monkeypatch, capsys, user, stdin, first_word
):
    monkeypatch.setattr(run.os, "geteuid", lambda: user)
    monkeypatch.setattr(sys, "stdin", stdin)
    run.install_system_packages(display=True)
    if first_word is None:
        assert debian == []
        assert "sudo apt-get install libxcb-cursor0\n" in capsys.readouterr().err
    else:
        assert (debian[-1][0], debian[-1][-1]) == (first_word, "libxcb-cursor0")


@on_linux
def test_without_a_display_no_library_of_x_is_installed(debian, monkeypatch):
    monkeypatch.delenv("DISPLAY")
    run.install_system_packages(display=True)
    assert debian == []


def test_the_installer_needs_only_the_standard_library():
    program = (
        "from scripts import run; from gui.system import missing_packages; missing_packages(display=True)"
    )
    subprocess.run([sys.executable, "-S", "-c", program], cwd=run.ROOT, check=True)


def test_only_the_macs_that_lack_wheels_are_held_back():

    def refuses(target, name, version):
        found = applicable(dependencies(), target.environment("3.13"))
        return any(version not in each.specifier for each in found if each.name == name)

    assert [s.name for s in SYSTEMS if refuses(s, "numba", "0.63")] == ["Intel Mac, macOS 13"]
    assert [s.name for s in SYSTEMS if refuses(s, "av", "16")] == ["Apple silicon, macOS 13"]


def test_every_dependency_has_a_lower_bound_to_test():

    assert list(lowest(["a>=1.2,<2; os_name == 'nt'", "b<3"])) == ['a==1.2; os_name == "nt"']
    names = {Requirement(each).name for each in dependencies()}
    assert {Requirement(each).name for each in lowest(dependencies())} == names
