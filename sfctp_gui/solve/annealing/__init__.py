"""Simulated annealing (Kirkpatrick, Gelatt and Vecchi, Science 220, 1983), for better plans."""
