"""How soon a file that is past a limit is refused, under a cap on memory. Linux enforces the cap.

The peer loads the same file's values with calamine, or with Python's csv or json, under the same cap.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.support import oversize

CAP_MB, CELLS, SITES, PATIENCE = 500, 11_000_000, 20_000, 60
CAPPED = (
    f"import resource, sys; resource.setrlimit(resource.RLIMIT_DATA, ({CAP_MB * 10**6},) * 2); path = sys.argv[1]\n"
)
OURS = "from sfctp_gui.cli import main; sys.exit(main(['solve', path]))"
PEERS = {
    ".csv": "import csv; list(csv.reader(open(path)))",
    ".json": "import json; json.load(open(path))",
    "": "import csv, pathlib; [list(csv.reader(each.open())) for each in pathlib.Path(path).iterdir()]",
}
CALAMINE = "import python_calamine as c; c.load_workbook(path).get_sheet_by_index(0).to_python()"


def run(script, path):
    """Seconds, peak megabytes, the exit code and the last line that it printed."""
    began = time.perf_counter()
    timed = f"import signal; signal.alarm({PATIENCE})\n{CAPPED}{script}"
    with subprocess.Popen([sys.executable, "-c", timed, path], stderr=subprocess.PIPE, text=True) as child:
        said = child.stderr.read().strip().splitlines() or [""]
        _, status, usage = os.wait4(child.pid, 0)
    return time.perf_counter() - began, usage.ru_maxrss * 1024 / 1e6, os.waitstatus_to_exitcode(status), said[-1]


def main():
    writers = dict.fromkeys((*oversize.TOO_MANY_CELLS, oversize.understated, oversize.instance), CELLS)
    lanes = [(oversize.with_a_card, SITES), (oversize.with_a_card, 5 * SITES)]
    lanes += [(oversize.with_a_list_of_lanes, 1001), (oversize.with_a_list_of_lanes, 1100)]
    lanes += [(oversize.with_a_matrix, 1100), (oversize.with_a_matrix, 2500)]
    for write, size in (*lanes, *writers.items()):
        with tempfile.TemporaryDirectory() as folder:
            path = write(Path(folder, write.__name__), size)
            for name, script in (("ours", OURS), ("peer", PEERS.get(path.suffix, CALAMINE))):
                seconds, megabytes, code, said = run(script, path)
                label = f"{write.__name__} {size:,}"
                print(f"{label:35} {name} {seconds:5.1f} s {megabytes:5.0f} MB  exit {code:3}  {said[-90:]}")


if __name__ == "__main__":
    main()
