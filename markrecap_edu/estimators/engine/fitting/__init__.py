"""Maximising a log-likelihood."""
