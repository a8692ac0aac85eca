"""Validate the tables that were read, and report each bad cell where it stands in the file."""

from dataclasses import replace
from decimal import Decimal

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.mapping.doubts import ADDING_UP
from sfctp_gui.files.mapping.report import BadCell
from sfctp_gui.inputs.faults import Fault
from sfctp_gui.inputs.history import written_demands
from sfctp_gui.inputs.matrix import filled_cells
from sfctp_gui.inputs.place_faults import ASK_ROAD_FACTOR, check_places, measured_road_factor
from sfctp_gui.inputs.size import size_fault
from sfctp_gui.inputs.table_names import LANES, PLACES, column_at
from sfctp_gui.inputs.tables import Tables, name_key
from sfctp_gui.inputs.validation import ASK_CHARGES, ASK_RATES, find_faults
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.numbers import count_text

# From so many, the road factor that they show is taken unless the planner gives another.
LEAST_DISTANCES_TO_GO_BY = 5
_ASKING = {ASK_CHARGES: "charges", ASK_RATES: "rates"}


def check_tables(draft: Draft, into: Tables | None) -> bool:
    """Returns whether every cell is good."""
    inquiry = draft.inquiry
    if too_large := size_fault(draft.tables):
        inquiry.refuse("", too_large.cause)
        return False
    is_in_doubt = bool(inquiry.open_questions) or any(not cell.kept for cell in inquiry.bad_cells)
    names_in_doubt = any(question.key.startswith("name:") for question in inquiry.open_questions)
    faults = _settle_settings(draft, into)
    known = set(find_faults(into)) if into else set()
    unsettled = {cell.place for cell in inquiry.bad_cells}
    for fault in faults:
        place = draft.locate(fault)
        # A name in doubt or a missing table leaves cells empty; reporting each would bury the cause.
        is_unplaced = isinstance(place, str) and (names_in_doubt or place in unsettled)
        follows_on = is_unplaced if fault.row >= 0 else is_in_doubt
        is_asked = fault.table == PLACES and fault.column == column_at(PLACES, "question")
        if fault not in known and not follows_on and not is_asked:
            inquiry.bad_cells.append(BadCell(place, fault.cause, kept=True))
    return not faults


def _settle_settings(draft: Draft, into: Tables | None) -> list[Fault]:
    """Ask how slabs add up, where the prices depend on it. Returns the other faults."""
    inquiry = draft.inquiry
    brings_lanes = into is None or draft.tables.lanes + draft.tables.slabs != into.lanes + into.slabs
    implied, answered = _ways_of_adding(draft, into if draft.new_cards and not brings_lanes else None)
    _settle_road_factor(draft)
    if "shortage" not in draft.said and not draft.is_own and _gives_shortage_costs(draft):
        draft.put_values(shortage="allowed")
    faults = find_faults(_without_ways(draft, brings_lanes).with_values(**implied))
    draft.put_values(**implied | answered)
    for cause in _ASKING.keys() & {fault.cause for fault in faults}:
        inquiry.ask(_ASKING[cause], ADDING_UP[_ASKING[cause]])
    if into:
        _keep_meaning_of_cards(draft, into)
    faults = find_faults(draft.tables) if answered or into else faults
    return [fault for fault in faults if fault.cause not in (*_ASKING, ASK_ROAD_FACTOR)]


def _settle_road_factor(draft: Draft) -> None:
    tables, given = draft.tables, draft.inquiry.answers.get("road-factor")
    is_wanted = draft.wants_road_factor and not tables.road_factor and tables.places_found
    if given or is_wanted or any(fault.cause == ASK_ROAD_FACTOR for fault in check_places(tables)):
        measured, count = measured_road_factor(tables)
        hint = (
            f"The file's own {count_text(count, 'distance')} show {measured}." if count else "It is often 1.2 to 1.4."
        )
        text = (
            "Distances are estimated from where the sites are. What is the Road factor, by which roads are longer "
            f"than the straight line? {hint}"
        )
        default = measured if count >= LEAST_DISTANCES_TO_GO_BY else ""
        draft.put_values(road_factor=draft.inquiry.ask("road-factor", text, default=default) or given or "")


def _gives_shortage_costs(draft: Draft) -> bool:
    fields = draft.mapping.fields_for(["destinations"], "shortage-cost")
    costs = (row.shortage_cost for rows in (draft.tables.destinations, draft.tables.demands) for row in rows)
    if is_given := bool(fields) and any(costs):
        draft.inquiry.note(f'{fields[0].place}: demand may go unmet, at the cost under "{fields[0].title}".')
    return is_given


def _ways_of_adding(draft: Draft, kept: Tables | None) -> tuple[dict[str, str], dict[str, str]]:
    """Those that the layout implies, and those that were answered. New cards take them in place of `kept` tables."""
    inquiry = draft.inquiry
    answered = {setting: answer for setting in ADDING_UP if (answer := inquiry.answers.get(setting))}
    implied = {setting: value for setting, value in draft.implied.items() if setting not in draft.said}
    implied, answered = (
        {key: text for key, text in each.items() if not getattr(kept, key, "")} for each in (implied, answered)
    )
    for setting, answer in (implied | answered).items():
        current = getattr(draft.tables, setting)
        if setting in draft.said and answer != current:
            inquiry.note(f"The file says that slab {setting} are {current}; {answer} was used instead, as asked.")
        if draft.keeps_prices and current and answer != current:
            cause = (
                f"The lanes that keep their prices have {current} slab {setting}, so this card's cannot be {answer}."
            )
            inquiry.refuse("", cause)
    return implied, answered


def _without_ways(draft: Draft, brings_lanes: bool) -> Tables:
    """The file's own lanes, as an open problem's way of adding up says nothing of theirs."""
    new = draft.tables.with_values(
        **{setting: "" for setting in ADDING_UP if setting not in draft.said and brings_lanes}
    )
    new = replace(new, cards=(), zones=()) if draft.is_import else new
    rows = tuple(new.lanes[at] for at in draft.row_origins.get(LANES, ()) if draft.keeps_prices)
    return replace(new, lanes=rows, slabs=(), fixed_costs=()) if draft.keeps_prices else new


def _keep_meaning_of_cards(draft: Draft, into: Tables) -> None:
    """The open problem's cards still add up as they did, whatever the file's lanes do."""
    changed = [name for name in ADDING_UP if getattr(into, name) not in ("", getattr(draft.tables, name))]
    for at, card in enumerate(draft.tables.cards if changed else ()):
        if name_key(card.name) not in draft.new_cards:
            draft.tables = draft.tables.with_card(
                at, **{name: getattr(card, name) or getattr(into, name) for name in changed}
            )


def plainly_has_no_plan(tables: Tables) -> bool:
    """For valid tables: there is too little supply, or some destination has no lane. Products are not gone into."""
    if tables.has_products:
        return False
    needs = written_demands(tables)
    supply, demand = (sum(Decimal(row.amount) for row in rows) for rows in (tables.sources, needs))
    if tables.cards:
        return supply < demand or bool(Problem(tables).coverage.unreached())
    listed = {name_key(name) for name in {row.destination for row in tables.lanes}}
    priced = {destination for (_, destination), _ in filled_cells(tables.unit_costs)}
    return supply < demand or any(
        Decimal(row.demand) and at not in priced and name_key(row.name) not in listed for at, row in enumerate(needs)
    )
