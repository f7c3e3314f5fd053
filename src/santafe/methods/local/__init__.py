"""Models that forecast from the nearest stretches of the past."""
