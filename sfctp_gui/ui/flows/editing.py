"""Send the Edit menu's commands to the table that has the keyboard."""

from decimal import Decimal

from PySide6.QtGui import QUndoStack
from PySide6.QtWidgets import QWidget

from sfctp_gui.ui.dialogs.forms import ask_number
from sfctp_gui.ui.inputs.panel import InputsPanel
from sfctp_gui.ui.inputs.settings_form import SettingsForm
from sfctp_gui.ui.widgets.grid_view import GridView
from sfctp_gui.ui.widgets.message_bar import MessageBar


class EditFlow:
    """The commands of the Edit menu that act on cells."""

    def __init__(self, inputs: InputsPanel, undo_stack: QUndoStack, bar: MessageBar, window: QWidget) -> None:
        self._inputs, self._undo_stack, self._bar, self._window = inputs, undo_stack, bar, window
        self._remark = ""
        undo_stack.indexChanged.connect(self._withdraw_remark)

    def tell_of_paste(self, remark: str) -> None:
        """Show the remark with an Undo button, until the next edit."""
        if remark:
            self._bar.warn(remark, "Undo", self._undo_stack.undo)
            self._remark = self._bar.text.text()

    def _withdraw_remark(self) -> None:
        """Its button would now undo something else."""
        if self._remark and self._bar.text.text() == self._remark:
            self._bar.hide()
        self._remark = ""

    def finish(self) -> None:
        """Take whatever is half typed, so that a command never acts on the value before."""
        for view in self._window.findChildren(GridView):
            view.finish_editing()
        for form in self._inputs.findChildren(SettingsForm):
            form.finish_editing()

    def on_grid(self, command: str) -> None:
        """Call this method of the table that has the keyboard, or else of the input table in sight."""
        focused = self._window.focusWidget()
        view = focused if isinstance(focused, GridView) and focused.isVisible() else self._inputs.view
        # A key must never change cells that cannot be seen.
        if view.isVisible():
            getattr(view, command)()

    def scale(self) -> None:
        view = self._inputs.view
        if not view.areas():
            self._bar.tell("Select the cells to change first. Ctrl+A selects the whole table.")
            return
        intro = f"Change the selected numbers in {view.source.title}: 8 raises them by 8%, and -8 lowers them."
        if percent := ask_number(self._window, "Change by a percentage", intro, "Percent", "", "", least=-100):
            view.scale(Decimal(percent))
