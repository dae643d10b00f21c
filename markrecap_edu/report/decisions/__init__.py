"""What an analysis decides, as plain data: the method, the reasons, the caveats and the numbers.

No sentence for a reader is written here. The package ``wording`` turns these values into sentences.
"""
