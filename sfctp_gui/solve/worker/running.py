"""Run the engine that was asked for, or the one that suits, and have another take over where it cannot go on."""

import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

from sfctp_gui.plans.engine_names import ENGINE_NAMES, substitute_for
from sfctp_gui.solve.compiling import store
from sfctp_gui.solve.engines.entry import Context, Engine
from sfctp_gui.solve.messages import COMPILE, PREPARING, Task
from sfctp_gui.solve.network.arrays import Ints
from sfctp_gui.solve.network.mixed.model import MixedNetwork
from sfctp_gui.solve.network.model import Network
from sfctp_gui.solve.proof.solvers import solvers
from sfctp_gui.solve.proof.verification import prove
from sfctp_gui.solve.search.driver import Search
from sfctp_gui.solve.search.two_cores import wake_the_other_core
from sfctp_gui.solve.worker.choice import candidates, choose_engine, general_engine, why_not
from sfctp_gui.solve.worker.lineup import CBC, HIGHS, LINEUP
from sfctp_gui.system.child import Parent
from sfctp_gui.text.errors import InputError

# Building a larger model for CBC would outlast the compiler, and take gigabytes.
MOST_PIECES_FOR_CBC_MEANWHILE = 30_000
# The engines that this process holds, whose files need no second check.
_loaded: set[str] = set()


def warm_up(name: str, is_idle: Callable[[], bool]) -> None:
    """Load what the engine will need, for as long as there is nothing else to do."""
    engines = candidates(name)
    wake_the_other_core()
    # What fails here fails again when the engine runs, and is reported then.
    with suppress(Exception):
        for engine in dict.fromkeys([*(LINEUP[each.solver] for each in engines if each.solver), *engines]):
            # Finding the kernels imports Numba, which takes a while.
            if is_idle() and (not engine.has_kernels or (store.is_ready(engine.name) and is_idle())):
                engine.load()
                _loaded.add(engine.name)


@dataclass(frozen=True)
class EngineRun:
    """The engines' work on one search. `announce` reports its state to the parent."""

    search: Search[Any]
    task: Task
    parent: Parent
    base: Ints
    first_flow: Ints
    announce: Callable[[], None]

    def until_over(self) -> None:
        """Should the engine fail, the next takes over from its plan."""
        search, name = self.search, self.task.settings.engine
        while name and not search.over:
            try:
                if name == "auto":
                    self._auto()
                else:
                    self._run(LINEUP[name])
                return
            except (InputError, MemoryError):
                raise
            except Exception:
                search.handing_over = False
                name = substitute_for(search.failed | {name, search.engine})
                search.note_failure(search.engine, name)

    def _auto(self) -> None:
        engine = LINEUP[choose_engine(self.search.network)]
        if engine is HIGHS and isinstance(self.search.network, Network):
            self._begin(engine)
            from sfctp_gui.solve.linear.relaxation import offer_linear_plan

            offer_linear_plan(self.search, self.search.network)
            if self.search.conclude():
                return
        self._run(engine, second_opinion=engine is CBC)

    def _run(self, engine: Engine, second_opinion: bool = False) -> None:
        search = self.search
        if why := why_not(engine, search.network):
            engine = general_engine(search.network)
            search.warnings.append(f"{why}, so {ENGINE_NAMES[engine.name]} was used.")
        self._begin(engine)
        if engine.has_kernels:
            if not self._wait_for_kernels(engine.name):
                return
            self._begin(engine)
        elif isinstance(search.network, MixedNetwork):
            self._plan_without_kernels()
        asked = solvers(engine.solver, self.task.settings.cbc_path, self.parent, search.failed)
        proving = partial(prove, solvers=asked, second_opinion=second_opinion)
        engine.run(search, Context(self.task.problem, self.base, self.first_flow, proving))

    def _begin(self, engine: Engine) -> None:
        """The parent is told at once, so that it knows whom to blame for a crash."""
        self.search.engine = engine.name
        self.announce()

    def _wait_for_kernels(self, engine: str) -> bool:
        """Whether they can now be used. Until then, methods that need no compiler go on, and may finish."""
        search = self.search
        if engine in _loaded or store.is_ready(engine):
            return True
        if store.folder() is None:
            search.warnings.append("The fast engines need a cache folder that can be written to, so CBC was used.")
            self._plan_without_kernels()
            self._run(CBC)
            return False
        self.parent.send(COMPILE)
        search.warnings.append(PREPARING)
        self.announce()

        def hand_over_when_ready() -> None:
            while not (search.over or store.is_ready(engine)):
                search.stop.wait(0.3)
            search.handing_over = True

        watcher = threading.Thread(target=hand_over_when_ready, daemon=True)
        watcher.start()
        self._plan_without_kernels()
        if not search.over and search.network.size <= MOST_PIECES_FOR_CBC_MEANWHILE:
            self._run(CBC)
        if not search.proven:
            watcher.join()
        search.handing_over = False
        if search.proven or not search.over:
            search.warnings.remove(PREPARING)
        return not search.over

    def _plan_without_kernels(self) -> None:
        search = self.search
        if isinstance(search.network, Network):
            from sfctp_gui.solve.linear.slopes import scale_slopes

            scale_slopes(search)
        elif search.network.timeline and search.incumbent is None:
            from sfctp_gui.solve.linear.mixed_flows import linear_plan

            search.offer(linear_plan(search.network, search.seconds_left))
