"""The log-likelihood, as a sum of terms."""
