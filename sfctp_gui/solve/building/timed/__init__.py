"""From a problem with periods or stock to its network, which has a node for each site, product and period."""
