"""Put a file's cards into the tables."""

import re
from dataclasses import replace
from math import prod

from sfctp_gui.files.apply.placing import clear_prices
from sfctp_gui.files.draft import Draft
from sfctp_gui.files.mapping.doubts import ADDING_UP
from sfctp_gui.files.mapping.model import CARD, MappedTable
from sfctp_gui.files.mapping.role_names import SKIP
from sfctp_gui.files.mapping.vocabulary import is_of_surcharges
from sfctp_gui.files.mapping.words import all_words
from sfctp_gui.files.measures.card_grid import CardGrid
from sfctp_gui.files.measures.card_prices import read_table
from sfctp_gui.files.measures.carriers import name_by_carriers
from sfctp_gui.files.measures.own_cards import read_own_card
from sfctp_gui.files.measures.units import Units
from sfctp_gui.files.slab_reader import split_heading
from sfctp_gui.inputs.card import Card
from sfctp_gui.inputs.card_edits import free_name
from sfctp_gui.inputs.card_faults import check_card
from sfctp_gui.inputs.lanes import rows_by_lane
from sfctp_gui.inputs.matrix import count_filled
from sfctp_gui.inputs.rows import CardRow, LaneRow
from sfctp_gui.inputs.table_names import LANES, card_table
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.text.numbers import to_text
from sfctp_gui.text.shortening import listed, shortened

# Words that tell no carrier from another.
_GENERAL = (
    r"\b(tariffs?|rates?|cards?|prices?|costs?|charges?|fixed|freight|unit|per|shipment|kg|sheet\d*|old|new|copy|of"
    r"|previous|current|last|next|year|draft|final|v\d+|q[1-4]|(19|20)\d\d)\b"
)
# A grid, what sets its table apart from others of its name, and that table.
_Read = tuple[CardGrid, str, MappedTable]


def read_cards(draft: Draft, units: Units) -> None:
    """Read each table of a card, join those that are parts of one, and add them to the problem's cards."""
    tables = draft.mapping.tables_for(CARD)
    if tables and draft.is_import and not draft.tables.cards:
        _ask_about_own_prices(draft)
    read: list[_Read] = []
    for table in tables:
        if table.is_own:
            draft.put_values(cards=_with_card(draft, read_own_card(draft, table)))
        else:
            read += _read(draft, units, table, [each for each in tables if each.extent.sheet == table.extent.sheet])
    grids = _merged(draft, _with_surcharges(draft, read))
    name_by_carriers(draft, {grid: table for grid, _, table in reversed(read) if grid in grids})
    for grid in grids:
        grid.settle_zeros(draft)
        card = _with_answers(draft, grid.card())
        draft.put_values(cards=(cards := _with_card(draft, card)))
        at = next(at for at, each in enumerate(cards) if each.rows is card.rows)
        grid.note_origins(draft, card_table(at))
        for table in (table for each, _, table in read if each is grid):
            draft.cards_of.setdefault(str(table), []).append(cards[at].name)
    if read and len(draft.tables.cards) > 1:
        names = listed([card.name for card in draft.tables.cards])
        draft.inquiry.note(f"The cards {names} are rival offers: each load goes by the cheapest.")


def _read(draft: Draft, units: Units, table: MappedTable, neighbours: list[MappedTable]) -> list[_Read]:
    title = shortened(table.titles[0], 40) if len(neighbours) > 1 else ""
    grids, part = read_table(
        draft, units, table, table.name or _name_above(draft, table) or title or table.extent.sheet
    )
    for grid in grids:
        grid.settings = _settings_beside(draft, table, neighbours) | grid.settings
    return [(grid, part, table) for grid in grids]


def carrier_in(name: str) -> str:
    """What is left of a card's name without years and general words: `adler` of `Adler rates 2027`."""
    return " ".join(re.sub(_GENERAL, "", all_words(name)).split())


def _name_above(draft: Draft, table: MappedTable) -> str:
    """As the product writes it, on a sheet that someone has since added to."""
    sheet, left = draft.book[table.extent.sheet], table.extent.columns[0]
    rows = (at for at in reversed(range(table.extent.rows[0])) if sheet.text(at, left) == "Card")
    return next((sheet.text(at, left + 1) for at in rows if not sheet.text(at, left + 2)), "")


def _settings_beside(draft: Draft, table: MappedTable, neighbours: list[MappedTable]) -> dict[str, str]:
    """A setting that stands once on a sheet is for all its cards; several are for one card each."""
    settings = {}
    for sheet in ("", table.extent.sheet):
        for name, given in draft.card_settings.get(sheet, {}).items():
            if len({text for text, _ in given}) > 1 and len(given) != len(neighbours):
                draft.inquiry.refuse(
                    given[-1][1], "It is not clear which card this setting is for. Give each one its own."
                )
            settings[name] = given[neighbours.index(table) if len(given) == len(neighbours) else 0][0]
    return settings


def _merged(draft: Draft, read: list[_Read]) -> list[CardGrid]:
    """Tables whose names tell no carriers apart may be parts of one tariff, or last year's and this year's."""
    alike: dict[str, list[_Read]] = {}
    for grid, part, table in read:
        name = split_heading(grid.name)[0] if part == "slab" else name_key(grid.name).replace(name_key(part), "")
        alike.setdefault(carrier_in(name), []).append((grid, part, table))
    groups = (_as_one(draft, group) if group[1:] and _are_parts(draft, group) else group for group in alike.values())
    return [grid for group in groups for grid, _, _ in group]


def _are_parts(draft: Draft, group: list[_Read]) -> bool:
    tables, is_said = list(dict.fromkeys(table for _, _, table in group)), all(part for _, part, _ in group)
    if is_said or len(tables) == 1:
        return is_said
    text = (
        f"{listed(tables)} are cards that name no different carriers. "
        "Are they rivals, or parts of one tariff? If one is out of date, skip that table."
    )
    default, first = "rivals" if draft.inquiry.answers.get("offers") else "", tables[0]
    return draft.inquiry.ask("cards", text, first.extent, subject=str(first.number), default=default) == "parts"


def _as_one(draft: Draft, group: list[_Read]) -> list[_Read]:
    (first, part, table), *others = group
    if len({tuple(sorted(grid.settings.items())) for grid, _, _ in group if not grid.has_only_charges}) > 1:
        if not part:
            cause = "These tables differ in their surcharge or in what their rates are for, so they cannot be one card."
            draft.inquiry.refuse(str(table), cause)
        return group
    for other, _, _ in others:
        first.take(draft, other)
    first.name = table.name or (table.extent.sheet if part == "slab" else first.name)
    if part not in ("", "slab"):
        first.name = re.sub(rf"(?i)\W{{0,9}}(ex |from )?{re.escape(part)}", "", first.name).strip() or "Tariff"
    return group[:1]


def _with_surcharges(draft: Draft, read: list[_Read]) -> list[_Read]:
    """As a card of its own, a table of tolls would be every lane's cheapest offer."""
    tariffs = [each for each in read if not is_of_surcharges(each[2].titles)]
    if not tariffs and not draft.tables.cards:
        return read
    hosts = [host for host, _, _ in tariffs]
    for each in [each for each in read if each not in tariffs]:
        grid, _, table = each
        fits = len(hosts) == 1 and hosts[0].can_add(grid)
        options = {"parts": f"Add them to the prices of {hosts[0].name}"} if fits else {}
        advice = (
            "" if fits else " They do not fit a card's rows and terms: work them into its prices, and skip this table."
        )
        text = f"{table} looks like charges that are paid on top of the freight.{advice} What are they?"
        options["rivals"] = "A tariff that carries loads by itself"
        if (answer := draft.inquiry.ask("cards", text, table.extent, options, subject=str(table.number))) == "parts":
            hosts[0].add(grid)
            draft.inquiry.note(f"{table} was added to the prices of {hosts[0].name}.")
        read = read if answer == "rivals" else [other for other in read if other is not each]
    return read


def _with_answers(draft: Draft, card: Card) -> Card:
    """An open problem's way of adding up says nothing of a new card's, which therefore gets its own."""
    for setting in sorted(check_card(card)[1]) if draft.is_import else ():
        if not getattr(card, setting) and setting not in draft.said:
            answer = draft.implied.get(setting) or draft.inquiry.ask(setting, ADDING_UP[setting])
            card = replace(card, **{setting: answer})  # type: ignore[arg-type]
    return card


def _with_card(draft: Draft, card: Card) -> tuple[Card, ...]:
    cards = draft.tables.cards
    same = next((at for at, each in enumerate(cards) if name_key(each.name) == name_key(card.name)), None)
    if same is not None and draft.is_import and name_key(card.name) not in draft.new_cards:
        text = f'There is a card called "{card.name}" already. Does this one take its place?'
        if draft.inquiry.ask("same-card", text) != "add":
            draft.new_cards.add(name_key(card.name))
            return (*cards[:same], card, *cards[same + 1 :])
    card = replace(card, name=free_name(card.name, cards))
    draft.new_cards.add(name_key(card.name))
    return (*cards, card)


def _own_price_count(draft: Draft) -> int:
    tables = draft.tables
    listed_lanes = (
        lane for lane, rows in rows_by_lane(tables, LANES).items() if any(tables.lanes[at].is_slab for at in rows)
    )
    count = count_filled(tables.unit_costs)
    return count + sum(not tables.unit_costs[source][destination] for source, destination in listed_lanes)


def _ask_about_own_prices(draft: Draft) -> None:
    text = (
        f"{(count := _own_price_count(draft)):,} lanes have prices of their own, which would replace the card's. "
        "What of them?"
    )
    if count and draft.inquiry.ask("own-prices", text) == "remove":
        limits = (row for row in draft.tables.lanes if (row.min_load or row.max_load) and not row.offer)
        clear_prices(
            draft, dict.fromkeys(LaneRow(*row[:2], min_load=row.min_load, max_load=row.max_load) for row in limits)
        )


def question_idle_cards(draft: Draft) -> None:
    """Ask about each card if it would price no lane, as it was then probably meant as something else."""
    tables = [each for each in draft.mapping.tables_for(CARD) if not each.is_own]
    if tables and _own_price_count(draft) >= prod(draft.tables.shape) - len(draft.tables.depots):
        for table in tables:
            text = f"{table} looks like a card, but every lane has a price of its own, which would replace it. Use it?"
            options = {SKIP: "No, leave it out", CARD: "Yes, for lanes that lose their own price"}
            draft.inquiry.ask(f"table:{table.number}", text, table.extent, options)


def price_by_coordinates(draft: Draft, units: Units) -> None:
    """Ask for a cost per kilometre and make a card of it, for a file with coordinates and no prices."""
    cost = units.cost_per_distance("The file gives coordinates", "km")
    row = CardRow(rate_per_km=to_text(cost))
    draft.inquiry.note(f"Each rate is {to_text(cost)} times the distance by road, in whole kilometres.")
    draft.put_values(cards=(Card("By distance", (), (tuple(row),)),))
    draft.new_cards.add(name_key(draft.tables.cards[0].name))
