"""Neural networks: with filters, recurrent, and dense."""
