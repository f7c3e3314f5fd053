"""Seasonal adjustment around any method."""
