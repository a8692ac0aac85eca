"""The drop-down lists by which the planner answers, each under the key of its answer."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QComboBox


class Choices(QObject):
    """`answered` gives the answers that changed. An empty one is withdrawn."""

    answered = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.by_key: dict[str, QComboBox] = {}

    def make(self, key: str, options: Mapping[str, str], current: str, name: str) -> QComboBox:
        """`options` maps each answer to its words, and `name` is for a screen reader."""
        choice = self.by_key[key] = _combo(name)
        for value, words in {**options, **({current: current} if current not in options else {})}.items():
            choice.addItem(words, value)
        choice.view().setMinimumWidth(min(choice.view().sizeHintForColumn(0) + 24, 520))
        choice.setCurrentIndex(choice.findData(current))
        choice.activated.connect(lambda: self.answered.emit({key: choice.currentData()}))
        return choice

    def make_editable(self, key: str, options: Sequence[str], current: str, hint: str, name: str) -> QComboBox:
        """One that takes any words. While it is empty, it shows the `hint`."""
        choice = self.by_key[key] = _combo(name)
        choice.setEditable(True)
        choice.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        choice.addItems(["", *options])
        choice.setEditText(current)
        editor, given = choice.lineEdit(), [current]
        assert editor
        editor.setPlaceholderText(hint)

        def finish() -> None:
            if (text := choice.currentText().strip()) != given[-1]:
                given.append(text)
                self.answered.emit({key: text})

        choice.activated.connect(finish)
        editor.editingFinished.connect(finish)
        return choice


def _combo(name: str) -> QComboBox:
    policy = QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
    choice = QComboBox(minimumContentsLength=8, sizeAdjustPolicy=policy)
    choice.setAccessibleName(name)
    return choice
