"""Open a file, a sample or a blank problem, or import a table into the open one."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from sfctp_gui.analysis.scenario import Project
from sfctp_gui.bench.generator import generate
from sfctp_gui.files.instance import read_instance
from sfctp_gui.files.preview import Opened, Preview, open_for_preview
from sfctp_gui.files.project import SUFFIX
from sfctp_gui.inputs.edits import blank_tables
from sfctp_gui.inputs.matrix import is_blank
from sfctp_gui.inputs.table_names import PLACES, SOURCES, card_table
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.system.folders import resource
from sfctp_gui.text.numbers import count_text
from sfctp_gui.text.shortening import listed
from sfctp_gui.ui import preferences
from sfctp_gui.ui.autosaves import Orphan, find_orphans
from sfctp_gui.ui.dialogs.forms import ask_random_size
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.flows.file_work import SPREADSHEETS, FileWork
from sfctp_gui.ui.flows.saving import SaveFlow
from sfctp_gui.ui.importing.dialog import confirm_import
from sfctp_gui.ui.recovery import Autosave
from sfctp_gui.ui.widgets.choosing import choose
from sfctp_gui.ui.widgets.file_dialogs import ask_folder, ask_open_several
from sfctp_gui.ui.widgets.message_bar import MessageBar

SAMPLES = {
    "Small network": "3 plants and 6 customers, in rupees",
    "Regional network": "10 plants and 100 customers, in kilograms",
    "Two carriers": "3 plants and 14 customers, on cards by postcode and distance",
    "Depot network": "2 plants, 7 possible depots and 48 customers, on cards by distance",
    "Depot study": "A year's shipments with what was paid: how many depots, and where?",
    "Weekly orders": "5 products from 3 plants to 30 customers, with days and carriers' limits",
    "Empty containers": "2 box types between 5 ports over 5 weeks, in blocks of slots",
    "Paper example": "3 by 3, from the paper that defines the problem",
}
_NO_PRICES = "There are no prices yet. Import your carriers' cards, or type prices under Unit costs."


class OpenFlow:
    """Reads files in a child process, and shows the preview where they leave a doubt."""

    def __init__(
        self, document: Document, bar: MessageBar, work: FileWork, saving: SaveFlow, autosave: Autosave, window: QWidget
    ) -> None:
        self._document = document
        self._bar = bar
        self._work = work
        self._saving = saving
        self._autosave = autosave
        self._window = window
        # Whether it has dealt with these files, which would give the open problem these tables.
        self.rolls_on_for: Callable[[Sequence[Path], Tables], bool] = lambda *_: False

    def open(self, files: str = "") -> None:
        """Ask for files and open them. `files` tells the planner which ones a job needs."""
        title = f"Open {files}: hold Ctrl to choose several files" if files else "Open"
        if paths := ask_open_several(self._window, title, f"Workbooks and projects ({SPREADSHEETS} *{SUFFIX} *.json)"):
            self.open_path(*paths)

    def close(self) -> None:
        """Back to the start page."""
        if self._saving.may_discard():
            self._bar.hide()
            self._document.close()

    def open_folder(self) -> None:
        if path := ask_folder(self._window, "Open a folder of CSV files"):
            self.open_path(path)

    def open_sample(self, name: str) -> None:
        self.open_path(resource("samples", f"{name}.xlsx"), is_sample=True)

    def open_path(self, *paths: Path, is_sample: bool = False) -> None:
        """Read these files as one problem, or as next week's orders or forecast for the open one."""
        may_follow = self._document.is_open and self._document.tables.uses_any("order_sheet periods") and not is_sample
        self._read(paths, self._document.tables if may_follow else None, partial(self._opened, paths, is_sample))

    def _read(self, paths: Sequence[Path], current: Tables | None, done: Callable[[Opened], None]) -> None:
        work = partial(open_for_preview, paths, None, False, preferences.remembered_answers(), current=current)
        self._work.run(f"Opening {_names(paths)}", work, done)

    def start_blank(self) -> None:
        if self._replace_with(Project.of(blank_tables()), "Untitled"):
            self._document.reveal.emit(SOURCES, 0, 0)

    def start_random(self) -> None:
        if size := ask_random_size(self._window):
            instance = generate(*size)
            self._replace_with(Project.of(read_instance(instance)), instance["name"])

    def import_table(self, only_loads: bool = False, title: str = "Import a table") -> None:
        """Ask for files and import them. With `only_loads`, they are taken for the baseline."""
        title = "Import the baseline" if only_loads else title
        if paths := ask_open_several(self._window, title, f"Spreadsheets ({SPREADSHEETS})"):
            self.import_path(*paths, only_loads=only_loads)

    def import_forecast(self) -> None:
        self.import_table(title="Read the new forecast")

    def import_orders(self) -> None:
        self.import_table(title="Open next week's orders")

    def _ask_for_prices(self) -> None:
        """Orders mostly come without them."""
        if not self._document.tables.uses_any("cards lanes product_rates") and is_blank(
            self._document.tables.unit_costs
        ):
            title = "Import your carriers' cards: hold Ctrl to choose several files"
            self._bar.warn(_NO_PRICES, "Import cards…", partial(self.import_table, title=title))

    def import_path(self, *paths: Path, only_loads: bool = False) -> None:
        """Read these files' tables into the open problem, as one undo step."""
        work = partial(open_for_preview, paths, self._document.tables, only_loads, preferences.remembered_answers())
        self._work.run(f"Reading {_names(paths)}", work, partial(self._imported, paths))

    def dropped(self, *paths: Path) -> None:
        """Open or import files that were dropped on the window, and ask which if that is in doubt."""
        if not self._document.is_open or any(path.suffix.lower() in (SUFFIX, ".json") for path in paths):
            self.open_path(*paths)
        elif self._document.tables.order_sheet:
            self._read(paths, self._document.tables, partial(self._dropped_on_orders, paths))
        else:
            self._open_or_import(paths, partial(self.open_path, *paths))

    def _dropped_on_orders(self, paths: Sequence[Path], opened: Opened) -> None:
        """Next week's orders need no question."""
        if isinstance(opened.first, Preview) and opened.first.source.into:
            self._imported(paths, opened)
        else:
            self._open_or_import(paths, partial(self._opened, paths, False, opened))

    def _open_or_import(self, paths: Sequence[Path], as_new: Callable[[], None]) -> None:
        text = (
            f"Open {_names(paths)} as a new problem, or import {'their' if paths[1:] else 'its'} tables into this one?"
        )
        if (choice := choose(self._window, text, "Open", "Import", "Cancel")) == "Open":
            as_new()
        elif choice == "Import":
            self.import_path(*paths)

    def offer_recovery(self) -> bool:
        """Returns whether some work is being recovered. Any other stays for the next start."""
        for orphan in find_orphans():
            text = f'SFCTP Planner closed unexpectedly with unsaved work on "{orphan.name}". Recover it?'
            if orphan.elsewhere:
                text = (
                    f'There is unsaved work on "{orphan.name}" from the computer {orphan.elsewhere}, '
                    "where it may still be open. Recover a copy of it here?"
                )
            choice = choose(self._window, text, "Recover", "Discard", "Ask me later")
            if choice == "Recover":
                self._work.run(
                    "Recovering",
                    partial(open_for_preview, [orphan.copy], None, False, {}),
                    partial(self._recovered, orphan),
                )
                return True
            if choice == "Discard":
                orphan.discard()
        return False

    def _recovered(self, orphan: Orphan, opened: Opened) -> None:
        if isinstance(opened.first, Project) and self._saving.may_discard():
            self._document.load(opened.first, orphan.name, unsaved=True)
            self._autosave.adopt(orphan)
            self._bar.tell("Your work was recovered. Save it to keep it.")

    def _replace_with(self, project: Project, name: str, path: Path | None = None) -> bool:
        if not self._saving.may_discard():
            return False
        self._bar.tell(" ".join(project.notes))
        self._document.load(project, name, path)
        self._ask_about_places()
        return True

    def _ask_about_places(self) -> None:
        if fault := next((each for each in self._document.faults if each.table == PLACES), None):
            self._document.reveal.emit(*fault[:3])

    def _opened(self, paths: Sequence[Path], is_sample: bool, opened: Opened, review: bool = False) -> None:
        first, path, others = opened
        if isinstance(first, Preview) and first.source.into:
            if first.source.into.order_sheet:
                self._imported(paths, opened)
            else:
                self._open_or_import(paths, partial(self._read, paths, None, partial(self._opened, paths, False)))
            return
        if isinstance(first, Project):
            done = self._replace_with(first, path.stem, path if path.suffix.lower() == SUFFIX else None)
        else:
            again = partial(self._opened, paths, is_sample, opened, True)
            done = self._take(first, [each for each in paths if each not in others], None if review else again)
        self._document.files_read.update(paths)
        if done and not is_sample and len(paths) - len(others) == 1:
            preferences.add_recent_file(path)
        elif done and not is_sample:
            preferences.set_usual_folder(path.parent)
        if done and others:
            self.import_path(*others)
        elif done and not isinstance(first, Project):
            self._ask_for_prices()

    def _take(self, opened: Preview, paths: Sequence[Path], review: Callable[[], None] | None) -> bool:
        """With a way to `review` it later, a reading that leaves no doubt is taken without its preview."""
        reading = opened.reading
        # Notes, or another file's ranges, are shown once for a shape. An exchange rate goes out of date.
        is_new = (reading.notes or opened.answers) and opened.first_shape not in preferences.remembered_answers()
        if review is None or reading.has_problems or is_new or any(key.startswith("factor:") for key in opened.answers):
            confirmed = self._confirm(paths, opened)
            return confirmed is not None and self._replace_with(Project.of(confirmed.reading.tables), paths[0].stem)
        done = self._replace_with(Project.of(reading.tables), paths[0].stem)
        has_plan = any(question.key == "stored-loads" for question in reading.questions) and reading.tables.baseline
        used = [f"Read as last time. {opened.example}"] if opened.answers else []
        used += ["The plan stored in the file was taken as the baseline."] if has_plan else []
        if done and (used or opened.warnings):
            self._bar.tell(" ".join([*used, *opened.warnings[:4]]), "Review…", review)
        return done

    def _imported(self, paths: Sequence[Path], opened: Opened, review: bool = False) -> None:
        first, path, others = opened
        read = [each for each in paths if each not in others]
        if isinstance(first, Project):
            self._bar.warn(f"{path.name} is a whole problem, not a table. Use Open for it.")
        elif self._document.tables != (first.reading.tables if review else first.source.into):
            self.import_path(*paths, only_loads=first.source.only_loads)
        elif not review and self.rolls_on_for(paths, first.reading.tables):
            return
        elif first.is_routine and not (review or others):
            self._take_next_week(read, first, partial(self._imported, paths, opened, True))
        elif confirmed := self._confirm(read, first):
            cards = len(self._document.tables.cards)
            self._import(read, confirmed.reading.tables)
            if len(self._document.tables.cards) > cards:
                self._document.reveal.emit(card_table(cards), 0, 0)
            self._bar.tell(f"{_names(read)} {'were' if read[1:] else 'was'} imported.")
            self._ask_about_places()
            if others:
                self.import_path(*others)

    def _import(self, paths: Sequence[Path], tables: Tables) -> None:
        document = self._document
        document.files_read.update(paths)
        if (lines := tables.order_sheet_lines) != document.tables.order_sheet_lines:
            document.latest_orders = lines, paths[0].stem
        document.edit(f"Import {_names(paths)}", tables)

    def _take_next_week(self, paths: Sequence[Path], preview: Preview, review: Callable[[], None]) -> None:
        tables = preview.reading.tables
        self._import(paths, tables)
        lines = count_text(len(tables.demands), "order line")
        said = f"{_names(paths)}: {lines} took the place of the last ones. Prices, limits and settings are kept."
        self._bar.tell(" ".join([said, *preview.news[:4]]), "Review…", review)

    def _confirm(self, paths: Sequence[Path], preview: Preview) -> Preview | None:
        confirmed = confirm_import(self._window, _names(paths), preview)
        if confirmed:
            preferences.remember_answers(preview.first_shape, confirmed.answers)
        return confirmed


def _names(paths: Sequence[Path]) -> str:
    return listed([path.name for path in paths], 3)
