"""Types of container are products, and the plan is in TEU where the prices are."""

from dataclasses import replace

from sfctp_gui.files.keys.products import naming, product_keys
from sfctp_gui.files.mapping.box_types import BOXES, TEU, heads_boxes, speaks_of_teu, teu_of
from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.measure import TRUCKS
from sfctp_gui.files.mapping.model import ENDS, PRICE_TABLES, SITE_LISTS, Field, MappedTable, Mapping
from sfctp_gui.files.mapping.role_names import IN_PERIOD, PRODUCT
from sfctp_gui.files.mapping.words import says
from sfctp_gui.inputs.tables import Tables


def find_boxes(book: Book, mapping: Mapping, into: Tables) -> None:
    """Note whether the goods are containers, and counted in TEU. In a plain list, a type only describes a load."""

    def with_types(table: MappedTable) -> MappedTable:
        fields = [] if PRODUCT in table.roles or table.is_own else table.open_fields("", "dimension")
        found = next((each for each in fields if _holds_boxes(book, each)), None)
        return table.with_roles({found: PRODUCT}) if found else table

    if not (mapping.horizon.names or any(table.is_signed and _has_lines(book, table) for table in mapping.tables)):
        mapping.is_in_teu = speaks_of_teu(into.unit) and bool(into.products)
        return
    mapping.change((*SITE_LISTS, "rate-card"), with_types)
    mapping.has_boxes = any(
        _holds_boxes(book, each) for table in mapping.tables_for(*SITE_LISTS) for each in table.fields_for(PRODUCT)
    )
    priced = mapping.tables_for(*PRICE_TABLES, "slabs", "capacities", *SITE_LISTS)
    labels = [text for table in priced for text in (*table.titles, *(each.label for each in table.fields))]
    is_of_boxes = mapping.has_boxes or bool(into.products) or any(PRODUCT in each.roles for each in mapping.tables)
    is_said = any(map(speaks_of_teu, [into.unit, *labels]))
    mapping.is_in_teu = is_of_boxes and is_said
    mapping.has_boxes |= is_said and any(table.is_signed for table in mapping.tables)


def _has_lines(book: Book, table: MappedTable) -> bool:
    return any(_holds_boxes(book, each) for each in table.fields_for("", PRODUCT, "dimension"))


def _holds_boxes(book: Book, field: Field) -> bool:
    names = [each for each in field.distinct_texts(book)[:50] if each]
    return bool(product_keys(book, field)) and (
        heads_boxes(field.label) or 2 * sum(bool(teu_of(each)) for each in names) >= len(names)
    )


def split_off_box_rates(mapping: Mapping) -> None:
    """Where loads are in TEU, a price for each box, whatever its size, is a rate by product."""
    tables = []
    for table in mapping.tables:
        is_open = mapping.is_in_teu and PRODUCT not in table.roles and not table.is_own
        rates = [
            each
            for each in table.fields_for("rate")
            if is_open and _is_per_box(each.chosen_measure or each.label or " ".join(table.titles))
        ]
        if table.role not in ("rate-card", "unit-costs") or len(rates) != 1:
            tables.append(table)
        elif table.is_matrix:
            tables.append(naming(table, "all"))
        else:
            rest = table.with_fields([each for each in table.fields if each is not rates[0]])
            own = naming(table.with_fields([*table.fields_for(*ENDS, IN_PERIOD), *rates]), "all")
            tables += [rest, own] if rest.roles - {*ENDS, IN_PERIOD} else [own]
    mapping.tables = tables


def _is_per_box(label: str) -> bool:
    return says(r"\bper (box|container|unit)\b", label)


def in_boxes(table: MappedTable) -> MappedTable:
    """With containers and TEU as units of the goods. In other files they are vehicles, which hold the goods."""

    def meant(field: Field) -> Field:
        texts = field.chosen_measure, field.label, *table.titles
        said = next(
            (text for text in texts if says(r"(\b|\d)(teus?|containers?|trucks?|vehicles?|[24]0)(\b|ft)", text)), ""
        )
        if says(r"\b(truck|vehicle)", said):
            return field
        unit, measure = TEU if speaks_of_teu(said) else BOXES, field.measure
        per = (BOXES if says(r"\bper container", said) else unit) if measure.per == TRUCKS else measure.per
        return replace(field, measure=measure._replace(unit=unit if measure.unit == TRUCKS else measure.unit, per=per))

    return table.with_fields(list(map(meant, table.fields)))
