"""Compiled training loops. Each trains up to 16 networks at once."""
