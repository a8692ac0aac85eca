"""Exact prices, plans, their check and results. No engine shares this code."""
