"""Ask about each table that was not recognised and could change the answer."""

from sfctp_gui.files.formats.sheet import as_text
from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.contents import number_in
from sfctp_gui.files.mapping.doubts import DECIDING
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.model import ENDS, LANE_TABLES, NAME_ROLES, PRICE_TABLES, Field, MappedTable, Mapping
from sfctp_gui.files.mapping.role_names import PRODUCT, SKIP
from sfctp_gui.files.mapping.vocabulary import is_harmless, speaks_of_money
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.text.shortening import listed

SAMPLE = 500


def question_unknown_tables(book: Book, mapping: Mapping, inquiry: Inquiry, sites: set[str], has_sites: bool) -> None:
    """Ask about those that may matter, or about all while the problem lacks a part; note the others."""
    unknown = mapping.tables_for("")
    products = (table.keys(book, PRODUCT) for table in mapping.tables if table.role)
    names = sites.union(mapping.names(book, *PRICE_TABLES), *products) if unknown else sites
    is_whole = has_sites or all(
        mapping.tables_for(*roles)
        for roles in (["sources"], ["destinations", "history"], [*PRICE_TABLES, "distances", "product-rates"])
    )
    # Where a part is lacking, one of the tables that share names with the others is most likely it.
    linked = [table for table in unknown if may_matter(book, table, names)]
    for table in unknown:
        if table in linked or not (is_whole or linked):
            _ask_role(table, inquiry)
        else:
            inquiry.note(f"{table} was not recognised and was skipped.")


def question_skipped_tables(book: Book, mapping: Mapping, inquiry: Inquiry) -> None:
    """Ask after all about the skipped tables of numbers, once it is clear that there is no plan without them."""
    for table in mapping.tables_for(""):
        if any(number_in(value) for each in table.fields for value in each.values(book)[:SAMPLE]):
            _ask_role(table, inquiry, " Without it, no plan is possible.")


def _ask_role(table: MappedTable, inquiry: Inquiry, reason: str = "") -> None:
    if not any(each.label for each in table.fields) and not table.is_matrix:
        reason += " If it holds more than one thing, point at its parts instead."
    inquiry.ask(f"table:{table.number}", f"{table}: what does this table hold?{reason}", table.extent)


def question_lacking_sites(book: Book, mapping: Mapping, inquiry: Inquiry) -> None:
    """Offer past shipments for a missing list of demands, and the lanes' ends for either missing list."""
    if mapping.tables_for("supplies", "demands"):
        return
    has_demands = any("demand" in table.roles for table in mapping.tables_for("destinations"))
    has_demands |= bool(mapping.tables_for("history"))
    for table in [each for each in mapping.tables_for("baseline") if not each.is_matrix and not has_demands][:1]:
        text = f"{table} lists {table.length:,} shipments, and no table gives demands. Plan each destination's sum?"
        options = {"destinations": "Yes, these are the demands", SKIP: "No, leave the table out"}
        inquiry.ask(f"table:{table.number}", text, table.extent, options)
    lanes = [each for each in mapping.tables_for(*LANE_TABLES) if set(ENDS) <= each.roles and each.length]
    if not lanes or any(each.kind in DECIDING for each in inquiry.open_questions):
        return
    if has_demands and not mapping.tables_for("sources"):
        names = _only_at(book, mapping, lanes, "source")
        if inquiry.ask(
            "supplies", f"No table gives supplies. May each of {listed(names.given, 4)} ship any amount?", names.cells
        ):
            mapping.tables.append(MappedTable("sources", (names,), names.cells))
    elif not has_demands and mapping.tables_for("sources") and not inquiry.open_questions:
        names = _only_at(book, mapping, lanes, "destination")
        text = (
            f"No table gives demands. Does each of {listed(names.given, 4)} need one unit, "
            "so that a cost is that of serving it?"
        )
        if inquiry.ask("demands", text, names.cells):
            ones = Field("demand", names.cells, given=(1,) * len(names.given))
            mapping.tables.append(MappedTable("destinations", (names, ones), names.cells))


def _only_at(book: Book, mapping: Mapping, lanes: list[MappedTable], end: str) -> Field:
    """The names at this end of the lanes, but for those that may be depots."""
    fields = [table.fields_for(end)[0] for table in lanes]
    others = {key for table in lanes for key in table.keys(book, *set(ENDS) - {end})}
    names = {name_key(text): text for each in fields for text in each.distinct_texts(book) if text}
    passing = others - mapping.names(book, "destinations") if end == "source" else others if lanes[1:] else set()
    return Field(
        "name",
        fields[0].cells,
        given=tuple(text for key, text in names.items() if key not in passing) or tuple(names.values()),
    )


def may_matter(book: Book, table: MappedTable, names: set[str]) -> bool:
    """Whether it has numbers that are not plainly harmless, and has one of these names or speaks of money."""
    columns = {each: each.values(book)[:SAMPLE] for each in table.fields}
    numbers = [each for each, values in columns.items() if each.role not in NAME_ROLES and any(map(number_in, values))]
    labels = [each.label for each in numbers] if not table.is_matrix else [" ".join(table.titles)]
    texts = {each.label for each in columns}
    texts |= {as_text(value) for each, values in columns.items() if each not in numbers for value in values}
    if not numbers or all(map(is_harmless, labels)):
        return False
    return not names.isdisjoint(map(name_key, texts)) or any(map(speaks_of_money, [*labels, *table.titles]))
