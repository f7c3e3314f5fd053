"""Static networks. All share one description, `network`, and one trainer, `training`."""
