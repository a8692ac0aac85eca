"""The commands as the window's menus and actions."""

from functools import partial

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from sfctp_gui.ui import preferences
from sfctp_gui.ui.commands import ADD_MENU, CARD_MENU, Command, Parts, commands_by_menu
from sfctp_gui.ui.flows.opening import SAMPLES
from sfctp_gui.ui.widgets.icons import Role, icon
from sfctp_gui.ui.widgets.labels import menu_text

_ICONS = {
    "open": "folder-open",
    "save": "save",
    "undo": "undo-2",
    "redo": "redo-2",
    "show_inputs": "table-2",
    "show_plan": "route",
    "show_both": "columns-2",
    "solve": "play",
    "stop": "square",
    "roll_on": "skip-forward",
    "export": "sheet",
    "load_list": "truck",
    "report": "file-text",
}


class Menus:
    """Builds the menu bar, and gives each command's action by its name."""

    def __init__(self, parts: Parts) -> None:
        self._parts = parts
        self._commands: list[Command] = []
        self._actions: dict[str, QAction] = {}
        self.add_menu = QMenu(ADD_MENU, parts.window)
        for title, commands in commands_by_menu(parts).items():
            menu = self.add_menu if title == ADD_MENU else parts.window.menuBar().addMenu(title)
            if title == CARD_MENU:
                self._card_menu = menu.menuAction()
            for command in commands:
                if command and command.name == "random":
                    self._add_file_lists(menu, self._action(command))
                else:
                    menu.addSeparator() if command is None else menu.addAction(self._action(command))
                if command and command.name == "remove_rows":
                    menu.addMenu(self.add_menu)
        self.draw_icons()

    def __getitem__(self, name: str) -> QAction:
        return self._actions[name]

    def pick(self, names: str) -> list[QAction]:
        """The actions for names that are parted by spaces."""
        return [self[name] for name in names.split()]

    def update(self) -> None:
        """Show, enable and tick each action by its command's rules."""
        for command in self._commands:
            if command.shown:
                self[command.name].setVisible(command.shown())
            self[command.name].setEnabled(bool(command.enabled()))
            if command.checked:
                self[command.name].setChecked(command.checked())
        self._card_menu.setVisible(bool(self._parts.document.tables.cards))
        stack = self._parts.document.undo_stack
        self["undo"].setText(f"&Undo {menu_text(stack.undoText())}".strip())
        self["redo"].setText(f"&Redo {menu_text(stack.redoText())}".strip())

    def draw_icons(self) -> None:
        """Solve's is for the coloured button, and would be lost in a menu."""
        for name, picture in _ICONS.items():
            self[name].setIcon(icon(picture, Role.HighlightedText if name == "solve" else Role.Text))
            self[name].setIconVisibleInMenu(name != "solve" and not self[name].isCheckable())

    def _action(self, command: Command) -> QAction:
        def run() -> None:
            self._parts.editing.finish()
            command.run()
            if command.checked:
                self.update()

        action = self._actions[command.name] = QAction(command.text, self._parts.window)
        words = command.text.replace("&", "").removesuffix("…")
        # The space parts it from its icon, which a style sheet cannot do.
        action.setIconText(f" {words}")
        action.setToolTip(f"{words} ({command.keys.partition(';')[0]})" if command.keys else words)
        action.setShortcuts(QKeySequence.listFromString(command.keys) if command.keys else [])
        action.setCheckable(command.checked is not None)
        action.triggered.connect(run)
        self._commands.append(command)
        return action

    def _add_file_lists(self, menu: QMenu, random: QAction) -> None:
        recent, samples, opening = menu.addMenu("Open &recent"), menu.addMenu("Open a samp&le"), self._parts.opening
        for name in SAMPLES:
            samples.addAction(name, partial(opening.open_sample, name))
        samples.addSeparator()
        samples.addAction(random)

        def fill() -> None:
            recent.clear()
            for path in preferences.recent_files():
                recent.addAction(menu_text(str(path)), partial(opening.open_path, path))

        recent.aboutToShow.connect(fill)
        menu.aboutToShow.connect(lambda: recent.menuAction().setVisible(bool(preferences.recent_files())))
