"""The dialogs that lay out a card. Each returns None when cancelled."""

from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from sfctp_gui.inputs.card import Card, SlabPrice
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.ui.dialogs.forms import Form
from sfctp_gui.ui.inputs.cards.slab_lists import read_slabs, slabs_line

_ROWS = {
    "A zone": {"zone"},
    "Some postcodes": {"postcodes"},
    "A band of distance": {"near", "far"},
    "A source and a zone": {"source", "zone"},
    "A source and some postcodes": {"source", "postcodes"},
    "Every lane, or a vehicle": {"offer"},
}
_PRICES = {
    "fixed": "A charge for each shipment",
    "rate": "A rate for each unit",
    "fixed_per_km": "A charge for each km",
    "rate_per_km": "A rate for each unit and km",
}
_EXAMPLE = "30; 50; 100; above"
_TRUCKS = "A charge for each truck, with no slabs"


def ask_new_card(parent: QWidget, name: str, taken: set[str]) -> tuple[Card, set[str]] | None:
    """An empty card, and the fields of its rows to show."""
    carrier, slabs = QLineEdit(name, maxLength=60), QLineEdit(placeholderText=_EXAMPLE)
    rows, prices = QComboBox(), QComboBox()
    carrier.selectAll()
    rows.addItems(list(_ROWS))
    for kind, words in (_PRICES | {"": _TRUCKS}).items():
        prices.addItem(words, kind)
    prices.currentIndexChanged.connect(lambda: slabs.setEnabled(bool(prices.currentData())))

    def read() -> list[SlabPrice]:
        return read_slabs(slabs.text(), prices.currentData()) if prices.currentData() else []

    def check() -> str:
        if name_key(carrier.text()) in {"", *taken}:
            return "Choose a name that is not in use."
        try:
            read()
        except ValueError as error:
            return str(error)
        return ""

    intro = "A card is one carrier's tariff for many lanes. It prices every lane that has no price of its own."
    fields: list[tuple[str, QWidget]] = [
        ("Carrier", carrier),
        ("Each row is for", rows),
        ("Its prices are", prices),
        ("For loads up to", slabs),
    ]
    if not Form(parent, "New card", intro, fields, check).ask():
        return None
    kind, found = prices.currentData(), read()
    plain = {kind} if kind else {"truck_size", "truck_charge", "truck_per_km"}
    card = Card(carrier.text().strip(), tuple(found), charges="total" * bool(found and kind.startswith("fixed")))
    return card, _ROWS[rows.currentText()] | (set() if found else plain)


def ask_slabs(parent: QWidget, card: Card) -> list[SlabPrice] | None:
    """The card's new slabs, from a typed line for each kind of price."""
    kinds = dict.fromkeys([*(slab.kind for slab in card.slabs), *_PRICES])
    lines = {kind: QLineEdit(slabs_line(slab for slab in card.slabs if slab.kind == kind)) for kind in kinds}
    for line in lines.values():
        line.setMinimumWidth(360)
        line.setCursorPosition(0)

    def read() -> list[SlabPrice]:
        return [slab for kind, line in lines.items() for slab in read_slabs(line.text(), kind)]

    def check() -> str:
        try:
            read()
        except ValueError as error:
            return str(error)
        return ""

    intro = (
        f"List each slab's greatest load, such as {_EXAMPLE}, beside the kind of price that it has. "
        "Each becomes a column of the card, and a slab that you take out takes its prices with it."
    )
    fields: list[tuple[str, QWidget]] = [(_PRICES[kind], line) for kind, line in lines.items()]
    return read() if Form(parent, "Slabs of this card", intro, fields, check).ask() else None
