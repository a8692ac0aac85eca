"""The toolbar: files, undo, the three arrangements, Solve, the scenario, and the exports."""

from itertools import chain
from typing import cast

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QComboBox, QSizePolicy, QToolBar, QToolButton, QWidget

from sfctp_gui.ui.document import Document
from sfctp_gui.ui.menus import Menus
from sfctp_gui.ui.widgets import icons
from sfctp_gui.ui.widgets.layouts import configured

# As the window narrows, these give up their words in turn.
_WORDS_GIVEN_UP = ("open save", "roll_on load_list export report", "show_inputs show_plan show_both")
Style = Qt.ToolButtonStyle


class Toolbar(QToolBar):
    """Its buttons drop their words where the window is too narrow for them."""

    def __init__(self, document: Document, menus: Menus) -> None:
        super().__init__("Main", movable=False, iconSize=icons.SIZE, toolButtonStyle=Style.ToolButtonTextBesideIcon)
        self._document, self._menus, self._offered = document, menus, list[bool]()
        for names in ("open save undo redo", "show_inputs show_plan show_both"):
            self.addActions(menus.pick(names))
            self.addSeparator()
        self.scenario_choice = configured(QComboBox(), accessibleName="Scenario", toolTip="Scenario", maximumWidth=200)
        self.scenario_choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.scenario_choice.activated.connect(document.activate)
        self.addAction(menus["solve"])
        self._button("solve").setObjectName("primary")
        stop = QToolButton(toolButtonStyle=Style.ToolButtonTextBesideIcon)
        stop.setIconSize(icons.SIZE)
        stop.setDefaultAction(menus["stop"])
        self._stop_slot = self.addWidget(stop)
        space = QWidget()
        space.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(space)
        self._scenario_slot = self.addWidget(self.scenario_choice)
        self.addActions(menus.pick("roll_on export report"))
        for name in ("undo", "redo"):
            self._button(name).setToolButtonStyle(Style.ToolButtonIconOnly)

    def refresh(self) -> None:
        names, choice = [entry.name for entry in self._document.entries], self.scenario_choice
        is_new = names != [choice.itemText(at) for at in range(choice.count())]
        if is_new:
            choice.clear()
            choice.addItems(names)
        choice.setCurrentText(self._document.entry.name)
        self._scenario_slot.setVisible(len(names) > 1)
        can_stop = self._menus["stop"].isEnabled()
        # Only for order lines is the load list what the job is for.
        load_list, has_orders = self._menus["load_list"], bool(self._document.tables.demands)
        if has_orders != (load_list in self.actions()):
            self.insertAction(self._menus["export"], load_list) if has_orders else self.removeAction(load_list)
        offered, self._offered = self._offered, [self._menus["roll_on"].isVisible(), has_orders]
        if is_new or can_stop != self._stop_slot.isVisible() or offered != self._offered:
            self._stop_slot.setVisible(can_stop)
            self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _button(self, name: str) -> QToolButton:
        return cast(QToolButton, self.widgetForAction(self._menus[name]))

    def _fit(self) -> None:
        groups = [list(filter(None, map(self._button, names.split()))) for names in _WORDS_GIVEN_UP]
        for button in chain(*groups):
            button.setToolButtonStyle(Style.ToolButtonTextBesideIcon)
        for group in groups:
            parts = [self.widgetForAction(each) for each in self.actions() if each.isVisible()]
            if sum(max(part.sizeHint().width(), 0) + 4 for part in parts) + 16 > self.width():
                for button in group:
                    button.setToolButtonStyle(Style.ToolButtonIconOnly)
