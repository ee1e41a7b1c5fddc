"""Check that every supported system can install the dependencies without a compiler.

python scripts/check_wheels.py [WORD...]    only the systems with all these words, such as `Intel 3.13`

It downloads the wheels for each system and Python, a few hundred megabytes at a time, and keeps none.
"""

import email.message
import subprocess
import sys
import tomllib
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).resolve().parent.parent


@dataclass(frozen=True)
class System:
    name: str
    tags: tuple[str, ...]
    """Of its wheels. pip adds those of older macOS versions by itself, but not those of older glibc."""
    sys_platform: str
    machine: str
    newest_python: int
    kernel: str = ""

    def environment(self, python: str) -> dict[str, str]:
        """What the markers of requirements see there."""
        return {
            "sys_platform": self.sys_platform,
            "os_name": "nt" if self.sys_platform == "win32" else "posix",
            "platform_system": {"win32": "Windows"}.get(self.sys_platform, self.sys_platform.title()),
            "platform_machine": self.machine,
            "platform_version": self.kernel,
            "python_version": python,
            "python_full_version": f"{python}.0",
            "extra": "",
        }


_GLIBC = ("manylinux2014_x86_64", *(f"manylinux_2_{minor}_x86_64" for minor in range(17, 36)))
SYSTEMS = (
    System("Windows x64", ("win_amd64",), "win32", "AMD64", 15),
    System("Linux x64", _GLIBC, "linux", "x86_64", 15),
    System("Apple silicon, macOS 26", ("macosx_26_0_arm64",), "darwin", "arm64", 15, "Kernel Version 25.1.0"),
    System("Apple silicon, macOS 13", ("macosx_13_0_arm64",), "darwin", "arm64", 14, "Kernel Version 22.6.0"),
    System("Intel Mac, macOS 13", ("macosx_13_0_x86_64",), "darwin", "x86_64", 13, "Kernel Version 22.6.0"),
)


def dependencies() -> list[str]:
    return list(tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"])


def applicable(requirements: Iterable[str], environment: dict[str, str]) -> Iterator[Requirement]:
    """Those that hold there, without their markers: pip would evaluate these for this computer."""
    for requirement in map(Requirement, requirements):
        if requirement.marker is None or requirement.marker.evaluate(environment):
            requirement.marker = None
            yield requirement


def download(system: System, python: str) -> dict[str, str]:
    """The version of each package that pip chooses. Raises `CalledProcessError` if it finds no way."""
    environment = system.environment(python)
    wanted = set(applicable(dependencies(), environment))
    command = [sys.executable, "-m", "pip", "download", "--only-binary=:all:", "--python-version", python]
    command += [f"--platform={tag}" for tag in system.tags]
    while True:
        with TemporaryDirectory() as folder:
            arguments = ["--dest", folder, *sorted(map(str, wanted))]
            subprocess.run([*command, *arguments], check=True, capture_output=True, text=True)
            wheels = [_metadata(wheel) for wheel in Path(folder).glob("*.whl")]
        versions = {str(canonicalize_name(wheel["Name"])): wheel["Version"] for wheel in wheels}
        # The wheels' own requirements have markers too.
        unmet = {
            requirement
            for wheel in wheels
            for requirement in applicable(wheel.get_all("Requires-Dist", []), environment)
            if (version := versions.get(canonicalize_name(requirement.name))) is None
            or not requirement.specifier.contains(version, prereleases=True)
        }
        if unmet <= wanted:
            return versions
        wanted |= unmet


def _metadata(wheel: Path) -> email.message.Message:
    with zipfile.ZipFile(wheel) as archive:
        name = min((name for name in archive.namelist() if name.endswith(".dist-info/METADATA")), key=len)
        return email.message_from_bytes(archive.read(name))


def main(words: list[str]) -> int:
    status = 0
    for system in SYSTEMS:
        for python in (f"3.{minor}" for minor in range(11, system.newest_python + 1)):
            title = f"{system.name}, Python {python}"
            if not all(word in title for word in words):
                continue
            try:
                versions = download(system, python)
            except subprocess.CalledProcessError as error:
                print(f"{title}: FAILED\n{error.stderr[-2000:]}", flush=True)
                status = 1
            else:
                chosen = ", ".join(f"{name} {versions[name]}" for name in ("pyside6-addons", "numba", "av"))
                print(f"{title}: {len(versions)} wheels; {chosen}", flush=True)
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
