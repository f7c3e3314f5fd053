"""General-purpose regression, applied to lagged values."""
