"""Have the engines check each other: no bound may be above any engine's checked plan."""

import math
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from dataclasses import replace
from decimal import Decimal
from functools import partial
from typing import NamedTuple
from unittest.mock import patch

from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.result import SolveSettings
from sfctp_gui.solve.building.assembly import build_network
from sfctp_gui.solve.building.limit_rows import has_plain_limits
from sfctp_gui.solve.building.mixed.units import is_mixed
from sfctp_gui.solve.building.overrules import reduced_network
from sfctp_gui.solve.engines.exact import branching as exact
from sfctp_gui.solve.engines.mixed import periods, tuning
from sfctp_gui.solve.engines.pattern.engine import as_searched
from sfctp_gui.solve.engines.pattern.size import pattern_work
from sfctp_gui.solve.engines.reference.model import check_reference_can_express
from sfctp_gui.solve.messages import Task
from sfctp_gui.solve.milp import mixed
from sfctp_gui.solve.proof import verification as proof
from sfctp_gui.solve.proof.trust import solvers_needed
from sfctp_gui.solve.search.driver import PROOF_SHARE, PROOF_TOLERANCE
from sfctp_gui.solve.worker.choice import PATTERN_WORK, general_engine, why_not
from sfctp_gui.solve.worker.lineup import LINEUP, PATTERN
from sfctp_gui.solve.worker.mixed import MixedWorker
from sfctp_gui.solve.worker.serving import worker_for
from sfctp_gui.text.errors import InputError
from sfctp_gui.text.numbers import NO_LIMIT
from tests.support.everything import everything, features
from tests.support.extremes import extreme_tables
from tests.support.problems import KINDS
from tests.support.solving import crashes, solve_here
from tests.support.timed import cheapest_by_listing
from tests.support.trial import TooManyError, best_by_trial, is_tried_in_full

BRUTE_FORCE, LISTING = "brute-forced", "solved by listing"
MOST_STEPS_TRIED, MOST_TRIES, MOST_STEPS_LISTED = 7, 20_000, 4
# A small problem over several periods is also solved in each way that a large one would be.
_WAYS_OVER_PERIODS = (
    {},
    {(mixed, "FEW_PIECES"): 0},
    {(periods, "MOST_SHARES"): 0},
    {(periods, "MOST_SHARES"): 0, (tuning, "MOST_WORK_FOR_A_TREE"): 0},
    {(periods, "MOST_SHARES"): 0, (tuning, "MANY_SITES"): 0},
)


class Word(NamedTuple):
    """What one solver said by itself, before anything confirmed it."""

    solver: str
    steps: float
    is_false: bool
    solvers_needed: float


class Findings(NamedTuple):
    faults: list[str]
    results: dict
    words: list[Word]
    # How the problem was settled, and the features that it has.
    traits: Sequence[str] = ()


def _engines(problem, is_unaided, seed):
    """Unaided, either solver calls on the other, so one of them is enough."""
    engines = [("cbc", "highs")[seed // (2 * len(KINDS)) % 2]] if is_unaided else ["auto", "highs"]
    if is_mixed(problem):
        return ["mixed", "highs", "cbc", *["sites", "auto"] * has_plain_limits(problem)]
    network = build_network(problem)
    if not why_not(PATTERN, network) and pattern_work(as_searched(network)) <= PATTERN_WORK:
        engines.append("pattern")
    with suppress(InputError):
        check_reference_can_express(problem)
        engines += ["reference"] * (not is_unaided)
    return [*engines, general_engine(network).name, "exact"]


def _every_engine(problem):
    """`auto`, and each that would not hand the problem to another."""
    own = ["auto", "cbc", "highs", *["mixed"] * is_mixed(problem)]
    if isinstance(worker_for(None, Task(problem, SolveSettings("sites"), [])), MixedWorker):
        return own
    network = reduced_network(problem, build_network(problem)).network
    own += [name for name in ("pattern", "priced", "sites", "exact") if not why_not(LINEUP[name], network)]
    with suppress(InputError):
        check_reference_can_express(problem)
        own += ["reference"] * (not is_mixed(problem))
    return own


def cross_check(seed, seconds=5, draw=extreme_tables, only=(), **shape):
    """On half of the seeds the solvers get no help from the exact search, as on a problem too large for it."""
    problem = Problem.from_tables(draw(seed, **shape))
    engines = _engines(problem, _is_unaided(seed), seed)
    return _compared(problem, seed, seconds, [each for each in engines if each in only or not only])


def check_everything(seed, seconds=5, only=(), **shape):
    """A problem that mixes all features, on every engine. A small one is also solved with none of them."""
    problem = replace(Problem.from_tables(everything(seed, **shape)), looks_ahead=seed % 10 != 7)
    oracle, plan = _without_engines(problem, seed)
    engines = [each for each in _every_engine(problem) if each in only or not only]
    faults, results, words, _ = _compared(problem, seed, seconds, engines, plan)
    if oracle == BRUTE_FORCE and is_tried_in_full(problem):
        # It would be no oracle if it missed plans.
        better = (name for name, each in results.items() if each.plan and _is_below(problem, each.plan, plan))
        faults += [f"{engine} has a plan that the brute force missed" for engine in better]
    found = {"feasible": any(each.plan for each in results.values()), oracle: oracle}
    found["proven"] = any(each.status in ("optimal", "infeasible") for each in results.values())
    return Findings(faults, results, words, [name for name, is_so in (found | features(problem)).items() if is_so])


def is_tiny(problem, most_steps=MOST_STEPS_LISTED):
    """Whether its demands come to so few steps."""
    return sum(each.quantity for each in problem.goods.demands.values()) <= most_steps * problem.step


def _without_engines(problem, seed):
    """How it was solved, if it is small enough, and its best plan."""
    with suppress(TooManyError):
        if is_tiny(problem, MOST_STEPS_TRIED):
            return BRUTE_FORCE, best_by_trial(problem, MOST_TRIES)
    # Listing takes several times as long as all the engines.
    if is_tiny(problem) and problem.step == 1 and not problem.history and seed % 3 == 0:
        return LISTING, cheapest_by_listing(problem, MOST_STEPS_LISTED)
    return "", None


def rank_of(problem, plan):
    """A better plan's is lower."""
    return (plan.unmet_quantity * problem.serves_most, plan.total_cost) if plan else (NO_LIMIT, NO_LIMIT)


def _is_below(problem, plan, other):
    """By more than the last digits of a share that does not end."""
    unmet, cost = rank_of(problem, plan)
    return (unmet, cost + Decimal("1e-12")) < rank_of(problem, other)


def _is_unaided(seed):
    return seed // len(KINDS) % 2


def _compared(problem, seed, seconds, engines, known=None):
    """Each is also held to a plan that is `known`."""
    is_unaided, results, bounds, said, ask = _is_unaided(seed), {}, {}, [], proof.ask

    def listening(opinion, model, run):
        ask(opinion, model, run)
        said.append((run.__name__.removeprefix("on_"), opinion, model))

    for engine in engines:
        with ExitStack() as patches:
            patches.enter_context(patch.object(proof, "ask", listening))
            if is_unaided and engine != "exact":
                patches.enter_context(patch.object(proof, "MOST_PIECES_BESIDE", 0))
                patches.enter_context(patch.object(exact, "MOST_PIECES", 0))
            for name, value in _WAYS_OVER_PERIODS[seed % len(_WAYS_OVER_PERIODS) * problem.tables.is_timed].items():
                patches.enter_context(patch.object(*name, value))
            if any(result.status == "infeasible" for result in results.values()):
                # Finding the cause is slow, and the same for every engine.
                patches.enter_context(patch.object(MixedWorker, "_why_no_plan", lambda _: "As before."))
            results[engine], bounds[engine] = solve_here(problem, engine, seconds)

    best = min([known, *(result.plan for result in results.values())], key=partial(rank_of, problem))
    cost = float(best.total_cost) if best else math.inf
    # What "optimal" lets pass where prices share no larger unit, and the rounding of the cost itself.
    limit = cost + min(PROOF_TOLERANCE, PROOF_SHARE * abs(cost) + 1e-10) + 2e-15 * abs(cost)
    faults = [crash for result in results.values() for crash in crashes(result)]
    for engine, result in results.items():
        serves_less = problem.serves_most and result.plan and result.plan.unmet_quantity > best.unmet_quantity
        stated = float(result.lower_bound) if result.lower_bound is not None else -math.inf
        if any("priced this plan differently" in each for each in result.warnings):
            faults.append(f"{engine} priced its plan differently from the check")
        elif result.status == "infeasible" and best:
            faults.append(f"{engine} says that there is no plan, but one costs {cost}")
        elif serves_less and result.status == "optimal":
            faults.append(f"{engine} calls a plan optimal that serves less than another")
        elif (bound := max(stated, *bounds[engine], -math.inf)) > limit:
            faults.append(f"{engine} gave a bound of {bound}, but a plan costs {cost}")
    words = [
        Word(
            solver,
            model.most_steps,
            is_false=opinion.bound - opinion.slack + opinion.offset > limit,
            solvers_needed=solvers_needed(model, opinion.grain),
        )
        for solver, opinion, model in said
        # The others answered side questions.
        if opinion.main.engine and not problem.serves_most
    ]
    # A second opinion may have caught it here, but on a larger problem none would have been asked.
    believed = (word for word in words if word.solvers_needed == 1)
    faults += [f"{word.solver} erred where its word is enough" for word in believed if word.is_false]
    return Findings(faults, results, words)
