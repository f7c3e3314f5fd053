"""Wakuya and Zurada (2001): the bidirectional network."""
