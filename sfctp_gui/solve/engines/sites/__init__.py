"""The site search: for depots, opening costs and single sourcing."""
