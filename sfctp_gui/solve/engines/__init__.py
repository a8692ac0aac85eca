"""One folder for each engine. Its `engine.py` holds an `ENGINE`, which `entry.py` defines."""
