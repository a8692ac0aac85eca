"""Apply a mapping: fill the tables from the ranges that it names."""

from sfctp_gui.files.apply import placing
from sfctp_gui.files.apply.cards import question_idle_cards, read_cards
from sfctp_gui.files.apply.distances import lists_only_distances, read_distances
from sfctp_gui.files.apply.draft import Draft
from sfctp_gui.files.apply.lane_lists import read_loads
from sfctp_gui.files.apply.left_out import keep_left_out, settle_demand_period
from sfctp_gui.files.apply.listed_matrices import listing_sheets, read_listed_matrices
from sfctp_gui.files.apply.matrices import LaneDistances, read_prices
from sfctp_gui.files.apply.offers import by_lane
from sfctp_gui.files.apply.places import settle_coordinates
from sfctp_gui.files.apply.price_lists import is_own_layout, read_price_list
from sfctp_gui.files.apply.scope import goes_by_zone
from sfctp_gui.files.apply.settings import read_settings
from sfctp_gui.files.apply.sites import add_destination_costs, read_sites
from sfctp_gui.files.apply.slabs import read_slabs
from sfctp_gui.files.apply.units import Units
from sfctp_gui.files.apply.zones import read_zones
from sfctp_gui.files.mapping.inquiry import BadCell
from sfctp_gui.files.mapping.model import CARD, PRICE_MATRICES, PRICE_TABLES, MappedTable, Mapping
from sfctp_gui.files.mapping.role_names import SKIP
from sfctp_gui.files.mapping.vocabulary import FURTHER_PART
from sfctp_gui.inputs.size import size_fault


def fill_tables(draft: Draft, mapping: Mapping, into_open_problem: bool) -> None:
    inquiry = draft.inquiry
    draft.implied |= mapping.settings
    draft.is_own = any(table.is_own for table in mapping.tables)
    for table in mapping.tables_for("settings"):
        read_settings(draft, mapping, table, into_open_problem)
    if mapping.is_too_large:
        return
    units = Units(draft, mapping)
    if (twins := read_sites(draft, units, mapping)) is None:
        return
    sizes = len(draft.tables.sources), len(draft.tables.destinations)
    if not any(sizes) and mapping.tables_for(CARD) and not mapping.tables_for(""):
        cause = (
            "This file has a card, but no sources or destinations. Open the file that has them, and import this one."
        )
        inquiry.refuse("", cause, "that file as the input, and this one with --import")
    elif not any(sizes) and not inquiry.open_questions and not inquiry.bad_cells:
        cause = "There are no sources or destinations under known headings. Point at them and at the prices."
        inquiry.refuse(
            "", cause, '--mapping with a file saved in the window, or --range "supplies=Sheet1!E2:E4" and so on'
        )
    if not all(sizes):
        return
    if (slabs := _only(draft, mapping, "slabs")) and slabs.length:
        read_slabs(draft, units, slabs)
    _fill_cards(draft, units, mapping, into_open_problem)
    if size_fault(draft.tables):
        return
    if not goes_by_zone(draft, mapping):
        _fill_prices(draft, units, mapping, into_open_problem)
    draft.tables = draft.tables.with_values(lanes=(*draft.tables.lanes, *twins)) if twins else draft.tables
    if not into_open_problem:
        question_idle_cards(draft, mapping)
    settle_coordinates(draft)
    for role in ("overrules", "baseline"):
        parts = mapping.tables_for(role)
        is_one_list = all(FURTHER_PART in part.extent.sheet for part in parts[1:])
        if parts and (is_one_list or _only(draft, mapping, role)):
            draft.tables = draft.tables.with_grid(role.capitalize(), ())
            for part in parts if is_one_list else parts[:1]:
                read_loads(draft, units, part)
    units.name_them()
    settle_demand_period(draft, units, mapping)
    keep_left_out(draft, mapping)
    if inquiry.open_questions:
        return
    if not into_open_problem and not (mapping.tables_for(*PRICE_TABLES, "distances") or listing_sheets(draft)):
        cause = (
            "No prices were found. Add a Unit costs sheet (sources down, destinations across) or import a rate card."
        )
        inquiry.bad_cells.append(BadCell("", cause, kept=True))
    if (
        into_open_problem
        and all(table.role in ("", SKIP) or not table.length for table in mapping.tables)
        and not draft.said
    ):
        inquiry.refuse("", "No table was found in this file.")


def _only(draft: Draft, mapping: Mapping, role: str) -> MappedTable | None:
    tables = mapping.tables_for(role)
    for table in tables[1:]:
        draft.inquiry.refuse(
            str(table),
            f"{tables[0]} already gives the {role}. Skip one.",
            f"--table {table.number}=skip to leave this out",
        )
    return tables[0] if tables else None


def _fill_cards(draft: Draft, units: Units, mapping: Mapping, into_open_problem: bool) -> None:
    read_cards(draft, units, mapping, into_open_problem)
    if any(card.fields_in_use & {"zone"} for card in draft.tables.cards) or into_open_problem or draft.is_own:
        read_zones(draft, mapping)
    else:
        draft.inquiry.notes += [f"{each} was skipped, as no card goes by zone." for each in mapping.tables_for("zones")]
    if draft.tables.cards or draft.is_own:
        lists = [each for each in mapping.tables_for("rate-card") if "distance" in each.roles]
        read_distances(draft, units, mapping.tables_for("distances") + lists)


def _fill_prices(draft: Draft, units: Units, mapping: Mapping, into_open_problem: bool) -> None:
    distances = LaneDistances(draft, units, mapping.tables_for("distances"))
    has_cards = bool(draft.tables.cards or mapping.tables_for(CARD))
    tables = [each for each in mapping.tables_for("rate-card") if not (has_cards and lists_only_distances(each))]
    written, rows = (
        [
            row
            for table in tables
            if is_own_layout(table) == own
            for row in read_price_list(draft, units, table, distances)
        ]
        for own in (True, False)
    )
    draft.lists_prices = any(row.cells.rate for row in (*written, *rows))
    if into_open_problem:
        placing.make_room(draft, written + rows)
    has_rates = (
        tables
        or has_cards
        or draft.is_own
        or mapping.tables_for("unit-costs")
        or any(each.measure.distance for table in mapping.tables_for("fixed-costs") for each in table.fields)
    )
    has_rates = has_rates or any(each.key.startswith("table:") for each in draft.inquiry.open_questions)
    read_prices(draft, units, mapping.tables_for(*PRICE_MATRICES, *([] if has_rates else ["distances"])), distances)
    read_listed_matrices(draft)
    names_offers = bool(draft.inquiry.answers.get("offers")) or any("offer" in table.roles for table in tables)
    placing.put_lanes(draft, by_lane(draft, rows, names_offers))
    placing.put_rows(draft, written)
    add_destination_costs(draft, units, mapping)
    if has_cards or draft.is_own:
        return
    if distances.is_used and distances.one_for_each_leg != distances.tables:
        _only(draft, mapping, "distances")
    if distances.tables and (distances.is_used or not has_rates):
        # For a card that is imported later.
        read_distances(draft, units, distances.one_for_each_leg)
    elif has_rates and distances.tables:
        draft.inquiry.note(f"{distances.tables[0]}: the distances are not used, as no price goes by distance.")
