"""From a problem to its network, and back to the planner's terms where there is no plan."""
