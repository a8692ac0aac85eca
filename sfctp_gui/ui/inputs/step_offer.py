"""Offers to round supplies and demands, while one that came from a division makes the step needlessly fine."""

from PySide6.QtWidgets import QWidget

from sfctp_gui.inputs.rounding import rounded, step_offer
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.widgets.labels import button, label
from sfctp_gui.ui.widgets.layouts import row


class StepOfferBar(QWidget):
    """The reason and a button, hidden while there is nothing to offer."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.text, self.button = label(), button("", self._round)
        self.setLayout(row(self.text, self.button, grow=self.text))
        self.hide()
        document.tables_changed.connect(self._show)

    def _show(self) -> None:
        if offer := step_offer(self._document.tables):
            self.text.setText(offer.reason)
            self.button.setText(f"Round to steps of {offer.step_text}")
        self.setVisible(offer is not None)

    def _round(self) -> None:
        if offer := step_offer(self._document.tables):
            self._document.edit("Round supplies and demands", rounded(self._document.tables, offer.places))
