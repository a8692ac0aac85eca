"""Simulated annealing, with which both searches look for better plans."""
