"""Builds one part of a release for this system, into target/dist.

python3 scripts/release.py program   the program, in an archive with its licences
python3 scripts/release.py wheel     an abi3 wheel, which also installs the program; it needs maturin and wheel
python3 scripts/release.py crate     the five crates
python3 scripts/release.py page      the page, with the manual
python3 scripts/release.py tag TAG   only checks that the tag is v and the version
"""

import json
import platform
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
DIST = ROOT / "target" / "dist"
IS_WINDOWS = sys.platform == "win32"


def run(*words: str | Path) -> str:
    return subprocess.run(words, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout


METADATA = json.loads(run("cargo", "metadata", "--no-deps", "--format-version", "1"))
TARGET = Path(METADATA["target_directory"])
VERSION = next(package["version"] for package in METADATA["packages"] if package["name"] == "lincomp")


def built_program() -> Path:
    run("cargo", "build", "--locked", "--release")
    return TARGET / "release" / ("lincomp.exe" if IS_WINDOWS else "lincomp")


def program(work: Path) -> None:
    name = f"lincomp-{VERSION}-{platform.system()}-{platform.machine()}".lower()
    (work / name).mkdir()
    for file in [built_program(), ROOT / "README.md", *ROOT.glob("LICENSE-*")]:
        shutil.copy(file, work / name)
    shutil.make_archive(str(DIST / name), "zip" if IS_WINDOWS else "gztar", work)


def wheel(work: Path) -> None:
    # maturin checks only the module against older C libraries, so the wheel claims none older than the program's.
    library, version = platform.libc_ver()
    claim = ["--compatibility", f"manylinux_{version.replace('.', '_')}"] if library == "glibc" else []
    run(sys.executable, "-m", "maturin", "build", "--locked", "--release", "--out", work, *claim)
    run(sys.executable, "-m", "wheel", "unpack", "--dest", work, next(work.glob("*.whl")))
    contents = work / f"lincomp-{VERSION}"
    scripts = contents / f"lincomp-{VERSION}.data" / "scripts"
    scripts.mkdir(parents=True)
    shutil.copy(built_program(), scripts)
    run(sys.executable, "-m", "wheel", "pack", "--dest-dir", DIST, contents)


def crate(_: Path) -> None:
    """They are published in this order."""
    names = [f"lincomp-{part}" for part in ("core", "guess", "input", "capture")] + ["lincomp"]
    run("cargo", "package", "--locked", "--no-verify", "--allow-dirty", *(f"--package={name}" for name in names))
    for name in names:
        shutil.copy(TARGET / "package" / f"{name}-{VERSION}.crate", DIST)


def page(_: Path) -> None:
    run(ROOT / "scripts" / "web", "build")
    shutil.make_archive(str(DIST / f"lincomp-{VERSION}-page"), "zip", ROOT / "web" / "dist")


def main(arguments: list[str]) -> str | None:
    parts = {part.__name__: part for part in (program, wheel, crate, page)}
    match arguments:
        case ["tag", tag]:
            return None if tag == f"v{VERSION}" else f"the tag is {tag}, but the version is {VERSION}"
        case [name] if name in parts:
            DIST.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory() as work:
                parts[name](Path(work))
            return None
        case _:
            return __doc__


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
