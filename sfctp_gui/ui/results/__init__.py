"""The right half of the window: the plan, seen in several ways."""
