"""Forecasts that learn next to nothing, and that any method should beat."""
