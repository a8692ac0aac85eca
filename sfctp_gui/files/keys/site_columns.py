"""Settle which column of a list of sites is the name, and which may be the amount."""

from itertools import filterfalse

from sfctp_gui.files.formats.sheet import as_text
from sfctp_gui.files.keys.known import UNKNOWN, Known
from sfctp_gui.files.keys.period_layouts import is_of_boxes
from sfctp_gui.files.mapping.delivery_words import delivery_role
from sfctp_gui.files.mapping.measure import read_measure
from sfctp_gui.files.mapping.model import BOTH_SITES, ENDS, SITE_ROLES
from sfctp_gui.files.mapping.order_words import measures_load
from sfctp_gui.files.mapping.role_names import DELIVERIES, DROP_SIZE, PLACE_ROLES, SLAB_PRICE
from sfctp_gui.files.mapping.stock_words import side_named
from sfctp_gui.files.mapping.vocabulary import (
    amount_named,
    column_role,
    dimension_named,
    is_harmless,
    names_depot,
    names_order,
    speaks_of_money,
)
from sfctp_gui.files.mapping.words import says, words
from sfctp_gui.files.tidy.blocks import Block


def amount_columns(block: Block) -> list[int]:
    """The columns that could hold a supply or demand, though their headings do not say so."""
    columns = (
        at for at in block.having("", "value", SLAB_PRICE) if at and block.is_filled(at) and block.holds_numbers(at)
    )
    labels = ((at, block.periods[at][0] if at in block.periods else block.label(at)) for at in columns)
    return [at for at, label in labels if not is_harmless(label) and not speaks_of_money(label)]


def complete_site_list(block: Block, known: Known, is_picked: bool) -> None:
    """Find the columns of names and amounts. `is_picked`: the planner has said which of several is the supply."""
    roles, kinds = block.columns, kind_column(block)
    for at in block.having("demand") if "quantity" in roles else ():
        # Beside a quantity, Order is a number on a form, and Orders may count them.
        if (header := words(block.headers[at])) in ("order", "orders") and "quantity" in roles:
            roles[at] = "demand" if header == "orders" and block.holds_numbers(at) else ""
            roles[roles.index("quantity")] = "demand"
    if (name := _name_column(block, known, kinds)) is None:
        return
    roles[:] = ["" if role in ("name", *ENDS) else role for role in roles]
    roles[name] = "name"
    if block.role in ("destinations", "depots"):
        _find_deliveries(block, known)
    if block.role in SITE_ROLES and not block.is_joined:
        is_alone = not any(each.role in (block.role, UNKNOWN) for each in known.lists_with(block, block.names(name)))
        # Past shipments give the demands, so a customer's other figures need not be them.
        _find_amount(block, SITE_ROLES[block.role], is_picked, is_alone, not known.has_history)
    elif block.role == "depots" and "supply" not in roles:
        roles[:] = ["supply" if role == "quantity" else role for role in roles]
    elif block.role == BOTH_SITES and "net-supply" not in roles:
        _find_both_amounts(block, kinds)


def _find_deliveries(block: Block, known: Known) -> None:
    """Orders or shipments with nothing else beside them are the demands, and so is the size of a drop."""
    found = _delivery_columns(block)
    has_amounts = any(at not in found for at in (*block.having("demand", "quantity"), *amount_columns(block)))
    is_alone = not (has_amounts or block.is_joined or known.has_history or block.role == "depots")
    if not block.is_key(*block.having("name")) or (is_alone and len(set(found.values())) < 2):
        block.columns[:] = ["" if role == DELIVERIES and at in found else role for at, role in enumerate(block.columns)]
        return
    for at, role in found.items():
        block.columns[at] = "demand" if is_alone and role == DROP_SIZE else role


def _delivery_columns(block: Block) -> dict[int, str]:
    """The roles that their headings propose. With a unit, as in `Deliveries (t)`, a heading counts none."""
    free = (at for at in block.having("", "demand", "quantity", DELIVERIES) if at not in block.chosen)
    found = {at: role for at in free if (role := delivery_role(block.label(at)))}
    return {at: role for at, role in found.items() if role == DROP_SIZE or not read_measure(block.label(at)).unit}


def _name_column(block: Block, known: Known, kinds: int | None) -> int | None:
    roles, own = block.columns, "destination" if block.role == "destinations" else "source"
    if chosen := block.chosen.intersection(block.having("name", own)):
        return min(chosen)
    others = range(len(roles))
    names = [
        *block.having(own),
        *block.having(*ENDS),
        *block.having("name"),
        *filterfalse(block.holds_numbers, others),
        0,
    ]
    names += [at for at in others if says(r"\b(id|code|no)\b", block.headers[at])]
    wanted = known.priced | (known.sites if block.is_joined else set())
    shared = {at: len(block.names(at) & wanted) for at in names if at != kinds and roles[at] not in SITE_ROLES.values()}
    if not shared or shared[name := next(iter(shared))] == len(block.names(name)):
        return next(iter(shared), None)
    # A column with few values, such as a zone, names no site even if the prices use it.
    # But orders outnumber the sites that place them.
    is_no_site = _is_dimension(block, name) or (not roles[name] and names_order(block.label(name)))
    fewest = 0 if is_no_site else len(block.names(name))
    unique = [at for at in shared if len(block.names(at)) >= fewest and roles[at] not in PLACE_ROLES]
    return max(unique, key=shared.__getitem__, default=name)


def _is_dimension(block: Block, column: int) -> bool:
    """Products and periods come again for each site, and may well be more than the sites are."""
    is_said = dimension_named(block.label(column)) or is_of_boxes(block, column)
    return not block.columns[column] and bool(is_said) and not block.is_key(column)


def _find_amount(block: Block, amount: str, is_picked: bool, is_alone: bool, is_needed: bool) -> None:
    if amount in block.columns:
        return
    others = amount_columns(block)
    if any(measures_load(block.label(at)) for at in others):
        others = [at for at in others if not says(r"^(item|line|pos|position)$|\bdate\b|datum|termin", block.label(at))]
    named = [at for at in others if amount_named(block.label(at)) == amount]
    # Beside a source, each of several numbers may as well be a cost, and is asked about by itself.
    is_only_choice = len(others) == 1 and (is_alone or "value" in block.columns)
    if not (is_picked or (is_needed and (amount == "demand" or is_only_choice))):
        others = []
    for at in named or block.having("quantity", "supply", "demand") or others:
        block.columns[at] = amount


def _find_both_amounts(block: Block, kinds: int | None) -> None:
    roles, others = block.columns, amount_columns(block)
    if kinds is None:
        named = {at: amount for at in others if (amount := amount_named(block.label(at))) and amount not in roles}
        roles[:] = [named.get(at, role) for at, role in enumerate(roles)]
        if len(others) == 1 and not block.having("supply", "demand", "quantity"):
            roles[others[0]] = "quantity"
    elif not block.having(*SITE_ROLES.values()):
        roles[kinds] = "kind"
        for at in [] if "quantity" in roles else others:
            roles[at] = "quantity"
    elif any(map(names_depot, block.texts(kinds))):
        # A depot may have no amount to tell its kind by.
        roles[kinds] = "kind"


def kind_column(block: Block) -> int | None:
    """The column that says of each row whether it is a source or a destination."""
    for at in range(min(len(block.headers), 10)):
        values = set(block.sample(at))
        if len(values) < 10 and {site_kind(as_text(value)) for value in values} == set(SITE_ROLES):
            return at
    return None


def site_kind(text: str) -> str:
    """`sources` or `destinations` for a word such as Plant or Customer, and otherwise empty."""
    role = column_role(text) or side_named(text)
    return "sources" if role in ("source", "supply") else "destinations" if role in ("destination", "demand") else ""
