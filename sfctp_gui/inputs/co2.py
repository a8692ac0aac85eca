"""What a unit of load weighs, which a factor for each tonne-kilometre needs."""

from collections.abc import Iterator
from decimal import Decimal

from sfctp_gui.inputs.faults import Fault, setting_fault
from sfctp_gui.inputs.tables import Tables, name_key

# A ton may be short or long, so it is not among them.
_KG_IN = {
    **dict.fromkeys(("kg", "kgs", "kilo", "kilos", "kilogram", "kilograms"), "1"),
    **dict.fromkeys(("t", "tonne", "tonnes"), "1000"),
    **dict.fromkeys(("lb", "lbs", "pound", "pounds"), "0.45359237"),
}


def kg_in_a_unit(tables: Tables) -> Decimal:
    """The weight of a unit of load, from the setting or the unit's name. In valid tables it is 0 only if not needed."""
    return Decimal(tables.unit_weight or _KG_IN.get(name_key(tables.unit), 0))


def check_co2(tables: Tables) -> Iterator[Fault]:
    """Faults for a price without a factor, and for a factor per tonne-km without a weight."""
    if tables.co2_price and not tables.has_co2:
        yield setting_fault("co2_price", "CO2 has a price, but no factor. Enter the kg per tonne-km or truck-km.")
    is_by_weight = tables.co2_tonne_km or any(card.co2_tonne_km for card in tables.cards)
    if is_by_weight and not (tables.unit_weight or name_key(tables.unit) in _KG_IN):
        yield setting_fault("unit_weight", "CO2 per tonne-km needs the weight of the loads. Enter the kg in a unit.")
