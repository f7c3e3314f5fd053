"""The times of a series: the rule that they follow, its seasons, and the times that come next."""
