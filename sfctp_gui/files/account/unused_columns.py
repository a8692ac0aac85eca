"""Ask about each column of a list that has no use and could change the answer."""

from functools import partial

from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.co2_talk import co2_unit, is_about_co2
from sfctp_gui.files.mapping.contents import is_amount, is_percentage, number_in
from sfctp_gui.files.mapping.doubts import IGNORE
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.measure import TRUCKS, is_basis, read_measure
from sfctp_gui.files.mapping.model import CARD, PRICE_LISTS, SITE_LISTS, Field, MappedTable, Mapping
from sfctp_gui.files.mapping.price_talk import changes_billing, may_change_prices
from sfctp_gui.files.mapping.report import quoted_list
from sfctp_gui.files.mapping.role_names import (
    BY_DEMAND,
    CO2,
    DIMENSIONS,
    IN_PERIOD,
    ON_THE_WAY_ROLE,
    ORDER,
    PRODUCT,
    SIZE,
    SKIP,
    SLAB_PRICE,
    SLAB_PRICES,
    USED_ROLES,
)
from sfctp_gui.files.mapping.vocabulary import (
    FUEL,
    is_gain,
    is_harmless,
    is_status,
    setting_name,
    speaks_of_money,
    states_rule,
)
from sfctp_gui.files.mapping.words import says
from sfctp_gui.files.number_reader import parse
from sfctp_gui.files.slab_reader import IS_A_DATE
from sfctp_gui.inputs.faults import is_date
from sfctp_gui.text.shortening import listed, shortened

_IGNORE = {SKIP: "Ignore it"}
_PRICES = {"rate": "The rate per unit", "fixed-charge": "The charge per shipment", "minimum-charge": "A minimum charge"}
_ADDITIONS = {"add-rate": "Add it to the rate", "add-charge": "Add it to each shipment"}
_SITE_COSTS = {"cost-per-unit": "Paid on each unit that leaves", "fixed-cost": "Paid once, if the site is used"}
_DESTINATIONS_COSTS = {
    "add-rate": "Add it to the rate of each of the site's lanes",
    "shortage-cost": "The cost of each unit not delivered",
}
_AMOUNTS = {"supply": "What each site can ship", "demand": "What each site needs"}
_OF_LANES = {"distance": "The distance", "max-load": "The most that the lane can carry"}
_PERCENTAGES = {"percent": "Add it as a percentage", "discount": "Take it off as a percentage"}
_PRICING = {"rate", BY_DEMAND, "fixed-charge", "truck-charge", *SLAB_PRICES}
_SITE_RULES = r"\b(single|sole) sourc|\bmin(imum)? (supply|production|output|throughput|utili|shipment|load|order)"
_ADJUSTMENTS = r"\b(reserved|safety|back ?orders?|backlog|delivered|committed|in transit|yield|loss|scrap|shrinkage)\b"
_LIKE_A_SLAB = r"\d|\b(thereafter|above|over|more|beyond|rest)\b"
# A column, and the question about it.
_Unexplained = tuple[Field, str, dict[str, str]]


def question_unused_columns(book: Book, mapping: Mapping, inquiry: Inquiry) -> None:
    """Where the problem is whole without them, columns that nothing explains are first asked about together."""
    unexplained: list[_Unexplained] = []
    mapping.change(USED_ROLES, partial(_settled, book, inquiry, unexplained, mapping.is_by_product))
    roles = {role for table in mapping.tables_for(*USED_ROLES) for role in table.roles}
    answer = inquiry.answers.get("other-columns")
    if unexplained[1:] and roles >= {"supply", "demand"} and roles & _PRICING:
        titles, first = quoted_list([each.title for each, _, _ in unexplained], 12), unexplained[0][0]
        text = f"{first.place}: {titles} hold amounts that nothing explains. Do any of them change the plan?"
        answer = inquiry.ask("other-columns", text, first.cells) or IGNORE
    for field, text, options in unexplained if answer != IGNORE else ():
        inquiry.ask_column(field, text, options)


def _settled(
    book: Book, inquiry: Inquiry, unexplained: list[_Unexplained], is_by_product: bool, table: MappedTable
) -> MappedTable:
    if (
        table.role in ("baseline", "settings", "history", ON_THE_WAY_ROLE)
        or table.is_matrix
        or (table.is_own and table.role == CARD)
    ):
        return table
    unused = []
    for field in table.fields:
        if (
            field.role in (*USED_ROLES[table.role], SKIP)
            or field.is_chosen
            or (is_by_product and field.role in (PRODUCT, ORDER))
            or (field.role == ORDER and IN_PERIOD in table.roles)
        ):
            continue
        if role := _Column(book, table, field, inquiry, unexplained).settle():
            table = table.with_roles({field: role})
        elif field.label and f"column:{field.key}" not in inquiry.questions and not inquiry.is_screened(field):
            unused.append(field.label)
    if unused:
        inquiry.note(f"{table.extent.sheet}: columns not used: {listed(unused)}.")
    return table


class _Column:
    def __init__(
        self, book: Book, table: MappedTable, field: Field, inquiry: Inquiry, unexplained: list[_Unexplained]
    ) -> None:
        self._unexplained = unexplained
        self._table, self._field, self._inquiry, self._label = table, field, inquiry, field.label
        self._book, self._values = book, book.distinct(field.values(book)) - {None}
        self._texts = [value for value in self._values if isinstance(value, str)]
        looks = set(field.looks(book))
        written = [each for text in self._texts[:1000] if (each := parse(text))]
        self._shows_percent = any(look.percent for look in looks) or any(map(is_percentage, self._texts[:1000]))
        self._is_percent = self._shows_percent or "%" in field.label or says(r"\b(percent\w*|pct)\b", field.label)
        shown = [field.label, *(look.words for look in looks)]
        self._has_currency = any(read_measure(text).currency for text in shown) or any(
            each.currency for each in written
        )
        self._is_money = self._has_currency or speaks_of_money(field.label) or is_gain(field.label)

    def settle(self) -> str:
        """A role, where the file leaves no doubt of it."""
        field, label = self._field, self._label
        if self._table.role in PRICE_LISTS and is_date(field.slab):
            self._inquiry.refuse(field.place, IS_A_DATE)
        elif field.role.startswith("valid") or field.role in (*DIMENSIONS, ORDER) or self._inquiry.is_screened(field):
            return ""
        elif self._table.role in PRICE_LISTS and is_about_co2(label) and co2_unit(label):
            return CO2
        elif any(map(is_amount, self._values)):
            return self._of_lanes() if self._table.role in PRICE_LISTS else self._of_sites()
        elif field.role == "currency" and len(self._texts) > 1:
            self._ask("names several currencies, and the prices do not say which they are in. Are they all in one?", {})
        elif self._table.role in PRICE_LISTS and (basis := next(filter(_states_basis, self._texts[:5000]), "")):
            self._ask(f'says "{basis}". Is that what the rate of its row is for?', {"basis": "Yes, it is the basis"})
        elif remark := next(filter(may_change_prices, sorted(self._texts)[:5000]), ""):
            self._ask(f'says "{shortened(remark)}", which may change a price. Correct the price, or ignore it?', {})
        elif self._says_yes() and (says(rf"{FUEL}|surcharge|{_SITE_RULES}", label)):
            self._ask("may change the plan, and gives no amount that could be used. Ignore it?", {})
        return ""

    def _says_yes(self) -> bool:
        return any(says(r"^(y|yes|true|x|extra|applies)$", text) for text in self._texts)

    def _ask(self, text: str, options: dict[str, str], can_wait: bool = False) -> None:
        question = self._field, f'{self._field.place}: "{self._field.title}" {text}', options | _IGNORE
        if not can_wait:
            self._inquiry.ask_column(*question)
        elif all(each[0].key != self._field.key for each in self._unexplained):
            self._unexplained.append(question)

    def _of_lanes(self) -> str:
        label, roles = self._label, self._table.roles
        if self._is_percent and (self._is_money or not is_harmless(label)):
            return self._percentages()
        if roles & _PRICING and changes_billing(label) and not self._is_money:
            self._ask("may change what is billed, which cannot be planned. Work it into the prices, or ignore it?", {})
        elif roles & {*SLAB_PRICES} and says(_LIKE_A_SLAB, label) and not is_harmless(label):
            self._ask(
                "may head a slab, but its bounds cannot be read. Write it as 101-300 or Above 300, or ignore it?", {}
            )
        elif is_gain(label):
            self._ask(
                "speaks of profit, and a plan makes costs as small as possible. What is it?",
                {"rate": "A cost per unit after all"},
            )
        elif self._is_money or self._is_unexplained():
            self._ask_price()
        return ""

    def _ask_price(self) -> None:
        roles = self._table.roles
        others = {} if self._is_money else {role: text for role, text in _OF_LANES.items() if role not in roles}
        if not roles & _PRICING:
            whole = {BY_DEMAND: "The cost of the destination's whole demand"} if "destination" in roles else {}
            self._ask("may be the price, as this list has no other. What does it hold?", _PRICES | others | whole)
        elif read_measure(self._label).per == TRUCKS:
            self._ask("may change the prices. What does it hold?", {"add-rate": "Add it to each truck"})
        else:
            missing = {role: text for role, text in _PRICES.items() if role not in roles}
            self._ask(
                "may change the prices. What does it hold?",
                _ADDITIONS | _PERCENTAGES | missing | others,
                not self._is_money,
            )

    def _percentages(self) -> str:
        label = self._label
        may_be_fractions = not self._shows_percent and max(abs(number_in(each) or 0) for each in self._values) < 1
        is_only_fuel = says(FUEL, label) and sum(says(FUEL, each.label) for each in self._table.fields) == 1
        is_own_title = self._table.role == CARD and setting_name(label) == "surcharge"
        if (is_own_title or is_only_fuel) and not may_be_fractions and not says(r"\b(incl\w*|share|index)\b", label):
            return "percent"
        fractions = {"fraction": "Add it as a fraction: 0.1 is 10%"} if may_be_fractions else {}
        self._ask("holds percentages. What do they do to the prices?", _PERCENTAGES | fractions)
        return ""

    def _is_unexplained(self) -> bool:
        """Amounts that neither their heading nor their counting the rows shows to be beside the point."""
        if self._field.role not in ("", "value", SLAB_PRICE) or is_harmless(self._label) or is_status(self._label):
            return False
        numbers = list(map(number_in, self._field.values(self._book)))
        counts_rows = len(numbers) > 2 and any(numbers == [*range(first, first + len(numbers))] for first in (0, 1))
        return any(numbers) and not (counts_rows or self._is_in_other_unit())

    def _is_in_other_unit(self) -> bool:
        """Pallets beside kilograms, say. If the prices go by it, a factor is asked for."""
        amounts = self._table.fields_for("supply", "demand") if self._table.role in SITE_LISTS else [self._field]
        return bool(read_measure(self._label).unit) and any(read_measure(each.label).unit for each in amounts)

    def _of_sites(self) -> str:
        role, label = self._table.role, self._label
        if role not in SITE_LISTS:
            if self._is_money or self._is_percent:
                self._ask("may hold prices, which are only read for lanes. Put them on the lanes, or ignore it?", {})
            elif role == "products" and SIZE not in self._table.roles and self._may_be_size():
                self._ask("may be the products' sizes. What does it hold?", {SIZE: "What one unit adds to a load"})
        elif says(_SITE_RULES, label):
            self._ask("is a rule for sites that a plan cannot keep. Plan without it?", {})
        elif says(_ADJUSTMENTS, label):
            self._ask("may change the supplies or demands. Work it into them, or ignore it?", {})
        elif self._is_money:
            self._ask(
                f"may be the {'destinations' if role == 'destinations' else 'sites'}' own costs. What does it hold?",
                self._costs(),
            )
        elif role == "destinations" and changes_billing(label):
            self._ask(
                "may be what is chargeable, in place of the demand. Which should be priced?", {"demand": "This column"}
            )
        elif self._is_unexplained() and not states_rule(label):
            self._ask("holds amounts that may change the plan. What are they?", _AMOUNTS | self._costs(), can_wait=True)
        return ""

    def _may_be_size(self) -> bool:
        return self._field.role == "quantity" or self._is_unexplained()

    def _costs(self) -> dict[str, str]:
        if is_gain(self._label) or self._is_percent:
            return {}
        if self._table.role != "destinations":
            return _SITE_COSTS
        return {} if says(r"\b(fixed|opening|setup|rent|total|value)\b", self._label) else _DESTINATIONS_COSTS


def _states_basis(text: str) -> bool:
    return len(text) < 30 and text.lower() != "flat" and bool(read_measure(text).basis) and is_basis(text)
