"""What a solve is asked for, and what it gives back."""

from dataclasses import dataclass
from decimal import ROUND_CEILING, Decimal
from functools import cached_property
from typing import Any, Literal

from sfctp_gui.plans.engine_names import ENGINES
from sfctp_gui.plans.limit_use import LimitUse
from sfctp_gui.plans.plan import Plan, Shipment, Unmet
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.shipment import Stock
from sfctp_gui.plans.site_use import SiteUse
from sfctp_gui.plans.underpriced import underpriced
from sfctp_gui.text.errors import InputError
from sfctp_gui.text.numbers import ZERO, count_text, money_text, to_json

Status = Literal["optimal", "feasible", "infeasible", "no_plan"]


@dataclass(frozen=True)
class SolveSettings:
    """`time_limit` is in seconds and `gap` in percent. `cbc_path` names another CBC program.

    `stop_when_settled` ends the search by the rule in `solve/settling.py`.
    """

    engine: str = "auto"
    time_limit: float = 60.0
    gap: float = 0.0
    cbc_path: str = ""
    stop_when_settled: bool = False

    def __post_init__(self) -> None:
        if self.engine not in ENGINES:
            raise InputError(f'"{self.engine}" is not an engine. Choose from {", ".join(ENGINES)}.')
        if not self.time_limit > 0:
            raise InputError("The time limit must be more than 0 seconds.")
        if not 0 <= self.gap <= 100:
            raise InputError("The gap must be between 0 and 100 percent.")


@dataclass(frozen=True)
class Progress:
    """The state of a running solve. Cost and bound are None until there is one.

    `is_preparing` says that the fast engines are still being compiled.
    """

    seconds: float
    total_cost: Decimal | None
    lower_bound: Decimal | None
    engine: str
    is_preparing: bool = False


@dataclass(frozen=True)
class Result:
    """A checked plan, if there is one, and a proven lower bound on the cost of every plan."""

    problem: Problem
    status: Status
    plan: Plan | None = None
    lower_bound: Decimal | None = None
    seconds: float = 0.0
    engine: str = ""
    warnings: tuple[str, ...] = ()
    cause: str = ""
    # A second engine that reached the same proof by itself.
    confirmed_by: str = ""

    @property
    def total_cost(self) -> Decimal | None:
        return self.plan.total_cost if self.plan else None

    @property
    def shipments(self) -> tuple[Shipment, ...]:
        return self.plan.shipments if self.plan else ()

    @property
    def sites(self) -> tuple[SiteUse, ...]:
        return self.plan.sites if self.plan else ()

    @property
    def unmet(self) -> tuple[Unmet, ...]:
        return self.plan.unmet if self.plan else ()

    @property
    def stock(self) -> tuple[Stock, ...]:
        """What each site has of each product after each period, in order of period, unless that is 0."""
        kept = (each for each in self.plan.stock if each.quantity) if self.plan else ()
        return tuple(sorted(kept, key=lambda each: each.held.period))

    @property
    def limits(self) -> tuple[LimitUse, ...]:
        return self.plan.limits if self.plan else ()

    @property
    def gap(self) -> Decimal | None:
        return gap_percent(self.total_cost, self.lower_bound)

    @cached_property
    def left_out(self) -> tuple[str, ...]:
        """What the files say that this result does not take into account. `status` is of the problem without it."""
        return (*self.problem.left_out, *(underpriced(self.problem, self.plan) if self.plan else ()))

    @property
    def verdict(self) -> str:
        if self.status == "infeasible" and self.problem.coverage.missing_distances:
            return "Distances are missing"
        if self.plan is None and self.status != "infeasible":
            return "Stopped before a plan was found"
        if self.plan is None:
            whole = part = "No plan is possible"
        elif self.status == "optimal":
            whole, part = "Proven best: no plan costs less", "Best only"
        else:
            whole = part = "Not proven best" if self.gap is None else gap_text(self.gap).capitalize()
        if not (count := len(self.left_out)):
            return whole
        return f"{part} for a simpler job: {count_text(count, 'thing')} left out"

    def to_json(self) -> dict[str, Any]:
        """The object that `sfctp solve --json` prints."""

        def number(value: Decimal | None) -> float | None:
            return None if value is None else to_json(value)

        sites = [
            {
                "name": site.name,
                "kind": site.kind,
                "open": site.is_open,
                "quantity": number(site.quantity),
                "capacity": number(site.capacity),
                "cost": number(site.cost),
            }
            for site in self.sites
        ]
        limits = [
            {
                "name": limit.name,
                "value": number(limit.value),
                "at_least": number(limit.at_least),
                "at_most": number(limit.at_most),
                "binding": limit.binding,
            }
            for limit in self.limits
        ]

        stock = [
            {
                "site": each.site,
                **({"product": each.product} if each.product else {}),
                **({"period": each.period} if each.period else {}),
                "quantity": number(each.quantity),
            }
            for each in self.stock
        ]
        plan, periods = self.plan, self.problem.periods
        co2 = plan.co2 if plan and self.problem.tables.has_co2 else None

        def products(shipment: Shipment) -> list[dict[str, Any]]:
            return [{"product": each.product, "quantity": number(each.quantity)} for each in shipment.products]

        return {
            "status": self.status,
            "total_cost": number(self.total_cost),
            "lower_bound": number(self.lower_bound),
            "seconds": round(self.seconds, 3),
            "engine": self.engine,
            **({"confirmed_by": self.confirmed_by} if self.confirmed_by else {}),
            "shipments": [
                {
                    "source": shipment.source,
                    "destination": shipment.destination,
                    **({"period": shipment.period} if shipment.period else {}),
                    **({"arrives": periods[shipment.arrives]} if shipment.arrives > shipment.leaves else {}),
                    "quantity": number(shipment.quantity),
                    "slab": shipment.slab,
                    "cost": number(shipment.cost),
                    **({"offer": shipment.offer} if shipment.offer else {}),
                    **({"carrier": shipment.carrier} if shipment.carrier else {}),
                    **({} if shipment.distance is None else {"distance": number(shipment.distance)}),
                    **({"trucks": shipment.trucks} if shipment.trucks else {}),
                    **({} if shipment.days is None else {"days": number(shipment.days)}),
                    **({"deliveries": number(shipment.deliveries)} if shipment.past or shipment.deliveries > 1 else {}),
                    **({} if shipment.co2 is None else {"co2": number(shipment.co2)}),
                    **({"products": products(shipment)} if shipment.products else {}),
                }
                for shipment in self.shipments
            ],
            **({"sites": sites} if self.problem.tables.has_sites else {}),
            "unmet": [
                {
                    "destination": each.destination,
                    **({"product": each.product} if each.product else {}),
                    **({"period": each.period} if each.period else {}),
                    "quantity": number(each.quantity),
                }
                for each in self.unmet
            ],
            **({"stock": stock} if self.problem.tables.is_timed else {}),
            **({"limits": limits} if self.problem.limits else {}),
            **({"co2": number(co2), "co2_cost": number(plan.co2_cost)} if plan and co2 is not None else {}),
            **({"estimates": list(self.problem.estimates)} if self.problem.estimates else {}),
            "left_out": list(self.left_out),
            "warnings": list(self.warnings),
            **({"cause": self.cause} if self.cause else {}),
        }


def gap_percent(cost: Decimal | None, bound: Decimal | None) -> Decimal | None:
    """How far the cost may be above the best possible, in percent of the bound."""
    if cost is None or bound is None:
        return None
    if cost <= bound:
        return ZERO
    return 100 * (cost - bound) / bound if bound > 0 else None


def stated_gap(gap: Decimal) -> Decimal:
    """The gap as it is shown everywhere: rounded up, so that it stays true, and never to the 0 of a proof."""
    return max((gap * 100).to_integral_value(ROUND_CEILING), Decimal(1)).scaleb(-2)


def gap_text(gap: Decimal) -> str:
    return f"within {money_text(stated_gap(gap))}% of the best possible"
