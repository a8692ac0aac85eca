"""Validate the tables that were read, and report each bad cell where it stands in the file."""

from dataclasses import replace
from decimal import Decimal

from sfctp_gui.files.apply.draft import Draft
from sfctp_gui.files.mapping.inquiry import BadCell
from sfctp_gui.inputs.card_faults import ASK_ROAD_FACTOR
from sfctp_gui.inputs.faults import Fault
from sfctp_gui.inputs.matrix import filled_cells
from sfctp_gui.inputs.size import size_fault
from sfctp_gui.inputs.tables import LANES, Tables, name_key
from sfctp_gui.inputs.validation import ASK_CHARGES, ASK_RATES, find_faults
from sfctp_gui.plans.problem import Problem

SETTING_QUESTIONS = {
    "charges": (
        ASK_CHARGES,
        "Are slab charges added (a load pays every slab it reaches) or total (it pays only the slab it falls in)?",
        {"added": "Added: pay every slab reached", "total": "Total: pay only the load's slab"},
    ),
    "rates": (
        ASK_RATES,
        "Does a slab's rate price the whole load (all-units) or only the part in that slab (marginal)?",
        {"all-units": "The whole load", "marginal": "Only the part in that slab"},
    ),
}
_ASKED = {cause for cause, _, _ in SETTING_QUESTIONS.values()} | {ASK_ROAD_FACTOR}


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
        if fault not in known and not follows_on:
            inquiry.bad_cells.append(BadCell(place, fault.cause, kept=True))
    return not faults


def _settle_settings(draft: Draft, into: Tables | None) -> list[Fault]:
    """Ask how slabs add up, where the prices depend on it. Returns the other faults."""
    inquiry = draft.inquiry
    answered = {setting: answer for setting in SETTING_QUESTIONS if (answer := inquiry.answers.get(setting))}
    implied = {setting: value for setting, value in draft.implied.items() if setting not in draft.said}
    brings_lanes = into is None or draft.tables.lanes + draft.tables.slabs != into.lanes + into.slabs
    if into and draft.new_cards and not brings_lanes:
        # The new cards have taken these for themselves.
        answered, implied = (
            {key: text for key, text in each.items() if not getattr(into, key)} for each in (answered, implied)
        )
    if factor := inquiry.answers.get("road-factor"):
        draft.tables = draft.tables.with_values(road_factor=factor)
    for setting, answer in (implied | answered).items():
        current = getattr(draft.tables, setting)
        if setting in draft.said and answer != current:
            inquiry.note(f"The file says that slab {setting} are {current}; {answer} was used instead, as asked.")
        if draft.keeps_prices and current and answer != current:
            inquiry.refuse(
                "",
                f"The lanes that keep their prices have {current} slab {setting}, so this card's cannot be {answer}.",
            )
    # An open problem's way of adding up says nothing of a new card's.
    new = draft.tables.with_values(
        **{setting: "" for setting in SETTING_QUESTIONS if setting not in draft.said and brings_lanes} | implied
    )
    new = replace(new, cards=(), zones=()) if into else new
    if draft.keeps_prices:
        rows = tuple(new.lanes[at] for at in draft.row_origins.get(LANES, ()))
        new = replace(new, lanes=rows, slabs=(), fixed_costs=())
    faults = find_faults(new)
    draft.tables = draft.tables.with_values(**implied | answered)
    for setting, (cause, text, options) in SETTING_QUESTIONS.items():
        if any(fault.cause == cause for fault in faults):
            inquiry.ask(setting, text, options)
    if into:
        _keep_meaning_of_cards(draft, into)
    faults = find_faults(draft.tables) if answered or into else faults
    if factor or any(fault.cause == ASK_ROAD_FACTOR for fault in faults):
        text = (
            "Distances come from coordinates. What is the Road factor, by which roads are longer than the straight "
            "line? It is often 1.2 to 1.4."
        )
        inquiry.ask("road-factor", text, {}, flag="--road-factor NUMBER")
    return [fault for fault in faults if fault.cause not in _ASKED]


def _keep_meaning_of_cards(draft: Draft, into: Tables) -> None:
    """The open problem's cards still add up as they did, whatever the file's lanes do."""
    changed = [name for name in SETTING_QUESTIONS if getattr(into, name) not in ("", getattr(draft.tables, name))]
    for at, card in enumerate(draft.tables.cards if changed else ()):
        if name_key(card.name) not in draft.new_cards:
            draft.tables = draft.tables.with_card(
                at, **{name: getattr(card, name) or getattr(into, name) for name in changed}
            )


def plainly_has_no_plan(tables: Tables) -> bool:
    """For valid tables: there is too little supply, or some destination has no lane."""
    supply, demand = (sum(Decimal(row.amount) for row in rows) for rows in (tables.sources, tables.destinations))
    if tables.cards:
        return supply < demand or bool(Problem(tables).coverage.unreached())
    listed = {name_key(name) for name in {row.destination for row in tables.lanes}}
    priced = {destination for (_, destination), _ in filled_cells(tables.unit_costs)}
    return supply < demand or any(
        Decimal(row.demand) and at not in priced and name_key(row.name) not in listed
        for at, row in enumerate(tables.destinations)
    )
