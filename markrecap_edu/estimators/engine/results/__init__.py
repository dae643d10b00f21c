"""A fit as its user gets it: the estimates, the notes and the working."""
