"""The first stage of reading: from a file, a workbook or a DataFrame to cells of text."""
