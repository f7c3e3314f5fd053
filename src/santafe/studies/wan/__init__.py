"""Wan (1993, 1994): the FIR network."""
