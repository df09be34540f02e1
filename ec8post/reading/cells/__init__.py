"""The columns of each table, and the text, numbers and units in their cells."""
