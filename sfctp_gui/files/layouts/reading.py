"""Read sheets into tables, saying what was found where, what was skipped and what must be asked."""

import hashlib
import re
from dataclasses import dataclass, replace

from sfctp_gui.core.faults import is_date
from sfctp_gui.core.tables import DESTINATIONS, LANES, SOURCES, Tables, name_key
from sfctp_gui.core.validation import ASK_CHARGES, ASK_RATES, find_faults, size_fault
from sfctp_gui.files.formats.sheet import Sheet
from sfctp_gui.files.layouts import lists, matrices, own, placing
from sfctp_gui.files.layouts.blocks import Block, Scanner, is_numeric
from sfctp_gui.files.layouts.draft import Answers, BadCell, Draft, Place, Question, per_several, some
from sfctp_gui.files.layouts.lane_lists import read_loads
from sfctp_gui.files.layouts.rate_cards import is_own_layout, read_card
from sfctp_gui.files.layouts.roles import MATRIX_ROLES, assign_roles, labels, margins
from sfctp_gui.files.layouts.vocabulary import SKIP, TABLE_ROLES, setting_name, speaks_of_money, words
from sfctp_gui.files.number_reader import weight_unit

_SETTING_QUESTIONS = {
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


@dataclass(frozen=True)
class Reading:
    """`questions` holds every question that the file raises, and `open_questions` those not yet answered."""

    tables: Tables
    blocks: list[Block]
    questions: list[Question]
    open_questions: list[Question]
    bad_cells: list[BadCell]
    notes: list[str]
    is_valid: bool

    @property
    def problems(self) -> list[str]:
        return [*map(str, self.bad_cells), *map(str, self.open_questions)]

    @property
    def shape(self) -> str:
        """The same for next week's file: the headers of lists and the labels of matrices, without their digits."""
        parts = [
            block.headers if any(block.headers[:1]) and len(block.headers) < 30 else labels(block)
            for block in self.blocks
        ]
        return hashlib.sha256(re.sub(r"\d", "", repr(parts)).encode()).hexdigest()[:16]


def interpret(sheets: list[Sheet], answers: Answers, into: Tables | None = None, only_loads: bool = False) -> Reading:
    """Read a whole problem, or with `into` whichever tables the sheets hold. `only_loads` looks for shipments alone."""
    draft = Draft(sheets, answers, into or Tables())
    draft.notes += [note for sheet in sheets for note in sheet.notes]
    blocks = _find_blocks(draft, own.input_sheets(sheets, only_loads) if own.is_own_book(sheets) else sheets)
    for block in blocks if only_loads else ():
        if f"table:{block.number}" not in answers and block.role != "baseline":
            is_loads = {"source", "destination", "quantity"} <= set(block.columns) or len(blocks) == 1
            assign_roles(
                block, {**answers, f"table:{block.number}": "baseline" if is_loads else SKIP}, _site_keys(draft.tables)
            )
    _read_blocks(draft, blocks, into is not None)
    _note_what_was_skipped(draft, blocks)
    _check_units(draft, blocks)
    is_valid = _validate(draft, into)
    questions = list(draft.questions.values())
    unanswered = [question for question in questions if not answers.get(question.key)]
    return Reading(
        draft.tables,
        blocks,
        questions,
        unanswered,
        list(dict.fromkeys(draft.bad_cells)),
        list(dict.fromkeys(draft.notes)),
        is_valid,
    )


def _site_keys(tables: Tables) -> set[str]:
    return {*tables.positions(SOURCES), *tables.positions(DESTINATIONS)}


def _find_blocks(draft: Draft, sheets: list[Sheet]) -> list[Block]:
    """Scan twice: the sites found the first time show where matrices begin, even if their names are numbers."""
    sites = _site_keys(draft.tables)
    is_own = own.is_own_book(sheets)
    whole = [own.own_block(sheet) if is_own else None for sheet in sheets]
    for _ in range(2):
        found = [block or Scanner(sheet, sites) for sheet, block in zip(sheets, whole, strict=True)]
        scanners = [each for each in found if isinstance(each, Scanner)]
        blocks = [block for each in found for block in (each.blocks if isinstance(each, Scanner) else [each])]
        for number, block in enumerate(blocks, 1):
            block.number = number
            assign_roles(block, draft.answers, sites)
        names = [
            block.texts(block.columns.index("name")) for block in blocks if block.role in ("sources", "destinations")
        ]
        names += [block.texts(0) + block.headers[1:] for block in blocks if not block.columns and margins(block)]
        sites = sites | {
            name_key(name) for each in names for name in each if name and words(name) not in ("supply", "demand")
        }
    for scanner in scanners:
        _read_loose_cells(draft, scanner)
    return blocks


def _read_loose_cells(draft: Draft, scanner: Scanner) -> None:
    sheet, settings = scanner.sheet, set()
    for row, column in scanner.loose:
        if setting_name(sheet.text(row, column)) and sheet.cell(row, column + 1) is not None:
            lists.read_setting(draft, Block(sheet, row, column, ["", ""], ["", ""]), row, 0, 1)
            settings |= {(row, column), (row, column + 1)}
    loose = [cell for cell in scanner.loose if cell not in settings]
    numbers = [Place(sheet.name, *cell) for cell in loose if is_numeric(sheet.cell(*cell))]
    if sheet.separator and (
        spilt := [
            place
            for place in numbers
            if any(place.column == block.end and place.row in block.rows for block in scanner.blocks)
        ][:20]
    ):
        for place in spilt:
            draft.refuse(
                place, "This row has more cells than the header. Put quotes around a number that holds the separator."
            )
    elif numbers:
        draft.notes.append(f"Numbers outside any table were skipped: {some([str(place) for place in numbers])}.")
    elif loose and not scanner.blocks:
        draft.notes.append(f"{sheet.name}: no table was found here, so the sheet was skipped.")


def _read_blocks(draft: Draft, blocks: list[Block], into_open_problem: bool) -> None:
    def having(*roles: str) -> list[Block]:
        return [block for block in blocks if block.role in roles]

    for block in having("settings"):
        columns = [
            block.columns.index(role) if role in block.columns else at for at, role in enumerate(("setting", "value"))
        ]
        for row in block.rows:
            lists.read_setting(draft, block, row, *columns)
    _read_sites(draft, blocks)
    if not (draft.tables.sources and draft.tables.destinations) or size_fault(
        len(draft.tables.sources), len(draft.tables.destinations)
    ):
        return
    for role in ("slabs", "overrules", "baseline"):
        for block in having(role)[1:]:
            draft.refuse(
                block.place,
                (
                    f"{having(role)[0].place} already gives the {role}. "
                    f"Pass --table {block.number}=skip to leave this out."
                ),
            )
    for block in having("slabs")[:1]:
        if block.rows:
            lists.read_slabs(draft, block)
    cards = [(block, read_card(draft, block)) for block in having("rate-card")]
    rows = [row for _, card in cards for row in card]
    draft.lists_prices = any(row.cells.rate for row in rows)
    if into_open_problem and cards:
        placing.make_room(draft, rows)
    matrices.read_prices(draft, having(*MATRIX_ROLES))
    for as_written in (False, True):
        placing.put_card(
            draft, [row for block, card in cards if is_own_layout(block) == as_written for row in card], as_written
        )
    for block in having("overrules")[:1] + having("baseline")[:1]:
        read_loads(draft, block)
    if not into_open_problem and not having("rate-card", *MATRIX_ROLES) and not having(""):
        cause = (
            "No prices were found. Add a Unit costs sheet (sources down, destinations across) or import a rate card."
        )
        draft.bad_cells.append(BadCell("", cause, kept=True))
    if into_open_problem and all(block.role == SKIP or not block.rows for block in blocks) and not draft.said:
        draft.refuse("", "No table was found in this file.")


def _read_sites(draft: Draft, blocks: list[Block]) -> None:
    priced = {
        name_key(text) for block in blocks if block.role in MATRIX_ROLES for text in block.texts(0) + block.headers
    }
    for block in blocks:
        if block.role == "rate-card":
            priced |= {
                name_key(text)
                for at, role in enumerate(block.columns)
                if role in ("source", "destination")
                for text in set(block.texts(at))
            }
    for table, amount in ((SOURCES, "supply"), (DESTINATIONS, "demand")):
        sites = [
            site for block in blocks if block.role == table.lower() for site in lists.list_sites(draft, block, priced)
        ]
        for block in blocks:
            if block.role in MATRIX_ROLES and (margin := matrices.margin_sites(draft, block, amount)):
                given = {name_key(site.cells[0]): site.cells[1] for site in sites}
                for site in margin:
                    if given.get(name_key(site.cells[0]), site.cells[1]) != site.cells[1]:
                        draft.refuse(
                            site.places[1], f"Another table gives a different {amount} for {site.cells[0]}. Keep one."
                        )
                sites += [site for site in margin if name_key(site.cells[0]) not in given]
        if sites:
            lists.put_sites(draft, table, sites)


def _note_what_was_skipped(draft: Draft, blocks: list[Block]) -> None:
    sites = _site_keys(draft.tables)
    for block in blocks:
        _question_unused_columns(draft, block)
        names_sites = any(name_key(text) in sites for text in block.headers[1:])
        if not block.role and (names_sites or not (draft.tables.sources and draft.tables.destinations)):
            options = {role: role.replace("-", " ").capitalize() for role in TABLE_ROLES}
            flag = f"--table {block.number}=ROLE, where ROLE is one of {', '.join(TABLE_ROLES)}"
            draft.ask(f"table:{block.number}", f"{block.place}: what does this table hold?", options, flag)
        elif not block.role:
            draft.notes.append(f"{block.place} was not recognised and was skipped.")
        elif block.role not in (SKIP, "baseline", "settings") and (
            unused := [
                block.label(at)
                for at, role in enumerate(block.columns)
                if role not in _USED.get(block.role, ()) and role != SKIP and block.label(at)
            ]
        ):
            draft.notes.append(f"{block.sheet.name}: columns not used: {some(unused)}.")
    for key in draft.answers:
        kind, _, header = key.partition(":")
        if kind == "where" and not any(
            name_key(block.label(at)) == header for block in blocks for at in range(len(block.columns))
        ):
            draft.refuse("", f'No table has a column "{header}" to filter by.')


def _question_unused_columns(draft: Draft, block: Block) -> None:
    """Leaving out a column of prices would make every lane look cheaper than it is."""
    for at, role in enumerate(block.columns if block.role == "rate-card" else ()):
        label, place = block.label(at), lists.place_of(block, block.top, at)
        if not role and is_date(block.headers[at]):
            draft.refuse(place, "This is a date, not a slab. Excel turns entries like 1-10 into dates.")
        elif not role and per_several(label):
            draft.refuse(place, f'"{label}" is not a price per unit. Divide the prices so that it is.')
        elif not role and speaks_of_money(label) and any(map(is_numeric, block.values(at))):
            options = {
                "rate": "A rate per unit",
                "fixed-charge": "A charge per shipment",
                "minimum-charge": "A minimum charge",
                SKIP: "Nothing to use",
            }
            flag = f'--column "{label}=ROLE", where ROLE is one of {", ".join(options)}'
            draft.ask(f"column:{name_key(label)}", f'{place}: what does "{label}" hold?', options, flag)


_LANE_COLUMNS = ("source", "destination", "min-load", "max-load")
_USED = {
    "sources": ("name", "supply"),
    "destinations": ("name", "demand", "shortage-cost"),
    "slabs": ("slab", "from", "to"),
    "overrules": _LANE_COLUMNS,
    "rate-card": (
        *(*_LANE_COLUMNS, "slab", "from", "to", "offer", "rate", "fixed-charge", "minimum-charge"),
        *("truck-size", "truck-charge", "slab-rate", "slab-charge", "slab-price"),
    ),
}


def _check_units(draft: Draft, blocks: list[Block]) -> None:
    """Nothing is converted, so mixed units and currencies must not pass unnoticed."""
    for block in blocks:
        used = [block.label(at) for at, role in enumerate(block.columns) if role in _USED.get(block.role, ())]
        for label in used or (labels(block) if block.role in MATRIX_ROLES else ()):
            draft.units.add(weight_unit(label))
            if per_several(label):
                draft.refuse(block.place, f'"{label}" is not a price per unit. Divide the prices so that it is.')
    units = sorted((draft.units | {weight_unit(draft.tables.unit)}) - {""})
    if len(units) > 1:
        text = (
            f"The file speaks of both {' and '.join(units)}, and nothing is converted. Are all its numbers in one unit?"
        )
        draft.ask("same-unit", text, {"yes": "Yes, read them as they are"}, "--same-unit if so")
    for currency, place in list(draft.currencies.items())[1:]:
        draft.refuse(
            place, f"This amount is in {currency}, and others in {next(iter(draft.currencies))}. Use one currency."
        )
    tables = draft.tables
    unit = tables.unit or (units[0] if len(units) == 1 else "")
    draft.tables = replace(tables, currency=tables.currency or next(iter(draft.currencies), ""), unit=unit)


def _validate(draft: Draft, into: Tables | None) -> bool:
    """Report the bad cells where they stand in the file. Returns whether every cell is good."""
    # An open problem's way of adding up says nothing of a new card's.
    brings_card = into is not None and draft.tables.lanes + draft.tables.slabs != into.lanes + into.slabs
    for setting in _SETTING_QUESTIONS:
        answer, current = draft.answers.get(setting), getattr(draft.tables, setting)
        if answer and setting in draft.said and answer != current:
            draft.notes.append(f"The file says that slab {setting} are {current}; {answer} was used instead, as asked.")
        if answer and draft.keeps_prices and current and answer != current:
            draft.refuse(
                "",
                f"The lanes that keep their prices have {current} slab {setting}, so this card's cannot be {answer}.",
            )
    unsaid = {
        setting: "" for setting in _SETTING_QUESTIONS if setting not in draft.said and (into is None or brings_card)
    }
    new = draft.tables.with_values(**unsaid)
    if draft.keeps_prices:
        rows = tuple(row for at, row in enumerate(new.lanes) if (LANES, at) in draft.row_origins)
        new = replace(new, lanes=rows, slabs=(), fixed_costs=())
    faults = find_faults(new)
    answered = {setting: answer for setting in _SETTING_QUESTIONS if (answer := draft.answers.get(setting))}
    draft.tables = draft.tables.with_values(**answered)
    for setting, (cause, text, options) in _SETTING_QUESTIONS.items():
        if any(fault.cause == cause for fault in faults):
            draft.ask(setting, text, options)
    known = set(find_faults(into)) if into else set()
    asked = {cause for cause, _, _ in _SETTING_QUESTIONS.values()}
    unsettled = {cell.place for cell in draft.bad_cells}
    names_in_doubt = any(key.startswith("name:") and key not in draft.answers for key in draft.questions)
    faults = [
        fault for fault in (find_faults(draft.tables) if answered or into else faults) if fault.cause not in asked
    ]
    for fault in faults:
        place = draft.locate(fault)
        # A name in doubt or a missing table leaves cells empty; reporting each would bury the cause.
        follows_on = isinstance(place, str) and fault.row >= 0 and (names_in_doubt or place in unsettled)
        if fault not in known and not follows_on:
            draft.bad_cells.append(BadCell(place, fault.cause, kept=True))
    return not faults
