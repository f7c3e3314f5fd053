"""What the benchmark does around every model. Each piece holds a model and its own state."""
