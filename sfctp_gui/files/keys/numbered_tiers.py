"""Goods pass through two or more tiers whose sites are all numbered from 1, so only the headings tell them apart."""

from dataclasses import replace

from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.model import ENDS, SITE_LISTS, Field, MappedTable, Mapping
from sfctp_gui.files.mapping.vocabulary import column_role
from sfctp_gui.files.mapping.words import words
from sfctp_gui.text.shortening import listed


def name_numbered_tiers(book: Book, mapping: Mapping, inquiry: Inquiry) -> None:
    """Depot 1 and Warehouse 1. The legs form one chain, which ends at the destinations and so gives each its way."""
    legs = [ends for table in mapping.tables_for("rate-card") if len(ends := table.fields_for(*ENDS)) == 2]
    if len(legs) < 3 or not all(
        _tier(each) and all(map(str.isdecimal, each.keys(book))) for ends in legs for each in ends
    ):
        return
    pairs = {frozenset(map(_tier, ends)) for ends in legs}
    last = list({_tier(each) for table in mapping.tables_for("destinations") for each in table.fields_for("name")})
    chain = last if len(last) == 1 else [""]
    while len(before := [each for pair in pairs if chain[0] in pair for each in pair - {*chain}]) == 1:
        chain.insert(0, before[0])
    if len(chain) < 4 or len(chain) != len(pairs) + 1:
        return
    mapping.change((*SITE_LISTS, "rate-card"), lambda table: _named(book, table, chain))
    tiers = listed([each.capitalize() for each in chain])
    inquiry.note(f"Each tier numbers its own sites, so their names begin with it: {tiers}.")
    if not any(_tier(each) == chain[0] for table in mapping.tables_for("sources") for each in table.fields_for("name")):
        fields = (each for table in mapping.tables_for("rate-card") for each in table.fields_for("source"))
        first = next(each for each in fields if _tier(each) == chain[0])
        names = Field("name", first.cells, given=tuple(first.distinct_texts(book)))
        inquiry.ask(
            "supplies", f"No table gives supplies. May each of {listed(names.given, 4)} ship any amount?", first.cells
        )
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
