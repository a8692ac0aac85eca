"""The worker process: turn a problem into a network, run an engine on it, and report as it goes."""

from sfctp_gui.solve.building.mixed.units import is_mixed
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
    return (MixedWorker if is_mixed(task.problem) else PlainWorker)(parent, task)
