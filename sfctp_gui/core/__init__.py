"""The problem, its tariffs, plans and their check. Plain Python and NumPy."""
