"""Run the tests on exactly the oldest release of each dependency that pyproject.toml allows. Needs Python 3.11.

python3 packaging/oldest.py [PYTEST OPTIONS]
"""

import re
import sys
import tempfile
import tomllib
from pathlib import Path

from environment import QT_PACKAGES, ROOT, install, install_system_packages, program, run


def oldest_releases():
    dependencies = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    return [f"{match[1]}=={match[2]}" for each in dependencies if (match := re.match(r"([\w-]+)>=([\d.]+)", each))]


if __name__ == "__main__":
    install_system_packages(QT_PACKAGES)
    with tempfile.TemporaryDirectory() as folder:
        run(sys.executable, "-m", "venv", folder)
        python = program("python", Path(folder))
        install(python, "--editable", ".", "pytest", "pytest-qt", *oldest_releases())
        print("Testing on", *oldest_releases(), flush=True)
        run(python, "-m", "pytest", *sys.argv[1:])
