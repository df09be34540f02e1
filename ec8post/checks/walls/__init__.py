"""The rules for ductile walls, the rows that they run on, and the checks."""
