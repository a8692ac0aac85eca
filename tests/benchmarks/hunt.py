"""Hunt for false proofs: the engines check each other on problems made to fool a solver."""

import argparse
import bisect
import math
import multiprocessing
import sys
from collections import Counter
from contextlib import suppress
from functools import partial

from sfctp_gui.solve.worker.compiler import compile_kernels
from tests.support.cross_check import BRUTE_FORCE, LISTING, check_everything, cross_check
from tests.support.extremes import extreme_sites, extreme_tables, tied_tables
from tests.support.mixed import extreme_mixed
from tests.support.studies import extreme_limited
from tests.support.timed import extreme_timed

DIGITS = (6, 7, 8, 10, 13)
PATIENCE_SECONDS = 120


def hunt(check, seed):
    try:
        faults, results, words, traits = check(seed)
    except Exception as error:
        return seed, [repr(error)], [], [], []
    return seed, faults, [(engine, result.status) for engine, result in results.items()], words, traits


def in_any_order(pool, task, seeds):
    """A problem on which an engine never returns is a failure too."""
    waiting, answers = set(seeds), pool.imap_unordered(task, seeds)
    with suppress(multiprocessing.TimeoutError):
        while waiting:
            answer = answers.next(PATIENCE_SECONDS)
            waiting.remove(answer[0])
            yield answer
    yield from ((seed, ["no answer came"], [], [], []) for seed in sorted(waiting))


def size_of(word):
    if word.solvers_needed == 1:
        return "one solver is believed"
    if word.solvers_needed == math.inf:
        return "no solver is believed"
    return f"both must agree, up to 1e{DIGITS[bisect.bisect_left(DIGITS, math.log10(word.steps) - 1e-9)]:02} steps"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=20_000)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--sites", type=int, help="the most sources: 5, or 3 with --everything")
    parser.add_argument("--digits", type=float, nargs=2, help="of the largest demand in steps: 0 to 12.2, or 0 to 3")
    parser.add_argument("--seconds", type=float, default=1, help="for each engine on each problem")
    parser.add_argument("--tied", action="store_true", help="draw rates that tie, and charges of a few price units")
    parser.add_argument("--depots", action="store_true", help="draw depots, site costs and single sourcing")
    parser.add_argument("--mixed", action="store_true", help="draw products, split loads, days and limits")
    parser.add_argument("--periods", action="store_true", help="draw those over periods, with stock and transit days")
    parser.add_argument("--limited", action="store_true", help="draw depots, and limits on sites and loads")
    parser.add_argument("--everything", action="store_true", help="mix every feature, and try every plan if few")
    parser.add_argument("--engines", nargs="+", default=(), help="only these, where they apply")
    parser.add_argument("--jobs", type=int, default=2)
    options = parser.parse_args()
    compile_kernels()
    failures, drawn, endings, asked, wrong = 0, Counter(), Counter(), Counter(), Counter()
    with multiprocessing.get_context("spawn").Pool(options.jobs) as pool:
        seeds = range(options.first, options.first + options.count)
        draw = tied_tables if options.tied else extreme_sites if options.depots else extreme_tables
        draw = extreme_mixed if options.mixed else extreme_limited if options.limited else draw
        draw = extreme_timed if options.periods else draw
        check = check_everything if options.everything else partial(cross_check, draw=draw)
        sites, digits = (3, (0, 3)) if options.everything else (5, (0, 12.2))
        shape = {"sites": options.sites or sites, "digits": options.digits or digits}
        task = partial(hunt, partial(check, seconds=options.seconds, only=options.engines, **shape))
        for seed, faults, statuses, words, traits in in_any_order(pool, task, seeds):
            drawn.update(traits)
            failures += bool(faults)
            endings.update(statuses)
            # A solver counts once for each problem.
            asked.update({(size_of(word), word.solver) for word in words})
            wrong.update({(size_of(word), word.solver) for word in words if word.is_false})
            for fault in faults:
                print(f"Seed {seed}: {fault}", flush=True)
    print(f"{options.count} problems, {failures} failures")
    if options.everything:
        print(*(f"{drawn.pop(each, 0)} {each}" for each in ("feasible", "proven", BRUTE_FORCE, LISTING)), sep=", ")
        print(*(f"{feature:26}{count:6}" for feature, count in drawn.most_common()), sep="\n")
    for engine in dict.fromkeys(engine for engine, _ in sorted(endings)):
        print(
            f"{engine:10}",
            *(f"{status} {count}," for (each, status), count in sorted(endings.items()) if each == engine),
        )
    print("Solvers' own words that were false:")
    for (size, solver), count in sorted(asked.items()):
        print(f"{size:38}{solver:6}{wrong[size, solver]:6} of {count}")
    sys.exit(bool(failures))
