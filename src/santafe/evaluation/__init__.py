"""Judging forecasts: tasks, metrics, significance, leaderboards and claims."""
