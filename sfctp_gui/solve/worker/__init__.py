"""The worker process: it chooses an engine, runs it and reports. Also the process that compiles the kernels."""
