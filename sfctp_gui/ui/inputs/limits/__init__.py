"""The page of limits, and the form that builds one."""
