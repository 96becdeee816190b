"""Installs a wheel outside the checkout, with no Rust on the path, and runs both the package and the program."""

import os
import subprocess
import sys
import tempfile
import venv
from pathlib import Path


def main(wheel: Path) -> None:
    with tempfile.TemporaryDirectory() as work:
        venv.create(work, with_pip=True)
        tools = Path(work) / ("Scripts" if sys.platform == "win32" else "bin")

        def run(name: str, *words: str | Path) -> str:
            only_tools = {**os.environ, "PATH": str(tools)}
            return subprocess.check_output([tools / name, *words], cwd=work, env=only_tools, text=True).strip()

        run("python", "-m", "pip", "install", "--no-index", wheel)
        assert run("python", "-c", "import lincomp; print(lincomp.find([0, 1, 1, 2, 3, 5, 8]).recurrence)") == "[1, 1]"
        assert run("lincomp", "find", "0,1,1,2,3,5,8", "--only", "recurrence") == "1,1"
    print(f"the package and the program work from {wheel.name}")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
