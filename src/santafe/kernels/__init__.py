"""Compiled training loops. Each trains up to `lanes.WIDTH` networks at once."""
