"""The exact search: branch and bound in whole numbers, with no solver and no tolerance."""
