"""From a problem with products, split loads or limits to its network, and back from a flow to shipments."""
