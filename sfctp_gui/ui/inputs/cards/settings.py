"""The settings of the card that is shown, but for those that its prices do not depend on."""

from sfctp_gui.inputs.card import CARD_SETTINGS, Card
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.inputs.settings_form import SettingsForm

_NO_CARD = Card("")


class CardSettingsForm(SettingsForm):
    """Edits one card's settings in place of the problem's."""

    declared = CARD_SETTINGS

    def __init__(self, document: Document) -> None:
        self._at: int | None = None
        super().__init__(document)

    def show_card(self, at: int | None) -> None:
        self._at = at
        self._show()

    @property
    def _owner(self) -> Card:
        cards = self._document.tables.cards
        return cards[self._at] if self._at is not None and self._at < len(cards) else _NO_CARD

    def _changed(self, setting: str, value: str) -> Tables:
        tables = self._document.tables
        return tables if self._at is None else tables.with_card(self._at, **{setting: value})

    def _matters(self, setting: str) -> bool:
        card = self._owner
        kinds = {slab.kind.removesuffix("_per_km") for slab in card.slabs}
        return {
            "charges": "fixed" in kinds and card.has_breaks,
            "rates": "rate" in kinds and card.has_breaks,
            "next_break": card.has_breaks,
            "distance_unit": card.goes_by_distance,
            "way": card.goes_by_distance,
            "lot": not card.fields_in_use.isdisjoint(("rate", "rate_per_km")),
        }.get(setting, not CARD_SETTINGS[setting].shown_with or self._document.tables.has_co2)
