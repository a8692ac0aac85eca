"""Search sheets for tableaux and tables. The sites found in one pass show the next where the prices are."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from sfctp_gui.files.formats.sheet import Sheet
from sfctp_gui.files.keys.histories import question_history
from sfctp_gui.files.keys.known import Known
from sfctp_gui.files.keys.learning import learn
from sfctp_gui.files.keys.roles import assign_roles
from sfctp_gui.files.mapping.cells import Cells, Place
from sfctp_gui.files.mapping.inquiry import Answers, Inquiry, chosen_role
from sfctp_gui.files.mapping.model import BOTH_SITES, CARD, MATRIX_ROLES, PRICE_LISTS, Field, MappedTable, Mapping
from sfctp_gui.files.mapping.ranges import has_ranges
from sfctp_gui.files.mapping.role_names import SKIP, USED_ROLES
from sfctp_gui.files.mapping.vocabulary import setting_name
from sfctp_gui.files.tidy.bare_blocks import bare_list, loose_blocks, turned
from sfctp_gui.files.tidy.blocks import Block
from sfctp_gui.files.tidy.frames import Frame
from sfctp_gui.files.tidy.leading_columns import without_leading_columns
from sfctp_gui.files.tidy.own_workbook import is_own_book, own_block, own_list
from sfctp_gui.files.tidy.periods_across import with_sites_down
from sfctp_gui.files.tidy.records import as_table
from sfctp_gui.files.tidy.scanner import Scanner
from sfctp_gui.files.tidy.tableaux import find_tableaux, map_tableaux
from sfctp_gui.files.tidy.twins import Twins
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.text.shortening import listed

PASSES = 8
_LISTS = {*USED_ROLES, BOTH_SITES} - {"baseline", *MATRIX_ROLES}


class _Found(NamedTuple):
    groups: list[Twins]
    blocks: list[Block]
    scanners: list[Scanner]
    # The blocks that were a card in one of the last two passes, and a list of lanes in the other.
    wavering: tuple[Block, ...] = ()

    @property
    def frames(self) -> list[Frame]:
        return [frame for twins in self.groups for frame in twins]

    @property
    def tables(self) -> list[Block | Frame]:
        return [*self.blocks, *self.frames]


def search(sheets: list[Sheet], inquiry: Inquiry, given: Known) -> Mapping:
    """A first mapping, with a role for each table that has one. `given` holds the sites of the open problem."""
    found, known = _passes(sheets, inquiry.answers, given)
    left_out = _hidden_sheets(sheets, found, inquiry)
    mapping = Mapping(outline=[_outline(each) for each in sorted(found.tables, key=_number)])
    groups = [[frame for frame in twins if frame.sheet.name not in left_out] for twins in found.groups]
    left_out |= map_tableaux(list(filter(None, groups)), inquiry, mapping)
    for block in found.blocks:
        table, totals = as_table(block, known.sites)
        mapping.tables.append(replace(table, role=SKIP) if block.sheet.name in left_out else table)
        mapping.workings += totals
        if block.is_doubted and block.sheet.name not in left_out:
            question_history(block, inquiry)
        if block in found.wavering and block.sheet.name not in left_out:
            text = f"{table}: do these prices go by the names of sites, or by their zones?"
            options = {"rate-card": "By sites: it lists lanes", CARD: "By zones: it is a card"}
            inquiry.ask(f"table:{table.number}", text, table.extent, options)
        if block.passed_over:
            inquiry.note(f"{block.sheet.name}: columns not used: {listed(block.passed_over)}.")
        if block.own_role == CARD:
            mapping.workings.append(Cells(block.sheet.name, range(block.top), [0, 1]))
    mapping.tables.sort(key=_number)
    mapping.tables += [table for each in found.scanners if each.sheet.name not in left_out for table in _settings(each)]
    mapping.workings += [whole(sheet) for sheet in sheets if sheet.name in left_out]
    return mapping


def _passes(sheets: list[Sheet], answers: Answers, given: Known) -> tuple[_Found, Known]:
    found, known = _settled(partial(_find, sheets, answers), answers, given)
    if (known.sources and known.destinations and known.has_prices) or is_own_book(sheets) or has_ranges(answers):
        return found, known
    # Only where something is lacking are loose numbers taken for tables. They are numbered after all the others.
    loose = [block for each in found.scanners for block in loose_blocks(each.sheet, each.loose)]
    for number, block in enumerate(loose, len(found.tables) + 1):
        block.number = number
    more = found._replace(blocks=found.blocks + loose, wavering=())
    return _settled(lambda *_: more, answers, given) if loose else (found, known)


def _settled(find: Callable[[set[str], bool], _Found], answers: Answers, given: Known) -> tuple[_Found, Known]:
    """Sheets are scanned again only for new sites. Roles are given again for whatever else was learnt.

    Two tables can keep undoing each other's role: a list takes its names from the lanes, while the lanes take those
    names for its zones and become a card. So once the passes go round in a circle, no priced name is forgotten.
    """
    known, scanned = given, (given.sites, False)
    found, priced = find(*scanned), frozenset[str]()
    learnt: list[Known] = []
    roles: list[dict[Place, str]] = []
    for passes_left in reversed(range(PASSES)):
        for block in found.blocks:
            block.chosen, block.is_joined = set(), False
            assign_roles(block, answers, known)
        roles.append({block.corner: block.role for block in found.blocks})
        before, known = known, learn(found.blocks, found.frames, given)
        if known in learnt and known != learnt[-1]:
            priced = priced.union(*(each.priced for each in learnt[learnt.index(known) :]))
        learnt.append(known)
        known = known._replace(priced=known.priced | priced)
        wanted = known.sites, scanned[1] or not known.sites
        if known == before and wanted == scanned:
            return found, known
        if wanted != scanned and passes_left:
            found = find(*(scanned := wanted))
    wavering = (each for each in found.blocks if {each.role, roles[-2].get(each.corner)} == set(PRICE_LISTS))
    return found._replace(wavering=tuple(wavering)), known


def whole(sheet: Sheet) -> Cells:
    """All the cells of a sheet, from A1 to its last row and its widest one's end."""
    return Cells(sheet.name, range(len(sheet.rows)), range(max(map(len, sheet.rows), default=0)))


def _number(table: Block | Frame | MappedTable) -> int:
    return table.number


def _find(sheets: list[Sheet], answers: Answers, sites: set[str], by_shape: bool) -> _Found:
    is_own = is_own_book(sheets)
    whole_sheets = (own_list(sheet, is_own, sheets) or (own_block if is_own else bare_list)(sheet) for sheet in sheets)
    blocks = list(filter(None, whole_sheets))
    others = [sheet for sheet in sheets if not any(block.sheet is sheet for block in blocks)]
    found = _scan(sheets, others, blocks, find_tableaux(others, sites, by_shape), sites)
    # What the planner calls a list is no tableau.
    groups = [
        [each for each in twins if chosen_role(answers, each.number, each.sheet.name) not in _LISTS]
        for twins in found.groups
    ]
    return found if groups == found.groups else _scan(sheets, others, blocks, list(filter(None, groups)), sites)


def _scan(
    sheets: list[Sheet], others: list[Sheet], blocks: list[Block], groups: list[Twins], sites: set[str]
) -> _Found:
    """Add the blocks that the `others` have outside their tableaux, and number all in the order of the file."""
    found = _Found(groups, list(blocks), [])
    for sheet in others:
        found.scanners.append(Scanner(_without(sheet, [each for each in found.frames if each.sheet is sheet]), sites))
        scanned = (without_leading_columns(each, sites) for each in found.scanners[-1].blocks)
        found.blocks.extend(map(with_sites_down, map(turned, scanned)))
    order = {sheet.name: at for at, sheet in enumerate(sheets)}
    for number, each in enumerate(
        sorted(found.tables, key=lambda each: (order[each.sheet.name], each.top, each.left)), 1
    ):
        each.number = number
    return found


def _without(sheet: Sheet, frames: list[Frame]) -> Sheet:
    rows = list(sheet.rows) if frames else sheet.rows
    for frame in frames:
        extent = frame.extent
        for row in extent.rows:
            cells = rows[row] = list(rows[row])
            left, end = extent.columns[0], extent.columns[-1] + 1
            cells[left:end] = [None] * len(cells[left:end])
            while cells and cells[-1] is None:
                cells.pop()
    return replace(sheet, rows=rows)


def _hidden_sheets(sheets: list[Sheet], found: _Found, inquiry: Inquiry) -> set[str]:
    """Those with tables that are not to be used."""
    left_out = set()
    for sheet in filter(lambda sheet: sheet.hidden, sheets):
        tables: list[Block | Frame] = [
            *found.frames,
            *(
                each
                for each in found.blocks
                if each.role not in ("", SKIP) and each.own_role not in ("settings", "slabs")
            ),
        ]
        own = [each for each in tables if each.sheet.name == sheet.name]
        if not all(chosen_role(inquiry.answers, each.number, sheet.name) for each in own):
            text = f'The sheet "{sheet.name}" is hidden, and holds tables that would change the plan. Do they count?'
            if inquiry.ask(f"hidden:{name_key(sheet.name)}", text, whole(sheet)) != "use":
                left_out.add(sheet.name)
    return left_out


def _settings(scanner: Scanner) -> list[MappedTable]:
    """Settings that stand by themselves, each a label with its value beside it."""
    sheet, tables = scanner.sheet, []
    for row, column in scanner.loose:
        value = sheet.text(row, column + 1)
        name = value and setting_name(sheet.text(row, column))
        # "Unit: 100 kg" says what prices are for.
        if name and not (name == "unit" and value[0].isdecimal()):
            cells = Cells(sheet.name, [row], [column, column + 1])
            fields = (
                Field("setting", cells._replace(columns=[column])),
                Field("value", cells._replace(columns=[column + 1])),
            )
            tables.append(MappedTable("settings", fields, cells))
    return tables


def _outline(table: Block | Frame) -> list[str]:
    if isinstance(table, Block):
        # Next week's file has other periods, and maybe more.
        words = dict.fromkeys(words for words, _ in table.periods.values())
        headers, title = (
            [*(each for at, each in enumerate(table.headers) if at not in table.periods), *words],
            table.title,
        )
    else:
        headers, title = [table.sheet.text(table.top, at) for at in table.extent.columns], " ".join(table.titles[1:2])
    return headers if headers[0] and len(headers) < 30 else [headers[0], title, table.sheet.name]
