"""Paint the land, the borders and the towns under a map's sites."""

import logging
from typing import Any

import numpy as np
import shiboken6
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from sfctp_gui.analysis.picture.backdrop import CREDIT, STATES_FROM, Sight, shapes_in, towns_in
from sfctp_gui.places.atlas import BORDER, LAKE, LAND, STATE_BORDER
from sfctp_gui.text.errors import PlannerError
from sfctp_gui.ui.charts.picture.drawing import Labels
from sfctp_gui.ui.theme import Colours

_WATER = QColor("#3f8fc4")
# A town this near to a site, in pixels, goes by the site's name.
AT_A_SITE = 14


def paint_land(painter: QPainter, sight: Sight, box: QRectF, theme: Colours) -> bool:
    """Paint sea, land and borders. Returns False without an atlas, as a plan can still be seen on a bare map."""
    try:
        shapes = list(shapes_in(sight))
    except PlannerError as error:
        logging.getLogger(__name__).warning("%s", error)
        return False
    is_dark = theme.paper.lightness() < 128
    sea = theme.tint(_WATER, 0.2).darker(170) if is_dark else theme.tint(_WATER, 0.21)
    fills = {LAND: theme.tint(theme.ink, 0.085 if is_dark else 0.015), LAKE: sea}
    # From afar, borders crowd.
    strengths = {BORDER: 0.24 if sight.scale < STATES_FROM else 0.34, STATE_BORDER: 0.13}
    pens = {kind: QPen(theme.tint(theme.ink, each + 0.05 * is_dark), 1) for kind, each in strengths.items()}
    painter.save()
    painter.setClipRect(box, Qt.ClipOperation.IntersectClip)
    painter.fillRect(box, sea)
    painter.translate(box.topLeft())
    for kind, points in sorted(shapes, key=lambda each: (each[0] == BORDER, each[0] == STATE_BORDER)):
        painter.setPen(pens.get(kind, Qt.PenStyle.NoPen))
        if kind in fills:
            painter.setBrush(fills[kind])
            painter.drawPolygon(_polygon(points))
        else:
            painter.drawPolyline(_polygon(points))
    painter.restore()
    return True


def name_towns(painter: QPainter, labels: Labels, sight: Sight, theme: Colours, sites: NDArray[np.float64]) -> None:
    """Label the atlas's towns that are in sight, except at `sites`: the points of sites that have a label."""
    ink, box = theme.tint(theme.ink, 0.52), labels.box
    painter.save()
    labels.write_small()
    for name, across, down in towns_in(sight):
        x, y = box.left() + across, box.top() + down
        if np.hypot(*(sites - (x, y)).T).min(initial=np.inf) > AT_A_SITE:
            corners = [(x, y - labels.line / 2), (x - labels.width(name), y - labels.line / 2)]
            near = sites[(np.abs(sites - (x, y)) < (labels.width(name), labels.line / 2 + 3)).all(1), 0]
            corners = [each for each, side in zip(corners, (near > x, near < x), strict=True) if not side.any()]
            if labels.write(name, corners, ink):
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(ink)
                painter.drawEllipse(QPointF(x, y), 1.3, 1.3)
    painter.restore()


def write_credit(labels: Labels, theme: Colours) -> None:
    """Name the atlas's sources in the upper right corner."""
    box = labels.box
    labels.write(CREDIT, [(box.right() - labels.width(CREDIT) - 2, box.top() + 2)], theme.tint(theme.ink, 0.5))


def _polygon(points: NDArray[np.float64]) -> QPolygonF:
    """Filled in place, as making a point for each would take twenty times as long."""
    polygon = QPolygonF()
    polygon.resize(len(points))
    memory: Any = shiboken6.VoidPtr(polygon.data(), points.nbytes, True)  # type: ignore[call-arg,arg-type]
    np.frombuffer(memory, np.float64)[:] = points.ravel()
    return polygon
