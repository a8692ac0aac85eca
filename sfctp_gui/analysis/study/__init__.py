"""The depot study: service, CO2, sweeps, and what a director is told."""
