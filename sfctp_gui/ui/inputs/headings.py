"""Which columns of a list, or which lanes of a matrix, the headings of a pasted block name."""

from sfctp_gui.files.keys.towns import town_role
from sfctp_gui.files.mapping.role_names import role_of
from sfctp_gui.files.mapping.vocabulary import column_role, site_column_role
from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.inputs.rows import NAME
from sfctp_gui.inputs.table_names import (
    COLUMNS,
    DEMANDS,
    LIMITS,
    LISTS_OF_SITES,
    ON_THE_WAY,
    PERIODS,
    PRODUCT_RATES,
    PRODUCTS,
    SIDES,
    STOCK,
    SUPPLIES,
    column_at,
)
from sfctp_gui.inputs.tables import Tables, name_key

# The lists that are pasted by their headings, each with the fields that some other words or roles stand for.
_OTHER_HEADINGS: dict[str, dict[str, str]] = {
    **{table: {"source": "name", "destination": "name"} for table in LISTS_OF_SITES},
    PRODUCTS: {"product": "name", "material": "name", "weight": "size"},
    SUPPLIES: {"material": "product", "quantity": "supply"},
    DEMANDS: {"material": "product", "quantity": "demand"},
    PRODUCT_RATES: {"material": "product"},
    LIMITS: {},
    STOCK: {"material": "product", "source": "site", "destination": "site", "depot": "site"},
    ON_THE_WAY: {"material": "product", "destination": "site", "depot": "site"},
}
# The heading of the figures, in the lists that may be pasted with their periods across.
_BY_PERIOD = {SUPPLIES: "Supply", DEMANDS: "Demand", ON_THE_WAY: "Quantity"}


def with_periods_down(tables: Tables, table: str, block: list[list[str]]) -> list[list[str]]:
    """For a block that has a site, perhaps a product, and then some periods across. Others stay as they are."""
    periods = tables.positions(PERIODS)
    names = next((at for at, text in enumerate(block[0]) if name_key(text) in periods), 0)
    if (
        table not in _BY_PERIOD
        or names not in (1, 2)
        or not all(name_key(text) in periods for text in block[0][names:])
    ):
        return block
    rows = [
        [*texts[:names], period, figure]
        for texts in block[1:]
        for period, figure in zip(block[0][names:], texts[names:], strict=True)
        if figure.strip()
    ]
    return (
        [[*(column.title for column in COLUMNS[table][:names]), "Period", _BY_PERIOD[table]], *rows] if rows else block
    )


def named_lanes(tables: Tables, block: list[list[str]]) -> dict[Lane, str]:
    """Each lane's text, if the block has known sources down its side and known destinations across its top."""
    sources, destinations = map(tables.places, SIDES)
    down, across = [name_key(texts[0]) for texts in block[1:]], [name_key(text) for text in block[0][1:]]
    if block[0][0][:1].isdigit() or not (set(down) <= sources.keys() and set(across) <= destinations.keys()):
        return {}
    return {
        (sources[source], destinations[destination]): block[row][at]
        for row, source in enumerate(down, 1)
        for at, destination in enumerate(across, 1)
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
