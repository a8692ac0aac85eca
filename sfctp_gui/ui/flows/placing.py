"""Put the sites on a map, and suggest depots among them."""

from PySide6.QtWidgets import QWidget

from sfctp_gui.analysis.greenfield import MOST_DEPOTS, usual_costs, with_suggested_depots
from sfctp_gui.inputs.addresses import all_sites, spot_of
from sfctp_gui.inputs.rows import YES
from sfctp_gui.inputs.table_names import DEPOTS, PLACES, SOURCES, column_at
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.places.locating import names_as_towns, with_places
from sfctp_gui.text.errors import PlannerError
from sfctp_gui.ui.dialogs.forms import ask_new_depots
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.inputs.panel import InputsPanel
from sfctp_gui.ui.widgets.choosing import choose
from sfctp_gui.ui.widgets.message_bar import MessageBar

_GIVE_TOWNS = "Give each site a Town, a Postcode or coordinates. Places then shows where they are."


class PlaceFlow:
    """The commands that need the atlas."""

    def __init__(self, document: Document, inputs: InputsPanel, bar: MessageBar, window: QWidget) -> None:
        self._document, self._inputs, self._bar, self._window = document, inputs, bar, window

    def find(self) -> None:
        """Look up the sites' towns and postcodes, and show the map or else where to type them."""
        try:
            self._document.edit("Find places", self._with_places())
        except PlannerError as error:
            self._bar.warn(str(error))
            return
        self._inputs.show_in_all_sites("town", "latitude")
        if _has_places(self._document.tables):
            self._document.reveal.emit(PLACES, -1, 0)
        else:
            self._document.reveal.emit(SOURCES, 0, column_at(SOURCES, "town"))
            self._bar.tell(_GIVE_TOWNS)

    def _with_places(self) -> Tables:
        tables = self._document.tables
        if (names := names_as_towns(tables)) and (
            choose(self._window, f"Are the sites in the towns that they are named after? {names.sentence}", "Yes", "No")
            == "Yes"
        ):
            tables = tables.with_values(names_are_towns=YES)
        return with_places(tables)

    def suggest_depots(self) -> None:
        document = self._document
        if not _has_places(document.tables):
            self.find()
        if not _has_places(document.tables):
            return
        if document.faults or document.problem is None:
            self._bar.warn("Some cells need mending first. They are listed under the inputs.")
        elif answer := ask_new_depots(self._window, MOST_DEPOTS, *usual_costs(document.tables)):
            try:
                tables, notes = with_suggested_depots(document.problem, *answer)
            except PlannerError as error:
                self._bar.warn(str(error))
                return
            first = len(document.tables.depots)
            document.edit("Suggest depots", tables)
            document.reveal.emit(DEPOTS, first, 0)
            self._bar.tell(" ".join(notes), "Show on the map", lambda: document.reveal.emit(PLACES, -1, 0))


def _has_places(tables: Tables) -> bool:
    return bool(tables.places_found) or any(spot_of(tables, site) for _, site in all_sites(tables))
