"""Linear and piecewise linear models."""
