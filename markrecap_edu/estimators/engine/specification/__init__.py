"""Specifying a model: from formulas and data to a rate in each cell."""
