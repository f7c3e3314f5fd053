"""What a model is: its hooks, its parameters, and the records that it is given."""
