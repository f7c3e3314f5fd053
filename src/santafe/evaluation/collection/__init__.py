"""Tasks on collections: every series is fitted and scored by itself, and all share one board."""
