"""The left half of the window: the tables that the planner edits."""
