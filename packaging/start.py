"""Set up what is missing, then open the application, or with `test` run the tests.

python3 packaging/start.py [FILE]
python3 packaging/start.py test [PYTEST OPTIONS]
"""

import sys

from environment import program, run, set_up

if __name__ == "__main__":
    if sys.argv[1:2] == ["test"]:
        set_up("test")
        # The tests mostly wait for a worker or a window, so two at a time take little more than half as long.
        run(program("python"), "-m", "pytest", *(sys.argv[2:] or ["-n", "2"]))
    else:
        set_up()
        run(program("sfctp-gui"), *sys.argv[1:], cwd=None)
