"""Codes that the dense kernel shares with code that must not wait for numba to load."""

LINEAR, TANH, LOGISTIC, SOFTMAX = range(4)  # Activations.
SQUARED, VARIANCE, GAUSSIAN = range(3)  # Costs: the error-bar net's three phases, in order.
