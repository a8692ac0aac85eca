"""A plan as places and the flows between them, laid out as a map or as a diagram."""
