"""The network study: the check of invoices, service, CO2, sweeps, and what a director is told."""
