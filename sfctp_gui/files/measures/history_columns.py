"""Settle which of a history's amounts is the load, and which make up the freight that was paid."""

from dataclasses import replace

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.mapping.contents import number_in
from sfctp_gui.files.mapping.history_words import money_kind
from sfctp_gui.files.mapping.measure import ANY_UNIT, SHIPMENT, TRUCKS, Measure, ratio, read_measure
from sfctp_gui.files.mapping.model import PRICE_TABLES, Field, MappedTable
from sfctp_gui.files.mapping.order_words import is_net, measures_load, names_unit_of_weight
from sfctp_gui.files.mapping.report import quoted_list
from sfctp_gui.files.mapping.role_names import AMOUNT_ROLES, PRODUCT, SIZE, SKIP, SLAB_PRICES, USED_ROLES
from sfctp_gui.files.mapping.words import says
from sfctp_gui.files.measures.history_weights import with_weights
from sfctp_gui.files.measures.unit_choice import unit_named
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.text.shortening import listed

_SEEN = 2000


def settle_history_columns(draft: Draft) -> None:
    """Leave each history one column of loads, and only those of money that add up to the freight."""
    mapping = draft.mapping
    for table in mapping.histories:
        settled = _with_freight(draft, _with_one_load(draft, table))
        mapping.tables[mapping.tables.index(table)] = settled
        if unused := [each.label for each in settled.fields if each.role not in USED_ROLES[table.role] | {SKIP}]:
            draft.inquiry.note(f"{table.extent.sheet}: columns not used: {listed(list(filter(None, unused)), 12)}.")


def _units_wanted(draft: Draft) -> set[str]:
    """The open problem's, else those that the prices go by, else that of the supplies and demands."""
    tables = draft.mapping.tables_for(*PRICE_TABLES, "slabs")
    priced = {each.measure.per for table in tables for each in table.rates}
    priced |= {each.measure.unit for table in tables for each in table.fields_for(*AMOUNT_ROLES, *SLAB_PRICES)}
    amounts = {each.measure.unit for table in draft.mapping.tables for each in table.fields_for("supply", "demand")}
    found = (own - {"", SHIPMENT, TRUCKS} for own in ({unit_named(draft.tables.unit)}, priced, amounts))
    return next(filter(None, found), set())


def _is_in(field: Field, units: set[str]) -> bool:
    """A weight that names no unit fits any unit of weight."""
    is_volume = says(r"\b(vol(umen?)?|cube)\b", field.label)
    unit = field.measure.unit or ("kg" if measures_load(field.label) else "m3" if is_volume else ANY_UNIT)
    return any(ratio(unit, each) or unit == each for each in units) or (unit == "tons" and "lb" in units)


def _with_one_load(draft: Draft, table: MappedTable) -> MappedTable:
    wanted = _units_wanted(draft)
    load = _choose_load(draft, table, wanted)
    table = table.with_roles({each: "" for each in table.fields_for("load") if each is not load})
    if (basis := table.first("basis")) and not basis.is_chosen and not _is_unit_of(draft, basis, load):
        table = table.with_roles({basis: ""})
    if measures_load(load.label) or not any(ratio(each, "kg") or ratio(each, "m3") for each in wanted):
        return table.with_roles(dict.fromkeys(table.fields_for(SIZE), ""))
    return with_weights(draft, table, load) or _in_pieces(table, load)


def _choose_load(draft: Draft, table: MappedTable, wanted: set[str]) -> Field:
    loads = table.fields_for("load")
    fitting = _likeliest(loads, wanted)
    load, labels = max(fitting, key=lambda each: _is_in(each, {"kg"})), {name_key(each.title): each for each in loads}
    if len(fitting) == 1 and "load" not in draft.inquiry.answers:
        return load
    titles = quoted_list([each.title for each in loads])
    text = f"{table}: {titles} could each be the load. Which do the prices go by?"
    draft.inquiry.respell("load", labels)
    options = {key: each.title for key, each in labels.items()}
    return labels.get(draft.inquiry.ask("load", text, table.extent, options), load)


def _likeliest(loads: list[Field], wanted: set[str]) -> list[Field]:
    """The planner's choice, else those in a wanted unit; gross before net, and shipped before planned."""
    fitting = [each for each in loads if each.is_chosen] or [each for each in loads if _is_in(each, wanted)] or loads
    fitting = [each for each in fitting if not is_net(each.label)] or fitting
    fitting = [each for each in fitting if not says(r"\b(order\w*|plan\w*|est\w*)\b", each.label)] or fitting
    if _are_one_weight(fitting):
        return [each for each in fitting if each.measure.unit in wanted] or fitting[:1]
    return fitting


def _are_one_weight(loads: list[Field]) -> bool:
    """Whether they are weights, each in another unit."""
    return len({each.measure.unit for each in loads}) == len(loads) and all(_is_in(each, {"kg"}) for each in loads)


def _in_pieces(table: MappedTable, load: Field) -> MappedTable:
    """Unlike a bare quantity, a count of products or packages is not in whatever the prices go by."""
    is_count = PRODUCT in table.roles or says(r"\b(units|packages|colli)\b", load.label)
    has_unit = "basis" in table.roles or load.measure.unit not in ("", ANY_UNIT) or load.chosen_measure
    if is_count and not has_unit:
        return table.swapping({load: replace(load, measure=Measure(load.measure.scale, "pieces"))})
    return table


def _is_unit_of(draft: Draft, basis: Field, load: Field) -> bool:
    """Beside a weight, a column of units may be that of the quantity."""
    are_weights = all(ratio(read_measure(f"({each})").unit, "kg") for each in basis.keys(draft.book))
    return are_weights or names_unit_of_weight(basis.label) == measures_load(load.label)


def _with_freight(draft: Draft, table: MappedTable) -> MappedTable:
    """A column that is the sum of others stands for them. Otherwise the freight and its surcharges are added up."""
    fields = table.fields_for("paid")
    kinds = {each: "freight" if each.is_chosen else money_kind(each.label) for each in fields}
    if chosen := [each for each in fields if each.is_chosen]:
        used = chosen + [
            each
            for each in fields
            if kinds[each] == "surcharge" and not any(money_kind(own.label) == "total" for own in chosen)
        ]
    else:
        used = _sum_of_others(draft, fields, kinds) or _parts(draft, table, kinds)
    if used[1:]:
        draft.inquiry.note(f"{table.extent.sheet}: the freight paid is {' + '.join(each.title for each in used)}.")
    return table.with_roles({each: "" for each in fields if each not in used})


def _sum_of_others(draft: Draft, fields: list[Field], kinds: dict[Field, str]) -> list[Field]:
    columns = {each: [_amount(value) for value in each.values(draft.book)[:_SEEN]] for each in fields}
    for field in fields if "freight" in kinds.values() else ():
        others = [each for each in fields if each is not field]
        for parts in (others, [each for each in others if kinds[each] in ("freight", "surcharge")]):
            rows = zip(columns[field], *map(columns.__getitem__, parts), strict=True)
            if parts and 10 * sum(abs(total - sum(own)) < 0.03 for total, *own in rows) >= 9 * len(columns[field]):
                return [field]
    return []


def _amount(value: str | float | None) -> float:
    return number_in(value) or 0


def _parts(draft: Draft, table: MappedTable, kinds: dict[Field, str]) -> list[Field]:
    def of(kind: str) -> list[Field]:
        return [each for each, own in kinds.items() if own == kind]

    totals = [each for each in of("total") if says(r"freight|fracht|ship|transport|charges?|paid", each.label)]
    if len(totals) == 1 and not says(r"\b(incl\w*|gross|brutto)\b", totals[0].label):
        return totals
    rivals = of("freight") or totals or [*of("total"), *of("unsure")]
    is_plain = len(rivals) == 1 and (
        of("freight") or (says("cost|charge|kosten", rivals[0].label) and PRODUCT not in table.roles)
    )
    for field in rivals[:1] if not is_plain else ():
        text = f'{field.place}: is "{field.title}" the freight that was paid for each shipment?'
        draft.inquiry.ask_column(field, text, {"paid": "Yes", SKIP: "No"})
    return rivals[:1] + (of("surcharge") if rivals and kinds[rivals[0]] != "total" else [])
