"""What every engine works with: the driver, improvers of its plan, and the second core."""
