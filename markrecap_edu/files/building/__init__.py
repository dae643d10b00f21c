"""The third stage: from a plan to data. It checks and counts, and guesses nothing."""
