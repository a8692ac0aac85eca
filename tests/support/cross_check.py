"""Have the engines check each other: no bound may be above any engine's checked plan."""

import math
from contextlib import ExitStack, suppress
from typing import NamedTuple
from unittest.mock import patch

from sfctp_gui.plans.problem import Problem
from sfctp_gui.solve.building.assembly import build_network
from sfctp_gui.solve.building.limit_rows import has_plain_limits
from sfctp_gui.solve.building.mixed.units import is_mixed
from sfctp_gui.solve.engines.exact import branching as exact
from sfctp_gui.solve.engines.mixed import periods, tuning
from sfctp_gui.solve.engines.pattern.engine import as_searched
from sfctp_gui.solve.engines.pattern.size import pattern_work
from sfctp_gui.solve.engines.reference.model import check_reference_can_express
from sfctp_gui.solve.milp import mixed
from sfctp_gui.solve.proof import verification as proof
from sfctp_gui.solve.proof.trust import solvers_needed
from sfctp_gui.solve.search.driver import PROOF_SHARE, PROOF_TOLERANCE
from sfctp_gui.solve.worker.choice import PATTERN_WORK, general_engine, why_not
from sfctp_gui.solve.worker.lineup import PATTERN
from sfctp_gui.text.errors import InputError
from tests.support.extremes import extreme_tables
from tests.support.problems import KINDS
from tests.support.solving import crashes, solve_here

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


def cross_check(seed, seconds=5, draw=extreme_tables, only=(), **shape):
    """On half of the seeds the solvers get no help from the exact search, as on a problem too large for it."""
    problem = Problem.from_tables(draw(seed, **shape))
    is_unaided, results, bounds, said, ask = seed // len(KINDS) % 2, {}, {}, [], proof.ask

    def listening(opinion, model, run):
        ask(opinion, model, run)
        said.append((run.__name__.removeprefix("on_"), opinion, model))

    for engine in (each for each in _engines(problem, is_unaided, seed) if each in only or not only):
        with ExitStack() as patches:
            patches.enter_context(patch.object(proof, "ask", listening))
            if is_unaided and engine != "exact":
                patches.enter_context(patch.object(proof, "MOST_PIECES_BESIDE", 0))
                patches.enter_context(patch.object(exact, "MOST_PIECES", 0))
            for name, value in _WAYS_OVER_PERIODS[seed % len(_WAYS_OVER_PERIODS) * problem.tables.is_timed].items():
                patches.enter_context(patch.object(*name, value))
            results[engine], bounds[engine] = solve_here(problem, engine, seconds)

    plans = [result.plan for result in results.values() if result.plan]
    best = min(plans, key=lambda plan: (plan.unmet_quantity * problem.serves_most, plan.total_cost), default=None)
    cost = float(best.total_cost) if best else math.inf
    # What "optimal" lets pass where prices share no larger unit, and the rounding of the cost itself.
    limit = cost + min(PROOF_TOLERANCE, PROOF_SHARE * abs(cost) + 1e-10) + 2e-15 * abs(cost)
    faults = [crash for result in results.values() for crash in crashes(result)]
    for engine, result in results.items():
        serves_less = problem.serves_most and result.plan and result.plan.unmet_quantity > best.unmet_quantity
        stated = float(result.lower_bound) if result.lower_bound is not None else -math.inf
        if result.status == "infeasible" and best:
            faults.append(f"{engine} says that there is no plan, but one costs {cost}")
        elif serves_less and result.status == "optimal":
            faults.append(f"{engine} calls a plan optimal that serves less than another")
        elif (bound := max(stated, *bounds[engine], -math.inf)) > limit:
            faults.append(f"{engine} gave a bound of {bound}, but a plan costs {cost}")
    words = [
        Word(
            solver,
            model.most_steps,
            is_false=opinion.bound + opinion.offset > limit,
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
