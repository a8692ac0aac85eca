"""Names in the product's own workbook, which the export writes and the reader looks for."""

from sfctp_gui.inputs.tables import TABLES_VERSION

LAYOUT_SETTING, LAYOUT_VERSION = "Layout version", TABLES_VERSION
# The sheet that lists the matrices lane by lane, where their grids would be too vast.
LISTED_MATRICES = "Matrices by lane"
# Between a sheet's name and a number, where a list is too long for one sheet.
FURTHER_PART = ", part "
