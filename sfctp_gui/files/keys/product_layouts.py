"""Products that run across a list, or have a table each, get a column as those that run down have."""

from collections.abc import Set
from dataclasses import replace
from functools import partial

from sfctp_gui.files.keys.cell_values import has_amounts
from sfctp_gui.files.keys.known import are_shared
from sfctp_gui.files.keys.products import naming, product_keys
from sfctp_gui.files.keys.rivals import rival_lists, rival_matrices
from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.doubts import AS_PERIODS, EACH
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.measure import read_measure
from sfctp_gui.files.mapping.model import SITE_ROLES, Field, MappedTable, Mapping
from sfctp_gui.files.mapping.order_words import may_be_period, product_in
from sfctp_gui.files.mapping.role_names import DIMENSIONS, PRODUCT
from sfctp_gui.files.mapping.words import all_words
from sfctp_gui.files.tidy.records import stacked
from sfctp_gui.inputs.tables import name_key

# The answers that choose one of several columns or tables, or their sum.
_CHOICES = ("amount:demand", "amount:supply", "list:destinations", "list:sources", "list:unit-costs", "tableau")


def name_products(book: Book, mapping: Mapping, inquiry: Inquiry, known: set[str]) -> None:
    """They are products if the planner says so, or if supplies or prices go by the same names, which are no dates."""
    answers = {inquiry.answers.get(key) for key in _CHOICES} - {None, AS_PERIODS}
    if answers - {EACH} or any(table.is_own for table in mapping.tables_for(*SITE_ROLES)):
        return
    lists = mapping.tables_for("destinations")
    across = _demands_across(mapping)
    titled = _titled(lists if inquiry.answers.get("tableau") == EACH else rival_lists(book, lists))
    names = {name_key(name): name for name in (*across.values(), *titled.values())}
    if names and not answers and not _are_products(book, mapping, names.keys(), known):
        return
    names |= _products_down(book, lists, inquiry)
    if len(names) > 1:
        mapping.tables = [naming(each, titled[each]) if each in titled else each for each in mapping.tables]
        mapping.change((*SITE_ROLES, "rate-card"), partial(_stacked, book, names))
        for role in ("sources", "unit-costs", "rate-card"):
            _name_by_titles(mapping, mapping.tables_for(role), names)


def _are_products(book: Book, mapping: Mapping, keys: Set[str], known: set[str]) -> bool:
    return not any(map(may_be_period, keys)) and are_shared(keys, known | _others(book, mapping))


def _products_down(book: Book, lists: list[MappedTable], inquiry: Inquiry) -> dict[str, str]:
    """By their keys, the names in the columns of products that the planner has not filtered by."""
    fields = (each for table in lists for each in table.fields_for(PRODUCT))
    unfiltered = (each for each in fields if f"where:{name_key(each.label)}" not in inquiry.answers)
    return {name_key(name): name for each in unfiltered for name in each.distinct_texts(book) if name}


def _demands_across(mapping: Mapping) -> dict[Field, str]:
    lists = [each.fields_for("demand") for each in mapping.tables_for("destinations") if PRODUCT not in each.roles]
    names = {each: product_in(each.label) or each.label for fields in lists if fields[1:] for each in fields}
    return {} if sum(each.is_chosen for each in names) == 1 else names


def _titled(tables: list[MappedTable]) -> dict[MappedTable, str]:
    """Each table's own words, from the nearest titles that tell them all apart."""
    if any(PRODUCT in table.roles for table in tables):
        return {}
    for titles in (*zip(*(table.titles for table in tables), strict=False), [each.extent.sheet for each in tables]):
        for names in (list(map(product_in, titles)), titles):
            if all(names) and len(set(map(name_key, names))) == len(tables):
                return dict(zip(tables, names, strict=True))
    return {}


def _others(book: Book, mapping: Mapping) -> set[str]:
    """The names that supplies and prices may go by."""
    tables = mapping.tables_for("sources", "rate-card")
    names = {product_in(each.label) for table in tables for each in table.fields}
    for rivals in (
        rival_lists(book, mapping.tables_for("sources")),
        rival_matrices(book, mapping.tables_for("unit-costs")),
    ):
        names.update(_titled(rivals).values())
    columns = (
        each for table in mapping.tables_for("sources", "rate-card", "") for each in table.fields_for("", *DIMENSIONS)
    )
    return set(map(name_key, names)).union(*(product_keys(book, each) for each in columns)) - {""}


def _stacked(book: Book, names: dict[str, str], table: MappedTable) -> MappedTable:
    role = SITE_ROLES.get(table.role, "rate")
    keys = {each: name_key(product_in(each.label) or each.label) for each in table.fields_for("", role)}
    across = {each: names[key] for each, key in keys.items() if key in names and has_amounts(book, each)}
    if not across or PRODUCT in table.roles or table.is_matrix:
        return table
    # A plant may also stock what nobody has ordered.
    across |= {each: product_in(each.label) for each in table.fields_for("supply") if product_in(each.label)}
    if len({read_measure(each.label) for each in across}) > 1:
        return table
    fields = {each: replace(each, role=role) for each in across}
    named = stacked(book, table.swapping(fields), list(fields.values()), list(across.values()))
    return replace(named, repeats=table.repeats)


def _name_by_titles(mapping: Mapping, tables: list[MappedTable], names: dict[str, str]) -> None:
    found = {}
    for table in (each for each in tables if PRODUCT not in each.roles):
        titles = [f" {all_words(each)} " for each in (*table.titles, table.extent.sheet)]
        named = (
            [name for name in names.values() if f" {all_words(name)} " in title] for title in titles if title.strip()
        )
        if own := next((each for each in named if len(each) == 1), None):
            found[table] = own[0]
    if len(set(found.values())) > 1:
        mapping.tables = [naming(each, found[each]) if each in found else each for each in mapping.tables]
