"""The priced search: for large quantities and many destinations."""
