import json
import os
import shutil
import subprocess
import sys

import pytest

from sfctp_gui import Problem, solve_problem
from sfctp_gui.bench.generator import generate
from sfctp_gui.files.instance import read_instance
from sfctp_gui.solve.building.assembly import build_network
from sfctp_gui.solve.compiling import jit, processors, store
from sfctp_gui.solve.linear.slopes import scale_slopes
from sfctp_gui.solve.search.driver import Search
from sfctp_gui.solve.worker.compiler import kernels_passed_over
from tests.benchmarks.measuring import drawn
from tests.support.problems import KINDS, PAPER, brute_force, random_tables
from tests.support.sites import brute_force_with_sites, with_sites
from tests.support.solving import wait_for


def sfctp_solve(*arguments):
    run = subprocess.run(
        [sys.executable, "-m", "sfctp_gui", "solve", "--json", *arguments], capture_output=True, check=True
    )
    return json.loads(run.stdout)


@pytest.mark.long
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


def test_only_what_a_new_worker_must_compile_counts_as_passed_over(tmp_path, monkeypatch):
    # As in the process that filled an empty cache.
    monkeypatch.setattr(jit, "passed_over", ["anneal"])
    copy = shutil.copytree(store.folder(), tmp_path / "cache" / "kernels" / store.build_key())
    next(copy.glob("*list_corners*.nbi")).unlink()
    monkeypatch.setenv("SFCTP_CACHE", str(tmp_path / "cache"))
    assert kernels_passed_over() == ["list_corners"]


def test_without_a_folder_to_write_to_cbc_solves_and_says_so(tmp_path, monkeypatch):
    (tmp_path / "a file").touch()
    for name in ("SFCTP_CACHE", "SFCTP_HOME"):
        monkeypatch.setenv(name, str(tmp_path / "a file"))
    answer = sfctp_solve(PAPER, "--engine", "priced")
    assert (answer["engine"], answer["total_cost"]) == ("cbc", 180)
    assert "cache folder" in answer["warnings"][0]


@pytest.mark.parametrize(("size", "share"), [("25x400", 1.03), ("3x6x60", 1.10)])
def test_with_no_compiled_code_a_network_still_gets_a_good_plan(size, share):
    problem = Problem.from_tables(read_instance(drawn(size)))
    search, good = Search(build_network(problem), 600), solve_problem(problem, gap=1, time_limit=600)
    scale_slopes(search)
    assert search.bound <= good.total_cost and good.lower_bound <= search.cost <= share * float(good.total_cost)


@pytest.mark.parametrize("kind", [*KINDS, "sites"])
def test_what_is_found_without_compiled_code_holds_against_brute_force(kind):
    for seed in range(int(os.environ.get("SFCTP_TEST_SEEDS", 25))):
        tables = (
            with_sites(random_tables(seed, sites=2, most=4), seed) if kind == "sites" else random_tables(seed, kind)
        )
        problem = Problem.from_tables(tables)
        optimum, search = (
            (brute_force_with_sites if kind == "sites" else brute_force)(problem),
            Search(build_network(problem), 60),
        )
        if optimum is not None and search.network.size:
            scale_slopes(search)
            least = float(optimum - problem.standing_cost)
            assert search.bound - 1e-6 <= least <= search.cost + 1e-6, seed


_SHIP = """
import sys, pathlib
from sfctp_gui.solve.compiling import processors, store
store.resource = lambda *parts: pathlib.Path(sys.argv[1], *parts)
path = store.resource("kernels", store._key_for(processors.baseline()))
path.mkdir(parents=True)
(path / "one.nbc").write_bytes(sys.argv[2].encode())
(path / "complete.json").write_text('{"one.nbc": %d}' % store.zlib.crc32(b"whole"))
print(store.folder() == path, processors.chosen() == processors.baseline())
"""


@pytest.mark.skipif(not processors.baseline(), reason="this processor is older than the baseline")
@pytest.mark.parametrize(("content", "used"), [("whole", "True True"), ("damaged", "False False")])
def test_shipped_kernels_are_used_only_if_they_are_whole(tmp_path, content, used):
    run = subprocess.run([sys.executable, "-c", _SHIP, tmp_path, content], capture_output=True, text=True, check=True)
    assert run.stdout.strip() == used


def test_a_processor_that_lacks_one_feature_has_no_baseline(monkeypatch):
    monkeypatch.setattr(processors.platform, "machine", lambda: "AMD64")
    features = ",".join(f"+{each}" for each in processors._X86_64_V3.split())
    for host, name in ((features, "x86-64-v3"), (features.replace("+avx2", "-avx2"), None)):
        monkeypatch.setattr(processors, "_host", lambda host=host: processors.Target("any", host))
        assert (processors.baseline() or [None])[0] == name


def test_a_kernel_loads_on_another_version_of_the_system(tmp_path):
    (tmp_path / "probe.py").write_text(
        "import sys\n"
        "from llvmlite import binding\n"
        "machine, maker, system, *rest = binding.get_process_triple().split('-')\n"
        "triple = '-'.join([machine, maker, system.rstrip('0123456789.') + sys.argv[1], *rest])\n"
        "binding.get_process_triple = lambda: triple\n"
        "from sfctp_gui.solve.compiling import jit\n"
        "@jit.kernel\n"
        "def twice(number): return 2 * number\n"
        "print(twice(4), jit.passed_over)\n"
    )
    settings = os.environ | {"SFCTP_CACHE": str(tmp_path)}
    runs = [
        subprocess.check_output([sys.executable, tmp_path / "probe.py", version], env=settings, text=True).strip()
        for version in ("24.1.0", "23.6.0")
    ]
    assert runs == ["8 ['twice']", "8 []"]
    assert processors.without_version("arm64-apple-darwin24.1.0") == "arm64-apple-darwin"
