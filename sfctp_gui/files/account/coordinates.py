"""Check the coordinates that distances are worked out from."""

from decimal import Decimal

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.mapping.cells import Cells
from sfctp_gui.inputs.coordinates import mirrored_sites, swapped_sites
from sfctp_gui.inputs.edits import set_cells
from sfctp_gui.inputs.place_faults import sites_placed_by_coordinates
from sfctp_gui.inputs.table_names import LISTS_OF_SITES, column_at
from sfctp_gui.text.numbers import is_number, to_text
from sfctp_gui.text.shortening import listed

_DEGREES = ("latitude", "longitude")


def settle_coordinates(draft: Draft) -> None:
    """Drop bad coordinates that no card needs, and ask about needed ones that put a site far off."""
    is_needed = any(card.goes_by_distance for card in draft.tables.cards)
    needed = sites_placed_by_coordinates(draft.tables) if is_needed else set()
    for kind in LISTS_OF_SITES:
        _drop_bad(draft, kind, needed)
    read = {(kind, at) for kind, at in needed if _place(draft, kind, at)}
    found = swapped_sites(draft.tables) if read else {}
    swapped = {kind: own for kind, rows in found.items() if (own := [at for at in rows if (kind, at) in read])}
    if swapped:
        _ask_about_swaps(draft, swapped)
    if read and not any(question.key == "swapped" for question in draft.inquiry.open_questions):
        _ask_about_signs(draft, [each for each in mirrored_sites(draft.tables) if each[:2] in read])


def _drop_bad(draft: Draft, kind: str, needed: set[tuple[str, int]]) -> None:
    columns = [column_at(kind, name) for name in _DEGREES]
    cells = ((at, column, row[column]) for at, row in enumerate(draft.tables.sites(kind)) for column in columns)
    bad = [(at, column) for at, column, text in cells if text and not is_number(text) and (kind, at) not in needed]
    if places := [place for cell in bad if (place := draft.cell_origins.get((kind, *cell)))]:
        draft.inquiry.note(f"Left out, as they are no coordinates: {listed(places)}.")
        draft.tables = set_cells(draft.tables, kind, dict.fromkeys(bad, ""))


def _ask_about_signs(draft: Draft, mirrored: list[tuple[str, int, str]]) -> None:
    if not mirrored:
        return
    names = listed([f"the {name} of {draft.tables.sites(kind)[at].name}" for kind, at, name in mirrored], 4)
    kind, at, name = mirrored[0]
    place = draft.cell_origins[kind, at, column_at(kind, name)]
    text = f"{place}: {names} may have the wrong sign, which leads far from all the other sites. Change the sign?"
    for kind, at, name in mirrored if draft.inquiry.ask("lost-signs", text, Cells.at(place)) == "yes" else ():
        degrees = -Decimal(getattr(draft.tables.sites(kind)[at], name))
        draft.tables = set_cells(draft.tables, kind, {(at, column_at(kind, name)): to_text(degrees)})


def _place(draft: Draft, kind: str, row: int) -> object:
    return draft.cell_origins.get((kind, row, column_at(kind, "latitude")))


def _ask_about_swaps(draft: Draft, swapped: dict[str, list[int]]) -> None:
    names = {kind: listed([draft.tables.sites(kind)[at].name for at in rows], 4) for kind, rows in swapped.items()}
    kind, rows = min(swapped.items(), key=lambda each: len(each[1]))
    text = (
        f"{_place(draft, kind, rows[0])}: latitude and longitude look swapped for {', or for '.join(names.values())}, "
        "far from the other sites. Swap them?"
    )
    options = {kind.lower(): f"Yes, for {listed_names}" for kind, listed_names in names.items()}
    options |= {"both": "Yes, for all of these"} if len(names) > 1 else {}
    answer = draft.inquiry.ask("swapped", text, options=options | {"no": "No, they are right"})
    for kind, rows in swapped.items():
        if answer in (kind.lower(), "both"):
            sites, (north, east) = draft.tables.sites(kind), (column_at(kind, name) for name in _DEGREES)
            texts = {(at, one): sites[at][other] for at in rows for one, other in ((north, east), (east, north))}
            draft.tables = set_cells(draft.tables, kind, texts)
