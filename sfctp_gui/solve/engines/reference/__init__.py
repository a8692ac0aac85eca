"""The paper's own model, on CBC."""
