"""The import preview: what was found where, what must be answered, and a worked example to check it by."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QComboBox, QDialog, QListWidget, QSplitter, QTabWidget, QWidget

from sfctp_gui.files.formats.sheet import no_progress
from sfctp_gui.files.in_child import run_in_child
from sfctp_gui.files.mapping.cells import Cells, Place
from sfctp_gui.files.mapping.doubts import DOUBTS
from sfctp_gui.files.mapping.ranges import fitting_ranges, has_ranges, point
from sfctp_gui.files.mapping_file import SUFFIX, load_mapping, save_mapping
from sfctp_gui.files.preview import Preview, preview, preview_alone
from sfctp_gui.files.reading import book_of
from sfctp_gui.text.errors import PlannerError
from sfctp_gui.ui.importing.choices import Choices
from sfctp_gui.ui.importing.found_tables import FoundTables
from sfctp_gui.ui.importing.pointing_panel import PointingPanel
from sfctp_gui.ui.importing.questions import QuestionList
from sfctp_gui.ui.importing.sheet_view import SheetModel, SheetView
from sfctp_gui.ui.jobs import Runner
from sfctp_gui.ui.theme import colours
from sfctp_gui.ui.widgets.file_dialogs import ask_open, ask_save
from sfctp_gui.ui.widgets.labels import button, label, show_text
from sfctp_gui.ui.widgets.layouts import column, configured, row, widget_of

# A smaller file is read again faster than a process starts.
CELLS_READ_AT_ONCE = 50_000
MAX_LISTED = 200


class ImportPreview(QDialog):
    """Each answer reads the file again, and `preview` is the latest reading."""

    def __init__(self, parent: QWidget, name: str, first: Preview) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Check how {name} was read")
        self.preview, self._answers, self._name = first, dict(first.answers), name
        self._book = book_of(first.source.sheets, first.answers)
        self._runner, choices = Runner(self), Choices(self)
        self.choices = choices.by_key
        self.questions, self.found, self.pointing = QuestionList(choices), FoundTables(choices), PointingPanel(choices)
        self.ways = QTabWidget()
        self.ways.addTab(self.found, "Tables found")
        self.ways.addTab(self.pointing, "Point at cells")
        self._sheet = SheetModel()
        self.grid, self.sheets = SheetView(self._sheet), configured(QComboBox(), accessibleName="Sheet")
        for sheet in self._book.values():
            self.sheets.addItem(sheet.name + (" (hidden)" if sheet.hidden else ""), sheet.name)
        self._slabs, self.example, self._state = label(), label(bold=True), label()
        self.remarks = configured(QListWidget(), accessibleName="Bad cells and notes", wordWrap=True)
        self.ok = configured(button("Open" if first.source.into is None else "Import", self.accept), default=True)
        self.save = button("Save mapping…", self._save_mapping)
        self._lay_out()
        choices.answered.connect(self._answer)
        self.questions.wanted.connect(self._show_cells)
        self.found.wanted.connect(self._show_cells)
        self.pointing.pointed.connect(self._point)
        self.ways.currentChanged.connect(lambda: self.pointing.begin())
        self.grid.picked.connect(self._picked)
        self.sheets.currentIndexChanged.connect(lambda: self._show_sheet())
        self.remarks.currentRowChanged.connect(self._show_bad_cell)
        self._runner.failed.connect(self._state.setText)
        self._show(first)
        self._show_what_matters()

    def _lay_out(self) -> None:
        sides = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False)
        sides.addWidget(self.ways)
        sides.addWidget(
            widget_of(column(row(label("Sheet", wrap=False), self.sheets, None), self.grid, grow=self.grid))
        )
        sides.setSizes([490, 730])
        sides.setStretchFactor(1, 1)
        mappings = row(button("Load mapping…", self._load_mapping), self.save)
        closing = row(mappings, self._state, self.ok, button("Cancel", self.reject), grow=self._state)
        parts = (self.questions, sides, self._slabs, self.example, self.remarks, closing)
        self.setLayout(column(*parts, grow=sides, margin=10))
        self.resize(QSize(1240, 680).boundedTo(self.screen().availableSize() - QSize(0, 40)))

    def done(self, code: int) -> None:
        self._runner.shut_down()
        super().done(code)

    def _answer(self, changes: Mapping[str, str]) -> None:
        self._read({key: value for key, value in {**self._answers, **changes}.items() if value})

    def _picked(self, cells: Cells) -> None:
        if self.ways.currentWidget() is self.pointing:
            self.pointing.take(cells)

    def _point(self, changes: Mapping[str, Cells | None]) -> None:
        answers = self._answers
        for slot, cells in changes.items():
            answers = point(self._book, answers, slot, cells)
        self.grid.clearSelection()
        self._read(answers)

    def _read(self, answers: dict[str, str]) -> None:
        if answers.get("encoding") != self._answers.get("encoding"):
            self._book = book_of(self.preview.source.sheets, answers)
        self._answers, source = answers, self.preview.source
        self.ok.setEnabled(False)
        self._state.setText("Reading again…")
        if sum(sum(map(len, sheet.rows)) for sheet in source.sheets) <= CELLS_READ_AT_ONCE:
            self._runner.start(lambda _: preview(source, answers), self._show)
        else:
            read = partial(preview_alone, source, answers)
            self._runner.start(
                lambda job: run_in_child(read, no_progress, job.stop)._replace(source=source), self._show
            )

    def _save_mapping(self) -> None:
        if path := ask_save(self, "Save mapping", f"{Path(self._name).stem} mapping", {SUFFIX: "Mapping"}):
            try:
                save_mapping(self._answers, path)
                self._state.setText(f"The mapping was saved as {path.name}.")
            except PlannerError as error:
                self._state.setText(str(error))

    def _load_mapping(self) -> None:
        if path := ask_open(self, "Load mapping", f"Mappings (*{SUFFIX})"):
            try:
                self._read(load_mapping(path))
            except PlannerError as error:
                self._state.setText(str(error))

    def _show(self, shown: Preview) -> None:
        self.preview, reading = shown, shown.reading
        self._ranges = fitting_ranges(self._book, shown.answers)
        self.found.show_preview(shown, self._book)
        self.questions.show_preview(shown, self.width() - 40)
        self.pointing.show_preview(shown, self._ranges)
        self._show_sheet()
        is_idle = not any(table.extent.sheet == self._sheet.sheet.name for table in reading.mapping.tables)
        if is_idle and self.found.table and self.ways.currentWidget() is self.found:
            self._show_cells(self.found.table.extent)
        self._show_remarks()
        show_text(self._slabs, "  ".join(filter(None, [shown.periods, shown.slabs])))
        show_text(self.example, shown.example and f"For example, {shown.example}")
        has_sites = all(reading.tables.shape)
        is_blocked = any(not cell.kept for cell in reading.bad_cells) or not has_sites
        waiting = sum(each.can_wait for each in reading.open_questions)
        self.ok.setEnabled(not is_blocked and waiting == len(reading.open_questions))
        self.save.setEnabled(bool(shown.answers))
        if len(reading.open_questions) > waiting:
            self._state.setText("Answer the questions at the top, or point at cells.")
        elif is_blocked:
            self._state.setText("Point at cells, correct a table's role, or mend the file and open it again.")
        elif waiting:
            self._state.setText("Some places are in doubt. You will be asked about them next, on a map.")
        elif reading.bad_cells:
            self._state.setText("You can go on, and then mend this in the tables or import what is missing.")
        else:
            self._state.setText("Your answers are remembered for files of the same shape.")

    def _show_remarks(self) -> None:
        bad_cells = self.preview.reading.bad_cells[:MAX_LISTED]
        self.remarks.clear()
        self.remarks.addItems([*(cell.words for cell in bad_cells), *self.preview.warnings])
        for at in range(len(bad_cells)):
            self.remarks.item(at).setBackground(colours().bad)
        self.remarks.setFixedHeight(min(self.remarks.count() + 1, 4) * (self.fontMetrics().height() + 4) + 6)
        self.remarks.setVisible(self.remarks.count() > 0)

    def _show_what_matters(self) -> None:
        reading = self.preview.reading
        doubts = [question.cells for question in reading.open_questions if question.cells and not question.can_wait]
        if (cells := next(iter(doubts), self.found.table and self.found.table.extent)) and cells.size:
            self.found.choose_at(cells.place(0))
            self._show_cells(cells)
        self._show_bad_cell(0)
        if asked := [each for each in reading.open_questions if not each.can_wait]:
            self.questions.focus_on(min(asked, key=lambda each: list(DOUBTS).index(each.kind)))
        is_lost = not all(reading.tables.shape) and not reading.open_questions
        if is_lost or has_ranges(self._answers):
            self.ways.setCurrentWidget(self.pointing)

    def _show_bad_cell(self, at: int) -> None:
        bad_cells = self.preview.reading.bad_cells[:MAX_LISTED]
        if 0 <= at < len(bad_cells) and isinstance(place := bad_cells[at].place, Place):
            self.found.choose_at(place)
            self._show_cells(Cells.at(place))

    def _show_sheet(self) -> None:
        if sheet := self._book.get(self.sheets.currentData()):
            is_new = sheet is not self._sheet.sheet
            self._sheet.show_sheet(sheet, self.preview.reading, self._ranges)
            if is_new:
                self.grid.fit_columns(most=170)
            self.grid.viewport().update()

    def _show_cells(self, cells: Cells) -> None:
        self.sheets.setCurrentIndex(self.sheets.findData(cells.sheet))
        if cells.size:
            first = cells.place(0)
            self.grid.scrollTo(self._sheet.index(first.row + min(len(cells.rows) - 1, 5), first.column))
            self.grid.scrollTo(self._sheet.index(max(first.row - 1, 0), first.column))


def confirm_import(parent: QWidget, name: str, first: Preview) -> Preview | None:
    """The reading that the planner accepted, or None if they cancelled."""
    dialog = ImportPreview(parent, name, first)
    confirmed = dialog.preview if dialog.exec() else None
    dialog.deleteLater()
    return confirmed
