"""Mixed-integer models, and the two solvers that run them."""
