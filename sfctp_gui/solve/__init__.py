"""Solving: `runner.solve_problem` drives the engines in a worker process and checks what they find."""

# The worker process's entry. It stands here so that one can be started before anything else is imported.
WORKER = "sfctp_gui.solve.worker.serving:serve"
