"""Put sites into the tables."""

from collections.abc import Sequence
from typing import NamedTuple

from sfctp_gui.files.apply.filling import Filling
from sfctp_gui.files.mapping.cells import Place
from sfctp_gui.files.mapping.contents import plus
from sfctp_gui.files.mapping.model import MappedTable
from sfctp_gui.inputs.edits import set_cells
from sfctp_gui.inputs.matrix import Cell, filled_cells, is_blank, with_cells
from sfctp_gui.inputs.rows import AMOUNT, NAME, SiteRow
from sfctp_gui.inputs.table_names import DEPOTS, DESTINATIONS
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.text.shortening import listed


class Site(NamedTuple):
    """A row, where each of its cells stands in the file, and the table that it is from.

    `kind` is what that table calls it, and `throughput` the most that may pass through it.
    """

    row: SiteRow
    places: tuple[Place, ...]
    table: MappedTable | None = None
    kind: str = ""
    throughput: str = ""
    is_by_product: bool = False


Sites = dict[str, list[Site]]


def put_sites(filling: Filling, table: str, sites: list[Site], rows: Sequence[int | None]) -> None:
    """Add or update sites. `rows` are their rows in the open problem, which they keep with their prices."""
    before, texts = filling.tables.sites(table), _without_amounts(filling, table, sites, rows)
    added: list[str] = []
    seen = set()
    for site, row in zip(sites, rows, strict=True):
        is_new = row is None or row in seen
        index = len(before) + len(added) if row is None or is_new else row
        seen.add(index)
        filling.site_names[table, name_key(site.row.name)] = site.row.name if is_new else before[index].name
        added += [site.row.name] if is_new else []
        for column, (text, place) in enumerate(zip(site.row, site.places, strict=False)):
            filling.cell_origins[table, index, column] = place
            if (
                is_new
                or (column == AMOUNT and gives_amount(site))
                or (column != NAME and text)
                or _clears(site, column)
            ):
                texts[index, column] = text
    if before and added:
        filling.report.note(f"New {table.lower()}: {listed(added)}.")
    filling.tables = set_cells(filling.tables, table, texts)


def _clears(site: Site, column: int) -> bool:
    """Last week's days allowed do not hold for orders that state none."""
    return site.row._fields[column] == "days_allowed" and bool(site.table and "days-allowed" in site.table.roles)


def gives_amount(site: Site) -> bool:
    """Whether the site's table has a column of supplies or demands."""
    return site.table is not None and bool(site.table.fields_for("supply", "demand"))


def _without_amounts(filling: Filling, table: str, sites: list[Site], rows: Sequence[int | None]) -> dict[Cell, str]:
    """Those that a list of amounts leaves out get 0. Lanes that name some depots say nothing of the others."""
    before = filling.tables.sites(table)
    is_list = any(
        gives_amount(site) or (site.table and not site.table.is_implied and table == DEPOTS)
        for site in sites
        if not site.is_by_product
    )
    if left_out := sorted(set(range(len(before))).difference(rows)) if is_list else []:
        names = listed([before[at].name for at in left_out])
        filling.report.note(f"Not in the file, so their {before[0]._fields[AMOUNT]} is now 0: {names}.")
    return {(index, AMOUNT): "0" for index in left_out}


def raise_rates(filling: Filling, costs: dict[str, str]) -> None:
    """Add to the rate of each lane the cost that stands under the key of its destination."""
    tables, ends = filling.tables, filling.tables.side(DESTINATIONS)

    def raised(rate: str, name: str) -> str:
        return plus(rate, costs.get(name_key(name), ""))

    rates = filled_cells(tables.unit_costs)
    grid = with_cells(tables.unit_costs, ((lane, raised(text, ends[lane[1]].name)) for lane, text in rates))
    has_grid = not is_blank(grid)
    lanes = tuple(
        row._replace(rate=raised(row.rate, row.destination)) if row.rate or (row.is_slab and not has_grid) else row
        for row in tables.lanes
    )
    filling.put_values(unit_costs=grid, lanes=lanes)
