"""Mixed-integer models, and a solver's answer to one."""
