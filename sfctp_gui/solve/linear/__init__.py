"""Linear programs on HiGHS, and their duals."""
