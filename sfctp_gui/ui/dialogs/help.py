"""The user guide and the About box."""

from PySide6.QtCore import QSize, Qt, QUrl
from PySide6.QtGui import QImage, QTextDocument
from PySide6.QtWidgets import QDialog, QTextBrowser, QWidget

from sfctp_gui import __version__
from sfctp_gui.system.folders import docs_folder, resource
from sfctp_gui.system.log import log_path
from sfctp_gui.ui.widgets.choosing import choose
from sfctp_gui.ui.widgets.file_dialogs import show_file
from sfctp_gui.ui.widgets.labels import button
from sfctp_gui.ui.widgets.layouts import column, row

PICTURE_WIDTH = 900


class _Browser(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> object:
        """Pictures are given a pixel ratio that makes them fit the page."""
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return super().loadResource(kind, name)
        image = QImage(str(docs_folder() / "images" / QUrl(name).fileName()))
        ratio = self.devicePixelRatioF()
        if image.width() > PICTURE_WIDTH:
            image = image.scaledToWidth(int(PICTURE_WIDTH * ratio), Qt.TransformationMode.SmoothTransformation)
            image.setDevicePixelRatio(ratio)
        return image


class GuideDialog(QDialog):
    """A browser for the pages of the guide, which leaves the window usable."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("User guide")
        self.browser = _Browser()
        self.setLayout(
            column(
                self.browser, row(button("Back", self.browser.backward), None, button("Close", self.accept)), margin=8
            )
        )
        self.resize(QSize(PICTURE_WIDTH + 70, 680).boundedTo(self.screen().availableSize() - QSize(0, 40)))


def show_guide(parent: QWidget, page: str = "guide.md") -> None:
    """Turn the window's one guide to a file of the docs."""
    dialog = parent.findChild(GuideDialog) or GuideDialog(parent)
    dialog.browser.setSource(QUrl.fromLocalFile(str(docs_folder() / page)))
    dialog.show()


def show_about(parent: QWidget) -> None:
    """The version, the credits, and where the log is."""
    text = (
        f"SFCTP Planner {__version__}\n\nPlans shipments when carriers charge by slab. "
        "It makes no network connection.\n\n"
        "Built with Qt for Python, pyqtgraph, PuLP, CBC, HiGHS, "
        "Numba and openpyxl.\n\nPlaces and maps: GeoNames (CC BY 4.0), India's Department of Posts, UN/LOCODE, "
        "iso-codes, searoute and GSHHG. The guide's page on places gives their terms.\n\n"
        f"Errors are logged in {log_path()}"
    )
    # Only the installers carry other people's code, and so its licences.
    notices = resource("third-party-notices.txt")
    if (
        choose(parent, text, *["Licences"] * notices.is_file(), "OK", picture=parent.windowIcon().pixmap(48))
        == "Licences"
    ):
        show_file(notices)
