"""The files that the kit writes. They describe themselves, so they need no plan."""
