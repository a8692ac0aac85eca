"""Say which tables, columns and products of a settled mapping the plan will not take into account."""

from sfctp_gui.files.account.unknown_tables import SAMPLE, may_matter
from sfctp_gui.files.keys.dimensions import values_of
from sfctp_gui.files.mapping.cells import Book, Place
from sfctp_gui.files.mapping.contents import is_amount, is_numeric
from sfctp_gui.files.mapping.doubts import ALL_ROWS
from sfctp_gui.files.mapping.inquiry import Inquiry, chosen_role
from sfctp_gui.files.mapping.model import (
    CARD,
    ENDS,
    LANE_TABLES,
    PRICE_LISTS,
    PRICE_TABLES,
    SITE_LISTS,
    Field,
    MappedTable,
    Mapping,
)
from sfctp_gui.files.mapping.report import quoted_list
from sfctp_gui.files.mapping.role_names import DIMENSIONS, IN_PERIOD, ORDER, PRODUCT, SKIP, USED_ROLES
from sfctp_gui.files.mapping.vocabulary import dimension_named, is_harmless, is_remarks, is_status, states_rule
from sfctp_gui.files.mapping.words import says
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.text.shortening import listed

_GOODS = r"\b(product|sku|commodity|material|article|categor(y|ies)|family|brand|grade|period|week|month|date)s?\b"

_NUMBERED = r"^((sales|purchase|delivery) )?(doc\w*|order|so|po|invoice|line|account|customer|(ship|sold) to|batch)$"


def report_omissions(book: Book, mapping: Mapping, inquiry: Inquiry, sites: set[str]) -> None:
    """List as left out the unused columns and tables that could matter. `sites` are the sites' keys."""
    said: set[str] = set()
    # Demands come first, as it is their products that a plan mixes up.
    for role in ("destinations", "sources", "depots", *PRICE_LISTS, "products"):
        for table in mapping.tables_for(role):
            planned = table.fields_for(PRODUCT) if mapping.is_by_product else []
            _report_columns(book, table.with_roles(dict.fromkeys(planned, "name")), inquiry, said, bool(planned))
    for table in mapping.tables_for(SKIP, ""):
        is_skipped = chosen_role(inquiry.answers, table.number, table.extent.sheet) == SKIP
        is_of_sites = may_matter(book, table, sites) or _joins_numbered_sites(book, table, sites)
        if (is_skipped and is_of_sites) or _is_of_known_names(book, table):
            inquiry.leave_out(f"The table at {table} is not used.", table.extent.sheet)
        elif not table.role and (above := _prices_above(book, table, mapping)):
            inquiry.leave_out(f"The prices at {above} seem to go on at {table}, which is not used.", above)


def report_idle_stock(book: Book, mapping: Mapping, inquiry: Inquiry) -> None:
    """Goods that lie at a destination serve it only over a lane, as it is a source by that name too."""
    lanes = mapping.tables_for(*LANE_TABLES)
    if not lanes or mapping.tables_for(CARD) or mapping.horizon.names or mapping.balances:
        return
    idle = mapping.names(book, "destinations").difference(*(table.keys(book, "source") for table in lanes))
    for table in mapping.tables_for("sources"):
        if table.is_own or not (names := table.first("name")) or not (supplies := table.first("supply")):
            continue
        rows = zip(names.texts(book), supplies.values(book), strict=True)
        if own := list(dict.fromkeys(name for name, value in rows if name_key(name) in idle and is_amount(value))):
            text = f"{table.extent.sheet}: the goods at {listed(own, 4)} are not used, not even for the demand there"
            inquiry.leave_out(f"{text}, as no lane starts there.", table)


def _joins_numbered_sites(book: Book, table: MappedTable, sites: set[str]) -> bool:
    """Its ends are numbers, which only their headings tell from figures."""
    ends = [each.keys(book) for each in table.fields_for(*ENDS)]
    return len(ends) > 1 and len(table.fields) > len(ends) and all(each & sites for each in ends)


def _is_of_known_names(book: Book, table: MappedTable) -> bool:
    """A square of figures between names that another sheet lists, as the setups between products are."""
    if not table.is_matrix or is_harmless(" ".join(table.titles)):
        return False
    down, across = (each.keys(book) for each in table.fields[:2])
    if len(down) < 2 or down != across or any(map(is_numeric, down)):
        return False
    others = (sheet.rows[:SAMPLE] for name, sheet in book.items() if name != table.extent.sheet)
    return any(
        down <= {name_key(each) for cells in rows for each in cells if isinstance(each, str)} for rows in others
    ) and any(map(is_amount, table.fields[2].values(book)[:SAMPLE]))


def _report_columns(book: Book, table: MappedTable, inquiry: Inquiry, said: set[str], is_by_product: bool) -> None:
    unused = [each for each in table.fields if each.role not in (*USED_ROLES[table.role], "name")]
    mixed = [
        each
        for each in unused
        if (each.role in DIMENSIONS or not is_by_product) and _is_mixed(book, table, each, inquiry)
    ]
    for field in mixed:
        if name_key(field.label) not in said:
            said.add(name_key(field.label))
            inquiry.leave_out(_mixed_text(book, field), table)
    if titles := [each.title for each in unused if each not in mixed and _matters(book, table, each, inquiry)]:
        words = "columns {} are" if titles[1:] else "column {} is"
        inquiry.leave_out(f"{table.extent.sheet}: the {words.format(quoted_list(titles))} not used.", table)


def _prices_above(book: Book, table: MappedTable, mapping: Mapping) -> MappedTable | None:
    """Those that end on the row before a table of numbers, as when a remark in a price's place cuts a list in two."""
    cells = table.extent
    first = Place(cells.sheet, cells.rows[0] - 1, cells.columns[0])
    above = next((each for each in mapping.tables_for(*PRICE_TABLES) if each.extent.holds(first)), None)
    return above if above and any(map(is_amount, cells.values(book))) else None


def _is_mixed(book: Book, table: MappedTable, field: Field, inquiry: Inquiry) -> bool:
    """Whether it tells apart products or periods that the plan takes for one."""
    label = field.label
    if inquiry.answers.get(f"where:{name_key(label)}", ALL_ROWS) != ALL_ROWS:
        return False
    if field.role == ORDER and IN_PERIOD in table.roles:
        return False
    if field.role in DIMENSIONS:
        return len(values_of(book, field)) > 1
    if table.repeats != "sum" or not says(_GOODS, label) or states_rule(label) or not (names := table.first("name")):
        return False
    sites = list(map(name_key, names.texts(book)))
    return len(values_of(book, field)) > 1 and len(set(zip(sites, field.values(book), strict=True))) > len(set(sites))


def _mixed_text(book: Book, field: Field) -> str:
    values = values_of(book, field)
    if field.role == "period" or says(r"\b(period|week|month|quarter|year|day|date)s?\b", field.label):
        effect = "The plan takes them for one period, so it may join loads that are due at different times."
        effect += " Dates can be gathered by day, week or month." * says(r"\bdates?\b", field.label)
    else:
        effect = "The plan takes them for one product, so it may ship from a source that lacks the right one."
    return f'{field.cells.sheet}: "{field.label}" has {len(values):,} values ({listed(values, 3)}). {effect}'


def _matters(book: Book, table: MappedTable, field: Field, inquiry: Inquiry) -> bool:
    label, values = field.label, book.distinct(field.values(book)) - {None}
    if not values:
        return False
    if field.role == SKIP:
        return (
            field.is_chosen
            and inquiry.answers.get(f"column:{field.key}", SKIP) == SKIP
            and (states_rule(label) or is_remarks(label) or not is_harmless(label))
        )
    if inquiry.is_screened(field) or field.role.startswith("valid") or is_status(label) or dimension_named(label):
        return False
    if field.role in (*DIMENSIONS, ORDER):
        return False
    is_of_sites = (table.role in SITE_LISTS or "other-columns" in inquiry.answers) and not says(_NUMBERED, label)
    return states_rule(label) or (is_of_sites and not is_harmless(label) and any(map(is_amount, values)))
