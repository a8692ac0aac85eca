"""The picture of a plan. Only `frame` and `view` need a window; the report uses the drawings too."""
