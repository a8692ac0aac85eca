"""What a sweep found: its points with their costs in parts, and over what range the chosen sites stay the best."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple

from sfctp_gui.analysis.breakdown import passes_depots
from sfctp_gui.analysis.listings import Column, Entry, Listing
from sfctp_gui.analysis.study.figures import COUNT, SERVICE, Figure, figure_of, has_sites_to_count
from sfctp_gui.plans.plan import Plan
from sfctp_gui.plans.result import Result, stated_gap
from sfctp_gui.text.numbers import ZERO, json_or_none, money_text
from sfctp_gui.text.shortening import joined, shortened

MOST_NAMED, LONGEST_NAME = 4, 40
PARTS = {
    "trunk": "Trunk",
    "delivery": "Delivery",
    "sites": "Sites",
    "holding": "Stock",
    "shortage": "Unmet",
    "co2_cost": "CO2",
}


def parts_of(plan: Plan) -> dict[str, Decimal]:
    """By the keys of `PARTS`: freight into depots and to destinations, the costs of sites and stock, and two prices."""
    # Over time, depots alone are peers, between which every move is a delivery.
    to_depots = (each for each in plan.shipments if each.lane[1] >= len(plan.received))
    trunk = sum((each.cost for each in to_depots), ZERO) if passes_depots(plan) or not plan.periods else ZERO
    costs = trunk, plan.freight_cost - trunk, plan.site_cost, plan.holding_cost, plan.shortage_cost, plan.co2_cost
    return dict(zip(PARTS, costs, strict=True))


class Point(NamedTuple):
    """The result for one value of the figure."""

    value: Decimal
    result: Result

    @property
    def is_settled(self) -> bool:
        """Whether searching on could not change it."""
        return self.result.status in ("optimal", "infeasible")

    @property
    def state(self) -> str:
        """How sure it is, in a word or two."""
        result = self.result
        if result.status == "feasible" and result.gap is not None:
            return f"Within {money_text(stated_gap(result.gap))}%"
        words = {"optimal": "Proven", "feasible": "Not proven", "infeasible": "No plan", "no_plan": "None found"}
        return words[result.status]


@dataclass(frozen=True)
class Sweep:
    """The results for several values of one figure, beside the `base` result.

    `points` are in rising order, for those `values` that were solved. `probes` only narrow down `sites_range`. While it
    runs, `solving` is the value that comes next.
    """

    base: Result = field(repr=False)
    figure: str
    of: str
    values: tuple[Decimal, ...]
    points: tuple[Point, ...] = field(default=(), repr=False)
    probes: tuple[Point, ...] = field(default=(), repr=False)
    solving: Decimal | None = None

    @cached_property
    def varied(self) -> Figure:
        """What `figure` and `of` stand for in the base problem."""
        return figure_of(self.base, self.figure, self.of)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "varied"}

    def with_points(self, points: Iterable[Point]) -> "Sweep":
        """In place of any at the same values."""
        by_value = {point.value: point for point in (*self.points, *points)}
        return replace(self, points=tuple(by_value[value] for value in sorted(by_value)))

    @property
    def title(self) -> str:
        """The figure's name for a reader, such as "Number of depots"."""
        return self.varied.title

    @property
    def is_complete(self) -> bool:
        """Whether every one of `values` has its point."""
        return len(self.points) == len(self.values)

    @property
    def doing(self) -> str:
        """Which point is being solved, in words. Empty unless it is running."""
        if self.solving is None:
            return ""
        label = self.varied.label(self.solving)
        if self.solving not in self.values:
            return f"Narrowing the range, {label}"
        return f"{min(len(self.points) + 1, len(self.values))} of {len(self.values)}, {label}"

    @property
    def best(self) -> Point | None:
        """The cheapest point. Where as much as possible is served, that comes first."""
        return next(iter(self._ranked), None)

    @property
    def _ranked(self) -> list[Point]:
        def rank(point: Point) -> tuple[Decimal, Decimal]:
            plan = point.result.plan
            assert plan
            return plan.unmet_quantity * point.result.problem.serves_most, plan.total_cost

        return sorted((each for each in self.points if each.result.plan), key=rank)

    def value_of(self, result: Result) -> Decimal | None:
        """Where a result stands on the curve: at the point that it was opened from, or else at the plan's own value."""
        own = (each.value for each in self.points if each.result.problem.tables == result.problem.tables)
        return next(own, self.varied.now)

    def sites_of(self, result: Result) -> list[str]:
        """Those in use that are a choice: the depots, and the sources that have a fixed cost or are counted."""
        problem = self.base.problem
        counts_sources = not problem.depots and has_sites_to_count(problem)
        pairs = zip(problem.sites, result.sites, strict=False)
        return [use.name for site, use in pairs if use.is_open and (site.is_depot or site.fixed_cost or counts_sources)]

    @property
    def known(self) -> list[Point]:
        """The points and probes, and the plan itself at its own value, in rising order."""
        now = self.varied.now
        own = {} if now is None else {now: Point(now, self.base)}
        return sorted(
            ({each.value: each for each in self.points + self.probes} | own).values(), key=lambda each: each.value
        )

    def edge(self, side: int) -> tuple[Point, Point | None] | None:
        """Below or above the plan's value: the furthest point that has its sites all the way, and the next one."""
        now, chosen = self.varied.now, self.sites_of(self.base)
        if now is None or self.base.plan is None or not has_sites_to_count(self.base.problem):
            return None
        inside, *further = (each for each in self.known[::side] if (each.value - now) * side >= 0)
        for point in further:
            if point.result.plan is None or self.sites_of(point.result) != chosen:
                return inside, point
            inside = point
        return inside, None

    @property
    def sites_range(self) -> tuple[Decimal, Decimal] | None:
        """The least and the greatest value between which every one that was tried has the plan's own sites."""
        below, above = self.edge(-1), self.edge(1)
        return (below[0].value, above[0].value) if below and above and self.figure != COUNT else None

    def sentence(self) -> str:
        """What a reader should take from it: the cheapest count, or over what range the plan's sites stay the best."""
        if self.best is None:
            texts = ["None of these has a plan."] if self.points else []
        else:
            texts = [*self._of_count()] if self.figure == COUNT else [self._trend(), *self._of_range()]
        lacking = len(self.values) - len(self.points)
        texts += [self.varied.remark, f"It was stopped with {lacking} to go." * (self.solving is None and lacking > 0)]
        return " ".join(filter(None, texts))

    def _names(self, result: Result) -> str:
        if names := self.sites_of(result):
            return joined([shortened(name, LONGEST_NAME) for name in names], MOST_NAMED)
        return "no depot" if result.problem.depots else "no site"

    def _cost(self, result: Result) -> str:
        return money_text(result.total_cost or ZERO, result.problem.tables.currency)

    def _of_count(self) -> Iterator[str]:
        (best, *others), label = self._ranked, self.varied.label
        cost, serves_most = best.result.total_cost or ZERO, best.result.problem.serves_most
        above_plan = ZERO if self.base.total_cost is None or serves_most else max(cost - self.base.total_cost, ZERO)
        among = " of those that serve most" if serves_most else " of these" if above_plan else ""
        names = f" ({self._names(best.result)})" if best.value else ""
        yield f"The cheapest{among} is {label(best.value).lower()}{names}, at {self._cost(best.result)}."
        if above_plan:
            yield f"The plan, with {self._names(self.base)}, costs {money_text(above_plan)} less."
        if not serves_most:
            yield from self._of_dearer(others, cost, names_next=not above_plan)
        unsettled = (each for each in self.points if each is not best and not each.is_settled)
        if rivals := [label(each.value).lower() for each in unsettled if (each.result.lower_bound or ZERO) < cost]:
            yield f"That is not proven: {joined(rivals, MOST_NAMED)} may yet cost less."

    def _of_dearer(self, others: list[Point], least: Decimal, *, names_next: bool) -> Iterator[str]:
        """What the next best count costs more, and what it costs to have no site at all."""
        for at, other in enumerate(others):
            more = money_text((other.result.total_cost or ZERO) - least)
            if at == 0 and names_next:
                found = "" if all(each.is_settled for each in self.points) else " found"
                yield f"The next best{found}, {self.varied.label(other.value).lower()}, costs {more} more."
            elif at > 0 and not other.value:
                yield f"The best plan with none costs {more} more."

    def _trend(self) -> str:
        planned = [each for each in self.points if each.result.plan]
        if self.figure == SERVICE and (base := self.base.total_cost) is not None:
            more = (planned[-1].result.total_cost or ZERO) - base
            than = f"{money_text(abs(more), self.base.problem.tables.currency)} {'more' if more > 0 else 'less'} than"
            return f"{self.varied.label(planned[-1].value)} costs {than if more else 'the same as'} the plan."
        first, last = (f"{self._cost(each.result)} at {self._at(each)}" for each in (planned[0], planned[-1]))
        return f"The total goes from {first} to {last}." if planned[1:] else ""

    def _of_range(self) -> Iterator[str]:
        below, above = self.edge(-1), self.edge(1)
        if not (below and above and len(self.known) > 1):
            return
        low, high = self._at(below[0]), self._at(above[0])
        # Less service asks for nothing new.
        span = f"up to {high}" if self.figure == SERVICE else f"at {low}" if low == high else f"from {low} to {high}"
        yield f"The best choice is {self._names(self.base)} {span}."
        if below[1] or self.figure != SERVICE:
            yield self._beyond("lower", below[1])
        yield self._beyond("higher", above[1])
        barred = (each for each in self.points if each.result.status == "infeasible" and each not in (*below, *above))
        if values := list(map(self._at, barred)):
            yield f"There is no plan at {joined(values, MOST_NAMED)}."
        if not all(each.is_settled for each in self.known):
            yield "Some of these plans are not proven best."

    def _beyond(self, side: str, point: Point | None) -> str:
        if point is None:
            return f"Nothing {side} was tried."
        ending = {"infeasible": "there is no plan", "no_plan": "no plan was found"}.get(point.result.status)
        return f"At {self._at(point)}, the next {side} tried, {ending or f'it is {self._names(point.result)}'}."

    def _at(self, point: Point) -> str:
        label = self.varied.label(point.value)
        return "today's level" if label == "As now" else f"{label} {self.varied.unit}".strip()

    def listing(self) -> Listing:
        """A row for each of the points."""
        parts = [parts_of(each.result.plan) if each.result.plan else {} for each in self.points]
        keys = [key for key in PARTS if any(each.get(key) for each in parts)]
        keys, own = keys if keys[1:] else [], self.base.total_cost
        rows: list[list[Entry]] = []
        for point, costs in zip(self.points, parts, strict=True):
            total = point.result.total_cost
            more = None if total is None or own is None else total - own
            figures = total, more, *map(costs.get, keys)
            rows.append([self.varied.label(point.value), *figures, point.state, ", ".join(self.sites_of(point.result))])
        titles = ["Total cost", "Against the plan", *map(PARTS.__getitem__, keys)]
        columns = [Column(shortened(self.title, 40)), *(Column(title, "money") for title in titles)]
        return Listing([*columns, Column("Proof"), Column("Sites in use")], rows).without_empty_columns()

    def to_json(self) -> dict[str, Any]:
        """The object that `sfctp sweep --json` prints."""

        def parts(result: Result) -> dict[str, float | None]:
            costs = parts_of(result.plan) if result.plan else {}
            is_timed = result.problem.tables.is_timed
            return {key: json_or_none(cost) for key, cost in costs.items() if is_timed or key != "holding"}

        points = [
            {
                "value": json_or_none(value),
                "status": result.status,
                **{name: json_or_none(getattr(result, name)) for name in ("total_cost", "lower_bound", "gap")},
                **parts(result),
                "open": self.sites_of(result),
                **({"co2": json_or_none(result.plan.co2)} if result.plan and result.problem.tables.has_co2 else {}),
                **({"cause": result.cause} if result.cause else {}),
            }
            for value, result in self.points
        ]
        return {
            "figure": self.figure,
            "title": self.title,
            "points": points,
            "best": self.best and json_or_none(self.best.value),
            "sites_range": self.sites_range and list(map(json_or_none, self.sites_range)),
            "complete": self.is_complete,
            "sentence": self.sentence(),
            "left_out": list(self.base.left_out),
        }
