"""Send the Edit menu's commands to the table that has the keyboard."""

from decimal import Decimal

from PySide6.QtWidgets import QWidget

from sfctp_gui.ui.dialogs.forms import ask_number
from sfctp_gui.ui.inputs.panel import InputsPanel
from sfctp_gui.ui.widgets.grid_view import GridView
from sfctp_gui.ui.widgets.message_bar import MessageBar


class EditFlow:
    def __init__(self, inputs: InputsPanel, bar: MessageBar, window: QWidget) -> None:
        self._inputs, self._bar, self._window = inputs, bar, window

    def finish(self) -> None:
        """Take whatever is half typed, so that a command never acts on the value before."""
        for view in self._window.findChildren(GridView):
            view.finish_editing()
        self._inputs.settings.finish_editing()

    def on_grid(self, command: str) -> None:
        focused = self._window.focusWidget()
        getattr(focused if isinstance(focused, GridView) else self._inputs.view, command)()

    def scale(self) -> None:
        view = self._inputs.view
        if not view.areas():
            self._bar.tell("Select the cells to change first. Ctrl+A selects the whole table.")
            return
        intro = f"Change the selected numbers in {view.source.table}: 8 raises them by 8%, and -8 lowers them."
        if percent := ask_number(self._window, "Change by a percentage", intro, "Percent", "", "", least=-100):
            view.scale(Decimal(percent))
