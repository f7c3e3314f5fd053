"""Drawing what is stored. Nothing here computes a result."""
