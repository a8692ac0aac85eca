"""What a plan changes from the one that it was rolled on from."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any, Literal

from sfctp_gui.analysis.comparison import Comparison, by_names, compare
from sfctp_gui.analysis.listings import Column, Entry, Listing, contents_text
from sfctp_gui.analysis.shared_periods import periods_of, span_text
from sfctp_gui.analysis.summary import saving_amount
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.plans.plan import Shipment
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.result import Result
from sfctp_gui.text.errors import InputError
from sfctp_gui.text.numbers import NO_LIMIT, ZERO, count_text, json_or_none, money_text, quantity_text, to_json
from sfctp_gui.text.shortening import joined

Kind = Literal["added", "dropped", "changed", "other mix", "same", "new period"]
_KINDS: dict[Kind, str] = {
    "added": "added",
    "dropped": "dropped",
    "changed": "changed",
    "other mix": "with only another mix of products",
    "same": "the same",
}
_COSTS = {"freight": "freight", "holding": "holding", "shortage": "shortage", "site": "sites", "co2": "CO2"}


@dataclass(frozen=True)
class Change:
    """What leaves on one lane in one period. One that leaves or arrives in a new period has nothing to compare with."""

    kind: Kind
    before: Sequence[Shipment]
    after: Sequence[Shipment]

    @property
    def shipment(self) -> Shipment:
        """For its names."""
        return (self.after or self.before)[0]

    @property
    def loads(self) -> list[Decimal]:
        """Before and after."""
        return [sum((each.quantity for each in own), ZERO) for own in (self.before, self.after)]

    @property
    def extra_cost(self) -> Decimal | None:
        """In freight. None in a new period."""
        before, after = (sum((each.cost for each in own), ZERO) for own in (self.before, self.after))
        return None if self.kind == "new period" else after - before


@dataclass(frozen=True)
class Changes:
    """Between two results that have plans. `comparison` is of the periods that both have."""

    before: Result
    after: Result
    comparison: Comparison

    @cached_property
    def shipments(self) -> list[Change]:
        """In order of leaving, with those that stay the same."""
        comparison, found = self.comparison, list[Change]()
        shared = (comparison.before, comparison.after)
        old, new = ({} if comparison.shares_no_period else by_names(plan, True) for plan in shared)
        for key in old | new:
            before, after = old.get(key, []), new.get(key, [])
            found.append(Change(_kind(before, after), before, after))
        compared = {id(each) for own in new.values() for each in own}
        found += (Change("new period", (), [each]) for each in self.after.shipments if id(each) not in compared)
        order = {name_key(name): at for at, name in enumerate(self.after.problem.periods)}
        return sorted(found, key=lambda each: (order.get(name_key(each.shipment.period), 0), each.shipment.lane))

    def sentence(self) -> str:
        """How much more or less the new plan costs, and what more it leaves in stock or unmet."""
        comparison = self.comparison
        if comparison.shares_no_period:
            return "The plan before has none of these periods, so there is nothing to compare."
        amount = saving_amount(comparison, self.after.problem.tables.currency)
        cost = f"{amount} {'less' if comparison.saving > 0 else 'more'} than" if comparison.saving else "the same as"
        text, load = f"This plan costs {cost} the one before{comparison.during}.", self.after.problem.amount
        leaves = [f"{load(more)} more in stock for what follows"] if (more := comparison.built_up) else []
        if unmet := comparison.after.unmet_quantity - comparison.before.unmet_quantity:
            leaves.append(f"{load(abs(unmet))} {'more' if unmet > 0 else 'less'} unmet")
        return f"{text} It leaves {', and '.join(leaves)}." if leaves else text

    def remarks(self) -> list[str]:
        """What the difference is made of, where it may come from, and what is not in it."""
        if self.comparison.shares_no_period:
            return list(self._apart())
        counts = Counter(each.kind for each in self.shipments)
        kinds = [f"{counts[kind]:,} {words}" for kind, words in _KINDS.items() if counts[kind]]
        said = f"Shipments: {joined(kinds)}." if counts.keys() - {"same", "new period"} else "No shipment changes."
        lines = [[said, *self._costs()], list(self._causes()), list(self._apart())]
        return [" ".join(line) for line in lines if line]

    def _costs(self) -> Iterator[str]:
        before, after = self.comparison.before, self.comparison.after
        extra = {
            name: getattr(after, f"{part}_cost") - getattr(before, f"{part}_cost") for part, name in _COSTS.items()
        }
        parts = [f"{name} {'+' * (cost > 0)}{money_text(cost)}" for name, cost in extra.items() if cost]
        if len(parts) > bool(extra["freight"]):
            yield f"Costs: {', '.join(parts)}."

    def _causes(self) -> Iterator[str]:
        comparison, problem = self.comparison, self.after.problem
        for noun in ("demand", "supply"):
            old, new = (_forecast(each.problem, comparison.periods, noun) for each in (self.before, self.after))
            if count := sum(old.get(key, ZERO) != new.get(key, ZERO) for key in old | new):
                was, now = (sum(each.values(), ZERO) for each in (old, new))
                totals = f", from {quantity_text(was)} to {problem.amount(now)} in all" * (was + now < NO_LIMIT)
                yield f"The {noun} in these periods differs in {count_text(count, 'figure')}{totals * (was != now)}."
        has_changes = any(each.kind not in ("same", "new period") for each in self.shipments)
        if has_changes and not self.before.status == self.after.status == "optimal":
            yield "The plans are not both proven best, so some changes may come from the search alone."

    def _apart(self) -> Iterator[str]:
        comparison, currency = self.comparison, self.after.problem.tables.currency
        parts = [
            f"{span_text(apart.periods, periods_of(plan))}, {state} ({money_text(apart.cost, currency)})"
            for apart, plan, state in (
                (comparison.dropped, comparison.before, "dropped"),
                (comparison.added, comparison.after, "new"),
            )
            if apart.periods
        ]
        if parts:
            yield f"Not compared, with what leaves or arrives in them: {'; '.join(parts)}."

    def listing(self) -> Listing:
        """Without what stays the same. What needs no new booking comes last."""
        columns = [Column(title) for title in ("Source", "Destination", "Period", "Change")]
        columns += [Column("Load before", "quantity"), Column("Load now", "quantity")]
        columns += [Column("Extra freight", "money", True), Column("Before"), Column("Now")]
        rows: list[list[Entry]] = [
            [
                *(each.shipment.source, each.shipment.destination, each.shipment.period, each.kind.capitalize()),
                *(load or None for load in each.loads),
                each.extra_cost,
                *map(_contents_text, (each.before, each.after)),
            ]
            for each in sorted(self.shipments, key=lambda each: each.kind == "other mix")
            if each.kind != "same"
        ]
        return Listing(columns, rows).without_empty_columns()

    def to_json(self) -> dict[str, Any]:
        """What `sfctp roll --json` prints under `changes`."""
        comparison = self.comparison
        apart = {"dropped": comparison.dropped, "added": comparison.added}
        return {
            "periods": comparison.periods,
            "extra_cost": None if comparison.shares_no_period else to_json(-comparison.saving),
            **{key: {"periods": list(each.periods), "cost": to_json(each.cost)} for key, each in apart.items()},
            "shipments": [
                {
                    **{name: getattr(each.shipment, name) for name in ("source", "destination", "period")},
                    "change": each.kind,
                    **dict(zip(("quantity_before", "quantity"), map(to_json, each.loads), strict=True)),
                    "extra_cost": json_or_none(each.extra_cost),
                }
                for each in self.shipments
                if each.kind != "same"
            ],
        }


def what_changed(before: Result, after: Result) -> Changes:
    """Compare a result with the one that it was rolled on from, in the periods that both have.

    Gives `Changes`, with the `comparison`, the `shipments` and words for them. Periods that only one has are told
    apart, and are no saving. Raises InputError unless both results have a plan.
    """
    if before.plan is None or after.plan is None:
        raise InputError("Both results need a plan.")
    return Changes(before, after, compare(before.plan, after.plan))


def _kind(before: Sequence[Shipment], after: Sequence[Shipment]) -> Kind:
    def booking(each: Shipment) -> tuple[Decimal, Decimal, str, str]:
        return each.quantity, each.price, name_key(each.carrier), name_key(each.offer)

    def contents(each: Shipment) -> list[tuple[str, Decimal]]:
        return sorted((name_key(own.product), own.quantity) for own in each.products)

    if not (before and after):
        return "dropped" if before else "added"
    if sorted(map(booking, before)) != sorted(map(booking, after)):
        return "changed"
    if sorted(map(contents, before)) != sorted(map(contents, after)):
        return "other mix"
    return "same" if sum(each.cost for each in before) == sum(each.cost for each in after) else "changed"


def _contents_text(shipments: Sequence[Shipment]) -> str:
    def text(shipment: Shipment) -> str:
        offer = " ".join(dict.fromkeys(filter(None, (shipment.carrier, shipment.offer))))
        return " by ".join(filter(None, (contents_text(shipment), offer)))

    return "; ".join(filter(None, map(text, shipments)))


def _forecast(problem: Problem, periods: Sequence[str], noun: str) -> dict[tuple[str, ...], Decimal]:
    """The loads of its demands or its supplies, by the keys of their site, product and period."""
    goods, shared, loads = problem.goods, set(map(name_key, periods)), dict[tuple[str, ...], Decimal]()
    for at, period in enumerate(problem.periods):
        if name_key(period) in shared:
            demands = (
                (problem.ends[end], product, own.quantity) for (end, product), own in goods.demands_in[at].items()
            )
            supplies = (
                (problem.starts[site], product, own.most) for (site, product), own in goods.supplies_in[at].items()
            )
            for site, product, units in demands if noun == "demand" else supplies:
                name, size, _ = goods.products[product]
                loads[name_key(site), name_key(name), name_key(period)] = units * size
    return loads
