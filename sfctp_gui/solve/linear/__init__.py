"""Linear programs on HiGHS, and the prices that they give."""
