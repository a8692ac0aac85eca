"""How kernels are compiled and cached. Importing a kernel loads Numba, so check `store.is_ready` first."""
