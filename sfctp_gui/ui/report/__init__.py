"""The PDF report, which `export_report` makes public.

It is here and not in `files` because it needs Qt: Qt writes the PDF and lays out text in any script, and the charts
are drawn by the window's own painters. It needs no window and no display, and imports nothing that does.
"""
