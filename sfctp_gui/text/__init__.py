"""Figures, shortened text and errors, as the planner reads them."""
