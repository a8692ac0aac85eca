"""A number for each shipment, and the order lines that it brings."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from sfctp_gui.analysis.dealing import deal
from sfctp_gui.inputs.table_names import DESTINATIONS
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.plans.plan import Plan, Shipment
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.numbers import ZERO

# In place of a shipment's number: what is not delivered, and what a depot has from its own supply.
UNMET, OWN_SUPPLY = 0, -1


@dataclass(frozen=True)
class OrderLine:
    """A row of Demands, or the part of it that goes one way. `row` is its place there, counting from 0.

    `quantity` is in units of the product, out of those `ordered`. `shipment` is a number, `UNMET` or `OWN_SUPPLY`.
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

    @property
    def is_part(self) -> bool:
        return self.quantity < self.ordered


class Load(NamedTuple):
    """`number` counts from 1, by source, carrier and destination."""

    number: int
    shipment: Shipment
    lines: tuple[OrderLine, ...]


class LoadList(NamedTuple):
    """`loads` are in the order of their numbers, and `lines` in that of Demands. A row that asks for 0 has no line."""

    loads: tuple[Load, ...]
    lines: tuple[OrderLine, ...]

    def shipment_of(self, line: OrderLine) -> Shipment | None:
        return self.loads[line.shipment - 1].shipment if line.shipment > 0 else None


def has_load_list(problem: Problem) -> bool:
    """Whether there is more to say of a shipment than its lane tells."""
    return bool(problem.tables.demands or problem.tables.split_loads or problem.limits)


def shipment_numbers(plan: Plan) -> list[int]:
    """One for each of `plan.shipments`. They depend only on what is shipped, so a saved plan keeps them."""

    def rank(at: int) -> tuple[object, ...]:
        each = plan.shipments[at]
        return each.lane[0], name_key(each.carrier), each.lane[1], -each.quantity, each.offer, each.units

    numbers = [0] * len(plan.shipments)
    for number, at in enumerate(sorted(range(len(numbers)), key=rank), 1):
        numbers[at] = number
    return numbers


def list_loads(problem: Problem, plan: Plan) -> LoadList:
    """The plan's shipments by number, each with the order lines that it brings. As few lines as possible are split."""
    numbered = dict(sorted(zip(shipment_numbers(plan), plan.shipments, strict=True)))
    lines = sorted(_order_lines(problem, plan, numbered), key=lambda line: (line.row, line.shipment == UNMET))
    on_board = defaultdict(list)
    for line in lines:
        on_board[line.shipment].append(line)
    return LoadList(tuple(Load(at, each, tuple(on_board[at])) for at, each in numbered.items()), tuple(lines))


def _order_lines(problem: Problem, plan: Plan, numbered: dict[int, Shipment]) -> Iterator[OrderLine]:
    rows, goods, places = problem.tables.demands, problem.goods, problem.tables.places(DESTINATIONS)
    wanted = defaultdict(list)
    for at, row in enumerate(rows):
        for product in goods.named(row.product) if any(row) and Decimal(row.demand) else ():
            wanted[places[name_key(row.destination)], product].append(at)
    ways = _ways(problem, plan, numbered)
    for (end, product), own in wanted.items():
        ordered, (name, size, description) = [Decimal(rows[at].demand) for at in own], goods.products[product]
        numbers = list(ways[end, product])
        for index, way, quantity in deal(ordered, list(ways[end, product].values())):
            row = rows[own[index]]
            names = row.order, row.item, problem.ends[end], name, description
            yield OrderLine(own[index], *names, ordered[index], quantity, quantity * size, numbers[way])


def _ways(problem: Problem, plan: Plan, numbered: dict[int, Shipment]) -> dict[tuple[int, int], dict[int, Decimal]]:
    """By end and product: the units of its demand that go each way. The rest of what a depot gets is passed on."""
    arriving: dict[tuple[int, int], dict[int, Decimal]] = defaultdict(dict)
    sent = defaultdict[tuple[int, int], Decimal](Decimal)
    for number, shipment in numbered.items():
        for product, quantity in shipment.units:
            arriving[shipment.lane[1], product][number] = quantity
            sent[shipment.lane[0], product] += quantity
    ways = {}
    for (end, product), demand in problem.goods.demands.items():
        sources, passed_on = arriving[end, product], ZERO
        if (depot := end - len(problem.destinations)) >= 0:
            key = len(problem.sources) + depot, product
            sources, passed_on = {OWN_SUPPLY: plan.taken.get(key, ZERO), **sources}, sent[key]
        left = min(demand.quantity, max(sum(sources.values(), ZERO) - passed_on, ZERO))
        ways[end, product] = parts = {UNMET: demand.quantity - left}
        for number, quantity in sources.items():
            parts[number] = min(quantity, left)
            left -= parts[number]
    return ways
