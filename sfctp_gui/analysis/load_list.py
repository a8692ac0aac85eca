"""A number for each shipment, and the order lines that it brings."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from sfctp_gui.analysis.dealing import deal
from sfctp_gui.analysis.tracing import UNMET, passages
from sfctp_gui.inputs.table_names import DESTINATIONS
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.plans.plan import Plan, Shipment
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.numbers import ZERO


@dataclass(frozen=True)
class OrderLine:
    """A row of Demands, or the part of it that goes one way. `row` is its place there, counting from 0.

    `quantity` is in units of the product, out of those `ordered`. `shipment` is a number, or else `UNMET`,
    `OWN_SUPPLY`, `OPENING_STOCK` or `ON_THE_WAY`. `period` is the one in which it is needed, if there are several.
    """

    row: int
    order: str
    item: str
    destination: str
    product: str
    description: str
    ordered: Decimal
    quantity: Decimal
    load: Decimal
    shipment: int
    period: str = ""

    @property
    def is_part(self) -> bool:
        """Whether the rest of its row goes another way."""
        return self.quantity < self.ordered


class Load(NamedTuple):
    """`number` counts from 1, by period, source, carrier and destination."""

    number: int
    shipment: Shipment
    lines: tuple[OrderLine, ...]


class LoadList(NamedTuple):
    """`loads` are in the order of their numbers, and `lines` in that of Demands. A row that asks for 0 has no line."""

    loads: tuple[Load, ...]
    lines: tuple[OrderLine, ...]

    def shipment_of(self, line: OrderLine) -> Shipment | None:
        """None for a line that no shipment of the plan brings."""
        return self.loads[line.shipment - 1].shipment if line.shipment > 0 else None


def has_load_list(problem: Problem) -> bool:
    """Whether there is more to say of a shipment than its lane tells."""
    return bool(problem.tables.demands or problem.tables.split_loads or problem.limits or problem.tables.has_periods)


def list_loads(problem: Problem, plan: Plan) -> LoadList:
    """Number the shipments of a problem's plan, and deal its order lines out to them, splitting as few as possible.

    Gives a `LoadList`: its `loads` each have a `number`, a `shipment` and its `lines`, and its own `lines` are all of
    them in the order of Demands. A problem with no rows in Demands has no lines.
    """
    numbered = dict(sorted(zip(plan.shipment_numbers, plan.shipments, strict=True)))
    lines = sorted(_order_lines(problem, plan), key=lambda line: line.row)
    on_board = defaultdict(list)
    for line in lines:
        on_board[line.shipment].append(line)
    return LoadList(tuple(Load(at, each, tuple(on_board[at])) for at, each in numbered.items()), tuple(lines))


def _order_lines(problem: Problem, plan: Plan) -> Iterator[OrderLine]:
    """By period, and with what is not delivered last."""
    rows, goods, places = problem.tables.demands, problem.goods, problem.tables.places(DESTINATIONS)
    wanted = defaultdict(list)
    for at, row in enumerate(rows):
        for product in goods.named(row.product) if any(row) and Decimal(row.demand) else ():
            for period in goods.periods_named(row.period):
                wanted[period, places[name_key(row.destination)], product].append(at)
    ways = _ways(problem, plan) if wanted else {}
    for (period, end, product), own in sorted(wanted.items(), key=lambda each: each[0][0]):
        ordered, (name, size, description) = [Decimal(rows[at].demand) for at in own], goods.products[product]
        numbers, when = list(ways[period, end, product]), plan.periods[period] if plan.periods else ""
        parts = deal(ordered, list(ways[period, end, product].values()))
        for index, way, quantity in sorted(parts, key=lambda part: numbers[part[1]] == UNMET):
            row = rows[own[index]]
            names = row.order, row.item, problem.ends[end], name, description
            yield OrderLine(own[index], *names, ordered[index], quantity, quantity * size, numbers[way], when)


def _ways(problem: Problem, plan: Plan) -> dict[tuple[int, int, int], dict[int, Decimal]]:
    """By period, end and product: the units of its demand that go each way."""
    ways: dict[tuple[int, int, int], dict[int, Decimal]] = defaultdict(lambda: {UNMET: ZERO})
    for each in (each for each in passages(problem, plan) if each.is_demand):
        own = ways[each.period, problem.keeping.end_of(each.site), each.product]
        own[each.shipment] = own.get(each.shipment, ZERO) + each.quantity
    return ways
