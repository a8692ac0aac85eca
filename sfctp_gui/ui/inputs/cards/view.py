"""The grid of the card that is chosen."""

from PySide6.QtCore import Qt

from sfctp_gui.inputs.card import FIRST_SLAB
from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.inputs.table_names import CARD, card_of
from sfctp_gui.plans.card_prices import CardPrices
from sfctp_gui.plans.plan import Plan, leading
from sfctp_gui.plans.problem import Problem
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.inputs.cards.model import CardModel
from sfctp_gui.ui.inputs.view import InputView


class CardView(InputView):
    """Goes to the price that the selected lane pays."""

    source: CardModel

    def __init__(self, document: Document) -> None:
        super().__init__(document, CardModel(document))
        self.setAccessibleName(CARD)
        # Qt would measure a heading's two lines as one.
        self.horizontalHeader().setTextElideMode(Qt.TextElideMode.ElideNone)
        document.loaded.connect(self.source.forget_fields)
        self.source.headerDataChanged.connect(self._headers_changed)
        self.horizontalScrollBar().valueChanged.connect(lambda first: self.source.name_rows(first > 0))

    def _headers_changed(self, orientation: Qt.Orientation) -> None:
        if orientation == Qt.Orientation.Horizontal:
            self._fit()

    def _fit(self) -> None:
        self.fit_columns(64, one_by_one=120)

    def _follow_lane(self) -> None:
        """Goes to the price that the selected lane pays."""
        document = self._document
        lane, problem = document.selected_lane(document.tables), self.source.problem
        if lane is None or problem is None or self.hasFocus() or not self.isVisible() or not self.source.card:
            return
        if problem.coverage.has_own_price(lane):
            return
        prices = problem.coverage.cards[card_of(self.source.table)]
        if not (rows := [match.row for match in prices.matches(lane)]):
            return
        plan = document.result.plan if document.result and document.is_current else None
        row, place = (plan and _cell_paid(problem, plan, prices, lane)) or (rows[0], None)
        self.go_to(row, 0 if place is None else self.source.in_view(row, place)[1])


def _cell_paid(problem: Problem, plan: Plan, prices: CardPrices, lane: Lane) -> tuple[int, int | None] | None:
    """The card's row for the lane's largest load on it, and the slab's column if it has one."""
    on_card = [each for each in plan.shipments_on(lane) if each.carrier == prices.card.name]
    load = leading(on_card).quantity if on_card else None
    offer = problem.tariff(lane).cheapest(load) if load else None
    if not (load and offer and offer.card == prices.card.name and (price := offer.price(load))):
        return None
    row, upper = offer.card_row, offer.slabs[price.slab - 1].band.upper
    cells = enumerate(zip(prices.bands, prices.card.rows[row][FIRST_SLAB:], strict=True), FIRST_SLAB)
    return row, next((at for at, (band, text) in cells if text and band.upper == upper), None)
