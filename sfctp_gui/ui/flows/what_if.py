"""Overrules and scenarios."""

from collections.abc import Callable
from decimal import Decimal

from PySide6.QtWidgets import QWidget

from sfctp_gui.analysis.periods import find_period
from sfctp_gui.inputs.edits import set_overrule
from sfctp_gui.inputs.lanes import rows_by_lane
from sfctp_gui.inputs.table_names import OVERRULES, PERIODS
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.text.direction import route_text
from sfctp_gui.text.numbers import ZERO, to_text
from sfctp_gui.ui.dialogs.compare import CompareDialog
from sfctp_gui.ui.dialogs.forms import ask_name, ask_number
from sfctp_gui.ui.document import Document


class OverruleFlow:
    """The commands that overrule the selected lane: in the `period` that is shown, or else in each."""

    def __init__(self, document: Document, window: QWidget, period: Callable[[], str]) -> None:
        self._document, self._window, self._shown_period = document, window, period

    @property
    def _period(self) -> str:
        """The plan that is shown may be of inputs with other periods."""
        name = self._shown_period()
        return name if name_key(name) in self._document.tables.positions(PERIODS) else ""

    @property
    def _rows(self) -> list[int]:
        """The places of the overrules that a new one replaces. One for each period must not give way to any."""
        tables, period = self._document.tables, name_key(self._period)
        lane = self._document.selected_lane(tables)
        rows = rows_by_lane(tables, OVERRULES).get(lane, ()) if lane and tables.overrules else ()
        return [at for at in rows if period in ("", name_key(tables.overrules[at].period))]

    @property
    def present(self) -> tuple[str, str] | None:
        """The least and the greatest load of the lane's overrule, as they were entered. Empty where periods differ."""
        rows = [self._document.tables.overrules[at] for at in self._rows]
        if any(name_key(row.period) != name_key(self._period) for row in rows):
            return "", ""
        return (rows[0].least, rows[0].greatest) if rows else None

    def close_lane(self) -> None:
        self._set("Close", "", "0")

    def clear(self) -> None:
        self._set("Free", "", "")

    def pin(self) -> None:
        if load := self._ask("Pin the load", "Ship exactly"):
            self._set("Pin", load, load)

    def set_least(self) -> None:
        if load := self._ask("Least load", "Ship at least"):
            greatest = self._limits()[1]
            self._set("Limit", load, greatest if greatest and Decimal(greatest) > Decimal(load) else "")

    def set_greatest(self) -> None:
        if load := self._ask("Greatest load", "Ship at most"):
            least = self._limits()[0]
            self._set("Limit", least if least and Decimal(least) < Decimal(load) else "", load)

    def _limits(self) -> tuple[str, str]:
        problem, lane = self._document.problem, self._document.selected_lane(self._document.tables)
        at = find_period(problem, self._period) if problem else None
        overrule = (
            (problem.overrules if at is None else problem.overrules_in[at]).get(lane) if problem and lane else None
        )
        least, greatest = (to_text(limit) if limit and limit.is_finite() else "" for limit in overrule or (ZERO, ZERO))
        return least, greatest

    def _ask(self, title: str, text: str) -> str | None:
        document, period = self._document, self._period
        shipments = document.result.shipments if document.result else ()
        own = [each for each in shipments if (each.source, each.destination) == document.selected]
        if document.tables.has_periods:
            own, text = [each for each in own if each.period == period], f"{text}, in {period or 'each period'}"
        load = to_text(sum((each.quantity for each in own), ZERO)) if own else ""
        return ask_number(self._window, title, route_text(*document.selected or ()), text, load, document.tables.unit)

    def _set(self, verb: str, least: str, greatest: str) -> None:
        tables, period, replaced = self._document.tables, self._period, self._rows
        if lane := self._document.selected_lane(tables):
            others = tuple(row for at, row in enumerate(tables.overrules) if at not in replaced)
            ruled = set_overrule(tables.with_values(overrules=others), lane, least, greatest, period)
            self._document.edit(f"{verb} lane{period and f' in {period}'}", ruled)


class ScenarioFlow:
    """The commands of the Scenarios menu that solve nothing. They act on the scenario in sight."""

    def __init__(self, document: Document, window: QWidget) -> None:
        self._document, self._window = document, window

    def duplicate(self) -> None:
        entries = self._document.entries
        if name := ask_name(
            self._window,
            "Duplicate scenario",
            f"Scenario {len(entries) + 1}",
            {name_key(each.name) for each in entries},
        ):
            self._document.duplicate(name)

    def rename(self) -> None:
        entries, active = self._document.entries, self._document.entry
        if name := ask_name(
            self._window,
            "Rename scenario",
            active.name,
            {name_key(each.name) for each in entries if each is not active},
        ):
            self._document.edit_scenarios(
                "Rename scenario", tuple(each._replace(name=name) if each is active else each for each in entries)
            )

    def delete(self) -> None:
        others = tuple(each for each in self._document.entries if each is not self._document.entry)
        self._document.edit_scenarios("Delete scenario", others, 0)

    def compare(self) -> None:
        dialog = CompareDialog(self._document, self._window)
        dialog.exec()
        dialog.deleteLater()
