"""What the data can say about each quantity, and how precisely."""
