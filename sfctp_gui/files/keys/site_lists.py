"""Find the sites in tables that hold more than one kind, or lanes as well."""

from dataclasses import replace
from itertools import compress
from operator import ge

from sfctp_gui.files.keys.site_columns import site_kind
from sfctp_gui.files.keys.slips import without_slips
from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.contents import number_in
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.model import BOTH_SITES, ENDS, LANE_TABLES, SITE_ROLES, Field, MappedTable, Mapping
from sfctp_gui.files.mapping.order_words import product_in
from sfctp_gui.files.mapping.role_names import PLACE_ROLES, SKIP, USED_ROLES
from sfctp_gui.files.mapping.stock_words import is_of_balances, side_named, sign_of_supplies
from sfctp_gui.files.mapping.vocabulary import dimension_named, site_column_role, speaks_of_capacity
from sfctp_gui.files.mapping.words import says
from sfctp_gui.files.tidy.records import stacked
from sfctp_gui.inputs.tables import Tables, name_key

_ENDS = dict(zip(SITE_ROLES, ENDS, strict=True))
_OF_ONE_KIND = ("throughput", "cost-per-unit", "fixed-cost", "shortage-cost")


def split_site_lists(book: Book, mapping: Mapping, inquiry: Inquiry, into: Tables) -> None:
    """Give sources and destinations tables of their own, where one list has both or a list of lanes has them."""
    tables = []
    for table in mapping.tables:
        if table.role == BOTH_SITES and {"name", "net-supply"} <= table.roles:
            tables += _by_sign(book, mapping, _with_one_balance(book, table), inquiry, into)
        elif table.role == BOTH_SITES:
            tables += [_one_kind(book, mapping, _with_throughput(table), role) for role in SITE_ROLES]
        elif table.role == "rate-card":
            for role, amount in SITE_ROLES.items():
                if amount in table.roles and _ENDS[role] in table.roles:
                    table, sites = _from_lanes(book, mapping, table, role, inquiry)
                    tables += sites
            tables.append(table)
        elif (
            table.role == "destinations"
            and not mapping.tables_for("sources", BOTH_SITES)
            and (costs := _fixed_costs(table))
        ):
            # Each destination is also a site that may be opened.
            places = table.fields_for("name", *PLACE_ROLES)
            tables += [
                replace(table, role="sources", fields=(*places, *costs)),
                table.with_roles(dict.fromkeys(costs, SKIP)),
            ]
        else:
            tables.append(table)
    mapping.tables = tables


def _with_one_balance(book: Book, table: MappedTable) -> MappedTable:
    """Several columns of them are for types of box, or other products."""
    fields = table.fields_for("net-supply")
    names = [product_in(each.label) or each.label for each in fields]
    return stacked(book, table, fields, names) if fields[1:] and not any(map(is_of_balances, names)) else table


def _by_sign(book: Book, mapping: Mapping, table: MappedTable, inquiry: Inquiry, into: Tables) -> list[MappedTable]:
    """Split a list of nodes, with supplies of one sign and demands of the other.

    A node with neither stays a destination that needs nothing, and becomes a depot if lanes lead through it.
    """
    net = table.fields_for("net-supply")[0]
    numbers = [number_in(value) or 0 for value in net.values(book)]
    lead = _shown_sign(book, mapping, table, into, numbers, is_answered="supply-sign" in inquiry.answers)
    if not lead:
        text = f'{net.place}: which sign do the supplies have in "{net.title}"?'
        lead = -1 if inquiry.ask("supply-sign", text, net.cells) == "negative" else 1
    sizes = tuple(
        0 if value is None else abs(number) if number else value
        for value, number in zip(net.values(book), numbers, strict=True)
    )
    tables = []
    for role, amount in SITE_ROLES.items():
        entries = [at for at, number in enumerate(numbers) if (lead * number > 0) == (role == "sources")]
        own = table.swapping({net: replace(net, role=amount, given=sizes, is_sparse=True)})
        tables.append(replace(own.keeping(entries), role=role, is_signed=True))
    return tables


def _shown_sign(
    book: Book, mapping: Mapping, table: MappedTable, into: Tables, numbers: list[float], is_answered: bool
) -> int:
    """A number with the sign of the supplies, or 0 where neither words, lanes nor the open problem show it.

    Lanes show it only where each node has one figure: one whose figures change may have lanes both ways.
    """
    label, keys = table.fields_for("net-supply")[0].label, list(map(name_key, table.fields_for("name")[0].texts(book)))
    signs = [(key, (each > 0) - (each < 0)) for key, each in zip(keys, numbers, strict=True)]
    has_one_each = len(set(keys)) == len(keys)
    by_lanes = _sign_by_lanes(book, mapping, signs) if has_one_each else 0
    if is_answered:
        return by_lanes
    said = next(filter(None, map(sign_of_supplies, (label, *table.titles))), 0)
    return said or (by_lanes if has_one_each else _as_before(into, signs)) or int(says(r"^(net )?(sup|outflow)", label))


def _sign_by_lanes(book: Book, mapping: Mapping, signs: list[tuple[str, int]]) -> int:
    starts, ends = _lane_ends(book, mapping)
    return sum(((key in starts) - (key in ends)) * sign for key, sign in signs)


def _as_before(into: Tables, signs: list[tuple[str, int]]) -> int:
    """The sign of the supplies, if nearly all figures have the one that their sites had in the open problem."""
    giving, needing = ({name_key(row[0]) for row in rows} for rows in (into.supplies, into.demands))
    votes = [vote for key, sign in signs if (vote := ((key in giving) - (key in needing)) * sign)]
    return sum(votes) if len(votes) > 3 and abs(sum(votes)) >= 0.8 * len(votes) else 0


def _with_throughput(table: MappedTable) -> MappedTable:
    """In a list of nodes that has supplies too, a capacity is the most that passes through."""
    capacities = [each for each in table.open_fields("supply") if speaks_of_capacity(each.label)]
    has_both = len(capacities) == 1 < len(table.fields_for("supply"))
    return table.with_roles({capacities[0]: "throughput"}) if has_both else table


def _fixed_costs(table: MappedTable) -> list[Field]:
    return [
        each for each in table.fields if (each.role if each.is_chosen else site_column_role(each.label)) == "fixed-cost"
    ]


def _one_kind(book: Book, mapping: Mapping, table: MappedTable, role: str) -> MappedTable:
    amount, is_shared = SITE_ROLES[role], "kind" in table.roles or not table.roles & {"supply", "demand"}
    if is_shared:
        is_own = [kind == role for kind in _kinds(book, mapping, table)]
    else:
        supplies, demands = _has(book, table, "supply", "throughput"), _has(book, table, "demand")
        # A row with no amount stays a destination, which has prices and needs nothing.
        is_own = supplies if role == "sources" else list(map(ge, demands, supplies))
    roles = {each: amount for each in table.fields_for("quantity") if is_shared}
    others = {"supply", "demand", *_OF_ONE_KIND} - USED_ROLES[role]
    roles |= {
        each: SKIP
        for each in table.fields
        if (each.role if each.is_chosen else site_column_role(each.label) or each.role) in others
    }
    table = replace(table.with_roles(roles).keeping(list(compress(range(table.length), is_own))), role=role)
    sparse = {each: replace(each, is_sparse=True) for each in table.fields_for(amount)}
    return replace(table.swapping(sparse), is_signed=any(side_named(each.label) for each in sparse))


def _has(book: Book, table: MappedTable, *roles: str) -> list[bool]:
    columns = [each.values(book) for each in table.fields_for(*roles)]
    return [
        any(values[at] is not None and number_in(values[at]) != 0 for values in columns) for at in range(table.length)
    ]


def _kinds(book: Book, mapping: Mapping, table: MappedTable) -> list[str]:
    """As each row says, or else by whether lanes only lead to it."""
    starts, ends = _lane_ends(book, mapping)
    names, said = (
        field.texts(book) if (field := table.first(role)) else [""] * table.length for role in ("name", "kind")
    )
    only_ends = ends - starts
    return [
        site_kind(kind) or ("destinations" if name_key(name) in only_ends else "sources")
        for name, kind in zip(names, said, strict=True)
    ]


def _lane_ends(book: Book, mapping: Mapping) -> list[set[str]]:
    lanes = mapping.tables_for(*LANE_TABLES)
    return [{key for table in lanes for key in table.keys(book, end)} for end in ENDS]


def _amounts_by_site(book: Book, names: Field, amounts: Field) -> set[tuple[str, float | None]]:
    pairs = set(zip(names.texts(book), amounts.values(book), strict=True))
    return {(name_key(name), number_in(value)) for name, value in pairs if name and value is not None}


def _from_lanes(
    book: Book, mapping: Mapping, lanes: MappedTable, role: str, inquiry: Inquiry
) -> tuple[MappedTable, list[MappedTable]]:
    """A Supply or Demand on every row of a list of lanes is the site's, unless it differs from lane to lane.

    Returns the list of lanes, and that of the sites if no other table gives their amounts.
    """
    amount = SITE_ROLES[role]
    names, amounts = lanes.fields_for(_ENDS[role])[0], lanes.fields_for(amount)
    if meant := _role_on_lanes(book, mapping, lanes, amounts[0], inquiry):
        return lanes.with_roles({amounts[0]: meant}), []
    pairs = _amounts_by_site(book, names, amounts[0])
    elsewhere = [each for each in mapping.tables_for(role, BOTH_SITES) if {"name", amount} <= each.roles]
    done = lanes.with_roles(dict.fromkeys(amounts, SKIP))
    if not elsewhere:
        spelt = without_slips(book, names, dict(pairs), inquiry)
        shared = [each for each in lanes.fields if dimension_named(each.label)]
        sites = replace(lanes, role=role, fields=(replace(spelt, role="name"), *amounts, *shared), repeats="same")
        return done.swapping({names: spelt}), [sites]
    stated = [_amounts_by_site(book, each.fields_for("name")[0], each.fields_for(amount)[0]) for each in elsewhere]
    if pairs <= set().union(*stated):
        return done, []
    if speaks_of_capacity(amounts[0].label) and (len(pairs) > len(dict(pairs)) or role == "sources"):
        inquiry.note(f'{amounts[0].place}: "{amounts[0].label}" was read as the most that each lane can carry.')
        return lanes.with_roles({amounts[0]: "max-load"}), []
    text = f'{amounts[0].place}: "{amounts[0].label}" differs from what {elsewhere[0]} gives. What does it hold?'
    options = {"max-load": "The most that the lane can carry", SKIP: "Nothing to use"}
    inquiry.ask_column(amounts[0], text, options)
    return done, []


def _role_on_lanes(book: Book, mapping: Mapping, lanes: MappedTable, field: Field, inquiry: Inquiry) -> str:
    """For a column that is headed as a supply or demand, and plainly is the lanes' own. Otherwise empty."""
    if all(isinstance(value, str) and number_in(value) is None for value in set(field.values(book)) - {None}):
        return "status"
    if field.role != "supply":
        return ""
    lacks_truck_size = "truck-charge" in lanes.roles and "truck-size" not in lanes.roles
    if lacks_truck_size and mapping.tables_for("sources") and says(r"^capacity\b", field.label):
        inquiry.note(f'{field.place}: "{field.label}" was read as what each truck holds.')
        return "truck-size"
    return "max-load" if mapping.tables_for(BOTH_SITES) and speaks_of_capacity(field.label) else ""
