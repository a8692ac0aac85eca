"""Roll on by a period, as a new scenario."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtWidgets import QWidget

from sfctp_gui.analysis.rolling.next_problem import rolled
from sfctp_gui.analysis.scenario import rolled_name
from sfctp_gui.inputs.table_names import DEMANDS, ON_THE_WAY, PERIODS, STOCK
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.ui.dialogs.roll_on import RollForm
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.flows.opening import OpenFlow
from sfctp_gui.ui.widgets.choosing import choose
from sfctp_gui.ui.widgets.message_bar import MessageBar


class RollFlow:
    """Makes the next period's problem from the plan, when asked to or when the next forecast is read."""

    def __init__(self, document: Document, opening: OpenFlow, bar: MessageBar, window: QWidget) -> None:
        self._document, self._opening, self._bar, self._window = document, opening, bar, window
        opening.rolls_on_for = self._rolls_on_for

    @property
    def applies(self) -> bool:
        """Whether there is a period to roll on from, if only the last one that rolling on has left."""
        document = self._document
        return document.tables.has_periods or bool(document.tables.periods and document.entry.rolled_from is not None)

    def roll_on(self, forecast: Sequence[Path] = ()) -> None:
        """Ask what is booked, add the scenario, and read these `forecast` files into it if that was chosen."""
        document, result = self._document, self._document.result
        if not (result and result.plan and document.problem and document.is_current):
            self._bar.tell("Rolling on starts from a plan of the present inputs. Solve first.")
            return
        form, before = RollForm(self._window, document.problem, result.plan), document.entry
        if not form.ask():
            return
        tables = rolled(document.problem, result.plan, choices := form.choices).tables
        reads_forecast, first = form.reads_forecast, tables.periods[0].name
        name = rolled_name(tables, (each.name for each in document.entries))
        document.add_scenario("Roll on", name, tables, None, before.key)
        pages = (*[DEMANDS] * bool(choices.add), STOCK, ON_THE_WAY, PERIODS)
        document.reveal.emit(next(table for table in pages if tables.grid(table)), 0, 0)
        kept = f"The plan before is kept as the scenario {before.name}."
        text = f"Rolled on to {first}. {kept} Correct Stock if the count differs, then Solve."
        self._bar.tell(text, "Read a forecast…", self._opening.import_forecast)
        if reads_forecast:
            self._opening.import_path(*forecast) if forecast else self._opening.import_forecast()

    def _rolls_on_for(self, paths: Sequence[Path], read: Tables) -> bool:
        """Next week's forecast would otherwise start from this week's opening stock."""
        document, result = self._document, self._document.result
        periods = [row.name for row in document.tables.periods]
        if not (result and result.plan and document.is_current and periods[1:] and read.periods):
            return False
        if read.periods[0].name != periods[1]:
            return False
        text = (
            f"This forecast begins with {periods[1]}. Roll on first, so that the plan starts from the stock and the "
            f"goods under way at the end of {periods[0]}?"
        )
        if (choice := choose(self._window, text, "Roll on…", "Only read it", "Cancel")) == "Roll on…":
            self.roll_on(paths)
        return choice != "Only read it"
