"""The worker process: turn a problem into a network, run an engine on it, and report as it goes."""

from sfctp_gui.solve.building.assembly import build_network
from sfctp_gui.solve.building.mixed.units import is_mixed
from sfctp_gui.solve.building.splitting import can_compile, is_worth_compiling
from sfctp_gui.solve.messages import READY, Task
from sfctp_gui.solve.worker.mixed import MixedWorker
from sfctp_gui.solve.worker.plain import PlainWorker
from sfctp_gui.solve.worker.reporting import Worker
from sfctp_gui.solve.worker.running import warm_up
from sfctp_gui.system.child import Parent
from sfctp_gui.text.errors import InputError


def serve(parent: Parent) -> None:
    warm_up(parent.inbox.get(), parent.inbox.empty)
    parent.send(READY)
    try:
        worker_for(parent, parent.inbox.get()).run()
    except InputError as error:
        parent.send(error)


def worker_for(parent: Parent, task: Task) -> Worker:
    problem = task.problem
    if not is_mixed(problem):
        return PlainWorker(parent, task)
    only_splits = not (problem.tables.has_products or problem.limits) and task.settings.engine not in (
        "mixed",
        "reference",
    )
    is_compiled = only_splits and is_worth_compiling(problem) and can_compile(build_network(problem))
    return (PlainWorker if is_compiled else MixedWorker)(parent, task)
