"""Why a problem with products, limits or days has no plan: the rules that conflict, and the least change."""
