"""What a name or a cell means: words, numbers, dates and the labels of occasions."""
