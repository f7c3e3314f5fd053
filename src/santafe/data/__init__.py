"""Data sets: where they come from, how they are parsed, and their one normal form."""
