import json
import shutil
import subprocess
import sys

from sfctp_gui.bench.generator import generate
from sfctp_gui.solve.compiling import store
from tests.support.problems import PAPER
from tests.support.solving import wait_for


def sfctp_solve(*arguments):
    run = subprocess.run(
        [sys.executable, "-m", "sfctp_gui", "solve", "--json", *arguments], capture_output=True, check=True
    )
    return json.loads(run.stdout)


def test_cbc_works_while_a_damaged_cache_is_compiled_again(tmp_path, monkeypatch):
    copy = shutil.copytree(store.folder(), tmp_path / "cache" / "kernels" / store.build_key())
    next(copy.glob("*bound_node*.nbc")).write_bytes(b"damaged")
    monkeypatch.setenv("SFCTP_CACHE", str(tmp_path / "cache"))
    answer = sfctp_solve(PAPER, "--engine", "pattern")
    assert (answer["engine"], answer["total_cost"]) == ("cbc", 180)

    # That short command is over, and the compiler goes on. This solve starts on CBC and is handed over.
    (tmp_path / "hard.json").write_text(json.dumps(generate(30, 30, 3, 2)))
    answer = sfctp_solve(tmp_path / "hard.json", "--time-limit", "300")
    assert (answer["engine"], answer["status"], answer["warnings"]) == ("pattern", "optimal", [])
    wait_for(lambda: store._is_complete(copy))


def test_without_a_folder_to_write_to_cbc_solves_and_says_so(tmp_path, monkeypatch):
    (tmp_path / "a file").touch()
    for name in ("SFCTP_CACHE", "SFCTP_HOME"):
        monkeypatch.setenv(name, str(tmp_path / "a file"))
    answer = sfctp_solve(PAPER, "--engine", "priced")
    assert (answer["engine"], answer["total_cost"]) == ("cbc", 180)
    assert "cache folder" in answer["warnings"][0]
