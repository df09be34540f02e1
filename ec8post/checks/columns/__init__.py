"""The rules for columns, the rows that they run on, and the checks."""
