"""A result as tables, each defined once for the window, the workbook and the report."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import Literal, NamedTuple

from sfctp_gui.analysis.baseline import PartlyPriced
from sfctp_gui.analysis.breakdown import Grouping, breakdown, parts_in, passes_depots
from sfctp_gui.analysis.comparison import Comparison
from sfctp_gui.analysis.load_list import has_load_list
from sfctp_gui.analysis.periods import arrives_text, leaves_text
from sfctp_gui.analysis.slab_hints import slab_hints
from sfctp_gui.inputs.faults import MAX_DECIMALS
from sfctp_gui.plans.plan import Plan, Shipment
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.numbers import ZERO, decimals, figure_to, money_text, quantity_text, round_to

# A share is in percent, with one decimal.
Kind = Literal["text", "count", "quantity", "money", "share"]
Entry = str | int | Decimal | None
PERIOD, ARRIVES = "Period", "Arrives"


class Column(NamedTuple):
    """`kind` says how its entries are written, and `summed` whether it has a total."""

    title: str
    kind: Kind = "text"
    summed: bool = False
    # Names that are sorted in this order, and not by the alphabet.
    order: tuple[str, ...] = ()


class Listing(NamedTuple):
    """A table to be shown. An entry of None is an empty cell."""

    columns: list[Column]
    rows: list[list[Entry]]

    def totals(self) -> list[Entry]:
        """A last row, with the sum of each column that is `summed`."""
        sums = [
            sum((Decimal(row[at] or 0) for row in self.rows), ZERO) if column.summed else None
            for at, column in enumerate(self.columns)
        ]
        return ["Total", *sums[1:]]

    def only(self, places: Sequence[int]) -> "Listing":
        """With just the columns at these places."""
        return Listing([self.columns[at] for at in places], [[row[at] for at in places] for row in self.rows])

    def without(self, *titles: str) -> "Listing":
        """With all columns but those of these titles."""
        return self.only([at for at, column in enumerate(self.columns) if column.title not in titles])

    def in_period(self, name: str) -> "Listing":
        """With just the rows of this period; all of them for no name, or if it has no such column."""
        places = [at for at, column in enumerate(self.columns) if name and column.title == PERIOD]
        return self._replace(rows=[row for row in self.rows if row[places[0]] == name]) if places else self

    def without_empty_columns(self) -> "Listing":
        """One that has no entry at all keeps every column."""
        places = range(len(self.columns))
        return self.only([at for at in places if any(row[at] not in (None, "") for row in self.rows)] or places)


def entry_text(entry: Entry, kind: Kind) -> str:
    """As a reader sees it, in a column of this kind."""
    if entry is None or isinstance(entry, str):
        return entry or ""
    if kind == "share":
        return figure_to(Decimal(entry), 1)
    return money_text(Decimal(entry)) if kind == "money" else quantity_text(Decimal(entry))


_LANE = [Column("Source"), Column("Destination")]
_COSTS = [Column(title, "money", True) for title in ("Variable cost", "Fixed cost", "Total cost")]


def _loads(title: str, *plans: Plan) -> Column:
    """What passes a depot would count twice in a total."""
    return Column(title, "quantity", not any(map(passes_depots, plans)))


def period_column(problem: Problem, title: str = PERIOD) -> Column:
    """One that sorts in the order of the problem's periods."""
    return Column(title, order=tuple(problem.periods))


def with_periods(listing: Listing, at: int, problem: Problem, shipments: Sequence[Shipment], *titles: str) -> Listing:
    """Put when each row's shipment leaves and arrives at this place among the columns, as far as that needs saying."""
    texts = {PERIOD: leaves_text, ARRIVES: arrives_text}
    added = {title: [texts[title](problem, each) for each in shipments] for title in titles or texts}
    added = {title: entries for title, entries in added.items() if any(entries)}
    columns, rows = listing
    return Listing(
        [*columns[:at], *(period_column(problem, title) for title in added), *columns[at:]],
        [[*row[:at], *own, *row[at:]] for row, *own in zip(rows, *added.values(), strict=True)],
    )


def shipments_listing(problem: Problem, plan: Plan) -> Listing:
    """A row for each shipment. The columns after its costs are there only if some shipment has an entry."""
    details = _carrier_columns(problem, plan) | _transport_columns(problem, plan)
    details[Column("Shipment", "count")] = [*plan.shipment_numbers] if has_load_list(problem) else []
    details[Column("Products")] = [contents_text(each) for each in plan.shipments]
    details = {column: entries for column, entries in details.items() if any(entries)}
    rows: list[list[Entry]] = []
    for each, *more in zip(plan.shipments, *details.values(), strict=True):
        costs = each.variable_cost, each.fixed_cost, each.cost
        rows.append([each.source, each.destination, each.quantity, None if each.past else each.slab, *costs, *more])
    columns = [*_LANE, _loads("Quantity", plan), Column("Slab", "count"), *_COSTS, *details]
    return with_periods(Listing(columns, rows), len(_LANE), problem, plan.shipments)


def _carrier_columns(problem: Problem, plan: Plan) -> dict[Column, list[Entry]]:
    """Without cards, a carrier is only its offer's name again."""
    is_on_cards = bool(problem.cards)
    return {
        Column("Carrier"): [_names(part.carrier for part in each.parts if is_on_cards) for each in plan.shipments],
        Column("Offer"): [
            _names(part.offer for part in each.parts if not is_on_cards or part.offer != part.carrier)
            for each in plan.shipments
        ],
    }


def _transport_columns(problem: Problem, plan: Plan) -> dict[Column, list[Entry]]:
    return {
        Column(f"Distance ({problem.distances.unit})", "quantity"): [each.distance for each in plan.shipments],
        Column("Deliveries", "count", True): [
            round(each.deliveries) if each.past or each.deliveries > 1 else None for each in plan.shipments
        ],
        Column("Trucks", "count", True): [each.trucks or None for each in plan.shipments],
        Column("Days", "quantity"): [each.days for each in plan.shipments],
        Column("CO2 (kg)", "quantity", True): [each.co2 and round(each.co2) for each in plan.shipments],
    }


def _names(names: Iterable[str]) -> str:
    return ", ".join(dict.fromkeys(filter(None, names)))


def contents_text(shipment: Shipment) -> str:
    """Such as "4 × Cement, 2 × Lime". Empty if the problem lists no products."""
    return ", ".join(f"{quantity_text(each.quantity)} × {each.product}" for each in shipment.products)


def breakdown_listing(plan: Plan, by: Grouping) -> Listing:
    """A row for each share of the `breakdown`, with a column for each kind of cost that it has."""
    shares = breakdown(plan, by)
    # A lane with shipments in two slabs, or with two carriers, would count twice in a total.
    lanes = Column("Lanes", "count", sum(each.lanes for each in shares) == len(plan.lanes))
    others = [part for part in parts_in(shares) if part not in ("variable", "fixed")]
    columns = [Column(by.capitalize(), order=plan.periods * (by == "period")), lanes, _loads("Quantity", plan)]
    columns += [*_COSTS[:2], *(Column(f"{part.capitalize()} cost", "money", True) for part in others), _COSTS[2]]
    rows: list[list[Entry]] = []
    for each in shares:
        costs = each.variable, each.fixed, *(getattr(each, part) or None for part in others), each.total
        rows.append([each.name, each.lanes or None, _without_thirds(each.quantity) or None, *costs])
    return Listing(columns, rows)


def _without_thirds(load: Decimal) -> Decimal:
    """A carrier's share of a scaled history need not end."""
    return round_to(load, 2) if decimals(load) > 2 * MAX_DECIMALS else load


def sites_listing(plan: Plan) -> Listing:
    """Sources, then depots. Loads are not added up, as goods that pass a depot would count twice."""
    columns = [Column("Site"), Column("Kind"), Column("State")]
    columns += [Column("Shipped", "quantity"), Column("Capacity", "quantity"), Column("Full %", "count")]
    columns += [Column(title, "money", True) for title in ("Variable", "Fixed", "Cost")]
    rows: list[list[Entry]] = []
    for site in plan.sites:
        idle = "Ships nothing" if site.received else "Not used"
        state = f"Set {site.status}" if site.status else "Open" if site.is_open else idle
        full = site.percent_full if site.is_open else None
        figures = site.quantity, site.capacity, full, site.variable_cost, site.fixed_cost, site.cost
        rows.append([site.name, site.kind.capitalize(), state, *figures])
    return Listing(columns, rows)


def unmet_listing(problem: Problem, plan: Plan) -> Listing:
    """By period, and largest first. Units of different products do not add up, so those have their load beside them."""
    goods, is_by_product = problem.goods, bool(problem.products)
    demands = {
        (problem.ends[end], goods.products[at].name, problem.period_name(period)): (period, each.quantity)
        for period, own in enumerate(goods.demands_in)
        for (end, at), each in own.items()
    }
    columns = [Column("Destination"), Column("Product"), period_column(problem)]
    columns += [Column(title, "quantity", not is_by_product) for title in ("Demand", "Delivered", "Short by")]
    columns += [Column("Load short", "quantity", True), Column("Shortage cost", "money", True)]
    rows: list[list[Entry]] = []
    named = (((each.destination, each.product, each.period), each) for each in plan.unmet)
    for names, each in sorted(named, key=lambda pair: (demands[pair[0]][0], -pair[1].load)):
        demand = demands[names][1]
        rows.append([*names, demand, demand - each.quantity, each.quantity, each.load, each.cost])
    unused = ["Product", "Load short"] * (not is_by_product) + ["Shortage cost"] * problem.serves_most
    return Listing(columns, rows).without(*unused, *[PERIOD] * (not plan.periods))


def changes_listing(comparison: Comparison | None, before: str, after: str, *, as_saving: bool) -> Listing:
    """A row for each cost that differs, so that the last column adds up to the saving, or else to the extra cost.

    `before` and `after` end the columns' titles, as in "Load today".
    """
    plans = (comparison.before, comparison.after) if comparison else ()
    is_summed = not (as_saving and comparison and not comparison.is_comparable)
    titles = f"Cost {before}", f"Cost {after}", "Saving" if as_saving else "Extra cost"
    columns = [*_LANE, Column(PERIOD, order=comparison.after.periods if comparison else ())]
    columns += [_loads(f"Load {when}", *plans) for when in (before, after)]
    columns += [Column(title, "money", is_summed) for title in titles]
    sign = 1 if as_saving else -1
    rows = [*_other_changes(comparison, sign), *_lane_changes(comparison, sign)] if comparison else []
    listing = Listing(columns, rows)
    return listing if any(row[len(_LANE)] for row in rows) else listing.without(PERIOD)


def _other_changes(comparison: Comparison, sign: int) -> Iterator[list[Entry]]:
    """The rows for costs that are on no lane. A baseline without products has no known shortage or holding cost."""
    before, after = comparison.before, comparison.after
    is_known = not isinstance(before, PartlyPriced)
    for name, is_compared, was, now in (
        ("(unmet demand)", is_known, before.shortage_cost, after.shortage_cost),
        ("(price of CO2)", True, before.co2_cost, after.co2_cost),
        ("(holding stock)", is_known, before.holding_cost, after.holding_cost),
    ):
        if is_compared and was != now:
            yield [name, "", "", None, None, was, now, sign * (was - now)]
    for site in comparison.site_changes:
        what = "(site costs)" if site.was_open == site.is_open else "(site opens)" if site.is_open else "(site closes)"
        yield [site.name, what, "", None, None, site.cost_before, site.cost_after, sign * site.saving]


def _lane_changes(comparison: Comparison, sign: int) -> Iterator[list[Entry]]:
    lacking = comparison.before.unpriced
    unpriced = {(each.source, each.destination, period) for each in lacking for period in ("", each.period)}
    for each in comparison.changes[::sign]:
        names = each.source, each.destination, each.period
        # Adding 0 turns -0 into 0.
        cost, saving = (None, None) if names in unpriced else (each.cost_before, sign * each.saving + 0)
        yield [*names, each.quantity_before, each.quantity_after, cost, each.cost_after, saving]


def moves_listing(comparison: Comparison | None) -> Listing:
    """What would change in answer to a question, narrow enough to stand beside something else."""
    columns, rows = changes_listing(comparison, "now", "then", as_saving=False)
    return Listing([*columns[:-3], columns[-1]], [[*each[:-3], each[-1]] for each in rows])


def hints_listing(problem: Problem, plan: Plan) -> Listing:
    """Where some load is billed at a higher break or surcharged, that has its columns, and empty ones make room."""
    columns = [
        *_LANE,
        Column("Load", "quantity"),
        Column("Just over by", "quantity"),
        Column("Charge triggered", "money"),
        Column("Room for", "quantity"),
        Column("Next charge", "money"),
    ]
    further = [
        Column("Billed as", "quantity"),
        Column("Saved by that", "money"),
        Column("Includes surcharge %", "quantity"),
    ]
    rows: list[list[Entry]] = []
    for hint in (hints := slab_hints(problem, plan)):
        shipment, figures = hint.shipment, (hint.quantity, hint.charge)
        by_kind: dict[str, list[Entry]] = {
            "just over": [*figures, None, None, None, None],
            "room": [None, None, *figures, None, None],
            "billed higher": [None, None, hint.quantity, None, shipment.quantity + hint.quantity, hint.charge],
        }
        rows.append(
            [shipment.source, shipment.destination, shipment.quantity, *by_kind[hint.kind], hint.surcharge or None]
        )
    kept = [at for at in range(len(columns + further)) if any(row[at] for row in rows)]
    kept = kept if kept and kept[-1] >= len(columns) else list(range(len(columns)))
    listing = Listing(columns + further, rows).only(kept)
    return with_periods(listing, len(_LANE), problem, [hint.shipment for hint in hints], PERIOD)
