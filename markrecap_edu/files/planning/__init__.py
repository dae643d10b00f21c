"""The second stage: from cells to a plan. All the judging and asking is done here."""
