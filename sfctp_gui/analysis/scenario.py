"""A project: named scenarios, each with its inputs and what solving them found."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count

from sfctp_gui.analysis.difference import Difference
from sfctp_gui.analysis.easing import Easing
from sfctp_gui.analysis.looking_ahead import LookingAhead
from sfctp_gui.analysis.study.curve import Sweep
from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.inputs.tables import Tables, name_key
from sfctp_gui.plans.plan import Loads
from sfctp_gui.plans.result import Result, SolveSettings


@dataclass(frozen=True)
class Findings:
    """A result, and the questions asked of it. `trial` holds the loads typed over a copy of its plan."""

    result: Result
    without_overrules: Result | None = None
    why_not: Mapping[Lane, Result] = field(default_factory=dict)
    trial: Loads = field(default_factory=dict)
    why_not_site: Mapping[int, Result] = field(default_factory=dict)
    # By the row of Limits that was eased or dropped.
    eased: Mapping[int, Result] = field(default_factory=dict)
    # The latest comes last.
    sweeps: tuple[Sweep, ...] = ()
    # Of the same problem, with each period planned alone.
    alone: Result | None = None

    def with_sweep(self, sweep: Sweep) -> "Findings":
        """In place of an earlier one of the same figure."""
        return replace(self, sweeps=(*(each for each in self.sweeps if each.title != sweep.title), sweep))

    def followed_by(self, result: Result) -> "Findings":
        """Findings for a new result. What was asked of the same plan still holds.

        If only overrules were added, the earlier plan already tells what they cost.
        """
        if result.plan and result.plan == self.result.plan and result.problem == self.result.problem:
            return replace(self, result=result)
        if result.problem == self.result.problem and (self.sweeps or self.alone):
            # These are no less true for a better plan.
            return replace(
                replace(self, sweeps=(), alone=None).followed_by(result), sweeps=self.sweeps, alone=self.alone
            )
        free = self.without_overrules or self.result
        if result.plan is None or free.plan is None or not result.problem.overruled:
            return Findings(result)
        unruled = result.problem.tables.with_values(overrules=(), baseline=free.problem.tables.baseline)
        tells = free.problem.tables == unruled and free.plan.total_cost <= result.plan.total_cost
        return Findings(result, free if tells else None)

    @property
    def overrules_cost(self) -> Difference | None:
        """None until a plan without them is known."""
        return Difference(self.without_overrules, self.result) if self.without_overrules else None

    @property
    def looking_ahead(self) -> LookingAhead | None:
        """None until each period has been planned alone."""
        return LookingAhead(self.result, self.alone) if self.alone and self.result.plan else None

    @property
    def easings(self) -> list[Easing]:
        """One for each limit that was eased, in the order of Limits."""
        return [Easing(free, self.result, row) for row, free in sorted(self.eased.items())]


@dataclass(frozen=True)
class Scenario:
    """Named inputs, and findings that may be of earlier ones. `rolled_from` is the place of the one that it follows."""

    name: str
    tables: Tables
    findings: Findings | None = None
    rolled_from: int | None = None

    @property
    def result(self) -> Result | None:
        return self.findings.result if self.findings else None

    @cached_property
    def is_current(self) -> bool:
        """Whether the result is of these inputs. The baseline does not change the best plan."""
        return (
            self.result is not None
            and self.result.problem.tables.with_values(baseline=self.tables.baseline) == self.tables
        )


@dataclass(frozen=True)
class Project:
    """What a project file holds. `active` is the place of the scenario that is shown."""

    scenarios: tuple[Scenario, ...]
    settings: SolveSettings = field(default_factory=SolveSettings)
    active: int = 0
    # Said once, when its file is opened.
    notes: tuple[str, ...] = field(default=(), compare=False)

    @classmethod
    def of(cls, tables: Tables) -> "Project":
        """A new project, with these tables as its one scenario."""
        return cls((Scenario("Base", tables),))

    def with_active(self, scenario: Scenario) -> "Project":
        """In place of the active one."""
        return replace(self, scenarios=(*self.scenarios[: self.active], scenario, *self.scenarios[self.active + 1 :]))


def rolled_name(tables: Tables, others: Iterable[str]) -> str:
    """For a scenario that has been rolled on. None of the `others` has it."""
    name, taken = f"From {tables.periods[0].name}", set(map(name_key, others))
    return next(own for at in count(1) if name_key(own := name + f" ({at})" * (at > 1)) not in taken)
