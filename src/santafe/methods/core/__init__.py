"""What every method gets: the protocol, scaling, seeds, tuning, backtests and error bars."""
