"""Goods pass through two or more tiers whose sites are all numbered from 1, so only the headings tell them apart."""

from dataclasses import replace

from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.model import ENDS, SITE_LISTS, Field, MappedTable, Mapping
from sfctp_gui.files.mapping.vocabulary import column_role
from sfctp_gui.files.mapping.words import words
from sfctp_gui.text.shortening import listed


def name_numbered_tiers(book: Book, mapping: Mapping, inquiry: Inquiry) -> None:
    """Call the sites Depot 1, Warehouse 1 and so on, and turn each leg's lanes towards the destinations."""
    legs = [ends for table in mapping.tables_for("rate-card") if len(ends := table.fields_for(*ENDS)) == 2]
    if len(legs) < 3 or not all(_is_numbered_tier(book, each) for ends in legs for each in ends):
        return
    if not (chain := _chain(mapping, legs)):
        return
    mapping.change((*SITE_LISTS, "rate-card"), lambda table: _named(book, table, chain))
    tiers = listed([each.capitalize() for each in chain])
    inquiry.note(f"Each tier numbers its own sites, so their names begin with it: {tiers}.")
    if chain[0] not in _listed_tiers(mapping, "sources"):
        _add_sources(book, mapping, inquiry, chain[0])


def _is_numbered_tier(book: Book, field: Field) -> bool:
    return bool(_tier(field)) and all(map(str.isdecimal, field.keys(book)))


def _listed_tiers(mapping: Mapping, role: str) -> set[str]:
    return {_tier(each) for table in mapping.tables_for(role) for each in table.fields_for("name")}


def _chain(mapping: Mapping, legs: list[list[Field]]) -> list[str]:
    """The tiers in their order. Empty unless the legs form one chain of three or more that ends at the destinations."""
    pairs = {frozenset(map(_tier, ends)) for ends in legs}
    last = list(_listed_tiers(mapping, "destinations"))
    chain = last if len(last) == 1 else [""]
    while len(before := [each for pair in pairs if chain[0] in pair for each in pair - {*chain}]) == 1:
        chain.insert(0, before[0])
    return chain if len(chain) == len(pairs) + 1 >= 4 else []


def _add_sources(book: Book, mapping: Mapping, inquiry: Inquiry, tier: str) -> None:
    """For a first tier that only the lanes name."""
    fields = (each for table in mapping.tables_for("rate-card") for each in table.fields_for("source"))
    first = next(each for each in fields if _tier(each) == tier)
    names = Field("name", first.cells, given=tuple(first.distinct_texts(book)))
    text = f"No table gives supplies. May each of {listed(names.given, 4)} ship any amount?"
    inquiry.ask("supplies", text, first.cells)
    mapping.tables.append(MappedTable("sources", (names,), first.cells))


def _tier(field: Field) -> str:
    return words(field.label).split()[0].removesuffix("s") if column_role(field.label) in ENDS else ""


def _named(book: Book, table: MappedTable, chain: list[str]) -> MappedTable:
    fields = sorted(
        (each for each in table.fields_for("name", *ENDS) if _tier(each) in chain),
        key=lambda each: chain.index(_tier(each)),
    )
    named = {
        each: each.giving(text and f"{_tier(each).capitalize()} {text}" for text in each.texts(book)) for each in fields
    }
    if table.role == "rate-card" and len(fields) == 2:
        return table.swapping(
            {each: replace(named[each], role=end, is_chosen=True) for each, end in zip(fields, ENDS, strict=True)}
        )
    is_passed = any(_tier(each) in chain[1:-1] for each in fields)
    return replace(table.swapping(named), role="depots" if is_passed else table.role)
