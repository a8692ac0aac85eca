"""Put widgets together in one expression."""

from typing import TypeVar

from PySide6.QtWidgets import QBoxLayout, QHBoxLayout, QLayout, QVBoxLayout, QWidget

Box = TypeVar("Box", bound=QBoxLayout)
Widget = TypeVar("Widget", bound=QWidget)
Part = QWidget | QLayout | None
# Between parts, and around a page.
GAP = 8


def configured(widget: Widget, **properties: object) -> Widget:
    """Set Qt properties by name, and return the widget."""
    for name, value in properties.items():
        if not widget.setProperty(name, value):
            raise AttributeError(name)
    return widget


def _filled(layout: Box, parts: tuple[Part, ...], grow: Part, margin: int) -> Box:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(GAP)
    for part in parts:
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part, int(part is grow))
        else:
            layout.addWidget(part, int(part is grow))
    return layout


def row(*parts: Part, grow: Part = None, margin: int = 0) -> QHBoxLayout:
    """The parts from left to right. `grow` is the one that takes any spare room, and None is space that stretches."""
    return _filled(QHBoxLayout(), parts, grow, margin)


def column(*parts: Part, grow: Part = None, margin: int = 0) -> QVBoxLayout:
    """As `row`, from top to bottom."""
    return _filled(QVBoxLayout(), parts, grow, margin)


def widget_of(layout: QLayout) -> QWidget:
    """A plain widget around the layout, so that its parts can be hidden or placed as one."""
    widget = QWidget()
    widget.setLayout(layout)
    return widget
