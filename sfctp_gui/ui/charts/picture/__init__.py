"""The picture of a plan. Only `view` needs a window; the report uses the drawings too."""
