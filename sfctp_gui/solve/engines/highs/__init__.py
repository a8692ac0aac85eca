"""The strong model on HiGHS."""
