"""A plan as ribbons from sources, through depots, to destinations."""

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen

from sfctp_gui.analysis.picture.diagram import Band, Diagram
from sfctp_gui.analysis.picture.flows import Flows
from sfctp_gui.analysis.site_kinds import has_only_depots
from sfctp_gui.text.numbers import ZERO, count_text, quantity_text
from sfctp_gui.text.shortening import shortened
from sfctp_gui.ui.charts.picture.drawing import Drawing, Hit, Labels, faded
from sfctp_gui.ui.theme import UNMET_RED, Colours

BAR = 10
# A lane thinner than this is drawn as one with its neighbours.
THINNEST_APART = 4
# No lane is drawn thinner than this.
HAIRLINE = 0.7
LARGEST_MARGIN = 0.28
Ribbon = tuple[int, Band]


class DiagramDrawing(Drawing):
    """Destinations in a group are named as one, until zooming gives each the room for its name."""

    def __init__(self, flows: Flows, focus: int | None = None) -> None:
        shown = flows if focus is None or not flows.links_at[focus] else flows.around(focus)
        self._is_two_sided, self._count = has_only_depots(flows.problem), len(flows.places)
        super().__init__(shown.two_sided() if self._is_two_sided else shown, focus)
        self.given = flows
        self._layout, self._has_quantities = Diagram(self.flows), True
        # As they were last painted.
        self._margins, self._line_height, self._closed_groups = (100.0, 100.0), 16.0, list[list[int]]()

    def whole(self, box: QRectF) -> QRectF:
        foot = 22 * bool(self.flows.against) / max(box.height(), 100)
        return QRectF(0, -0.02, 1, 1.04 + foot)

    def _x(self, place: int) -> float:
        left, right = self._margins
        return self.box.left() + left + self._layout.across[place] * (self.box.width() - left - right - BAR)

    def _y(self, top: float) -> float:
        return self.box.top() + (top - self.window.top()) * self._scale

    @property
    def _scale(self) -> float:
        return self.box.height() / self.window.height()

    def _bar(self, first: int, last: int | None = None) -> QRectF:
        layout, last = self._layout, first if last is None else last
        top, bottom = self._y(layout.top[first]), self._y(layout.top[last] + layout.height[last])
        return QRectF(self._x(first), top, BAR, max(bottom - top, 1))

    def _path(self, link: int, band: Band) -> QPainterPath:
        left, right = self._x(self.flows.links[link].start) + BAR, self._x(self.flows.links[link].end)
        start, end, height, third = (
            self._y(band.start_top),
            self._y(band.end_top),
            band.height * self._scale,
            (right - left) / 3,
        )
        height, path = max(height, HAIRLINE), QPainterPath(QPointF(left, start))
        path.cubicTo(left + third, start, right - third, end, right, end)
        path.lineTo(right, end + height)
        path.cubicTo(right - third, end + height, left + third, start + height, left, start + height)
        path.closeSubpath()
        return path

    def _ribbons(self, colours: list[QColor]) -> list[Ribbon]:
        """Those in sight. Thin lanes that run side by side are joined, which is quicker to draw and has no seams."""
        links, bands, window, found = self.flows.links, self._layout.bands, self.window, list[Ribbon]()
        for at in sorted(range(len(links)), key=lambda each: (links[each].start, bands[each].start_top)):
            band = bands[at]
            if min(band[:2]) > window.bottom() or max(band[:2]) + band.height < window.top():
                continue
            if found and band.height * self._scale < THINNEST_APART:
                before, joined = found[-1]
                is_alike = links[before].start == links[at].start and colours[before] == colours[at]
                if is_alike and self._runs_beside(joined, band):
                    found[-1] = before, joined._replace(height=joined.height + band.height)
                    continue
            found.append((at, band))
        return found

    def _runs_beside(self, joined: Band, band: Band) -> bool:
        """Whether `band` leaves just under `joined`, and arrives there too as far as the eye can tell."""
        leaves_beside, arrives_beside = (abs(joined[side] + joined.height - band[side]) < 1e-9 for side in (0, 1))
        # Lanes from other sites arrive in between, but a hairline may as well end a few pixels off.
        is_hairline = band.height * self._scale < HAIRLINE
        arrives_near = is_hairline and (band.end_top - joined.end_top) * self._scale < THINNEST_APART
        return leaves_beside and (arrives_beside or arrives_near)

    def paint(self, painter: QPainter, theme: Colours) -> None:
        labels, layout, places = Labels(painter, self.box, theme), self._layout, self.flows.places
        sources, depots = layout.starts, layout.between
        samples = [*layout.groups[:60], *([group[0]] for group in layout.groups[:60])]
        sides, most = ([[at] for at in sources], samples), LARGEST_MARGIN * self.box.width()

        def needed(groups: list[list[int]]) -> float:
            return max((labels.width(self._text(group)) for group in groups), default=0) + 10

        # Quantities are given for all or for none.
        self._has_quantities = True
        self._has_quantities = max(map(needed, sides)) <= most
        left, right = (min(needed(side), most) for side in sides)
        self._margins, colours = (left, right), [self.link_colour(link, theme) for link in self.flows.links]
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for at, band in self._ribbons(colours):
            parting = 0.8 / self._scale * (band.height * self._scale >= THINNEST_APART)
            painter.fillPath(self._path(at, band._replace(height=band.height - parting)), faded(colours[at], 0.55))
        for at in sources + depots:
            painter.fillRect(self._bar(at), self.place_colour(at, theme))
        for group in layout.groups:
            painter.fillRect(self._bar(group[0], group[-1]), theme.faint)
        for at in layout.top:
            if places[at].unmet:
                painter.fillRect(self._bar(at), UNMET_RED)
        self.write_key(labels, theme)
        ends = [each for group in layout.groups for each in self._named_parts(group, labels.line)]
        self._closed_groups, self._line_height = [part for part in ends if len(part) > 1], labels.line
        for part in sorted(
            [[at] for at in sources + depots] + ends,
            key=lambda part: (part != [self.focus], -sum(layout.height[at] for at in part)),
        ):
            self._name(labels, part)
        self.labels = labels.written

    def _named_parts(self, group: list[int], line: float) -> list[list[int]]:
        bar = self._bar(group[0], group[-1])
        if not bar.intersects(self.box):
            return []
        return [[at] for at in group] if bar.height() > 0.7 * line * len(group) else [group]

    def _text(self, part: list[int]) -> str:
        are_destinations = all(self.flows.places[at].kind == "destination" for at in part) and not self._is_two_sided
        noun = "destination" if are_destinations else "site"
        name = self.names[part[0]] if len(part) == 1 else count_text(len(part), noun)
        quantity = sum((self.flows.places[at].quantity for at in part), ZERO)
        return f"{name} · {quantity_text(quantity)}" if self._has_quantities else name

    def _name(self, labels: Labels, part: list[int]) -> None:
        bar, across = self._bar(part[0], part[-1]).intersected(self.box), self._layout.across[part[0]]
        if bar.isEmpty():
            return
        tops = [bar.center().y() - labels.line * share for share in (0.5, 0.25, 0.75)]
        labels.has_halo = 0 < across < 1
        for text in (shortened(self._text(part), most) for most in (99, 16, 9)):
            left = bar.left() - labels.width(text) - 3 if not across else bar.right() + 3
            if self.box.left() <= left <= self.box.right() - labels.width(text):
                labels.write(text, [(left, top) for top in tops])
                return

    def _line(self, ends: tuple[int, int]) -> QLineF | None:
        if not all(at in self._layout.top for at in ends):
            return None
        return QLineF(self._bar(ends[0]).center(), self._bar(ends[1]).center())

    def middle_of(self, ends: tuple[int, int]) -> QPointF | None:
        if (link := self.flows.link_between(ends)) is not None:
            return self._path(link, self._layout.bands[link]).boundingRect().center()
        return line.center() if (line := self._line(ends)) else None

    def mark(self, painter: QPainter, ends: tuple[int, int], theme: Colours, is_strong: bool) -> None:
        if (link := self.flows.link_between(ends)) is not None:
            painter.setPen(QPen(theme.ink, 1.5 if is_strong else 0.7))
            painter.setBrush(faded(self.link_colour(self.flows.links[link], theme), 0.6))
            painter.drawPath(self._path(link, self._layout.bands[link]))
        elif line := self._line(ends):
            painter.setPen(QPen(theme.ink, 1.5, Qt.PenStyle.DashLine))
            painter.drawLine(line)

    def hit(self, point: QPointF) -> Hit:
        layout, x, y = self._layout, point.x(), point.y()
        level, slack = self.window.top() + (y - self.box.top()) / self._scale, 3 / self._scale
        for group in self._closed_groups:
            bar = self._bar(group[0], group[-1])
            if x >= bar.left() and abs(y - bar.center().y()) <= max(bar.height(), self._line_height) / 2:
                return Hit(group=group)
        near: list[tuple[float, Hit]] = []
        for at, top in layout.top.items():
            if (away := abs(level - top - layout.height[at] / 2) - layout.height[at] / 2) < slack:
                # A name in the margin belongs to its bar.
                is_named = {0: x < self._x(at), 1: x > self._x(at)}.get(layout.across[at], False)  # type: ignore[call-overload]
                if is_named or 0 <= x - self._x(at) <= BAR:
                    near.append((away, Hit(place=at % self._count)))
        for at, (link, band) in enumerate(zip(self.flows.links, layout.bands, strict=True) if not near else ()):
            left, right = self._x(link.start) + BAR, self._x(link.end)
            if 0 <= (along := (x - left) / ((right - left) or 1)) <= 1:
                # The same curve as the one that is drawn.
                top = band.start_top + (band.end_top - band.start_top) * along**2 * (3 - 2 * along)
                if (away := abs(level - top - band.height / 2) - band.height / 2) < slack:
                    # Where ribbons cross, the thinner is the harder to point at.
                    near.append((away if away > 0 else band.height - 1, Hit(link=at)))
        return min(near, key=lambda each: each[0])[1] if near else Hit()
