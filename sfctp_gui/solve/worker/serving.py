"""The worker process: turn a problem into a network, run an engine on it, and report as it goes."""

import gc

from sfctp_gui.inputs.rows import SITES
from sfctp_gui.plans.problem import Problem
from sfctp_gui.solve.building.assembly import build_network
from sfctp_gui.solve.building.limit_rows import has_plain_limits
from sfctp_gui.solve.building.mixed.units import is_mixed
from sfctp_gui.solve.building.splitting import can_compile, is_worth_compiling
from sfctp_gui.solve.messages import READY, Task
from sfctp_gui.solve.worker.mixed import MixedWorker
from sfctp_gui.solve.worker.plain import PlainWorker
from sfctp_gui.solve.worker.reporting import Worker
from sfctp_gui.solve.worker.running import warm_up
from sfctp_gui.system.child import Parent
from sfctp_gui.system.memory import pausing_collection
from sfctp_gui.text.errors import InputError

# These take any limit on a mixed network, which is also the one that is exported.
FOR_MIXED_NETWORKS = ("mixed", "cbc", "highs", "reference")


def serve(parent: Parent) -> None:
    """The child's entry: load an engine, say so, and then solve one task."""
    # A full collection would go through all that Numba has loaded, which takes longer than a small solve.
    with pausing_collection():
        warm_up(parent.inbox.get(), parent.inbox.empty)
        gc.freeze()
    parent.send(READY)
    try:
        worker_for(parent, parent.inbox.get()).run()
    except InputError as error:
        parent.send(error)


def _is_for_site_search(problem: Problem, engine: str) -> bool:
    """Whether a plain network with rows can hold the limits. Without sites to choose, the mixed-load search is best."""
    if engine in FOR_MIXED_NETWORKS or not has_plain_limits(problem):
        return False
    has_choice = any(site.fixed_cost for site in problem.sites) or any(each.measure == SITES for each in problem.limits)
    return engine == "sites" or has_choice or bool(problem.depots)


def worker_for(parent: Parent, task: Task) -> Worker:
    """The one for the kind of network that suits the task's problem and engine."""
    problem = task.problem
    if not is_mixed(problem) or _is_for_site_search(problem, task.settings.engine):
        return PlainWorker(parent, task)
    has_more = problem.tables.has_products or problem.limits or problem.tables.is_timed
    only_splits = not has_more and task.settings.engine not in ("mixed", "reference")
    is_compiled = only_splits and is_worth_compiling(problem) and can_compile(build_network(problem))
    return (PlainWorker if is_compiled else MixedWorker)(parent, task)
