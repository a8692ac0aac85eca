"""The network of a problem with products, split loads or limits."""
