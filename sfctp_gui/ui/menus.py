"""Every command, declared once with its menu, shortcut and the rule that enables it."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from sfctp_gui.ui import preferences
from sfctp_gui.ui.dialogs.help import show_about, show_guide
from sfctp_gui.ui.flows.opening import SAMPLES
from sfctp_gui.ui.widgets.parts import menu_text

if TYPE_CHECKING:
    from sfctp_gui.ui.window import MainWindow


class Command(NamedTuple):
    name: str
    text: str
    run: Callable[[], object]
    enabled: Callable[[], object] = lambda: True
    keys: str = ""


def _commands(window: "MainWindow") -> dict[str, list[Command | None]]:
    """None is a separator."""
    document = window.document
    opening = window.opening
    saving = window.saving
    exporting = window.exporting
    solving = window.solving
    editing, overruling, scenarios = window.editing, window.overruling, window.scenarios

    def is_open() -> bool:
        return document.is_open

    def is_idle() -> bool:
        return not window.file_work.busy

    def can_export() -> bool:
        return bool(document.result and document.result.plan) and is_idle()

    def has_lane() -> bool:
        return document.selected_lane(document.tables) is not None

    def can_solve() -> bool:
        return document.is_open and not solving.is_planning

    def has_scenarios() -> bool:
        return len(document.entries) > 1

    def on_grid(name: str, text: str, keys: str) -> Command:
        return Command(name, text, partial(editing.on_grid, name), is_open, keys)

    return {
        "&File": [
            Command("new", "&New", opening.start_blank, keys="Ctrl+N"),
            Command("random", "New ran&dom problem…", opening.start_random),
            Command("open", "&Open…", opening.open, is_idle, "Ctrl+O"),
            Command("open_folder", "Open a &folder of CSV files…", opening.open_folder, is_idle),
            None,
            Command("import", "&Import a table…", opening.import_table, lambda: is_open() and is_idle(), "Ctrl+I"),
            Command(
                "import_today",
                "Import today's s&hipments…",
                partial(opening.import_table, True),
                lambda: is_open() and is_idle(),
            ),
            None,
            Command("save", "&Save", saving.save, is_open, "Ctrl+S"),
            Command("save_as", "Save &as…", saving.save_as, is_open, "Ctrl+Shift+S"),
            None,
            Command("export", "&Export plan…", exporting.plan, can_export, "Ctrl+E"),
            Command("report", "Export re&port…", exporting.report, can_export, "Ctrl+P"),
            Command("export_inputs", "Export inp&uts…", exporting.inputs, lambda: is_open() and is_idle()),
            Command(
                "export_model", "Export &model…", exporting.model, lambda: is_open() and document.problem and is_idle()
            ),
            Command("template", "Save a &template…", exporting.template, is_idle),
            None,
            Command("quit", "&Quit", window.close, keys="Ctrl+Q"),
        ],
        "&Edit": [
            Command("undo", "&Undo", document.undo_stack.undo, document.undo_stack.canUndo, "Ctrl+Z"),
            Command("redo", "&Redo", document.undo_stack.redo, document.undo_stack.canRedo, "Ctrl+Y; Ctrl+Shift+Z"),
            None,
            on_grid("cut", "Cu&t", "Ctrl+X"),
            on_grid("copy", "&Copy", "Ctrl+C"),
            on_grid("paste", "&Paste", "Ctrl+V"),
            on_grid("clear_cells", "&Delete", "Del"),
            on_grid("fill_down", "Fill do&wn", "Ctrl+D"),
            on_grid("fill_right", "Fill ri&ght", "Ctrl+R"),
            Command("scale", "Change by a p&ercentage…", editing.scale, is_open, "Ctrl+5"),
            None,
            Command("insert_rows", "&Insert rows", lambda: window.inputs.view.insert_rows(), is_open, "Ctrl++; Ctrl+="),
            Command("remove_rows", "Re&move rows", lambda: window.inputs.view.remove_rows(), is_open, "Ctrl+-"),
            None,
            Command("find", "&Find…", window.inputs.find_bar.begin, is_open, "Ctrl+F"),
            Command("find_next", "Find &next", window.inputs.find_bar.find_next, is_open, "F3"),
            Command("next_pane", "Next p&ane", window.focus_next_pane, is_open, "F6"),
        ],
        "&Plan": [
            Command("solve", "&Solve", solving.solve, can_solve, "F5"),
            Command("stop", "S&top", solving.stop, lambda: solving.runner.busy, "Shift+F5"),
            Command("settings", "Solve s&ettings…", solving.edit_settings, is_open),
            None,
            Command("close_lane", "&Close this lane", overruling.close_lane, has_lane),
            Command("pin", "&Pin its load…", overruling.pin, has_lane),
            Command("least", "Set a &least load…", overruling.set_least, has_lane),
            Command("greatest", "Set a &greatest load…", overruling.set_greatest, has_lane),
            Command(
                "free_lane", "&Remove its overrule", overruling.clear, lambda: has_lane() and document.tables.overrules
            ),
        ],
        "&Scenarios": [
            Command("duplicate", "&Duplicate…", scenarios.duplicate, is_open),
            Command("rename", "&Rename…", scenarios.rename, is_open),
            Command("delete_scenario", "De&lete", scenarios.delete, has_scenarios),
            None,
            Command("solve_all", "Solve &all", solving.solve_all, lambda: has_scenarios() and can_solve(), "Ctrl+F5"),
            Command("compare", "&Compare…", scenarios.compare, has_scenarios),
        ],
        "&Help": [
            Command("guide", "User &guide", partial(show_guide, window), keys="F1"),
            Command("about", "&About", partial(show_about, window)),
        ],
    }


class Menus:
    def __init__(self, window: "MainWindow") -> None:
        self._window = window
        self._commands: list[Command] = []
        self._actions: dict[str, QAction] = {}
        for title, commands in _commands(window).items():
            menu = window.menuBar().addMenu(title)
            for command in commands:
                menu.addSeparator() if command is None else menu.addAction(self._action(command))
                if command and command.name == "open_folder":
                    self._add_file_lists(menu)

    def __getitem__(self, name: str) -> QAction:
        return self._actions[name]

    def pick(self, names: str) -> list[QAction]:
        return [self[name] for name in names.split()]

    def update(self) -> None:
        for command in self._commands:
            self[command.name].setEnabled(bool(command.enabled()))
        stack = self._window.document.undo_stack
        self["undo"].setText(f"&Undo {menu_text(stack.undoText())}".strip())
        self["redo"].setText(f"&Redo {menu_text(stack.redoText())}".strip())

    def _action(self, command: Command) -> QAction:
        def run() -> None:
            self._window.editing.finish()
            command.run()

        action = self._actions[command.name] = QAction(command.text, self._window)
        action.setIconText(command.text.replace("&", "").removesuffix("…"))
        action.setShortcuts(QKeySequence.listFromString(command.keys) if command.keys else [])
        action.triggered.connect(run)
        self._commands.append(command)
        return action

    def _add_file_lists(self, menu: QMenu) -> None:
        recent, samples, opening = menu.addMenu("Open &recent"), menu.addMenu("Open a samp&le"), self._window.opening
        for name in SAMPLES:
            samples.addAction(name, partial(opening.open_sample, name))

        def fill() -> None:
            recent.clear()
            for path in preferences.recent_files():
                recent.addAction(menu_text(str(path)), partial(opening.open_path, path))

        recent.aboutToShow.connect(fill)
