"""What the map and the diagram share: colours, the key, and labels that keep clear of each other."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Sequence
from itertools import chain
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPainterPath, QPen

from sfctp_gui.analysis.picture.flows import Flows, Link
from sfctp_gui.text.shortening import shortened
from sfctp_gui.ui.theme import OVERRULED, Colours

LONGEST_LABEL = 26
FLAG_RADIUS = 9
SMALL = 0.88


class Hit(NamedTuple):
    """What lies under the pointer."""

    link: int | None = None
    place: int | None = None
    # Destinations that are named as one.
    group: Sequence[int] = ()


class Labels:
    """Writes a label only where it covers no other, nor anything that is `taken`."""

    def __init__(self, painter: QPainter, box: QRectF, theme: Colours) -> None:
        self._painter, self.box, self._theme = painter, box, theme
        self.taken, self.written = list[QRectF](), list[tuple[str, QRectF]]()
        self._metrics = QFontMetricsF(painter.font(), painter.device())
        self.line, self.has_halo = self._metrics.height(), True
        self._halo_pen = QPen(faded(theme.paper, 0.85), 3, j=Qt.PenJoinStyle.RoundJoin)

    def write_small(self) -> None:
        """From now on, in small italics. The painter's font is changed."""
        font = self._painter.font()
        font.setItalic(True)
        if font.pixelSize() > 0:
            font.setPixelSize(round(font.pixelSize() * SMALL))
        else:
            font.setPointSizeF(font.pointSizeF() * SMALL)
        self._painter.setFont(font)
        self._metrics = QFontMetricsF(font, self._painter.device())
        self.line = self._metrics.height()

    def width(self, text: str) -> float:
        return self._metrics.horizontalAdvance(text) + 6

    def write(
        self,
        text: str,
        corners: Iterable[tuple[float, float]],
        colour: QColor | None = None,
        avoid: Sequence[QRectF] = (),
    ) -> bool:
        """With its upper left at the first of these that is free."""
        width = self.width(text)
        for left, top in corners:
            box = QRectF(left, top, width, self.line)
            if self.box.contains(box) and not any(map(box.intersects, chain(self.taken, avoid))):
                # A halo keeps it readable, and hides less of a lane than a box would.
                start, halo = QPointF(left + 3, top + self._metrics.ascent()), QPainterPath()
                if self.has_halo:
                    halo.addText(start, self._painter.font(), text)
                    self._painter.strokePath(halo, self._halo_pen)
                self._painter.setPen(colour or self._theme.ink)
                self._painter.drawText(start, text)
                self.taken.append(box)
                self.written.append((text, box))
                return True
        return False


class Drawing(ABC):
    """Draws the part of its own plane that `look_at` names. Sizes are in the pixels of a screen."""

    # Whether it keeps its proportions, and so zooms both ways.
    is_map = False

    def __init__(self, flows: Flows, focus: int | None = None) -> None:
        """`focus` is a place whose lanes are all that matter."""
        self.flows, self.focus = flows, focus
        # To draw it again with another focus. `flows` may be only a part of these, or laid out otherwise.
        self.given = flows
        self.names = [shortened(place.name, LONGEST_LABEL) for place in flows.places]
        self.box, self.window = QRectF(), QRectF()
        self.labels: list[tuple[str, QRectF]] = []

    def look_at(self, window: QRectF, box: QRectF) -> None:
        """From now on, draw the plane's rectangle `window` into the painter's rectangle `box`."""
        self.window, self.box = window, box

    @abstractmethod
    def whole(self, box: QRectF) -> QRectF:
        """The window that shows everything in this box."""

    @abstractmethod
    def paint(self, painter: QPainter, theme: Colours) -> None: ...

    @abstractmethod
    def mark(self, painter: QPainter, ends: tuple[int, int], theme: Colours, is_strong: bool) -> None:
        """Make the lane between two places stand out, whether it is used or not."""

    @abstractmethod
    def middle_of(self, ends: tuple[int, int]) -> QPointF | None:
        """Where a lane is, if it has a place in the drawing."""

    @abstractmethod
    def hit(self, point: QPointF) -> Hit:
        """What lies at a point of the box."""

    def flag(self, painter: QPainter, lanes: Collection[tuple[int, int]], theme: Colours) -> None:
        """Put the sign of an overrule on each of these lanes."""
        painter.setBrush(theme.paper)
        painter.setPen(theme.ink)
        for middle in filter(None, map(self.middle_of, lanes)):
            box = QRectF(middle.x() - FLAG_RADIUS, middle.y() - FLAG_RADIUS, 2 * FLAG_RADIUS, 2 * FLAG_RADIUS)
            painter.drawEllipse(box)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, OVERRULED)

    def link_colour(self, link: Link, theme: Colours) -> QColor:
        """That of the site which feeds it, or of its change where plans are compared."""
        if not self.flows.against:
            return theme.site(self.flows.ink_of(link.start))
        return {"more": theme.variable, "less": theme.fixed}.get(link.change) or theme.tint(theme.ink, 0.28)

    def place_colour(self, at: int, theme: Colours) -> QColor:
        is_plain = self.flows.against or self.flows.shapes[at] == "destination"
        return theme.faint if is_plain else theme.site(self.flows.ink_of(at))

    def write_key(self, labels: Labels, theme: Colours, own: Sequence[tuple[str, QColor]] = ()) -> None:
        """Along the foot, from the right."""
        key = list(own)
        if against := self.flows.against:
            changes = {link.change for link in self.flows.links}
            inks = {"more": theme.variable, "less": theme.fixed, "same": theme.faint}
            key = [(f"━ {change.capitalize()}", ink) for change, ink in inks.items() if change in changes]
            key[:1] = [(f"{text} {'as' if changes == {'same'} else 'than'} {against}", ink) for text, ink in key[:1]]
        right = self.box.right() - 6
        for text, colour in reversed(key):
            text = shortened(text, 2 * LONGEST_LABEL)
            right -= labels.width(text) + 4
            labels.write(text, [(right, self.box.bottom() - labels.line - 4)], colour)


def faded(colour: QColor, opacity: float) -> QColor:
    """A translucent copy, with `opacity` from 0 to 1."""
    copy = QColor(colour)
    copy.setAlphaF(opacity)
    return copy
