"""What the engines with a Lagrangian bound share."""
