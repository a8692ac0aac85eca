"""Compiled code. Importing a kernel loads Numba, so check `store.is_ready` first."""
