"""Solving: `runner.solve_problem` drives the engines in a worker process and checks what they find."""
