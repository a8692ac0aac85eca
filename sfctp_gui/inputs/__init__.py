"""What the planner edits: tables of text, finished or not, and what is wrong with them."""
