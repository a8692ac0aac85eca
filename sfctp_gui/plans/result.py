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
from sfctp_gui.text.numbers import ZERO, count_text, json_or_none, money_text, to_json

Status = Literal["optimal", "feasible", "infeasible", "no_plan"]
# In place of a JSON value whose key is left out, where None would be null.
_ABSENT = object()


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
    """The state of a running solve, as `on_progress` gets it.

    `seconds` have passed, `total_cost` is that of the best plan so far, and no plan can cost less than `lower_bound`.
    Each of those is None until there is one. `engine` is the one at work, and `is_preparing` says that the fast engines
    are still being compiled.
    """

    seconds: float
    total_cost: Decimal | None
    lower_bound: Decimal | None
    engine: str
    is_preparing: bool = False


@dataclass(frozen=True)
class Result:
    """What solving a `problem` gave: a checked `plan`, if there is one, and a proven `lower_bound` on any plan's cost.

    `status` is "optimal" for a plan that is proven best, "feasible" for any other, "infeasible" if no plan exists, and
    "no_plan" if the search stopped before it found one. Without a plan, `cause` says why. `seconds` is the whole solve,
    `engine` the one that did the work, and `confirmed_by` any other that reached the same proof. `warnings` has a
    sentence for each thing that the planner should know.
    """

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
        """The plan's whole cost; None without a plan."""
        return self.plan.total_cost if self.plan else None

    @property
    def shipments(self) -> tuple[Shipment, ...]:
        """The plan's, by period and lane. Empty without a plan."""
        return self.plan.shipments if self.plan else ()

    @property
    def sites(self) -> tuple[SiteUse, ...]:
        """What the plan does with each source, and then each depot. Empty without a plan."""
        return self.plan.sites if self.plan else ()

    @property
    def unmet(self) -> tuple[Unmet, ...]:
        """The demand that the plan does not deliver. Empty without a plan."""
        return self.plan.unmet if self.plan else ()

    @property
    def stock(self) -> tuple[Stock, ...]:
        """What each site has of each product after each period, in order of period, unless that is 0."""
        kept = (each for each in self.plan.stock if each.quantity) if self.plan else ()
        return tuple(sorted(kept, key=lambda each: each.held.period))

    @property
    def limits(self) -> tuple[LimitUse, ...]:
        """How much of each limit the plan uses, with one entry for every case of an `each`. Empty without a plan."""
        return self.plan.limits if self.plan else ()

    @property
    def gap(self) -> Decimal | None:
        """How far the cost may be above the best, in percent of the bound. None without a plan or a bound above 0."""
        return gap_percent(self.total_cost, self.lower_bound)

    @cached_property
    def left_out(self) -> tuple[str, ...]:
        """What the files say that this result does not take into account. `status` is of the problem without it."""
        return (*self.problem.left_out, *(underpriced(self.problem, self.plan) if self.plan else ()))

    @property
    def verdict(self) -> str:
        """The status in a planner's words, which also say if anything was left out."""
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
        """The object that `sfctp solve --json` prints. A key that does not apply to this problem is left out."""
        problem, tables = self.problem, self.problem.tables
        co2 = self.plan.co2 if self.plan and tables.has_co2 else None
        return _given(
            status=self.status,
            total_cost=json_or_none(self.total_cost),
            lower_bound=json_or_none(self.lower_bound),
            seconds=round(self.seconds, 3),
            engine=self.engine,
            confirmed_by=self.confirmed_by or _ABSENT,
            shipments=[_shipment_json(each, problem.periods) for each in self.shipments],
            sites=list(map(_site_json, self.sites)) if tables.has_sites else _ABSENT,
            unmet=[{"destination": each.destination, **_goods_json(each)} for each in self.unmet],
            stock=[{"site": each.site, **_goods_json(each)} for each in self.stock] if tables.is_timed else _ABSENT,
            limits=list(map(_limit_json, self.limits)) if problem.limits else _ABSENT,
            co2=_if_known(co2),
            co2_cost=to_json(self.plan.co2_cost) if self.plan and co2 is not None else _ABSENT,
            estimates=list(problem.estimates) or _ABSENT,
            left_out=list(self.left_out),
            warnings=list(self.warnings),
            cause=self.cause or _ABSENT,
        )


def _given(**values: object) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not _ABSENT}


def _if_known(value: Decimal | None) -> object:
    return _ABSENT if value is None else to_json(value)


def _shipment_json(shipment: Shipment, periods: list[str]) -> dict[str, Any]:
    products = [{"product": each.product, "quantity": to_json(each.quantity)} for each in shipment.products]
    return _given(
        source=shipment.source,
        destination=shipment.destination,
        period=shipment.period or _ABSENT,
        arrives=periods[shipment.arrives] if shipment.arrives > shipment.leaves else _ABSENT,
        quantity=to_json(shipment.quantity),
        slab=shipment.slab,
        cost=to_json(shipment.cost),
        offer=shipment.offer or _ABSENT,
        carrier=shipment.carrier or _ABSENT,
        distance=_if_known(shipment.distance),
        trucks=shipment.trucks or _ABSENT,
        days=_if_known(shipment.days),
        deliveries=to_json(shipment.deliveries) if shipment.past or shipment.deliveries > 1 else _ABSENT,
        co2=_if_known(shipment.co2),
        products=products or _ABSENT,
    )


def _site_json(site: SiteUse) -> dict[str, Any]:
    figures = {name: json_or_none(getattr(site, name)) for name in ("quantity", "capacity", "cost")}
    return {"name": site.name, "kind": site.kind, "open": site.is_open, **figures}


def _limit_json(limit: LimitUse) -> dict[str, Any]:
    figures = {name: json_or_none(getattr(limit, name)) for name in ("value", "at_least", "at_most")}
    return {"name": limit.name, **figures, "binding": limit.binding}


def _goods_json(goods: Unmet | Stock) -> dict[str, Any]:
    return _given(product=goods.product or _ABSENT, period=goods.period or _ABSENT, quantity=to_json(goods.quantity))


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
    """Such as "within 0.25% of the best possible"."""
    return f"within {money_text(stated_gap(gap))}% of the best possible"
