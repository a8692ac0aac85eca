"""Fill the tables from a mapping: each part's values are settled, and then applied."""

from dataclasses import replace
from functools import partial
from itertools import chain

from sfctp_gui.files.account.by_sea import settle_sea_cards
from sfctp_gui.files.account.co2 import settle_co2
from sfctp_gui.files.account.coordinates import settle_coordinates
from sfctp_gui.files.account.deliveries import settle_deliveries
from sfctp_gui.files.account.fine_amounts import round_fine_amounts
from sfctp_gui.files.account.history_period import choose_period, settle_past_demands
from sfctp_gui.files.account.left_out import keep_left_out
from sfctp_gui.files.account.next_week import keep_answers
from sfctp_gui.files.account.places import find_places
from sfctp_gui.files.account.split_loads import offer_split_loads
from sfctp_gui.files.account.stated_limits import offer_limits
from sfctp_gui.files.account.timing import note_supplies, offer_to_keep_stock, question_shortage, settle_period_days
from sfctp_gui.files.apply.filling import ListedRow
from sfctp_gui.files.apply.periods import put_periods
from sfctp_gui.files.apply.placing import put_lanes, put_rows
from sfctp_gui.files.draft import Draft
from sfctp_gui.files.keys.depots import lists_only_distances
from sfctp_gui.files.mapping.contents import count_distinct
from sfctp_gui.files.mapping.layout_names import FURTHER_PART
from sfctp_gui.files.mapping.model import CARD, ENDS, LANE_PRICES, PRICE_MATRICES, PRICE_TABLES, SITE_LISTS, MappedTable
from sfctp_gui.files.mapping.report import BadCell
from sfctp_gui.files.mapping.role_names import PRICE_ROLES, SKIP, SLAB_PRICE, USED_ROLES
from sfctp_gui.files.measures.cards import price_by_coordinates, question_idle_cards, read_cards
from sfctp_gui.files.measures.deliveries import read_deliveries, with_whole_demands
from sfctp_gui.files.measures.distances import LaneDistances
from sfctp_gui.files.measures.history import PastShipments
from sfctp_gui.files.measures.history_columns import settle_history_columns
from sfctp_gui.files.measures.layers import layer_of, legs_of
from sfctp_gui.files.measures.listed_matrices import listing_sheets, read_listed_matrices
from sfctp_gui.files.measures.loads import read_loads
from sfctp_gui.files.measures.matrices import MatrixReader
from sfctp_gui.files.measures.offers import by_lane, make_room
from sfctp_gui.files.measures.own_lists import read_own_lists
from sfctp_gui.files.measures.own_periods import respell_periods
from sfctp_gui.files.measures.period_lanes import by_period
from sfctp_gui.files.measures.plain_costs import per_unit_of_demand
from sfctp_gui.files.measures.price_lists import is_in_doubt, is_own_layout, read_price_list
from sfctp_gui.files.measures.product_lines import Catalogue
from sfctp_gui.files.measures.product_rates import read_product_rates
from sfctp_gui.files.measures.products import read_products
from sfctp_gui.files.measures.settings import read_settings
from sfctp_gui.files.measures.sites import add_destination_costs, read_sites
from sfctp_gui.files.measures.slabs import read_slabs
from sfctp_gui.files.measures.stock import read_stock
from sfctp_gui.files.measures.units import Units
from sfctp_gui.files.measures.zones import read_zones
from sfctp_gui.inputs.lanes import rows_by_lane
from sfctp_gui.inputs.matrix import filled_cells
from sfctp_gui.inputs.size import size_fault
from sfctp_gui.inputs.table_names import LANES
from sfctp_gui.inputs.tables import Tables

NO_PRICES = BadCell(
    "",
    "No prices were found. Add a Unit costs sheet (sources down, destinations across) or import a rate card.",
    kept=True,
)


def fill_tables(draft: Draft) -> None:
    """Read the settings, the sites, their goods and the prices, each of which may need those before it."""
    mapping = draft.mapping
    draft.implied |= mapping.settings
    draft.is_own = any(table.is_own for table in mapping.tables)
    for table in mapping.tables_for("settings"):
        read_settings(draft, table)
    if mapping.is_refused:
        return
    settle_history_columns(draft)
    mapping.change(["destinations"], partial(with_whole_demands, draft))
    units, before = Units(draft), draft.tables
    if past := PastShipments(draft, units) if mapping.histories else None:
        choose_period(draft, units, draft.past_span)
    if (twins := read_sites(draft, units)) is None:
        return
    if mapping.lists_periods:
        put_periods(draft, mapping.horizon.names)
    if not _has_sites(draft):
        if past:
            past.put()
        return
    catalogue = _fill_goods(draft, units, before)
    if (slabs := _only(draft, "slabs")) and slabs.length:
        read_slabs(draft, units, slabs)
    distances = _fill_cards(draft, units)
    if size_fault(draft.tables):
        return
    if catalogue:
        read_product_rates(draft, units, distances, catalogue)
    _fill_prices(draft, units, distances)
    draft.put_values(lanes=(*draft.tables.lanes, *twins) if twins else draft.tables.lanes)
    for role in ("overrules", "baseline"):
        _fill_loads(draft, units, role)
    respell_periods(draft)
    if past:
        past.put()
        settle_past_demands(draft, units, draft.past_span, before)
    _settle_the_rest(draft, units, before)


def _fill_goods(draft: Draft, units: Units, before: Tables) -> Catalogue | None:
    """Products, supplies, demands and stock. Returns the products, if the file's lists go by product or period."""
    read_own_lists(draft)
    has_lines = draft.mapping.is_by_product or draft.mapping.by_line(*SITE_LISTS)
    catalogue = read_products(draft, units, before) if has_lines else None
    note_supplies(draft, before)
    offer_to_keep_stock(draft, before)
    read_stock(draft, units, catalogue or Catalogue(draft))
    round_fine_amounts(draft)
    return catalogue


def _settle_the_rest(draft: Draft, units: Units, before: Tables) -> None:
    """What can only be judged once the tables are filled."""
    units.name_them()
    settle_co2(draft, units)
    settle_period_days(draft, before)
    question_shortage(draft)
    offer_limits(draft, units)
    offer_split_loads(draft)
    if not draft.is_import:
        question_idle_cards(draft)
    settle_coordinates(draft)
    settle_sea_cards(draft)
    find_places(draft)
    read_deliveries(draft, units)
    settle_deliveries(draft, units, before)
    keep_left_out(draft)
    keep_answers(draft, before)
    if not draft.inquiry.open_questions:
        _refuse_if_empty(draft)


def _has_sites(draft: Draft) -> bool:
    inquiry, sizes = draft.inquiry, (len(draft.tables.sources), len(draft.tables.destinations))
    is_empty = not any(
        draft.tables.shape if draft.mapping.tables_for("demands") or draft.own_goods or draft.tables.demands else sizes
    )
    if is_empty and draft.mapping.tables_for(CARD) and not draft.mapping.tables_for(""):
        cause = "This file has a card, but no sources or destinations. Open it together with the file that has them."
        inquiry.refuse("", cause, "that file as the input, and this one with --import")
    elif is_empty and not inquiry.open_questions and not inquiry.bad_cells:
        cause = "There are no sources or destinations under known headings. Point at them and at the prices."
        flag = '--mapping with a file saved in the window, or --range "supplies=Sheet1!E2:E4" and so on'
        inquiry.refuse("", cause, flag)
    elif draft.past_loads and not sizes[0] and not inquiry.open_questions:
        cause = "The shipments do not say where they left from. Add a list of plants, or say which column has them."
        inquiry.refuse("", cause, '--column "HEADER=source"')
    by_product = (
        draft.tables.supplies or draft.mapping.tables_for("supplies") or draft.own_goods,
        draft.tables.demands or draft.mapping.tables_for("demands") or draft.own_goods,
    )
    return all(size or (rows and draft.tables.depots) for size, rows in zip(sizes, by_product, strict=True))


def _has_prices(draft: Draft) -> bool:
    tables = draft.mapping.tables_for(*PRICE_TABLES, "distances", "product-rates")
    return bool(tables or listing_sheets(draft) or draft.tables.cards)


def _refuse_if_empty(draft: Draft) -> None:
    if not draft.is_import and not _has_prices(draft):
        draft.inquiry.bad_cells.append(NO_PRICES)
    is_empty = all(table.role in ("", SKIP) or not table.length for table in draft.mapping.tables)
    if draft.is_import and is_empty and not draft.said:
        draft.inquiry.refuse("", "No table was found in this file.")


def _only(draft: Draft, role: str) -> MappedTable | None:
    tables = draft.mapping.tables_for(role)
    for table in tables[1:]:
        flag = f"--table {table.number}=skip to leave this out"
        draft.inquiry.refuse(str(table), f"{tables[0]} already gives the {role}. Skip one.", flag)
    return tables[0] if tables else None


def _fill_loads(draft: Draft, units: Units, role: str) -> None:
    """Those for different legs, and the parts of a list that is too long for one sheet, go together."""
    parts = draft.mapping.tables_for(role)
    names = [part.keys(draft.book, *ENDS) for part in parts]
    are_parts = len(set(names)) == len(names) or all(FURTHER_PART in part.extent.sheet for part in parts[1:])
    if parts and (are_parts or _only(draft, role)):
        draft.tables = draft.tables.with_grid(role.capitalize(), ())
        for part in parts if are_parts else parts[:1]:
            read_loads(draft, units, part)


def _fill_cards(draft: Draft, units: Units) -> LaneDistances:
    mapping, sites = draft.mapping, draft.tables.sources + draft.tables.destinations
    read_cards(draft, units)
    is_placed = all(row.latitude and row.longitude for row in sites) and not draft.inquiry.open_questions
    if is_placed and not (draft.is_import or draft.is_own or _has_prices(draft)):
        price_by_coordinates(draft, units)
    if any(card.fields_in_use & {"zone"} for card in draft.tables.cards) or draft.is_import or draft.is_own:
        read_zones(draft)
    else:
        draft.inquiry.notes += [f"{each} was skipped, as no card goes by zone." for each in mapping.tables_for("zones")]
    are_kept = bool(draft.tables.cards or draft.is_own)
    lists = [
        each
        for each in mapping.tables_for("rate-card")
        if ("distance" in each.roles and are_kept) or _is_layer(draft, each, "distance")
    ]
    distances = LaneDistances(draft, units, mapping.tables_for("distances") + lists)
    if are_kept:
        distances.keep()
    return distances


def _is_layer(draft: Draft, table: MappedTable, role: str) -> bool:
    """Whether a list gives just this figure for each lane, and so may be joined to the other tables."""
    if table.roles & USED_ROLES["rate-card"] != {*ENDS, role} or table.is_own or is_in_doubt(draft, table):
        return False
    return role == "distance" or count_distinct(draft.book, table.fields_for(*ENDS)) == table.length


def _fill_prices(draft: Draft, units: Units, distances: LaneDistances) -> None:
    tables = [each for each in draft.mapping.tables if each not in draft.mapping.by_product(*LANE_PRICES)]
    mapping = replace(draft.mapping, tables=[per_unit_of_demand(draft, table) for table in tables])
    lists = [
        each
        for each in mapping.tables_for("rate-card", "capacities")
        if not (each in distances.tables and lists_only_distances(each))
    ]
    is_joined = any(table.rates for table in mapping.tables_for(*LANE_PRICES))
    charges = [each for each in lists if is_joined and _is_layer(draft, each, "fixed-charge")]
    rows = {table: read_price_list(draft, units, table, distances) for table in lists if table not in charges}
    draft.lists_prices = any(row.cells.rate for row in chain(*rows.values()))
    if draft.is_import:
        make_room(draft, list(chain(*rows.values())))
    matrices = MatrixReader(draft, units, distances)
    matrices.read(
        [layer for table in (*mapping.tables_for(*PRICE_MATRICES), *charges) if (layer := layer_of(draft, table))]
    )
    read_listed_matrices(draft)
    _put_lists(draft, rows)
    if not draft.has_cards and not draft.is_own:
        _price_distances(draft, matrices, distances)
    matrices.grids.complete()
    add_destination_costs(draft, units)


def _put_lists(draft: Draft, rows: dict[MappedTable, list[ListedRow]]) -> None:
    """Our own layout, and a table that only limits lanes, need no sorting into offers."""
    plain = [
        table for table in rows if is_own_layout(table) or not table.roles & {*PRICE_ROLES, SLAB_PRICE, "distance"}
    ]
    others = [row for table in rows if table not in plain for row in rows[table]]
    names_offers = bool(draft.inquiry.answers.get("offers")) or any("offer" in table.roles for table in rows)
    usual, dated = by_period(draft, others, names_offers)
    put_lanes(draft, by_lane(draft, usual, names_offers))
    put_rows(draft, [*dated, *(row for table in plain for row in rows[table])])


def _price_distances(draft: Draft, matrices: MatrixReader, distances: LaneDistances) -> None:
    """Distances stand in for the rates of the legs that no table prices."""
    if not distances.tables or any(
        each.kind in ("table", "column", "slab-prices") for each in draft.inquiry.open_questions
    ):
        return
    rated = {lane for lane, _ in filled_cells(draft.tables.unit_costs)}
    rated |= {
        lane
        for lane, rows in rows_by_lane(draft.tables, LANES).items()
        if any(draft.tables.lanes[at].is_slab for at in rows)
    }
    are_open = draft.is_import and not draft.mapping.tables_for(*LANE_PRICES)
    bare = [] if distances.is_used else [each for each in distances.layers if are_open or rated.isdisjoint(each.lanes)]
    matrices.read([leg[0] for leg in legs_of(bare)])
    if bare or distances.is_used:
        distances.keep()
    else:
        draft.inquiry.note(f"{distances.tables[0]}: the distances are not used, as no price goes by distance.")
