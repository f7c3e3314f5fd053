"""The questions that `characterise` asks of a series, one module for each, and what they share."""
