"""Every call of CBC or HiGHS on a mixed-integer model, and how much of its answer is believed."""
