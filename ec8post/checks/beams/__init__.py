"""The rules for beams, the rows that they run on, and the checks."""
