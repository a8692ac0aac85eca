"""What looking ahead is worth: the plan against the best one in which no site builds up stock."""

from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import Any

from sfctp_gui.analysis.brought_forward import BroughtForward, brought_forward
from sfctp_gui.analysis.listings import Column, Entry, Listing
from sfctp_gui.plans.plan import Plan, price_plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.result import Result
from sfctp_gui.solve.runner import keep_searching, solve_problem
from sfctp_gui.text.errors import InputError, PlannerError
from sfctp_gui.text.numbers import ZERO, figure_to, json_or_none, money_text, to_json

_PARTS = {
    "Freight": "freight_cost",
    "Sites": "site_cost",
    "Holding stock": "holding_cost",
    "Unmet demand": "shortage_cost",
    "Price of CO2": "co2_cost",
}
_NEEDED = "Looking ahead is what makes a plan possible: there is none unless stock is built up."
_ALONE = "planning each period alone"


def can_look_ahead(problem: Problem) -> bool:
    """Whether there are several periods, and some site may keep stock."""
    return problem.tables.has_periods and bool(problem.keeping.kept)


@dataclass(frozen=True)
class LookingAhead:
    """`result` has the plan, and `alone` is of the same problem with each period's needs shipped just in time."""

    result: Result
    alone: Result

    @property
    def proven(self) -> bool:
        """Whether both searches ended in a proof, be it that there is no plan for each period alone."""
        return self.result.status == "optimal" and self.alone.status in ("optimal", "infeasible")

    @property
    def more_served(self) -> Decimal:
        """The load by which less demand goes unmet."""
        ahead, alone = self.result.plan, self.alone.plan
        return alone.unmet_quantity - ahead.unmet_quantity if ahead and alone else ZERO

    @property
    def saving(self) -> Decimal | None:
        """Between the two plans as found. None without both, or if one serves more and that has no price."""
        ahead, alone = self.result.total_cost, self.alone.total_cost
        if ahead is None or alone is None or (self.more_served and self.result.problem.serves_most):
            return None
        return alone - ahead

    @property
    def range(self) -> tuple[Decimal, Decimal] | None:
        """The least and the most that the saving between the two best plans can be, if the bounds tell."""
        result, alone = self.result, self.alone
        if self.saving is None or result.total_cost is None or alone.total_cost is None or result.lower_bound is None:
            return None
        least = max((alone.lower_bound or ZERO) - result.total_cost, ZERO)
        return least, max(least, alone.total_cost - result.lower_bound)

    @cached_property
    def brought_forward(self) -> list[BroughtForward]:
        """The plan's shipments that carry goods for a later period."""
        return brought_forward(self.result.problem, self.result.plan) if self.result.plan else []

    def _money(self, amount: Decimal) -> str:
        return money_text(amount, self.result.problem.tables.currency)

    def sentence(self) -> str:
        """The saving in words, with any doubt about it; or why none can be given."""
        if self.alone.status == "infeasible":
            return _NEEDED + f" With each period alone: {self.alone.cause}" * bool(self.alone.cause)
        if self.alone.plan is None:
            return (
                f"No saving can be given: the search for a plan of each period alone ended without one.{self._at_least}"
            )
        if (saving := self.saving) is None:
            more, doubt = self.more_served, " The plans are not both proven best." * (not self.proven)
            amount = f"{self.result.problem.amount(abs(more))} {'more' if more > 0 else 'less'}"
            return f"The plan serves {amount} demand than {_ALONE}, so the costs do not compare.{doubt}"
        return " ".join(filter(None, (self._outcome(saving, self.alone.plan), self._shortage, self._doubt)))

    @property
    def _at_least(self) -> str:
        least = (self.alone.lower_bound or ZERO) - (self.result.total_cost or ZERO)
        is_known = least > 0 and not self.result.problem.serves_most
        return f" If there is one, it costs at least {self._money(least)} more." * is_known

    def _outcome(self, saving: Decimal, alone: Plan) -> str:
        if saving < 0:
            return f"{_ALONE.capitalize()} gave a plan for {self._money(-saving)} less, so keep searching for the best."
        if not saving:
            return f"Looking ahead saves nothing against {_ALONE}{'' if self.proven else ', between the plans found'}."
        share = f" ({figure_to(100 * saving / alone.total_cost, 1)}%)" if alone.total_cost > 0 else ""
        found = "which costs" if self.proven else "for which the best plan found costs"
        cost = money_text(alone.total_cost)
        return f"Looking ahead saves {self._money(saving)}{share} against {_ALONE}, {found} {cost}."

    @property
    def _shortage(self) -> str:
        if not (self.more_served and self.result.plan and self.alone.plan):
            return ""
        served = f"{self.result.problem.amount(abs(self.more_served))} {'more' if self.more_served > 0 else 'less'}"
        ahead, alone = (money_text(plan.shortage_cost) for plan in (self.result.plan, self.alone.plan))
        return f"The plan serves {served} demand. Both costs include what is unmet: {ahead}, against {alone}."

    @property
    def _doubt(self) -> str:
        if self.proven:
            return ""
        span = f", so the true saving is between {' and '.join(map(money_text, self.range))}" if self.range else ""
        return f"The plans are not both proven best{span}."

    def listing(self) -> Listing:
        """The parts of the two costs. It has no rows unless both are known."""
        columns = [Column("Cost"), Column("Each period alone", "money", True), Column("Looking ahead", "money", True)]
        columns.append(Column("Saving", "money", True))
        rows: list[list[Entry]] = []
        for name, part in _PARTS.items() if self.result.plan and self.alone.plan else ():
            alone, ahead = (getattr(each.plan, part) for each in (self.alone, self.result))
            rows += [[name, alone, ahead, alone - ahead]] * bool(alone or ahead)
        return Listing(columns, rows).without(*["Saving"] * (self.saving is None))

    def parts_text(self) -> str:
        """Where the saving comes from."""
        changes = [(str(row[0]), Decimal(row[-1] or 0)) for row in self.listing().rows if self.saving is not None]
        texts = (f"{name}: {money_text(abs(each))} {'less' if each > 0 else 'more'}." for name, each in changes if each)
        if not (self.result.plan and self.alone.plan):
            return ""
        ahead, alone = len(self.result.shipments), len(self.alone.shipments)
        return " ".join([*texts, *[f"Shipments: {ahead:,}, against {alone:,}."] * (ahead != alone)])

    def to_json(self) -> dict[str, Any]:
        """What `sfctp solve --json --looking-ahead` prints under `looking_ahead`."""
        least, most = self.range or (None, None)
        figures = {
            "total_cost_alone": self.alone.total_cost,
            "lower_bound_alone": self.alone.lower_bound,
            "saving": self.saving,
            "least_saving": least,
            "most_saving": most,
            "more_served": self.more_served if self.alone.plan else None,
        }
        return {
            "status_alone": self.alone.status,
            **{key: json_or_none(each) for key, each in figures.items()},
            "sentence": self.sentence(),
            "brought_forward": list(map(_forward_json, self.brought_forward)),
        }


def _forward_json(each: BroughtForward) -> dict[str, Any]:
    shipment = each.shipment
    return {
        "source": shipment.source,
        "destination": shipment.destination,
        "period": shipment.period,
        "quantity": to_json(shipment.quantity),
        "early": [{"period": period, "quantity": to_json(load)} for period, load in each.loads.items()],
        "reaches": each.reaches,
        "without": each.without,
        "added_freight": json_or_none(each.added_price),
        "holding_cost": to_json(each.holding_cost),
    }


def check_periods(problem: Problem) -> None:
    """Raise InputError unless there are several."""
    if not problem.tables.has_periods:
        raise InputError("Looking ahead takes several periods, and this problem has only one.")


def worth_of_looking_ahead(result: Result, *, earlier: LookingAhead | None = None, **settings: Any) -> LookingAhead:
    """Solve a result's problem again with no stock built up, so that each period's needs are shipped just in time.

    Gives a `LookingAhead`, with the `saving`. With an `earlier` answer for the same problem, its search goes on.
    `settings` are those of `solve_problem`, except `start`. Raises InputError for a problem of one period, and
    PlannerError for a result without a plan.
    """
    check_periods(result.problem)
    if result.plan is None:
        raise PlannerError(f"There is no plan to set against planning each period alone. {result.cause}".strip())
    problem = replace(result.problem, looks_ahead=False)
    own = price_plan(problem, result.plan.decisions)
    if not own.breaches and result.status == "optimal":
        return LookingAhead(result, replace(result, problem=problem, plan=own))
    if earlier and earlier.alone.plan and earlier.alone.problem == problem:
        alone = keep_searching(earlier.alone, **{"on_progress": lambda _: None, **settings})
    else:
        alone = solve_problem(problem, start=None if own.breaches else own, **settings)
    return LookingAhead(result, alone)
