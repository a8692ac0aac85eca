"""The load list as tables, for the window and the workbooks."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

from sfctp_gui.analysis.addresses import addresses
from sfctp_gui.analysis.listings import ARRIVES, PERIOD, Column, Entry, Listing, period_column, with_periods
from sfctp_gui.analysis.load_list import Load, LoadList, OrderLine
from sfctp_gui.analysis.periods import arrives_text, leaves_text, named_period
from sfctp_gui.analysis.tracing import ON_THE_WAY, OPENING_STOCK, OWN_SUPPLY, UNMET
from sfctp_gui.inputs.table_names import DESTINATIONS, SOURCES
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.variations import named_place
from sfctp_gui.text.errors import InputError
from sfctp_gui.text.numbers import ZERO, count_text, money_text, quantity_text
from sfctp_gui.text.shortening import listed

# In place of a row of Demands, for goods that are on no order line.
PASSED_ON, KEPT, KEPT_OR_PASSED_ON = -1, -2, -3
_WITHOUT_ROW = {PASSED_ON: "to be passed on", KEPT: "for stock", KEPT_OR_PASSED_ON: "for stock, or to be sent on"}
_WITHOUT_SHIPMENT = {
    UNMET: "not delivered",
    OWN_SUPPLY: "from its own supply",
    OPENING_STOCK: "from the opening stock",
    ON_THE_WAY: "already on the way",
}
NEEDED_IN = "Needed in"


def check_names(problem: Problem, source: str, carrier: str, period: str = "") -> None:
    """Raise InputError for an unknown name, so that a misspelt one does not pass for one that ships nothing."""
    named_period(problem, period)
    if source:
        named_place(problem, SOURCES, source)
    if carrier and name_key(carrier) not in map(name_key, problem.carriers):
        known = f" Choose from {listed(problem.carriers)}." * bool(problem.carriers)
        raise InputError(f'"{carrier}" is not among the carriers.{known}')


def chosen_loads(loads: LoadList, source: str = "", carrier: str = "", period: str = "") -> list[Load]:
    """Those of this source, carrier and period. An empty name is all."""
    return [
        load
        for load in loads.loads
        if name_key(source) in ("", name_key(load.shipment.source))
        and name_key(carrier) in ("", name_key(load.shipment.carrier))
        and name_key(period) in ("", name_key(load.shipment.period))
    ]


def on_board(problem: Problem, load: Load) -> list[OrderLine]:
    """Its order lines, and then whatever else it holds, which is for stock or for a depot to pass on."""
    shipment, lines, keeping = load.shipment, list(load.lines), problem.keeping
    is_listed = shipment.products or (problem.tables.is_timed and problem.tables.demands)
    ordered = defaultdict[str, Decimal](Decimal)
    for line in lines:
        ordered[line.product] += line.quantity
    site = keeping.of_end(shipment.lane[1])
    for product, units in shipment.units if is_listed else ():
        name, size, description = problem.goods.products[product]
        if rest := units - ordered[name]:
            kept = KEPT if keeping.is_destination(site) else KEPT_OR_PASSED_ON
            row = kept if (site, product) in keeping.kept else PASSED_ON
            figures = rest, rest, rest * size, load.number
            lines.append(OrderLine(row, "", "", shipment.destination, name, description, *figures))
    return lines


def loads_text(problem: Problem, loads: Sequence[Load]) -> str:
    """Their number, load and cost in one phrase."""
    if not loads:
        return "No shipments"
    load, price = (sum((getattr(each.shipment, part) for each in loads), ZERO) for part in ("quantity", "cost"))
    cost = money_text(price, problem.tables.currency)
    return f"{count_text(len(loads), 'shipment')}, {problem.amount(load)}, for {cost}"


def line_note(line: OrderLine) -> str:
    """What follows a line's quantity, such as "of 40 ordered, not delivered". Mostly empty."""
    asked = "needed" if line.period and not line.order else "ordered"
    part = f"of {quantity_text(line.ordered)} {asked}" if line.is_part else ""
    notes = part, _WITHOUT_ROW.get(line.row), _WITHOUT_SHIPMENT.get(line.shipment)
    return ", ".join(filter(None, notes))


def load_column(problem: Problem, title: str = "Load") -> Column:
    """One that is summed, with the problem's unit in its title."""
    return Column(f"{title} ({problem.tables.unit})" if problem.tables.unit else title, "quantity", True)


def price_column(problem: Problem, title: str = "Price") -> Column:
    """One that is summed, with the problem's currency in its title."""
    return Column(f"{title} ({problem.tables.currency})" if problem.tables.currency else title, "money", True)


def loads_listing(problem: Problem, loads: Sequence[Load]) -> Listing:
    """A row for each shipment. Its load is summed even through depots, as that is what the carriers move."""
    columns = [Column("Shipment", "count"), *map(Column, ("Source", "Carrier", "Offer", "Ship to", "Postcode"))]
    columns += [load_column(problem), Column("Trucks", "count", True), Column("Days", "quantity")]
    columns += [price_column(problem), price_column(problem, "Product rates"), Column("Address")]
    rows: list[list[Entry]] = []
    known = addresses(problem.tables.order_sheet)
    for number, each, _ in loads:
        offer, postcode = (
            each.offer if each.offer != each.carrier else "",
            problem.tables.site(DESTINATIONS, each.lane[1]).postcode,
        )
        figures = each.quantity, each.trucks or None, each.days, each.price, each.product_cost or None
        address = known.get(name_key(each.destination), "")
        rows.append([number, each.source, each.carrier, offer, each.destination, postcode, *figures, address])
    return with_periods(Listing(columns, rows), 1, problem, [each.shipment for each in loads]).without_empty_columns()


def lines_listing(problem: Problem, lines: Sequence[OrderLine], load_title: str = "Load") -> Listing:
    """A row for each line. The loads have a total only if all are shipped, or none is."""
    load = load_column(problem, load_title)._replace(summed=len({line.shipment > 0 for line in lines}) == 1)
    columns = [Column("Shipment", "count"), *map(Column, ("Ship to", "Order", "Item", "Product", "Description"))]
    # Without products, a line's quantity is its load.
    quantity = Column("Quantity", "quantity") if problem.products else load
    columns += [period_column(problem, NEEDED_IN), quantity, Column("Note"), load]
    rows: list[list[Entry]] = []
    for line in lines:
        figures = line.quantity, line_note(line), line.load if problem.products else None
        names = line.destination, line.order, line.item, line.product, line.description, line.period
        rows.append([line.shipment if line.shipment > 0 else None, *names, *figures])
    return Listing(columns, rows).without_empty_columns()


def flat_listing(problem: Problem, loads: LoadList) -> Listing:
    """Every line with its shipment's source and carrier, to be filtered and looked up."""
    lines = [line for load in loads.loads for line in on_board(problem, load)]
    lines += (line for line in loads.lines if line.shipment <= 0)
    columns, rows = lines_listing(problem, lines)
    names = (
        (each.source, each.carrier, leaves_text(problem, each), arrives_text(problem, each)) if each else [""] * 4
        for each in map(loads.shipment_of, lines)
    )
    added = Column("Source"), Column("Carrier"), *(period_column(problem, title) for title in (PERIOD, ARRIVES))
    return Listing(
        [*(each._replace(summed=False) for each in columns), *added],
        [[*row, *own] for row, own in zip(rows, names, strict=True)],
    ).without_empty_columns()
