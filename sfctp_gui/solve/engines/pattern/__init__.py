"""The pattern search: exact, for quantities up to some hundreds of steps."""
