"""Find the columns of a list that speak of stock: by their headings, by its title, or by asking."""

from sfctp_gui.files.keys.cell_values import has_amounts
from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.contents import count_distinct, is_numeric
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.measure import read_measure
from sfctp_gui.files.mapping.model import Field, MappedTable, Mapping
from sfctp_gui.files.mapping.role_names import (
    DIMENSIONS,
    IN_PERIOD,
    OPENING,
    SKIP,
    STOCK_ROLE,
    STOCK_ROLES,
)
from sfctp_gui.files.mapping.stock_words import comes_each_period, names_stock, stock_role
from sfctp_gui.files.mapping.vocabulary import (
    is_harmless,
    speaks_of_capacity,
)
from sfctp_gui.inputs.tables import name_key


def stock_columns(book: Book, mapping: Mapping, inquiry: Inquiry, table: MappedTable) -> dict[Field, str]:
    """Each with its role. A supply that names no period is asked about, as it may be an opening stock."""
    is_timed = bool(mapping.horizon.names)
    roles = {each: each.role for each in table.fields_for(*STOCK_ROLES) if each.is_chosen or is_timed}
    if not is_timed and table.role != STOCK_ROLE:
        return roles
    roles = _with_named_figures(book, table, roles)
    supplies = [each for each in table.fields_for("supply") if each not in roles]
    lacks_periods = is_timed and table.role == "sources" and IN_PERIOD not in table.roles
    may_be_stock = lacks_periods and len(supplies) == 1 and table.length
    if may_be_stock and _is_once(mapping, inquiry, table, supplies[0], has_stock=OPENING in roles.values()):
        roles[supplies[0]] = OPENING
    return roles


def _with_named_figures(book: Book, table: MappedTable, roles: dict[Field, str]) -> dict[Field, str]:
    """The `roles`, and those that headings or the title give to other columns of figures."""
    figures = [each for each in table.fields if _is_open_figure(book, each)]
    roles = roles | {each: role for each in figures if (role := stock_role(each.label))}
    bare = [each for each in figures if each not in roles and each.role in ("", "supply", "quantity", "value")]
    roles = roles or _named_by_title(table, bare)
    if OPENING not in roles.values():
        named = [
            each for each in bare if each not in roles and names_stock(each.label) and not _varies(book, table, each)
        ]
        roles |= dict.fromkeys(named[:1], OPENING)
    return roles


def _is_open_figure(book: Book, field: Field) -> bool:
    is_open = not field.is_chosen and field.role not in ("name", IN_PERIOD, SKIP, *DIMENSIONS)
    return is_open and any(map(is_numeric, field.keys(book)))


def _named_by_title(table: MappedTable, figures: list[Field]) -> dict[Field, str]:
    """A title says what a table's only figures are."""
    own = [each for each in figures if not is_harmless(each.label)]
    if len(own) != 1 or speaks_of_capacity(own[0].label):
        return {}
    return dict(zip(own, filter(None, map(stock_role, table.titles)), strict=False))


def _varies(book: Book, table: MappedTable, field: Field) -> bool:
    """From period to period, as a supply does."""
    keys = [each for each in table.fields_for("name", "", *DIMENSIONS) if each.role or not has_amounts(book, each)]
    return IN_PERIOD in table.roles and count_distinct(book, [*keys, field]) > count_distinct(book, keys)


def _is_once(mapping: Mapping, inquiry: Inquiry, table: MappedTable, field: Field, has_stock: bool) -> bool:
    """Whether a supply that names no period is there once for them all."""
    key = f"each-period:{name_key(field.alias)}"
    if key not in inquiry.answers:
        texts = [field.chosen_measure, field.label, *table.titles]
        said = next((text for text in texts if comes_each_period(text) or names_stock(text)), "")
        if said or has_stock or not mapping.horizon.names[1:]:
            is_once = bool(said) and not has_stock and not comes_each_period(said)
            if not is_once and not read_measure(said).period:
                inquiry.note(f'{field.place}: "{field.title}" holds for each period.')
            return is_once
    text = f'{field.place}: "{field.title}" names no period. Is there so much in each period?'
    options = {"yes": "Yes, in each period", "no": "No, it is one stock for them all"}
    return inquiry.ask(key, text, field.cells, options, subject=field.alias) == "no"
