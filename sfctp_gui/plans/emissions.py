"""The CO2 of a lane's offers, by the planner's own factors."""

from decimal import Decimal

from sfctp_gui.inputs.card import KM, Card
from sfctp_gui.inputs.co2 import kg_in_a_unit
from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.plans.distances import Distances
from sfctp_gui.plans.tariff import Footprint, Offer
from sfctp_gui.text.numbers import ZERO


class Emissions:
    """The CO2 factors of valid tables. `price` is for a kilogram."""

    def __init__(self, tables: Tables, distances: Distances) -> None:
        self._tables, self._distances, self._cards = tables, distances, {card.name: card for card in tables.cards}
        self.is_counted, self.price = tables.has_co2, Decimal(tables.co2_price or 0) / 1000
        self._tonnes = kg_in_a_unit(tables) / 1000

    def footprint(self, offer: Offer, lane: Lane) -> Footprint | None:
        """An offer that pays for trucks counts those, if it has such a factor. None without a factor or a distance."""
        card = self._cards.get(offer.card)
        owner: Card | Tables = card if card and card.has_co2 else self._tables
        is_by_truck = bool(owner.co2_truck_km and offer.truck_size)
        factor = owner.co2_truck_km if is_by_truck else owner.co2_tonne_km or self._tables.co2_tonne_km
        km = self._distances.of(lane, KM, card.goes_by_sea if card else None)
        if km is None or not factor:
            return None
        kg = Decimal(factor) * km
        return Footprint(ZERO, kg, self.price) if is_by_truck else Footprint(kg * self._tonnes, ZERO, self.price)
