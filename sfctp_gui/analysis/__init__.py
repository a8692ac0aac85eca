"""What is shown of a result beyond its loads, and the questions asked of it."""
