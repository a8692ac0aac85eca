"""Plan each period where the demands go by period, unless the planner has chosen one or their sum."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from sfctp_gui.files.keys.dating import holds_dates
from sfctp_gui.files.keys.period_changes import join_horizons
from sfctp_gui.files.keys.period_columns import (
    PERIOD,
    date_column,
    gathered,
    gathering,
    is_regular,
    name_by_titles,
    with_one_column,
    with_period_column,
    with_periods,
    with_shared_column,
)
from sfctp_gui.files.keys.products import product_keys
from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.contents import count_distinct
from sfctp_gui.files.mapping.doubts import ALL_AS_ONE, ALL_ROWS, AS_PERIODS
from sfctp_gui.files.mapping.horizon import Horizon, called_in, horizon_of
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.measure import read_measure
from sfctp_gui.files.mapping.model import PRICE_TABLES, SITE_LISTS, Field, MappedTable, Mapping
from sfctp_gui.files.mapping.role_names import HOLDING, IN_PERIOD, OPENING, PRODUCT, STOCK_TABLES
from sfctp_gui.files.mapping.stock_words import stock_role
from sfctp_gui.files.mapping.words import says
from sfctp_gui.inputs.tables import Tables, name_key
from sfctp_gui.text.numbers import count_text
from sfctp_gui.text.shortening import listed

_BY_PERIOD = (*SITE_LISTS, *PRICE_TABLES, *STOCK_TABLES, "capacities", "baseline", "overrules", "")
# A date beside a supply may as well be when it was made or counted.
_ARRIVING = r"^date$|\b(avail\w*|ready|eta|due|receipt|production)\b"


def settle_periods(book: Book, mapping: Mapping, inquiry: Inquiry, into: Tables) -> None:
    """Find the mapping's horizon. Until it is known that periods are planned, only a copy of its tables is changed."""
    if mapping.tables_for("history") or into.history:
        return
    own = [
        name
        for table in mapping.tables_for("periods")
        for each in table.fields_for("name")
        for name in each.texts(book)
    ]
    is_own = any(table.is_own for table in mapping.tables_for(*SITE_LISTS))
    known = _as_listed(own if own or is_own else [row.name for row in into.periods])
    trial = replace(mapping, tables=list(mapping.tables))
    name_by_titles(book, trial, inquiry)
    _change(trial, partial(with_period_column, book, inquiry))
    _gather(book, trial, inquiry, known)
    demands = [each for each in _columns(trial, "destinations") if not _is_declined(inquiry, each[1])]
    demands = [each for each in demands if "demand" in each[0].roles]
    if not (known.names or _are_several(book, trial, inquiry, demands)):
        _without_customers_stock(book, mapping, inquiry)
        return
    mapping.tables = trial.tables
    _change(
        mapping, partial(with_shared_column, book, {key for _, each in demands for key in product_keys(book, each)})
    )
    _change(mapping, partial(_planned, book, inquiry))
    mapping.horizon = _horizon(book, mapping, inquiry, into, known, bool(own))
    mapping.change(SITE_LISTS, partial(_in_horizon, book, mapping, inquiry))
    mapping.change(["destinations"], partial(_with_timed_demands, book, mapping, inquiry))


def _as_listed(names: list[str]) -> Horizon:
    """Periods that are in order already."""
    names = list(filter(None, names))
    found = horizon_of([], names) if names else Horizon()
    return found if list(found.names) == names else Horizon(tuple(names), {name: name for name in names})


def _change(mapping: Mapping, step: Callable[[MappedTable], MappedTable]) -> None:
    mapping.change(_BY_PERIOD, lambda table: table if table.is_own else step(table))


def _columns(mapping: Mapping, *roles: str, role: str = PERIOD) -> list[tuple[MappedTable, Field]]:
    return [
        (table, each) for table in mapping.tables_for(*roles) if not table.is_own for each in table.fields_for(role)
    ]


def _is_declined(inquiry: Inquiry, field: Field) -> bool:
    return inquiry.answers.get(f"where:{name_key(field.label)}", AS_PERIODS) != AS_PERIODS


def _gather(book: Book, mapping: Mapping, inquiry: Inquiry, known: Horizon) -> None:
    def dates_of(table: MappedTable) -> Field | None:
        if not (fields := table.fields_for(PERIOD)):
            return date_column(book, table)
        is_open = not (fields[1:] or fields[0].picks is not None or _is_declined(inquiry, fields[0]))
        return (
            fields[0]
            if is_open and holds_dates(fields[0].distinct_texts(book)) and not is_regular(book, fields[0])
            else None
        )

    lists = [each for each in mapping.tables_for("destinations") if "demand" in each.roles and not each.is_own]
    if (first := next(filter(None, map(dates_of, lists)), None)) is None:
        return
    span = gathering(book, inquiry, first, known, _keeps_stock(book, mapping, lists))
    for at, table in enumerate(mapping.tables):
        if table.role in SITE_LISTS and not table.is_own and (field := dates_of(table)):
            if span and (table.role == "destinations" or field.role == PERIOD or says(_ARRIVING, field.label)):
                mapping.tables[at] = gathered(book, inquiry, table, field, span)
                inquiry.note(f'{field.place}: the lines were gathered by the {span} of their "{field.label}".')
            elif field.role == PERIOD:
                inquiry.answers = {f"where:{name_key(field.label)}": ALL_ROWS, **inquiry.answers}


def _keeps_stock(book: Book, mapping: Mapping, orders: list[MappedTable]) -> bool:
    """Whether the file has a cost of holding, or stock at its customers. A plant's stock is a supply in one period."""
    customers = {key for table in orders for key in table.keys(book, "name")}
    for table in (each for each in mapping.tables_for(*SITE_LISTS, "places", "products", "") if not each.is_matrix):
        roles = {stock_role(each.label) for each in table.fields if not each.is_chosen}
        if HOLDING in roles or (OPENING in roles and set() < table.keys(book, "name") <= customers):
            return True
    return False


def _without_customers_stock(book: Book, mapping: Mapping, inquiry: Inquiry) -> None:
    """For orders that are planned as one period. Taken as a supply, that stock would make sources of the customers."""
    orders = mapping.tables_for("destinations") if inquiry.answers.get("gather") == ALL_AS_ONE else []
    customers = {key for table in orders for key in table.keys(book, "name")}
    for table in [each for each in mapping.tables_for("sources") if not each.is_own]:
        opening = [each for each in table.fields if stock_role(each.label) == OPENING and not each.is_chosen]
        if opening and set() < table.keys(book, "name") <= customers:
            mapping.tables = [each for each in mapping.tables if each is not table]
            inquiry.leave_out(
                f'{opening[0].place}: the customers\' "{opening[0].label}" is not used in a single period.'
            )


def _are_several(book: Book, mapping: Mapping, inquiry: Inquiry, demands: list[tuple[MappedTable, Field]]) -> bool:
    """A lone column that only says when each destination's one load is due leaves the plan for one period."""
    if len({key for _, each in demands for key in product_keys(book, each)}) < 2:
        return False
    (table, field), columns = demands[0], _columns(mapping, *SITE_LISTS, *PRICE_TABLES)
    is_said = field.is_chosen or not field.key or f"where:{name_key(field.label)}" in inquiry.answers
    return bool(is_said or columns[1:]) or count_distinct(book, table.fields_for("name")) < table.length


def _planned(book: Book, inquiry: Inquiry, table: MappedTable) -> MappedTable:
    declined = [each for each in table.fields_for(PERIOD) if _is_declined(inquiry, each)]
    table = table.with_roles(dict.fromkeys(declined, "dimension"))
    table = with_one_column(book, inquiry, table)
    return table.with_roles(dict.fromkeys(table.fields_for(PERIOD), IN_PERIOD))


def _in_order(book: Book, table: MappedTable, field: Field) -> list[str]:
    """As the site and product that has most of them lists them, as the first may lack some."""
    keys = [each.values(book) for each in table.fields_for("name", PRODUCT, "dimension")]
    own: dict[tuple[object, ...], dict[str, None]] = {}
    for *key, text in zip(*keys, field.texts(book), strict=True):
        own.setdefault(tuple(key), {})[text] = None
    return list(filter(None, [*max(own.values(), key=len, default={}), *field.distinct_texts(book)]))


def _horizon(book: Book, mapping: Mapping, inquiry: Inquiry, into: Tables, known: Horizon, is_fixed: bool) -> Horizon:
    demands, others = (
        [
            text
            for table, each in _columns(mapping, *roles, role=IN_PERIOD)
            if table.roles & {"demand", "supply"}
            for text in _in_order(book, table, each)
        ]
        for roles in (["destinations"], ["sources", "depots"])
    )
    if is_fixed or not demands:
        return known
    alone, found = horizon_of(demands), horizon_of([*demands, *others])
    if alone.days not in (0, found.days) and alone.names[1:]:
        # Supplies by the month must not turn weekly demands into monthly ones.
        found = alone
    found = join_horizons(inquiry, into, known, found) if known.names else found
    mapping.lists_periods = True
    own = [at for at, name in enumerate(found.names) if name in found.called.values()]
    mapping.kept_periods = frozenset(found.names[: own[0]] + found.names[own[-1] + 1 :])
    written = set(found.called.values())
    empty = [name for name in found.names if name not in written and name not in mapping.kept_periods]
    first, last = found.names[0], found.names[-1]
    inquiry.note(
        f"{count_text(len(found.names), 'period')} will be planned: "
        + (f"{first} to {last}." if found.span and found.names[2:] else f"{listed(found.names, 12)}, in this order.")
        + (f" The file has nothing for {listed(empty)}, and they stay, as empty periods." if empty[1:] else "")
        + (f" The file has nothing for {empty[0]}, which stays as an empty period." if len(empty) == 1 else "")
    )
    return found


def _in_horizon(book: Book, mapping: Mapping, inquiry: Inquiry, table: MappedTable) -> MappedTable:
    """Each line gets its period's own name. Those of periods that are not planned go."""
    if table.is_own or (field := table.first(IN_PERIOD)) is None:
        return table
    horizon, texts = mapping.horizon, field.texts(book)
    called = horizon.called | called_in(horizon, (text for text in texts if text not in horizon.called))
    for text in [each for each in dict.fromkeys(texts) if each and each not in called][:5]:
        cause = f'"{text}" is no period like the others, such as {horizon.names[0]}. Write them all in one way.'
        inquiry.refuse(field.place_of(texts.index(text)), cause)
    if "" in texts and "demand" in table.roles and not all(each == "" for each in texts):
        inquiry.refuse(field.place_of(texts.index("")), "This line has no period. Enter when it is due.")
    names = [called.get(text, text) for text in texts]
    outside = set(names) - {"", *horizon.names}
    if past := [name for name in dict.fromkeys(map(called.get, texts)) if name in outside]:
        inquiry.leave_out(f"{table.extent.sheet}: the figures for {listed(past, 4)} are not planned.", table)
    return table.swapping({field: field.giving(names)}).without(
        {at for at, name in enumerate(names) if name in outside}
    )


def _with_timed_demands(book: Book, mapping: Mapping, inquiry: Inquiry, table: MappedTable) -> MappedTable:
    """A demand that names no period may be needed in each."""
    if table.is_own or IN_PERIOD in table.roles or (field := table.first("demand")) is None:
        return table
    first = mapping.horizon.names[0]
    text = f'{field.place}: "{field.title}" names no period. Is so much needed in each period?'
    options = {"yes": "Yes, in each period", "no": f"No, once, in {first}"}
    is_said = read_measure(field.label).period or not mapping.horizon.names[1:]
    is_each = (
        is_said
        or inquiry.ask(f"each-period:{name_key(field.alias)}", text, field.cells, options, subject=field.alias) != "no"
    )
    return with_periods(table, ["" if is_each else first] * table.length, IN_PERIOD)
