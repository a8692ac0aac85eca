"""From sheets, laid out any way, to the planner's tables."""
