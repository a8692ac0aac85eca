"""Rolling on: the problem that follows from the first period of a plan, and what its plan changes."""
