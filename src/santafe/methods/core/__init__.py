"""The base of every method, the wrappers around one, and what several families share."""
