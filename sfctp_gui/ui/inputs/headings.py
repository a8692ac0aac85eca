"""Which columns of a list the headings of a pasted block name."""

from sfctp_gui.files.keys.towns import town_role
from sfctp_gui.files.mapping.role_names import role_of
from sfctp_gui.files.mapping.vocabulary import column_role, site_column_role
from sfctp_gui.inputs.rows import NAME
from sfctp_gui.inputs.table_names import (
    COLUMNS,
    DEMANDS,
    LIMITS,
    LISTS_OF_SITES,
    PRODUCT_RATES,
    PRODUCTS,
    SUPPLIES,
    column_at,
)
from sfctp_gui.inputs.tables import name_key

# The lists that are pasted by their headings, each with the fields that some other words or roles stand for.
_OTHER_HEADINGS: dict[str, dict[str, str]] = {
    **{table: {"source": "name", "destination": "name"} for table in LISTS_OF_SITES},
    PRODUCTS: {"product": "name", "material": "name", "weight": "size"},
    SUPPLIES: {"material": "product", "quantity": "supply"},
    DEMANDS: {"material": "product", "quantity": "demand"},
    PRODUCT_RATES: {"material": "product"},
    LIMITS: {},
}


def named_columns(table: str, block: list[list[str]]) -> list[int]:
    """The table's column for each heading in the first row, if they all name one."""
    if table not in _OTHER_HEADINGS or min(len(block), len(block[0])) < 2:
        return []
    columns = list(enumerate(COLUMNS[table]))
    known = {role_of(column): at for at, column in columns} | {name_key(column.title): at for at, column in columns}
    known |= {word: column_at(table, field) for word, field in _OTHER_HEADINGS[table].items()}

    def place_of(text: str) -> int:
        meanings = (name_key(text), town_role(text), site_column_role(text) or column_role(text))
        return next((known[each] for each in meanings if each in known), -1)

    places = list(map(place_of, block[0]))
    if table in LISTS_OF_SITES and NAME not in places:
        # A list may name its sites by their towns.
        places = [NAME if at == column_at(table, "town") else at for at in places]
    return places if -1 not in places and len(set(places)) == len(places) else []
