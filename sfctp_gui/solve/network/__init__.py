"""The problem as engines see it: whole steps and flat arrays."""
