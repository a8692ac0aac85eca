"""Work out each product's size from the weights of its lines."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from sfctp_gui.files.mapping.cells import Cells, Place
from sfctp_gui.files.mapping.measure import ratio
from sfctp_gui.files.mapping.model import Field
from sfctp_gui.files.mapping.order_words import is_net
from sfctp_gui.files.mapping.role_names import LINE_LOAD
from sfctp_gui.files.measures.product_lines import Lines
from sfctp_gui.inputs.faults import MAX_DECIMALS, why_not_a_number
from sfctp_gui.text.numbers import ONE, decimals, is_number, quantity_text, round_to
from sfctp_gui.text.shortening import listed

# Lines agree on a size that is this near to each, whatever the rounding of their weights.
_NEAR = Decimal("0.001")


class _Weighing(NamedTuple):
    """So many units weigh `load`, give or take the `slack` of its last digit."""

    units: Decimal
    load: Decimal
    slack: Decimal
    place: Place

    @property
    def size(self) -> Decimal:
        return self.load / self.units


def size_column(lines: Lines) -> Field | None:
    """The list's column that gives sizes, or None. Gross comes first, as a carrier weighs the packing too."""
    fields = [field for table, field in lines.units.sizes if table is lines.table]
    return min(fields, key=lambda each: (is_net(each.label), not each.measure.unit), default=None)


def settle_sizes(lists: list[Lines]) -> None:
    """The first list that weighs a product holds, and replaces the size that it had in the open problem."""
    done: set[str] = set()
    for lines in lists:
        if (field := size_column(lines)) is None:
            continue
        found: dict[str, list[_Weighing]] = {}
        for product, weighing in _weighings(lines, field):
            found.setdefault(product, []).append(weighing)
        sizes = _sizes(lines, {product: own for product, own in found.items() if product not in done})
        if changed := [name for name, size in sizes.items() if lines.catalogue.sizes.get(name, size) != size]:
            lines.draft.inquiry.note(f"{field.place}: these products now have another size: {listed(changed)}.")
        if sizes:
            lines.draft.inquiry.note(f'{field.place}: "{field.title}" gives the products their sizes.')
        lines.catalogue.sizes |= sizes
        done |= sizes.keys()


def _weighings(lines: Lines, field: Field) -> Iterator[tuple[str, _Weighing]]:
    loads, counts = lines.draft.numbers(field), lines.quantities()
    for at, text in enumerate(loads):
        if text and lines.products[at] and not is_number(text):
            lines.draft.inquiry.refuse(field.place_of(at), f"{why_not_a_number(text)} Enter the weight, or nothing.")
    entries = [at for at, text in enumerate(loads) if lines.products[at] and is_number(text) and Decimal(text)]
    if field.role != LINE_LOAD or _is_for_one_unit(
        lines, field, [(lines.products[at], loads[at], counts[at]) for at in entries]
    ):
        counts = ["1"] * len(loads)
    grain = ONE.scaleb(-max((decimals(Decimal(loads[at])) for at in entries), default=0)) / 2
    for measure, own in lines.units.groups(lines.table, field).items():
        factor = lines.units.amount_factor(measure, field)
        for at in set(entries).intersection(own):
            if is_number(counts[at]) and (count := abs(Decimal(counts[at]))):
                load = abs(Decimal(loads[at])) * factor
                yield lines.products[at] or "", _Weighing(count, load, grain * factor, field.place_of(at))


def _is_for_one_unit(lines: Lines, field: Field, rows: list[tuple[str | None, str, str]]) -> bool:
    """A weight that stays the same while a product's quantities differ is not the whole line's."""
    is_constant = len({row[0] for row in rows}) == len({row[:2] for row in rows}) < len(set(rows))
    if is_constant and not field.is_chosen:
        lines.draft.inquiry.note(f'{field.place}: "{field.title}" is the same for any quantity, so it is one unit\'s.')
    return is_constant and not field.is_chosen


def _sizes(lines: Lines, found: dict[str, list[_Weighing]]) -> dict[str, Decimal]:
    agreed = {product: _agreed(own) for product, own in found.items()}
    doubted = [product for product, size in agreed.items() if not size]
    answer = _ask(lines, doubted, found[doubted[0]]) if doubted else ""
    for product in doubted:
        own = found[product]
        size = max(each.size for each in own) if answer == "greatest" else _average(own)
        agreed[product] = round_to(size, min(max(3 - size.adjusted(), 0), MAX_DECIMALS))
    return {product: size or ONE.scaleb(-MAX_DECIMALS) for product, size in agreed.items()}


def _average(weighings: list[_Weighing]) -> Decimal:
    return sum(each.load for each in weighings) / sum((each.units for each in weighings), Decimal(0))


def _agreed(weighings: list[_Weighing]) -> Decimal | None:
    """The size with the fewest digits that gives each line's weight, as finer sizes are slower to plan with."""
    average = _average(weighings)
    sizes = [round_to(average, places) for places in range(MAX_DECIMALS + 1)]
    for near in (Decimal(0), _NEAR):
        for size in (each for each in sizes if abs(each - average) <= _NEAR * average):
            if all(abs(size * each.units - each.load) <= each.slack + near * each.load for each in weighings):
                return size
    return None


def _ask(lines: Lines, products: list[str], weighings: list[_Weighing]) -> str:
    light, heavy = (pick(weighings, key=lambda each: each.size) for pick in (min, max))
    low, high = (f"{quantity_text(round_to(each.size, 3))} {lines.units.unit}" for each in (light, heavy))
    others = f" The lines of {listed(products[1:], 4)} differ too." if products[1:] else ""
    text = f"{heavy.place}: one {products[0]} is {high} here, and {low} at {light.place}.{others} Which size holds?"
    answer = lines.draft.inquiry.ask("sizes", text, Cells.at(heavy.place))
    if answer:
        lines.draft.inquiry.note(f"The lines of {listed(products)} differ in weight, so each has its {answer} size.")
    return answer


def ask_for_missing_sizes(lines: Lines) -> None:
    """Ask for the size of each product on these lines that has none, unless it is counted by weight."""
    catalogue, unit = lines.catalogue, lines.units.unit
    for product in dict.fromkeys(filter(None, lines.products)):
        if product in catalogue.sizes:
            continue
        if size := ratio(catalogue.units.get(product, ""), unit):
            catalogue.sizes[product] = size
        else:
            place = (lines.product_field or lines.table.fields[0]).place_of(lines.products.index(product))
            text = f"{place}: nothing gives the size of {product}. How many {unit or 'units of load'} is one of it?"
            catalogue.sizes[product] = lines.draft.inquiry.ask_factor(f"size of {product}", text, Cells.at(place))
