"""Weigend (1994): characterisation, error bars and densities."""
