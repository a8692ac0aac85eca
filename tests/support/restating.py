"""The same problem, written another way."""

import random
from dataclasses import replace
from decimal import Decimal

from sfctp_gui.inputs.limits import is_share
from sfctp_gui.inputs.matrix import rearranged
from sfctp_gui.inputs.rows import LOAD, SPEND
from sfctp_gui.inputs.table_names import DISTANCES, LISTS_OF_SITES, PERIODS, PRODUCTS, ROW_TYPES, SLABS, UNIT_COSTS
from sfctp_gui.inputs.tables import ALL_SETTINGS
from sfctp_gui.inputs.validation import quantity_step
from sfctp_gui.text.numbers import to_text


def in_other_units(tables, quantity=1, money=1):
    """Every quantity and the step are so many times as large, and so is every plan's cost."""
    quantity, money = Decimal(quantity), Decimal(money)
    factors = {"quantity": quantity, "slab end": quantity, "rate": money / quantity, "charge": money}

    def times(text, factor):
        return to_text(Decimal(text) * factor) if text and factor and not is_share(text) else text

    def listed(table, row):
        own = factors | {"limit": {LOAD: quantity, SPEND: money}.get(getattr(row, "measure", ""))}
        return tuple(times(text, own.get(column.kind)) for text, column in zip(row, tables.columns(table), strict=True))

    # A product's size is a load for each unit, and so stays.
    restated = tables.with_values(step=to_text(quantity_step(tables)))
    for table in (each for each in (*ROW_TYPES, *tables.card_tables) if each != PRODUCTS):
        restated = restated.with_grid(table, tuple(listed(table, row) for row in tables.grid(table)))
    for table in (each for each in tables.matrices if each != DISTANCES):
        factor = factors["rate" if table == UNIT_COSTS else "charge"]
        restated = restated.with_grid(
            table, tuple(tuple(times(each, factor) for each in row) for row in tables.grid(table))
        )
    for at, card in enumerate(tables.cards):
        slabs = (
            each._replace(start=times(each.start, quantity), upper=times(each.upper, quantity)) for each in card.slabs
        )
        restated = restated.with_card(at, slabs=tuple(slabs))
    settings = {name: times(getattr(restated, name), factors.get(each.kind)) for name, each in ALL_SETTINGS.items()}
    return restated.with_values(**settings | {"unit_weight": times(tables.unit_weight, 1 / quantity)})


def in_another_order(tables, seed):
    """Every list and card is shuffled but the periods and the shared slabs, whose order has a meaning."""
    draw, shuffled = random.Random(f"order {seed}"), tables

    def order(rows):
        return draw.sample(range(len(rows)), len(rows))

    orders = {table: order(tables.grid(table)) for table in (*ROW_TYPES, *tables.card_tables)}
    for table in (each for each in orders if each not in (PERIODS, SLABS)):
        shuffled = shuffled.with_grid(table, tuple(tables.grid(table)[at] for at in orders[table]))
    *sides, depots = (orders[table] for table in LISTS_OF_SITES)
    rows, columns = ([*side, *(len(side) + at for at in depots)] for side in sides)
    for table in tables.matrices:
        shuffled = shuffled.with_grid(table, rearranged(tables.grid(table), rows, columns))
    return replace(shuffled, cards=tuple(shuffled.cards[at] for at in order(tables.cards)))
