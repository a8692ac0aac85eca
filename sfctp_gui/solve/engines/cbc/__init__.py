"""The strong model on CBC."""
