"""From a file of any spreadsheet format to sheets of plain values."""
