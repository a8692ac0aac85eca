"""What the menus do: each flow asks, runs a job, and updates the document."""
