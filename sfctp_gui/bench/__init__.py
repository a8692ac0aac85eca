"""The reference experiment and its generator."""
