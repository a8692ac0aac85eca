"""The site search: for depots, opening costs, single sourcing, and limits on sites and loads."""
