"""Gaussian processes on delay embeddings."""
