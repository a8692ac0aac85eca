"""Keep the keyboard's place in a form that is built again after each answer."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QScrollArea, QWidget


def replace_form(area: QScrollArea, form: QWidget) -> None:
    """The control of the same accessible name gets the focus back, and Tab still meets the form where it stands."""
    focused = QApplication.focusWidget()
    was = (type(focused), focused.accessibleName()) if focused and area.isAncestorOf(focused) else None
    if was:
        # Or the focus would move on to another part of the dialog, which may scroll to it.
        area.setFocus()
    area.setWidget(form)
    before: QWidget = area
    for control in tab_stops(form):
        QWidget.setTabOrder(before, control)
        before = control
        if (type(control), control.accessibleName()) == was:
            was = None
            control.setFocus()


def tab_stops(form: QWidget) -> list[QWidget]:
    """Its controls that Tab can reach, in order."""
    return [
        each
        for each in form.findChildren(QWidget)
        if each.focusPolicy() & Qt.FocusPolicy.TabFocus and each.window() is form.window() and not each.focusProxy()
    ]
