"""Compiled training loops. Each trains up to `lanes.WIDE` networks at once."""
