"""Set up what is missing, then open the application, or with `test` run the tests.

python3 packaging/start.py [FILE]
python3 packaging/start.py test [PYTEST OPTIONS]
"""

import os
import sys

from environment import program, run, set_up

if __name__ == "__main__":
    if sys.argv[1:2] == ["test"]:
        set_up("test")
        # Containers often set this, and each of the tests' hundreds of processes would compile its imports again.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        # Each of two processes starts on one half of the tests, as their order in tests/conftest.py expects.
        run(program("python"), "-m", "pytest", *(sys.argv[2:] or ["-n", "2", "--dist", "worksteal"]))
    else:
        set_up()
        run(program("sfctp-gui"), *sys.argv[1:], cwd=None)
