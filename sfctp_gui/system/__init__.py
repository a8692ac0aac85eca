"""Processes, folders and safe writing, the same on Windows, macOS and Linux."""
