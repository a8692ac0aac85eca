"""Dantzig-Wolfe decomposition by destination, for networks with products, split loads or limits."""
