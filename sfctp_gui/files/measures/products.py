"""Fill Products, Supplies and Demands from a planner's lists that go by product or by period."""

from decimal import Decimal

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.mapping.contents import as_references
from sfctp_gui.files.mapping.measure import ANY_UNIT, singular
from sfctp_gui.files.mapping.model import PRICE_TABLES, SITE_LISTS, Field, MappedTable
from sfctp_gui.files.mapping.role_names import IN_PERIOD, LINE_LOAD, PRODUCT, SIZE, SKIP
from sfctp_gui.files.measures.order_lines import keep_order_sheet, order_columns
from sfctp_gui.files.measures.product_lines import Catalogue, Lines
from sfctp_gui.files.measures.sizes import ask_for_missing_sizes, settle_sizes
from sfctp_gui.files.measures.supplies import put_supplies
from sfctp_gui.files.measures.units import Units
from sfctp_gui.inputs.rows import DemandRow, ProductRow
from sfctp_gui.inputs.table_names import DEMANDS, DESTINATIONS
from sfctp_gui.inputs.tables import Tables, name_key
from sfctp_gui.text.numbers import is_number, to_text
from sfctp_gui.text.shortening import listed

# By a destination's key, a product and a period; an empty one stands for all.
_Costs = dict[tuple[str, str, str], str]


def read_products(draft: Draft, units: Units, before: Tables) -> Catalogue:
    """Call it once the sites are read. `before` are the tables as they were without the file."""
    mapping, catalogue = draft.mapping, Catalogue(draft)
    orders, stocks, depots = (
        [Lines(draft, units, catalogue, table) for table in mapping.by_line(role) if "name" in table.roles]
        for role in ("destinations", "sources", "depots")
    )
    # A surplus that nobody needs yet is kept for the weeks to come.
    for lines in (*orders, *stocks) if mapping.balances else orders:
        catalogue.add(lines.product_field.distinct_texts(draft.book) if lines.product_field else [])
    lists = [
        _list_of_products(draft, units, catalogue, table)
        for table in mapping.tables_for("products")
        if not table.is_own
    ]
    _weigh(draft, units, orders, [*lists, *stocks])
    _put_products(draft, catalogue, [*lists, *orders, *stocks])
    _put_demands(draft, [each for each in orders if each.amount_field], before, _shortage_costs(orders))
    put_supplies(draft, stocks, depots, before)
    return catalogue


def _weigh(draft: Draft, units: Units, orders: list[Lines], others: list[Lines]) -> None:
    if units.has_sizes:
        for lines in orders:
            # The first order of each product says what it is counted in.
            lines.quantities()
        settle_sizes([*orders, *others])
        for lines in (*orders, *(each for each in others if each.table in draft.mapping.balances)):
            ask_for_missing_sizes(lines)
        _question_other_units(draft, units)
    weights = [field for each in (*orders, *others) for field in each.table.fields_for(LINE_LOAD, SIZE)]
    for field in [] if units.sizes else weights[:1]:
        draft.inquiry.note(f'{field.place}: "{field.title}" gives no sizes, as the prices do not go by it.')


def _list_of_products(draft: Draft, units: Units, catalogue: Catalogue, table: MappedTable) -> Lines:
    lines = Lines(draft, units, catalogue, table)
    lines.product_field = table.first("name") or table.fields[0]
    return lines


def _put_products(draft: Draft, catalogue: Catalogue, lists: list[Lines]) -> None:
    described = {row.name: row.description for row in draft.tables.products}
    for lines in reversed(lists):
        pairs = list(zip(lines.products, lines.texts(lines.table.first("description")), strict=True))
        described |= {product: text for product, text in reversed(pairs) if product and text}
    if draft.tables.products and (new := catalogue.names[len(draft.tables.products) :]):
        draft.inquiry.note(f"New products: {listed(new)}.")
    sizes = {row.name: row.size for row in draft.tables.products}
    sizes |= {name: to_text(size) for name, size in catalogue.sizes.items()}
    draft.put_values(
        products=[ProductRow(name, sizes.get(name, ""), described.get(name, "")) for name in catalogue.names]
    )


def _shortage_costs(lists: list[Lines]) -> _Costs:
    """Those that stand in a table of their own, with no demands."""
    found: _Costs = {}
    for lines in lists:
        if lines.amount_field or (field := lines.table.first("shortage-cost")) is None:
            continue
        rows = zip(lines.sites(DESTINATIONS), lines.products, lines.periods, lines.costs(field), strict=True)
        for at, (site, product, period, cost) in enumerate(rows):
            if not cost or product is None:
                continue
            if not is_number(cost):
                lines.draft.inquiry.refuse(field.place_of(at), f'"{cost}" is not a number. Enter a shortage cost.')
            elif found.setdefault((name_key(site), product, period), cost) != cost:
                lines.draft.inquiry.refuse(field.place_of(at), "This demand has another shortage cost. Keep one.")
    return found


def _with_shortage_cost(row: DemandRow, costs: _Costs) -> DemandRow:
    """Its own comes first, then the one that names its product, and then its period."""
    site = name_key(row.destination)
    given = (costs.get((site, product, period)) for product in (row.product, "") for period in (row.period, ""))
    return row._replace(shortage_cost=row.shortage_cost or next(filter(None, given), ""))


def _put_demands(draft: Draft, lists: list[Lines], before: Tables, costs: _Costs) -> None:
    if not lists:
        return
    destinations = [row._replace(demand="") for row in draft.tables.destinations]
    earlier = [row._replace(line="") for row in draft.tables.demands if row.period in draft.mapping.kept_periods]
    draft.put_values(destinations=destinations, demands=earlier, order_sheet=None)
    for lines in lists:
        rows, fields = _demands(lines)
        rows = {at: _with_shortage_cost(row, costs) for at, row in rows.items()} if costs else rows
        _check_products(lines, rows)
        rows = keep_order_sheet(draft, lines, rows) if len(lists) == 1 else rows
        draft.add_rows(DEMANDS, rows.values(), ((fields, at) for at in rows))
    ordering = {name_key(row.destination) for row in draft.tables.demands}
    if absent := [row.name for row in before.destinations if name_key(row.name) not in ordering]:
        draft.inquiry.note(f"Not in the file, so they stay, with no demand: {listed(absent)}.")


def _demands(lines: Lines) -> tuple[dict[int, DemandRow], list[Field | None]]:
    """The rows by their entries, and the field that gave each of their columns."""
    table, amounts, (order, item) = lines.table, lines.amount_field, order_columns(lines.draft.book, lines.table)
    costs, periods = table.first("shortage-cost"), table.first(IN_PERIOD)
    columns = {
        "destination": (table.first("name"), lines.sites(DESTINATIONS)),
        "product": (lines.product_field, [each or "" for each in lines.products]),
        "demand": (amounts, lines.quantities()),
        "shortage_cost": (costs, lines.costs(costs)),
        "order": (order, as_references(lines.texts(order))),
        "item": (item, as_references(lines.texts(item))),
        "line": (None, lines.texts(None)),
        "period": (periods, lines.periods),
    }
    fields, texts = zip(*(columns[name] for name in DemandRow._fields), strict=True)
    # A grid of periods has a cell for every pair, needed or not.
    is_grid = amounts and amounts.is_sparse and (periods or lines.draft.mapping.balances)
    idle = ("", "0") if is_grid else ()
    rows = {at: row for at, row in enumerate(map(DemandRow, *texts)) if any(row[:3]) and row.demand not in idle}
    return _netted(rows), list(fields)


def _check_products(lines: Lines, rows: dict[int, DemandRow]) -> None:
    if lines.product_field:
        for at in [at for at, row in rows.items() if not row.product][:5]:
            lines.draft.inquiry.refuse(lines.product_field.place_of(at), "This line names no product. Enter one.")
    elif lines.draft.tables.products[1:]:
        lines.draft.lacks(lines.table, PRODUCT)


def _netted(rows: dict[int, DemandRow]) -> dict[int, DemandRow]:
    """Negative lines that the planner has kept come off the others for the same destination and product."""
    for at, row in [(at, row) for at, row in rows.items() if row.demand[:1] == "-" and is_number(row.demand)]:
        left = -Decimal(row.demand)
        for other, line in reversed(rows.items()):
            if (
                (*line[:2], line.period) == (*row[:2], row.period)
                and is_number(line.demand)
                and (taken := min(left, Decimal(line.demand))) > 0
            ):
                rows[other], left = line._replace(demand=to_text(Decimal(line.demand) - taken)), left - taken
        rows[at] = row._replace(demand=to_text(-left) if left else "0")
    return rows


def _question_other_units(draft: Draft, units: Units) -> None:
    """With sizes, a figure for all products together can only be for the load."""
    for table in draft.mapping.tables_for(*SITE_LISTS, *PRICE_TABLES):
        fields = table.fields_for("supply", "cost-per-unit", "shortage-cost", "rate")
        for field in (each for each in fields if PRODUCT not in table.roles and not (each.is_chosen or table.is_own)):
            said = {each.unit if field.role == "supply" else each.per for each in units.groups(table, field)}
            if ANY_UNIT in said or (said == {""} and field.role != "rate"):
                unit = units.unit if field.role == "supply" else f"each {singular(units.unit)}"
                text = f'{field.place}: the products differ in size, and "{field.title}" names none. What is it for?'
                draft.inquiry.ask_column(field, text, {field.role: f"It is for the load: {unit}", SKIP: "Ignore it"})
